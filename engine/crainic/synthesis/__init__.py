"""The unit database, the search and the joins. Private: the public names are those of `crainic`."""
