"""Tags, lemmas, syllables, stress and phones. Private: the public names are those of `crainic`."""
