"""Tags, lemmas and classes of words."""
