"""English breaks and tunes."""
