"""The trainers of stress, syllables and phones."""
