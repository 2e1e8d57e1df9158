"""Words such as "record" and "read", told apart by their neighbours."""

from collections.abc import Sequence
from functools import cache

from crainic._core.tables import table_beside
from crainic._languages.en.phones import Arpabet
from crainic._languages.en.wording import LISTS

_READ, _READ_IN_PAST = ("R", "IY1", "D"), ("R", "EH1", "D")
_USED_TO = ("Y", "UW1", "S", "T")
_PASSED_OVER = frozenset(
    ("not", "just", "also", "really", "already", "still", "always", "now", "never", "ever")
)


@cache
def _homographs() -> dict[str, tuple[bool, Arpabet, Arpabet]]:
    return {
        word: (usual == "verb", tuple(noun.split()), tuple(verb.split()))
        for word, usual, noun, verb in table_beside(__file__, "homographs")
    }


def sound_in_context(words: Sequence[str], place: int) -> Arpabet | None:
    """`words` are those of one clause. None for a word that has one sound."""
    word = words[place]
    if word not in _homographs() and word not in ("read", "used"):
        return None
    earlier = [each for each in words[max(place - 3, 0) : place] if each not in _PASSED_OVER]
    before, after = earlier[-1] if earlier else "", words[place + 1] if place + 1 < len(words) else ""
    if word == "used":
        return _USED_TO if after == "to" and before in LISTS["before_habit"] else None
    if word == "read":
        is_asked = earlier[-2:-1] in (["have"], ["has"], ["had"])
        is_past = before in LISTS["before_past"] or is_asked or "already" in words[place - 1 : place]
        return _READ_IN_PAST if is_past or not LISTS["past_time"].isdisjoint(words[place:]) else _READ
    is_verb, as_noun, as_verb = _homographs()[word]
    if before in LISTS["before_verb"]:
        is_verb = True
    elif (
        before in LISTS["before_noun"]
        or after == "of"
        or (word in ("close", "live") and after in LISTS["after_adjective"])
    ):
        is_verb = False
    elif after in LISTS["after_verb"]:
        is_verb = True
    return as_verb if is_verb else as_noun
