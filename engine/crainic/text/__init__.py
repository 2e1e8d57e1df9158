"""Markup, cleaning, tokens and sentences. Private: the public names are those of `crainic`."""
