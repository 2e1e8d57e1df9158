"""The words that are one slip away from a typed one, and the log probability of each slip."""

from collections.abc import Iterator
from typing import NamedTuple

from crainic._languages.ro.repair.doubts import CLITIC_KEYS
from crainic._languages.ro.repair.keyboard import NEIGHBOURS
from crainic._languages.ro.repair.spellings import Lexicon

_ALPHABET = "abcdefghijklmnoprstuvxz"

# For one place in a word, against a letter left out there.
_SWAP, _NEAR_KEY, _ANY_KEY, _SPACE = 0.0, -1.8, -3.6, -1.5
_HYPHEN = 3.0
# Few slips fall on the first letter, and a change in the last is often another form of a rare word.
_AT_START, _AT_END = -0.7, -2.0
LONG_WORD = 7
# In front of a word these are no stray keys. Without its n, "nvreau" would say the opposite.
_WORDS_OF_A_LETTER = {"n": "nu", "f": "foarte"}


class Edit(NamedTuple):
    """Puts `new` in the place of the letters from `start` to `end`; None swaps the two."""

    start: int
    end: int
    new: str | None
    log_p: float

    def apply(self, word: str) -> str:
        new = word[self.start : self.end][::-1] if self.new is None else self.new
        return word[: self.start] + new + word[self.end :]

    def is_safe(self, word: str) -> bool:
        """A letter lost, added or moved inside a long word hardly ever makes another word or name."""
        is_inside = self.start > 0 and self.end < len(word) - 1
        is_replaced = self.new and (self.end > self.start or not self.new.isalpha())
        return len(word) >= LONG_WORD and is_inside and not is_replaced


def edits_of(lexicon: Lexicon, key: str) -> Iterator[Edit]:
    """The edits that give one stored word, or two with a space or a hyphen between them."""
    has = lexicon.has
    for place in range(len(key) + 1):
        head, tail, rest = key[:place], key[place:], key[place + 1 :]
        cost = _AT_START * (place == 0) + _AT_END * (not rest)
        for letter in _ALPHABET:
            if has(head + letter + tail):
                yield Edit(place, place, letter, cost)
        if not tail:
            return
        for letter in _ALPHABET:
            if has(head + letter + rest) and letter != tail[0]:
                yield Edit(place, place + 1, letter, cost + _struck_for(tail[0], letter))
        if not place and tail[0] in _WORDS_OF_A_LETTER:
            if has(rest) and rest[0] not in "aeiou" + tail[0]:
                yield Edit(1, 1, _WORDS_OF_A_LETTER[tail[0]][1:] + " ", _SPACE)
        elif has(head + rest):
            yield Edit(place, place + 1, "", cost + _struck_for(tail[0], head[-1:] + rest[:1]))
        if rest and rest[0] != tail[0] and has(head + rest[0] + tail[0] + rest[1:]):
            yield Edit(place, place + 2, None, cost + _SWAP)
        if place and has(head) and has(tail):
            yield Edit(place, place, " ", _SPACE)
            if (tail in CLITIC_KEYS["after-verb"] and place > 1) or (
                head in CLITIC_KEYS["before-vowel"] and tail[0] in "aeiou"
            ):
                yield Edit(place, place, "- ", _HYPHEN if len(tail) > 1 else _SPACE)
        # No later edit can mend a start that no word has.
        if not lexicon.has_start(head + tail[0]):
            return


def _struck_for(struck: str, meant: str) -> float:
    near = struck + NEIGHBOURS.get(struck, "")
    return _NEAR_KEY if any(letter in near for letter in meant) else _ANY_KEY
