"""The names of letters, signs, emoji and keys."""
