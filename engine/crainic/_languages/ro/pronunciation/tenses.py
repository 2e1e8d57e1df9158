"""Checks a tag against its sentence, where the form of a verb decides the stress.

The tagger learned largely from fiction. In messages it finds simple pasts ("ascultắ") and infinitives
("pozá") that are not there, and each would be heard as a wrong stress.
"""

from collections.abc import Sequence
from functools import cache

from crainic._core.tables import table_beside
from crainic._languages.ro.pronunciation.letter_rules import STRESS_MARK
from crainic._languages.ro.pronunciation.lexicon import common_words
from crainic.utterance import Tagged

_INFINITIVE, _SECOND_PERSON, _IMPERFECT, _SIMPLE_PAST, _UNKNOWN = "Vmnp", "Vmip2s", "Vmii3s", "Vmis3s", ""
_NARRATIVE_TENSES = ("Vmis", "Vmil", "Vmii", "Vaii", "Vais")
# How many words are searched for a cue, which keeps the cost of an endless sentence in step with its length.
_REACH = 3
_SENTENCE_REACH = 20


@cache
def _cues() -> dict[str, frozenset[str]]:
    rows = table_beside(__file__, "tense_cues")
    return {kind: frozenset(words.split()) for kind, words in rows}


def checked_tag(tagged: Sequence[Tagged], index: int) -> str:
    """The word's tag, a better one, or none if the word should get its commonest reading."""
    item = tagged[index]
    tag, ending = item.tag, item.word.text[-1:]
    if ending == "ă":
        if tag.startswith((_SIMPLE_PAST, "Vmip3")):
            return _past_or_present(tagged, index)
        return _UNKNOWN if tag.startswith("Vmn") else tag
    if not index or ending not in ("a", "i") or not tag.startswith(("N", "A", "Vm")):
        return tag
    cues, before = _cues(), _words_before(tagged, index)
    if not cues["infinitive"].isdisjoint(before) and not tag.startswith(("Np", "Vmp")):
        return tag if item.word.text.endswith("ii") else _INFINITIVE
    if ending == "i" and tag.startswith("V") and not cues["subjunctive"].isdisjoint(before):
        return _SECOND_PERSON
    leaning = before and tagged[index - 1].word.text.lower() in cues["verb"]
    if leaning and ending == "a" and tag.startswith(("Nc", "A")):
        return _IMPERFECT
    if tag.startswith("Vmn") and before and cues["maybe-infinitive"].isdisjoint(before):
        return _UNKNOWN
    return tag


def _words_before(tagged: Sequence[Tagged], index: int) -> list[str]:
    """Back to the first that is no clitic or particle, and not past punctuation. "l-ar" counts as "ar"."""
    found = []
    for at in range(index - 1, max(index - 1 - _REACH, -1), -1):
        word = tagged[at].word
        if word.punctuation:
            break
        parts = word.text.lower().split("-")
        found += parts
        if not _cues()["between"].issuperset(parts):
            break
    return found


def _past_or_present(tagged: Sequence[Tagged], index: int) -> str:
    """For a word in -ă, which is a present far more often than a simple past."""
    tag = tagged[index].tag
    start = max(index - _SENTENCE_REACH, 0)
    before, after = tagged[start:index][::-1], tagged[index + 1 : index + 1 + _SENTENCE_REACH]
    if _is_joined_to_past(before) or _is_joined_to_past(after):
        return _SIMPLE_PAST
    others, cues = [*before, *after], _cues()
    if tag == _SIMPLE_PAST and any(_is_narrative(w) or w.word.text.lower() in cues["story"] for w in others):
        return tag
    # "Ieri cântắ" has no other verb to go with "ieri"; "de ieri cấntă" is a present.
    dated = any(
        item.word.text.lower() in cues["past"] and (at == 0 or not tagged[at - 1].tag.startswith("S"))
        for at, item in enumerate(tagged[start : index + _SENTENCE_REACH], start)
    )
    if dated and not any(item.tag.startswith("V") for item in others):
        return _SIMPLE_PAST
    return _UNKNOWN if tag == _SIMPLE_PAST else tag


def _is_joined_to_past(neighbours: Sequence[Tagged]) -> bool:
    """Whether "și" joins the word to the nearest verb, and that is a simple past: "se ridicắ și zise"."""
    joined = False
    for item in neighbours:
        if item.tag.startswith("V"):
            return joined and item.tag == _SIMPLE_PAST and _is_narrative(item)
        if item.tag.startswith(("Cs", "Pw", "Qs")):
            break
        joined = joined or item.word.text.lower() == "și"
    return False


def _is_narrative(item: Tagged) -> bool:
    """Whether this is a past verb beyond doubt. A form in -ă is, if it has no present: "plecă"."""
    text = item.word.text.lower()
    sure = not text.endswith("ă") or common_words().get(text, "").endswith(f"{STRESS_MARK}ă")
    return sure and item.tag.startswith(_NARRATIVE_TENSES)
