"""What finding a language and reading it both need to know of scripts."""

UNSPACED = "\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff"
"""Thai, Japanese and Chinese have no spaces between words. For use in a character class."""
