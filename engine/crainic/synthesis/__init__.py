"""Voices: phrases in, sound out. Private: the public names are those of `crainic`."""
