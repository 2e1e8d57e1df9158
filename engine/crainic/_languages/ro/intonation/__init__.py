"""Phrase breaks, and the Ro-ToBI tunes."""
