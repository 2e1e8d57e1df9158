"""Readers that differ between languages only in their words."""
