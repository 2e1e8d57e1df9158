"""How English a word's letters look: a logistic model over its trigrams."""

from collections.abc import Sequence

ODDS_STEP = 0.1
"""The unit in which a model stores log odds."""
_SYMBOLS = 27
TRIGRAMS = _SYMBOLS**3
# Anything but a plain letter counts as the word's edge.
_CODES = bytes(code - 96 if 96 < code < 123 else 0 for code in range(256))


def trigrams(word: str) -> list[int]:
    codes = f" {word} ".encode("ascii", "replace").translate(_CODES)
    return [(a * _SYMBOLS + b) * _SYMBOLS + c for a, b, c in zip(codes, codes[1:], codes[2:], strict=False)]


def letter_odds(word: str, weights: Sequence[int]) -> float:
    """The log odds of English against Romanian, typing slips and chat spellings included."""
    return ODDS_STEP * sum(map(weights.__getitem__, trigrams(word)))
