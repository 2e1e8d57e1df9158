"""Speech that names characters: spelling, a lone character, and keys."""

import re
from collections.abc import Iterator
from functools import cache

from crainic._core.options import Capitals
from crainic._core.tables import table_beside
from crainic._languages.ro.symbols.characters import character_name
from crainic._languages.ro.wording import phrase
from crainic.text._cleaning import clean
from crainic.text._dictionary import UserDictionary
from crainic.text._graphemes import CHARACTER
from crainic.text._source import Source
from crainic.text._tokens import Kind, Token

CAPITAL_PITCH = 1.3
_KEY_PART = re.compile(r"[^-_+ ]+|(?<![^-_+ ])[-_+ ]$")
_SIDE = re.compile("[A-Z][a-z]+_[LR]")
_MOST_PARTS = 3


def name_character(
    character: str, capitals: Capitals, dictionary: UserDictionary | None = None
) -> tuple[tuple[str, ...], float]:
    """Its words, and the factor on their pitch."""
    own = dictionary and dictionary.reading_of(clean(character))
    words = own or character_name(character[-1] if character == "\r\n" else character)
    if not character.isupper() or capitals == "none":
        return words, 1.0
    return ((*phrase("capital"), *words), 1.0) if capitals == "spell" else (words, CAPITAL_PITCH)


def spell_out(source: Source, capitals: Capitals, dictionary: UserDictionary | None) -> Iterator[Token]:
    """A token for each character of a literal source."""
    start = 0
    while character := CHARACTER.match(source.reach(start), start):
        if start in source.directives:
            yield (token := source.directed(start))
        else:
            words, pitch = name_character(character[0], capitals, dictionary)
            yield (token := Token(Kind.SIGN, "", start, character.end(), words, ",", pitch=pitch))
        start = token.end


def read_key(name: str, capitals: Capitals, dictionary: UserDictionary | None) -> list[Token] | None:
    """Speech Dispatcher's names (`shift_a`, `kp-+`) and X's (`Page_Up`). None if a part is no known key."""
    parts = list(_KEY_PART.finditer(name))
    tokens = []
    while parts:
        for count in range(min(len(parts), _MOST_PARTS), 0, -1):
            joined = "".join([part[0] for part in parts[:count]])
            # Shift_L is the left Shift key, and shift_l is Shift with a letter.
            is_side = count == 2 and len(parts[1][0]) == 1
            if is_side and not _SIDE.match(name, parts[0].start()):
                continue
            meaning = _keys().get(joined.lower(), joined if count == 1 else "")
            if CHARACTER.fullmatch(meaning):
                words, pitch = name_character(meaning, capitals, dictionary)
            elif joined.lower() in _keys():
                words, pitch = tuple(meaning.split()), 1.0
            else:
                continue
            tokens.append(
                Token(Kind.NAME, joined, parts[0].start(), parts[count - 1].end(), words, pitch=pitch)
            )
            del parts[:count]
            break
        else:
            return None
    return tokens or None


@cache
def _keys() -> dict[str, str]:
    return {name: meaning for names, meaning in table_beside(__file__, "keys") for name in names.split()}
