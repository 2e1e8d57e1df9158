"""Punctuation and symbols: the breaks that they make, and the words that they are."""

import re

from crainic._core.patterns import compiled, lazy
from crainic._languages.common.addresses import ENDINGS
from crainic._languages.ro.normalize.context_rules import Rules, holds
from crainic._languages.ro.numbers import read_number
from crainic._languages.ro.repair import word_frequency
from crainic._languages.ro.symbols.characters import SYMBOLS, character_name
from crainic._languages.ro.wording import phrase
from crainic.text._source import Source
from crainic.text._tokens import Kind, Token

SIGNS = Rules("signs")
_ARROW = lazy(r"<?[-=]{1,3}>|<[-=]{1,3}(?!\d)")
_COMPARISON = {"<=": "≤", ">=": "≥", "!=": "≠", "+/-": "±", "+-": "±"}
_COMPARING = lazy(r"(?:[<>!]=|\+/?-)(?= ?\d| \w)")
# fișier(e), stimat(ă)
_OPTIONAL_ENDING = r"(?<=[a-zăâîșț]{3})\((?:[aăei]|le|ul|uri|lor)\)"
_NEW_SENTENCE = r"[\"”’»)\]]* *(?:$|\n|[„\"«(]?[A-ZĂÂÎȘȚ])"
_LIST_NUMBER = r"(?:^|\n) *(?:\d{1,2}|[a-z]|[IVX]{1,4})\Z"
# A line drawn with any mix of symbols. The last may be a number's sign.
_STROKE = r"(?: ?[-=*_~#+^|/\\<>&·•─-▟](?!\d))"
_RULE, _RULE_START = lazy(_STROKE + "+"), lazy(_STROKE + "{6}")
_COMMON_WORD = 5.0  # In a million words.
_DECORATION = 4
_MOST_NAMED_APART = 3
_EVERY_SYMBOL = 3


def read_sign(source: Source, start: int, level: int, *, may_omit: bool) -> Token:
    """The run of one character at `start`. `level` is the index of the punctuation level."""
    text, char = source.text, source.text[start]
    if not level and _RULE_START.match(text, start):
        return Token(Kind.SIGN, char, start, source.skip(_RULE, start), punctuation="—")
    if not level and (token := _read_digraph(text, start, may_omit)):
        return token
    end = start + 1
    if text[end : end + 1] == char:
        end = source.skip(re.compile(re.escape(char) + "+"), end)
        text = source.text
    run = text[start:end]
    punctuation, final = _break_after(text, start, end)
    symbol = SYMBOLS.get(char)
    if level >= (symbol.level if symbol else _EVERY_SYMBOL):
        return Token(Kind.SIGN, run, start, end, _named(run), punctuation.replace("—", ","), final)
    if run == ".":
        if not punctuation and may_omit and _is_late_stop(text, start):
            return Token(Kind.SIGN, run, start, end, (), ".", True)
        if not punctuation:
            return Token(Kind.PHRASE, run, start, end, SYMBOLS[char].words)
    elif len(run) == 1 and (rule := SIGNS.find(text, start, end)):
        return Token(Kind.PHRASE, run, start, end, rule.words, "", final)
    elif run == "++" and text[start - 1 : start].isalpha():
        return Token(Kind.PHRASE, run, start, end, SYMBOLS[char].words * 2, punctuation, final)
    return Token(Kind.SIGN, run, start, end, (), punctuation, final)


def _is_late_stop(text: str, start: int) -> bool:
    """The space was typed before the dot and not after it. In "un .pdf" and "dosarul .local" it was not."""
    word = compiled(r"\w{1,20}").match(text, start + 1)
    if not word or word[0] in ENDINGS or word_frequency(word[0]) < _COMMON_WORD:
        return False
    return holds("after_spaced_word", text, start, start) and not holds(
        "before_dotted_name", text, start, start
    )


def _read_digraph(text: str, start: int, may_omit: bool) -> Token | None:
    if match := _COMPARING.match(text, start):
        rule = SIGNS.find(_COMPARISON[match[0]], 0, 1)
        return Token(Kind.PHRASE, match[0], start, match.end(), rule.words if rule else ())
    if match := _ARROW.match(text, start):
        return Token(Kind.SIGN, match[0], start, match.end(), punctuation=",")
    if may_omit and (match := compiled(_OPTIONAL_ENDING).match(text, start)):
        return Token(Kind.GAP, "", start, match.end())
    return None


def _break_after(text: str, start: int, end: int) -> tuple[str, bool]:
    """The punctuation that a run of one character leaves, and whether the sentence ends with it."""
    char, length = text[start], end - start
    before, after = text[start - 1 : start], text[end : end + 1]
    if char == "…" or (char == "." and length > 1):
        return "…", bool(compiled(_NEW_SENTENCE).match(text, end))
    if char == ".":
        if (before.isdigit() and after.isdigit()) or (not before.strip() and after.islower()):
            return "", False
        listed = after == " " and compiled(_LIST_NUMBER).search(text, max(0, start - 12), start)
        return ("," if listed else "."), not listed
    return (char, True) if char in "?!" else (_inner_break(char, length, before, after), False)


def _inner_break(char: str, length: int, before: str, after: str) -> str:
    if length >= _DECORATION and char not in ",()" and not (before.isalnum() and after.isalnum()):
        return "—"
    if char in "-–" and length == 1 and before.isalnum() and (after.isalnum() or after in ("'", "’")):
        return "," if before.isdigit() and not after.isalpha() else ""
    if char == "-" and length == 1 and (before.isalpha() or after.isalpha()):
        return "" if before.isalpha() and after in ("\n", "") else "—" * (not after.isalpha())
    if char == "/" and (before == after == " " or (before.isalpha() and after.isalpha())):
        return ","
    return SYMBOLS[char].punctuation if char in SYMBOLS else ""


def _named(run: str) -> tuple[str, ...]:
    if run == "...":
        return character_name("…")
    name = character_name(run[0])
    if len(run) <= _MOST_NAMED_APART:
        return name * len(run)
    times = " ".join([str(len(run)), *phrase("times")])
    count = read_number(times, 0)
    rest = times[count.end :].split() if count else ()
    return (*name, *phrase("repeated"), *(count.words if count else ()), *rest)
