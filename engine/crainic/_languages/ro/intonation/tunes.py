"""Which tune each phrase takes: what kind of sentence it is in, and where it stands in it."""

import re
from itertools import pairwise
from typing import NamedTuple

from crainic._core.tables import table_beside
from crainic._languages.ro.grammar.word_classes import FINITE, class_of
from crainic._languages.ro.intonation.questions import plainly_asks
from crainic.prosody._phrases import Words, cut_after, split_phrases
from crainic.utterance import Origin, PhrasedWord

ROLES = {word: role for role, words in table_beside(__file__, "question_words") for word in words.split()}
_NOMINAL = frozenset({"noun", "definite", "genitive", "name", "adjective", "pronoun", "possessive"})
_FINAL_TUNES = {
    "!": "exclamation",
    "…": "suspended",
    ",": "continuation",
    "—": "continuation",
    ":": "lead-in",
}
_LONGEST_ITEM = 4
_LONGEST_UNMARKED_QUESTION = 7


class TunedPhrase(NamedTuple):
    words: Words
    tune: str
    """A row of `tunes.tsv`."""
    asking: int | None = None
    """The index in `words` of the word that asks a wh-question."""


def choose_tunes(words: Words) -> list[TunedPhrase]:
    """The phrases of a sentence, each with its tune."""
    ends = [at for at, word in enumerate(words) if _punctuation(word) in (".", "?", "!", "…", ";", ":")]
    return [phrase for unit in cut_after(words, ends) for phrase in _tune_unit(unit)]


def _tune_unit(unit: Words) -> list[TunedPhrase]:
    """A unit ends at a sentence's end, a colon or a semicolon; its phrases share one kind of tune."""
    mark = _punctuation(unit[-1])
    parts = cut_after(unit, [at for at, word in enumerate(unit) if _punctuation(word)])
    asking, ends = None, [unit[-1]]
    final = _FINAL_TUNES.get(mark, "statement")
    if mark == "?" or (not mark and (_asks_without_mark(parts[-1]) or _asks_yes_or_no(unit))):
        asked = _asked_part(parts)
        asking = _asking_word(asked)
        final = "wh-question" if asking else "choice" if _offers_choice(asked, parts[-1]) else "yes-no"
        if final != "choice":
            # The tune is heard on the question itself, and again on a tail: "Unde ești, Ana?"
            ends.append(asked[-1])
    items = _list_items(parts)
    phrases = []
    for words in split_phrases(unit):
        last = words[-1]
        tune = final if any(last is end for end in ends) else "continuation"
        if id(last) in items and last is not unit[-1]:
            tune = "list"
        place = next((at for at, word in enumerate(words) if word is asking), None)
        phrases.append(TunedPhrase(words, tune, place))
    return phrases


def _asks_without_mark(part: Words) -> bool:
    """A hasty "unde ești" is a question; "când ajungi sună-mă", with its second verb, is not."""
    opening = next((word for word in part if _class(word) != "preposition"), part[0])
    verbs = sum(_class(word) in FINITE for word in part)
    return _role(opening) == "asks" and verbs == 1 and len(part) <= _LONGEST_UNMARKED_QUESTION


def _asks_yes_or_no(unit: Words) -> bool:
    words = [word.lexeme.word for word in unit]
    return all(word.origin is not Origin.LETTER for word in words) and plainly_asks(
        [word.text for word in words]
    )


def _asked_part(parts: list[Words]) -> Words:
    """The last main clause: "Când ajungi, mă suni?" asks yes or no, and "Unde ești, Ana?" asks where."""
    for part in reversed(parts):
        is_clause = any(_class(word) in FINITE for word in part) and _role(part[0]) != "condition"
        is_tag = len(part) == 1 and _class(part[0]) == "negation"
        if is_clause or is_tag or _asking_word(part):
            return part
    return parts[-1]


def _asking_word(part: Words) -> PhrasedWord | None:
    """The wh-word before the first verb; one after it, as in "Știi unde e?", does not ask."""
    after_noun = False
    for word in part:
        role, kind = _role(word), _class(word)
        if role == "asks" or (role == "relative" and not after_noun):
            return word
        if kind in FINITE or role == "condition":
            break
        if kind != "preposition":
            after_noun = kind in _NOMINAL and kind != "pronoun"
    return None


def _offers_choice(asked: Words, last: Words) -> bool:
    return any(_role(word) == "or" for word in (*asked[1:], *last[asked is last :]))


def _list_items(parts: list[Words]) -> set[int]:
    """The ids of the words that end an item of a list of three or more, other than its last."""
    items: set[int] = set()
    run: list[Words] = []
    for before, part in pairwise(parts):
        joint = next((at for at, word in enumerate(part) if _class(word) == "coordinator"), None)
        item = part[:joint]
        if not 0 < len(item) <= _LONGEST_ITEM or any(_class(word) in FINITE for word in item):
            run = []
            continue
        run.append(before)
        if joint is not None or len(run) > 1:
            items.update(id(member[-1]) for member in (*run, item))
    return items


def _role(word: PhrasedWord) -> str | None:
    spoken = word.lexeme.word
    # The first part of a group decides: "ce-ai", "unde-i", "what's".
    return (
        ROLES.get(re.split("[-'’]", spoken.text.lower())[0]) if spoken.origin is not Origin.LETTER else None
    )


def _class(word: PhrasedWord) -> str:
    return class_of(word.lexeme).name


def _punctuation(word: PhrasedWord) -> str:
    return word.lexeme.word.punctuation
