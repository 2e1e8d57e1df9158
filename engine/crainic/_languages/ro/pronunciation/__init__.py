"""Stress, syllables and phones."""
