"""From typed text to the words to say. Private: the public names are those of `crainic`."""
