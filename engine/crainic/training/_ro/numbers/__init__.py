"""The trainer of the genders of counted nouns."""
