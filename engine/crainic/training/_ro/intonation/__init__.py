"""The trainer of phrase breaks."""
