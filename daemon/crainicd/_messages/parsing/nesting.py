"""Keeping HTML shallow enough to parse: building its tree is quadratic in its depth."""

import re

from crainicd._messages.message import PastLimitError

MAX_DEPTH = 2000
MAX_TAGS = 200_000

# Not those that are empty, or that the next of their kind closes.
_TAG = re.compile(
    r"<(/?)(?!(?:br|hr|img|input|meta|link|col|wbr|area|source|p|li|d[dt]|t[dhr]|tbody|option|a|style|script)[\s/>])"
    r"([a-z][\w:-]{0,30})(?:[\s/][^<>]*)?>",
    re.IGNORECASE,
)
_BLOCK = re.compile(r"div|table|blockquote|[uod]l|section|center|article|pre|h\d", re.IGNORECASE)


def shallow(html: str) -> str:
    """Tags that are never closed pile up. Past the limit they are dropped, and their text stays."""
    if (tags := html.count("<")) > MAX_TAGS:
        raise PastLimitError
    depth = 0

    def kept(tag: re.Match[str]) -> str:
        nonlocal depth
        inner = depth + (not tag[1])
        depth = max(depth - 1, 0) if tag[1] else depth + 1
        return tag[0] if inner <= MAX_DEPTH else "<br>" if _BLOCK.fullmatch(tag[2]) else ""

    return _TAG.sub(kept, html) if tags > MAX_DEPTH else html
