"""From clean text to tokens with their words: abbreviations, acronyms, links and signs."""
