"""The one sound format of every voice."""

SAMPLE_RATE = 24_000
FULL_SCALE = 32_767
