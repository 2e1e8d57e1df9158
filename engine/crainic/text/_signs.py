"""Punctuation and symbols: the breaks that they make, and the words that they are."""

import re

from crainic.text._characters import SYMBOLS, character_name
from crainic.text._numbers import read_number
from crainic.text._patterns import compiled
from crainic.text._rules import Rules
from crainic.text._source import Source
from crainic.text._tokens import Kind, Token
from crainic.text._vocabulary import phrase

SIGNS = Rules("signs")
_ARROW = re.compile(r"<?[-=]{1,3}>|<[-=]{1,3}(?!\d)")
_COMPARISON = {"<=": "≤", ">=": "≥", "!=": "≠", "+/-": "±", "+-": "±"}
_COMPARING = re.compile(r"(?:[<>!]=|\+/?-)(?= ?\d| \w)")
# fișier(e), stimat(ă)
_OPTIONAL_ENDING = r"(?<=[a-zăâîșț]{3})\((?:[aăei]|le|ul|uri|lor)\)"
_NEW_SENTENCE = r"[\"”’»)\]]* *(?:$|\n|[„\"«(]?[A-ZĂÂÎȘȚ])"
_LIST_NUMBER = r"(?:^|\n) *(?:\d{1,2}|[a-z]|[IVX]{1,4})\Z"
# A line drawn with any mix of symbols. The last may be a number's sign.
_STROKE = r"(?: ?[-=*_~#+^|/\\<>&·•─-▟](?!\d))"
_RULE, _RULE_START = re.compile(_STROKE + "+"), re.compile(_STROKE + "{6}")
_DECORATION = 4
_MOST_NAMED_APART = 3
_EVERY_SYMBOL = 3


def read_sign(source: Source, start: int, level: int) -> Token:
    """The run of one character at `start`. `level` is the index of the punctuation level."""
    text, char = source.text, source.text[start]
    if not level and _RULE_START.match(text, start):
        return Token(Kind.SIGN, char, start, source.skip(_RULE, start), punctuation="—")
    if not level and (token := _read_digraph(text, start)):
        return token
    end = start + 1
    if text[end : end + 1] == char:
        end = source.skip(re.compile(re.escape(char) + "+"), end)
        text = source.text
    token = Token(Kind.SIGN, text[start:end], start, end)
    _set_break(token, text)
    symbol = SYMBOLS.get(char)
    if level >= (symbol.level if symbol else _EVERY_SYMBOL):
        token.words, token.punctuation = _named(token.text), token.punctuation.replace("—", ",")
    elif end - start == 1 and char == ".":
        if not token.punctuation:
            token.kind, token.words = Kind.PHRASE, SYMBOLS[char].words
    elif end - start == 1 and (rule := SIGNS.find(text, start, end)):
        token.kind, token.words, token.punctuation = Kind.PHRASE, rule.words, ""
    elif token.text == "++" and text[start - 1 : start].isalpha():
        token.kind, token.words = Kind.PHRASE, SYMBOLS[char].words * 2
    return token


def _read_digraph(text: str, start: int) -> Token | None:
    if match := _COMPARING.match(text, start):
        rule = SIGNS.find(_COMPARISON[match[0]], 0, 1)
        return Token(Kind.PHRASE, match[0], start, match.end(), rule.words if rule else ())
    if match := _ARROW.match(text, start):
        return Token(Kind.SIGN, match[0], start, match.end(), punctuation=",")
    if match := compiled(_OPTIONAL_ENDING).match(text, start):
        return Token(Kind.GAP, "", start, match.end())
    return None


def _set_break(token: Token, text: str) -> None:
    char, length = token.text[0], len(token.text)
    before, after = text[token.start - 1 : token.start], text[token.end : token.end + 1]
    if char == "…" or (char == "." and length > 1):
        token.punctuation, token.final = "…", bool(compiled(_NEW_SENTENCE).match(text, token.end))
    elif char == ".":
        if (before.isdigit() and after.isdigit()) or (not before.strip() and after.islower()):
            return
        listed = after == " " and compiled(_LIST_NUMBER).search(text, max(0, token.start - 12), token.start)
        token.punctuation, token.final = ("," if listed else "."), not listed
    elif char in "?!":
        token.punctuation, token.final = char, True
    elif length >= _DECORATION and char not in ",()" and not (before.isalnum() and after.isalnum()):
        token.punctuation = "—"
    elif char in "-–" and length == 1 and before.isalnum() and (after.isalnum() or after in ("'", "’")):
        token.punctuation = "," if before.isdigit() and not after.isalpha() else ""
    elif char == "-" and length == 1 and (before.isalpha() or after.isalpha()):
        token.punctuation = "" if before.isalpha() and after in ("\n", "") else "—" * (not after.isalpha())
    elif char == "/" and (before == after == " " or (before.isalpha() and after.isalpha())):
        token.punctuation = ","
    elif char in SYMBOLS:
        token.punctuation = SYMBOLS[char].punctuation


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
