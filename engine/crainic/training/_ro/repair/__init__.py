"""The trainers of diacritics, casing and spelling."""
