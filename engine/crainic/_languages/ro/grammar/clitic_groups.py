"""Clitic groups, split as the treebank splits them: "s-a" is "s-" and "a", "dă-mi" is "dă" and "-mi"."""

import re
from collections.abc import Callable, Sequence

# The treebank has a few stray halves of compounds; a real clitic is commoner than they are.
_RAREST_CLITIC = 2
_UNSEEN = 0.5
# The ending of "site-ului" is no clitic.
_LOAN_ENDINGS = frozenset({"ul", "ului", "uri", "urile", "urilor"})
# Which part of a group speaks for the whole, from the strongest host down.
_HOSTS = tuple(map(re.compile, ("Vm", "[NAMIXY]|Rg", "P[^w].*[^w]$", "Va", "[^P]|Pw", "")))


def split_group(text: str, frequency: Callable[[str], int]) -> list[str]:
    """A word's tokens. A hyphen goes to the side that makes the likelier pair; a compound stays whole."""
    if "-" not in text:
        return [text]
    first, *rest = text.split("-")
    tokens = [first]
    for part in rest:
        left = tokens[-1]
        leaning, trailing = (
            n * (n >= _RAREST_CLITIC) for n in (frequency(f"{left}-"), frequency(f"-{part}"))
        )
        if part.lower() in _LOAN_ENDINGS or not (leaning or trailing):
            tokens[-1] = f"{left}-{part}"
        elif leaning * (frequency(part) + _UNSEEN) > trailing * (frequency(left) + _UNSEEN):
            tokens[-1:] = f"{left}-", part
        else:
            tokens.append(f"-{part}")
    return tokens


def find_host(tags: Sequence[str]) -> int:
    """The index of the token that the others lean on."""
    return next(at for kind in _HOSTS for at, tag in enumerate(tags) if kind.match(tag))
