"""The break tree, breaths and pitch contours. Private: the public names are those of `crainic`."""
