"""The translation and transcription models that `make test` has fetched."""

from pathlib import Path

SHARE = Path(__file__).parents[2] / "build" / "share"
"""As `XDG_DATA_HOME`."""
