"""Trainers, evaluation and the voice builder. Private: the public names are those of `crainic`."""
