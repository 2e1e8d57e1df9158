"""Finding the language of each sentence or clause."""
