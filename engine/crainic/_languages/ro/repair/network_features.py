"""What the network is told about a word, and about each spelling that it may choose."""

from collections.abc import Sequence

from crainic._languages.ro.repair.pieces import Case
from crainic._languages.ro.repair.spellings import Origin, Spelling

WORD_FEATURES = 14
SPELLING_FEATURES = 8
LOWEST_PRIOR = -8.0


def word_features(key: str, case: Case, spellings: Sequence[Spelling], longer: Spelling | None) -> list[str]:
    """The word itself comes first. `longer` is the word with a second i."""
    if not key[0].isalpha():
        return [f"w{key}"]
    best = spellings[0]
    rarity = int(-best.log_p) // 2
    return [
        f"w{key}",
        *[f"s{key[-length:]}" for length in range(1, 6) if length < len(key)],
        f"p{best.form[:3]}",
        f"k{case:d} {rarity}",
        f"b{best.origin:d} {case:d}",
        f"t{best.form[-4:-1]}",
        *([f"i{min(max(round(longer.log_p - best.log_p), -8), 8)}"] if longer else []),
        *[f"c{each.origin:d} {each.form[-2:]}" for each in spellings[:3] if each.origin != Origin.JOINED],
    ]


def spelling_features(key: str, case: Case, spelling: Spelling) -> list[str]:
    """The form itself comes first."""
    form, origin = spelling.form, spelling.origin
    return [
        f"f{form}",
        *[f"e{form[-length:]}" for length in range(1, 5) if length < len(form)],
        f"o{origin:d} {form[-1]}",
        f"n{origin:d} {case:d} {form == key:d}",
        f"m{case:d} {form[:-1] == key[:-1]:d} {form[-1] == key[-1]:d}",
    ]
