"""The language at each place of a text, found a sentence at a time.

A sentence is cut into clauses, and the likeliest run of languages over them is taken. A doubtful sentence
leans to the one before it, to the text after it, and to the caller's hint.
"""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from math import inf
from typing import NamedTuple

from crainic._core.options import SpeechOptions, primary_language
from crainic._core.patterns import lazy
from crainic._languages.common.scripts import UNSPACED
from crainic._languages.detection.evidence import KNOWN, Witness, shipped_witness
from crainic.text._source import Source

Scores = dict[str, float]

HOME = "ro"
_OWN = {HOME, "en"}
CLIENTS_DEFAULT = "en-us"
"""What Speech Dispatcher sends for a client that sets no language."""
_NO_LANGUAGE = ("und", "mul", "mis", "zxx")
"""BCP 47's tags for a language that is not known."""
_LONGEST_SENTENCE, _FOLLOWING = 300, 160
# A short word before a dot and a number is an abbreviation, as in "ap. 41", and tells no language.
_SENTENCE_END = lazy(
    r"(?=[.!?…\n])(?:"
    r"""(?<!\b[A-Z])(?<!\b[MD][rs])(?<!\bMrs)(?:(?<=\w{5})|(?!\. \d))[.!?…]+["'”’»)\]]* +|\n"""
    rf"|[.!?](?<=[{UNSPACED}].))"
)
_CLAUSE_END = lazy(r"""[,;:] |\b\w{1,4}\. (?=\d)| [-–—|] | (?=["„“«(\[])|["”»)\]] """)
# Addresses, codes and the like are no words of any language.
_WORD = lazy(r"\S*[\w:][@/\\_.][\w/]\S*|\w*\d\w*|([^\W\d_]+(?:['’-][^\W\d_]+)*)")
_UNSPACED_RUN = lazy(f"[{UNSPACED}]+")
_DIGIT = lazy(r"\d")
_RARITY = {each.code: each.rarity for each in KNOWN}
# In nats.
_LONE_WORD = 2.5
_SWITCH, _SWITCH_COSTS = 6.0, {":": 2.0, ",": 9.0}
_PRONOUN_I = 3.0
"""The lists have no capitals, and this one is English."""
_SURE = 6.0
_NEIGHBOUR, _HINT, _DEFAULT_HINT = 1.0, 3.0, -0.5
_SETTLED, _SETTLING_WORDS = 1.0, 6
"""After so many foreign words, a line such as "Total: 45" belongs to their text."""
_NAME_WEIGHT, _LETTER_WEIGHT = 0.2, 0.3
_PLAINLY_KNOWN = 0.7


class Stretch(NamedTuple):
    end: int
    language: str
    is_code: bool = False


class _Clause(NamedTuple):
    end: int
    words: list[str]
    switch_cost: float
    """Of a change of language after it."""
    is_heading: bool
    """A colon ends it. Other clauses of mostly capitalized words are names and titles."""


class LanguageFinder:
    def __init__(
        self,
        source: Source,
        options: SpeechOptions,
        is_code: Callable[[str], bool],
        witness: Witness | None = None,
    ) -> None:
        self._source, self._is_code, self._witness = source, is_code, witness
        self._given, self._hint = _language_of(options.language), options.language_hint
        self._ahead: deque[Stretch] = deque()
        self._found_to = 0
        self._before: str | None = None
        self._run = 0
        """The words in a row that were of that language."""

    def at(self, offset: int) -> Stretch:
        """Offsets are asked in rising order."""
        while not self._ahead or self._ahead[0].end <= offset:
            if self._ahead:
                self._ahead.popleft()
            else:
                # What was passed over, such as a long link, needs no language.
                self._ahead += self._sentence(max(self._found_to, offset - _LONGEST_SENTENCE))
                self._found_to = self._ahead[-1].end
        return self._ahead[0]

    def of_characters(self) -> str:
        """For a key or a letter, which shows no language."""
        declared, hint = self._told(0)
        return declared or _deliberate(hint) or HOME

    def _told(self, offset: int) -> tuple[str, str]:
        """The language that is declared there, and the tag that is hinted."""
        style = self._source.style(offset)
        if style.is_hint:
            return self._given, style.language
        return _language_of(style.language) or self._given, self._hint

    def _sentence(self, start: int) -> list[Stretch]:
        source = self._source
        text = source.reach(start)
        limit = source.declared_until(start, min(start + _LONGEST_SENTENCE, len(text)))
        declared, hint = self._told(start)
        usual = declared or self._before or _deliberate(hint) or HOME
        if not start or text[start - 1] == "\n":
            line = text[start:limit].partition("\n")[0]
            if self._is_code(line):
                return [Stretch(start + len(line), usual, is_code=True)]
        if found := _SENTENCE_END.search(text, start, limit):
            end = found.end()
        else:
            end = text.rfind(" ", start + 1, limit) + 1 if limit == start + _LONGEST_SENTENCE else 0
            end = end or max(limit, start + 1)
        if declared:
            return [Stretch(end, declared)]
        if not (clauses := self._clauses(start, end)):
            return [Stretch(end, self._before or self._following(start, end) or usual)]
        languages = self._choose(clauses, hint, start, end)
        for clause, language in zip(clauses, languages, strict=True):
            self._run = self._run * (language == self._before) + len(clause.words)
            self._before = language
        return [Stretch(clause.end, language) for clause, language in zip(clauses, languages, strict=True)]

    def _clauses(self, start: int, end: int) -> list[_Clause]:
        """Those that have words. The last reaches to the end."""
        clauses = []
        for joint in (*_CLAUSE_END.finditer(self._source.text, start, end), None):
            stop = joint.end() if joint else end
            if words := _words_of(self._source.native(start, joint.start() if joint else end)):
                mark = joint[0].strip() if joint else ""
                clauses.append(_Clause(stop, words, _SWITCH_COSTS.get(mark, _SWITCH), mark == ":"))
            start = stop
        return [*clauses[:-1], clauses[-1]._replace(end=end)] if clauses else []

    def _choose(self, clauses: Sequence[_Clause], hint: str, start: int, end: int) -> list[str]:
        words = [word for clause in clauses for word in clause.words]
        has_small = any(word.islower() for word in words)
        scores = [self._scores(clause.words, has_small) for clause in clauses]
        are_names = [2 * sum(map(str.islower, clause.words)) < len(clause.words) for clause in clauses]
        for at, clause in enumerate(clauses if not all(are_names) else ()):
            if are_names[at] and not (clause.is_heading or (at and clauses[at - 1].is_heading)):
                scores[at] = {code: _NAME_WEIGHT * score for code, score in scores[at].items()}
        # "Call center" before a telephone number is a loan, and the number must stay Romanian.
        is_lone = len(words) == 1 or (len(words) == 2 and bool(_DIGIT.search(self._source.text, start, end)))
        hinted, leanings = _language_of(hint), _Leanings(is_lone=is_lone)
        if hinted:
            leanings.lean(hinted, _HINT if _deliberate(hint) else _DEFAULT_HINT)
        is_settled = self._before != HOME and self._run >= _SETTLING_WORDS
        leanings.lean(self._before, _NEIGHBOUR + _SETTLED * is_settled)
        languages, margin = _best_path(clauses, scores, leanings)
        if margin < _SURE and (following := self._following(start, end)):
            leanings.lean(following, _NEIGHBOUR + (following != HOME))
            languages, _ = _best_path(clauses, scores, leanings)
        if hinted and hinted not in _RARITY and not self._is_plainly_known(words, languages[0]):
            return [hinted] * len(clauses)
        return languages

    def _is_plainly_known(self, words: Sequence[str], language: str) -> bool:
        evidence = list(map((self._witness or shipped_witness()).evidence, words))
        fitting = sum(each.is_listed and dict(each.leads).get(language, 0) > _SURE - 1 for each in evidence)
        return language in (HOME, "en") and fitting >= _PLAINLY_KNOWN * len(words)

    def _following(self, start: int, end: int) -> str | None:
        """The language of a sentence together with the lines after it, if those tell one."""
        native, limit = self._source.native, min(end + _FOLLOWING, len(self._source.text))
        if not (after := _words_of(native(min(end, limit), limit))):
            return None
        scores = dict.fromkeys((HOME, "en"), 0.0) | self._scores(
            _words_of(native(start, end)) + after, has_small=True
        )
        first, second, *_ = sorted(
            ((own - _RARITY[code], code) for code, own in scores.items()), reverse=True
        )
        return first[1] if first[0] - second[0] > _SURE / 4 else None

    def _scores(self, words: Sequence[str], has_small: bool) -> Scores:
        """A capital makes a name, which tells little. In a label such as "Save As" it does not."""
        evidence = (self._witness or shipped_witness()).evidence
        scores: Scores = {}
        for place, word in enumerate(words):
            if len(word) > 1 and word.islower():
                for code, lead in evidence(word).leads:
                    scores[code] = scores.get(code, 0.0) + lead
                continue
            weight = _LETTER_WEIGHT if len(word) == 1 and word.isascii() and word != "I" else 1.0
            is_name = not word.islower() and word != "I" and (place > 0 or _opens_name(words))
            if is_name and has_small:
                weight *= _NAME_WEIGHT
            leads = evidence(word).leads
            if is_name and not has_small and word.istitle() and word[0] < "\u036f":
                leads = _as_label(leads)
            for code, lead in (*leads, ("en", _PRONOUN_I)) if word == "I" else leads:
                scores[code] = scores.get(code, 0.0) + weight * lead
        return scores


class _Leanings:
    """The log odds of each language before a sentence is seen."""

    def __init__(self, *, is_lone: bool) -> None:
        self._odds: Scores = {}
        self._lone = _LONE_WORD * is_lone

    def __getitem__(self, code: str) -> float:
        return self._odds.get(code, -_RARITY[code] - self._lone * (code != HOME))

    def likeliest(self, scores: Mapping[str, float]) -> str:
        """Russian and its neighbours share many words, so the words alone must not choose among them."""
        best = max(scores, key=scores.__getitem__)
        if best in _OWN and self._odds.keys() <= _OWN:
            return best
        return max(scores, key=lambda code: -inf if code in _OWN else scores[code] + self[code])

    def lean(self, code: str | None, weight: float) -> None:
        if code in _RARITY:
            self._odds[code] = max(self[code], 0) + weight


def _best_path(
    clauses: Sequence[_Clause], scores: Sequence[Mapping[str, float]], leanings: _Leanings
) -> tuple[list[str], float]:
    """A language for each clause, and that choice's lead over the next best."""
    codes = dict.fromkeys([HOME, "en", *map(leanings.likeliest, filter(None, scores))])
    paths = {code: (leanings[code] + scores[0].get(code, 0.0), [code]) for code in codes}
    for before, own in zip(clauses, scores[1:], strict=False):
        best, best_path = max(paths.values())
        for code, (score, path) in paths.items():
            switched = best - before.switch_cost + min(leanings[code], -_RARITY["en"])
            score, path = max((score, path), (switched, best_path))
            paths[code] = score + own.get(code, 0.0), [*path, code]
    first, second, *_ = sorted(paths.values(), reverse=True)
    return first[1], first[0] - second[0]


def _as_label(leads: tuple[tuple[str, float], ...]) -> tuple[tuple[str, float], ...]:
    """With only capitalized words, a name of another language is likelier than a label in it."""
    return tuple([(code, lead if code in (HOME, "en") else lead * _NAME_WEIGHT) for code, lead in leads])


def _opens_name(words: Sequence[str]) -> bool:
    return len(words) > 1 and words[0].istitle() and words[1].istitle() and words[1] != "I"


def _words_of(text: str) -> list[str]:
    if not text.isascii() and _UNSPACED_RUN.search(text):
        # Or a whole sentence around a digit would pass for a code.
        text = _UNSPACED_RUN.sub(r" \g<0> ", text)
    return [word for word in _WORD.findall(text) if word]


@lru_cache(64)
def _deliberate(hint: str) -> str:
    return "" if hint.lower().replace("_", "-") == CLIENTS_DEFAULT else _language_of(hint)


@lru_cache(64)
def _language_of(tag: str) -> str:
    return "" if (code := primary_language(tag)) in _NO_LANGUAGE else code
