"""The sequence labeller and hashed tables. Private: the public names are those of `crainic`."""
