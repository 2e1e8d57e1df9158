"""Digit by digit, in groups that can be remembered."""

from collections.abc import Iterable

from crainic._languages.ro.numbers.cardinals import MOST_DIGITS, cardinal, digit_names
from crainic._languages.ro.symbols.letter_names import letter_name
from crainic._languages.ro.wording import Words
from crainic.text._expansion import GROUP_BREAK, LETTER_PREFIX

# A card number is cut as it is printed.
_GROUPS = {4: (2, 2), 8: (2, 2, 2, 2), 16: (4, 4, 4, 4)}


def one_by_one(characters: str) -> Words:
    """Digits and letters by their names, with no pause."""
    digits = digit_names()
    words: Words = []
    for character in characters:
        if character in digits:
            words.append(digits[character])
        elif name := letter_name(character):
            words += [LETTER_PREFIX + part for part in name.split()]
    return words


def in_groups(digits: str) -> Words:
    return joined(
        one_by_one(group) for group in cut(digits, _GROUPS.get(len(digits)) or _threes(len(digits)))
    )


def cut(characters: str, sizes: Iterable[int]) -> list[str]:
    groups, start = [], 0
    for size in sizes:
        groups.append(characters[start : start + size])
        start += size
    return groups


def joined(groups: Iterable[Words], link: Iterable[str] = (GROUP_BREAK,)) -> Words:
    words: Words = []
    for group in groups:
        if words and group:
            words += link
        words += group
    return words


def as_written(digits: str, longest: int = MOST_DIGITS) -> Words:
    """A cardinal, unless that would drop a leading zero or the number is too long."""
    if len(digits) > longest or (digits[0] == "0" and len(digits) > 1):
        return in_groups(digits)
    return cardinal(int(digits))


def _threes(length: int) -> list[int]:
    """Groups of three, with pairs at the end so that no digit is left alone."""
    if length < 4:
        return [length]
    pairs = -length % 3
    return [3] * ((length - 2 * pairs) // 3) + [2] * pairs
