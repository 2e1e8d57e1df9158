"""From English words to phones."""
