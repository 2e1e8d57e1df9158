"""From English text to the words that are said."""
