"""The trainers of the tagger and the lemmas."""
