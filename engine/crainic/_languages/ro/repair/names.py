"""People's names. A listener cannot tell that one was "repaired", so it gets marks only from a list."""

from collections.abc import Sequence
from functools import cache

from crainic._core.folding import bare_lower, standard_lower
from crainic._core.tables import table_beside
from crainic._languages.ro.repair import word_frequency
from crainic._languages.ro.repair.diacritics import add_marks, keeps_marks
from crainic._languages.ro.repair.restorer import shipped_restorer

_UNCOMMON, _EVERYDAY = 1.0, 10.0  # Occurrences in a million words.
_LONGEST_NAME = 4


@cache
def _lists() -> dict[str, dict[str, str]]:
    """For each kind of word, its spelling by its bare letters."""
    lists: dict[str, dict[str, str]] = {}
    for kind, words in table_beside(__file__, "person_names"):
        forms = words.lower().split()
        if kind == "first":
            forms += [form[:-1] + "ei" for form in forms if form.endswith("a")]
        lists.setdefault(kind, {}).update({bare_lower(form): form for form in forms})
    return lists


def find_names(texts: Sequence[str]) -> dict[int, str]:
    """The places of a sentence's names, each with the spelling to say."""
    capitals = [at for at, text in enumerate(texts) if text[:1].isupper() and _may_be_name(texts, at)]
    if not capitals or (len(capitals) > 2 and not any(text.islower() or text.istitle() for text in texts)):
        return {}
    opening = next(at for at, text in enumerate(texts) if text[:1].isalnum())
    names: dict[int, str] = {}
    for run in _runs(capitals):
        # The capital of a sentence's first word tells nothing, unless a name follows it.
        if run[0] == opening and not (len(run) > 1 and _opens_name(texts[opening])):
            run = run[1:]
        after_title = bool(run) and bare_lower(texts[run[0] - 1]) in _lists()["title"] and run[0] > 0
        if (after_title and len(run) <= _LONGEST_NAME) or _is_person([texts[at] for at in run]):
            names |= {at: "-".join(map(_listed_spelling, texts[at].split("-"))) for at in run}
    return names


def _may_be_name(texts: Sequence[str], at: int) -> bool:
    """An office is no part of a name. An everyday word that is shouted is one only beside a name."""
    text = texts[at]
    if not text.replace("-", "").isalpha() or bare_lower(text) in _lists()["office"]:
        return False
    if not text.isupper() or word_frequency(text) < _EVERYDAY:
        return True
    beside = [each for each in (*texts[max(at - 1, 0) : at], *texts[at + 1 : at + 2]) if each.isupper()]
    return _opens_name(text) and any(_opens_name(each) or word_frequency(each) < _EVERYDAY for each in beside)


def _runs(places: Sequence[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for at in places:
        if runs and runs[-1][-1] == at - 1:
            runs[-1].append(at)
        else:
            runs.append([at])
    return runs


def _opens_name(word: str) -> bool:
    return any(bare_lower(word.partition("-")[0]) in _lists()[kind] for kind in ("first", "family"))


def _is_person(run: Sequence[str]) -> bool:
    """A first name with what stands beside it, unless that names a street, a school or a church."""
    keys = [bare_lower(word.partition("-")[0]) for word in run]
    lists = _lists()
    if not 0 < len(keys) <= _LONGEST_NAME or not lists["place"].keys().isdisjoint(keys):
        return False
    has_first_name = not lists["first"].keys().isdisjoint(keys)
    return has_first_name or all(key in lists["family"] or _is_strange(key) for key in keys)


def _is_strange(key: str) -> bool:
    """Hardly Romanian, and known to English: Smith."""
    return shipped_restorer().lexicon.english_log_p(key) > -20 and word_frequency(key) < _UNCOMMON


def _listed_spelling(typed: str) -> str:
    key = bare_lower(typed)
    listed = _lists()["first"].get(key) or _lists()["family"].get(key)
    own = standard_lower(typed)
    return (
        add_marks(typed, listed) if listed and len(own) == len(listed) and keeps_marks(own, listed) else typed
    )
