"""The trainer of foreign words."""
