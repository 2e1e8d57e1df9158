"""Phrase breaks, tones, and pitch and duration targets. Private: the public names are those of `crainic`."""
