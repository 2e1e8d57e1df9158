"""Codes, which are read digit by digit."""

import re

from crainic.utterance import Span


def find_one_time_code(text: str) -> Span | None:
    """Where the one-time code of a message stands, if it has one."""
    match = re.search(r"(?i)\b(?:cod|parol|pin|otp)\D{0,60}?\b(\d{4,8})\b", text)
    return match.span(1) if match else None
