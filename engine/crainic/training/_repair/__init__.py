"""What the trainers of diacritics, casing and spelling share."""
