"""From clean English text to tokens. At each place the readers are asked in order."""

import re
from collections.abc import Iterator
from functools import cache

from crainic._core.options import SpeechOptions
from crainic._core.patterns import compiled
from crainic._core.tables import table_beside
from crainic._languages.common.addresses import MAY_START, Addresses
from crainic._languages.en.normalize.characters import LEVELS, character_name
from crainic._languages.en.normalize.labels import letters, read_label, read_word
from crainic._languages.en.normalize.numbers import exactly, read_number
from crainic._languages.en.normalize.numerals import cardinal, from_roman, ordinal, year
from crainic._languages.en.normalize.signs import read_sign
from crainic._languages.en.wording import LISTS, Words, phrase
from crainic.text._cleaning import JOINER, LATIN
from crainic.text._dictionary import UserDictionary
from crainic.text._source import LOOKAHEAD, PLACEHOLDER, Source
from crainic.text._tokens import Kind, Token

_WORD = rf"[{LATIN}]{{1,40}}(?:['’][{LATIN}]{{1,20}}){{0,2}}"
_SPACE = rf"[ \n{JOINER}]+"
_OTHER_SCRIPT = rf"(?:[ ,]?[^\W\d_{LATIN}]){{1,100}}"
_MAY_BE_NUMBER = (
    r"[-−–+±~#(]?(?:[A-Z]{0,2}[$€£¥₹] ?-?|[A-Z]{3} ?-?|[JFMASOND][a-z]{2,8}\.? )?\.?\d|[A-Za-z]{1,39}+\d"
)
_INITIALS = r"(?:[A-Z]\.){1,5}[A-Z]\b|[A-Z](?=\. [A-Z])"
_INNER_DOT = r"\.(?=[,;:]| [a-z\d(])"
_ROMAN = r"(?:X{1,3}(?:I[XV]|V?I{0,3})|I[XV]|VI{0,3}|I{1,3})"
_LOGIN = rf"(?i)(?: ?[:=] *| is:? )([^\s{PLACEHOLDER}]{{2,64}}?)[.,;]?(?!\S)( [a-z]+)?"
_CONTEXT = 60
_FULL_LINE = 55
_EVERY_MARK = LEVELS.index("all")
_ADDRESSES = Addresses(read_label, lambda digits: year(int(digits)), character_name, phrase)


@cache
def _short_forms(with_chat: bool) -> tuple[re.Pattern[str], list[Words]]:
    rows = [row for row in table_beside(__file__, "abbreviations") if with_chat or len(row) == 2]
    pattern = "|".join([f"({row[0]})" for row in rows])
    return re.compile(rf"(?:{pattern})(?:(?<![A-Za-z])|(?![A-Za-z]))"), [
        tuple(row[1].split()) for row in rows
    ]


class Scanner:
    def __init__(self, source: Source, options: SpeechOptions, _: UserDictionary | None, start: int) -> None:
        self._source, self._start = source, start
        self._level, self._repair = LEVELS.index(options.punctuation), options.repair

    def __iter__(self) -> Iterator[Token]:
        source, start, last_words = self._source, self._start, None
        while start < len(text := source.reach(start)):
            if text[start] in " \n" or text[start] == JOINER:
                end = source.skip(compiled(_SPACE), start)
                if gap := _read_gap(source.text, start, end):
                    yield gap
                start = end
                continue
            token = self._read(text, start)
            # A row of one emoji is said once.
            is_repeat = token.kind is Kind.SIGN and token.words == last_words and self._level < _EVERY_MARK
            last_words = token.words if token.kind is Kind.SIGN else None
            yield token._replace(words=()) if is_repeat else token
            start = token.end
            if token.text.lower() in LISTS["password"] and (found := _read_login(text, start)):
                yield from found
                start = found[-1].end

    def _read(self, text: str, start: int) -> Token:
        char, source = text[start], self._source
        if char == PLACEHOLDER:
            return source.directed(start, "en")
        in_full = self._level == _EVERY_MARK or self._repair != "all"
        if MAY_START.match(text, start) and (token := _ADDRESSES.read(source, start, in_full=in_full)):
            return token
        if compiled(_MAY_BE_NUMBER).match(text, start) and (token := self._read_number(text, start)):
            return token
        if word := compiled(_WORD).match(text, start):
            return self._read_word(text, start, word[0])
        if char.isalpha():
            end = max(source.skip(compiled(_OTHER_SCRIPT), start), start + 1)
            return Token(
                Kind.NAME, char, start, end, character_name(char) if end == start + 1 else phrase("script")
            )
        return read_sign(source, start, self._level)

    def _read_number(self, text: str, start: int) -> Token | None:
        if self._level == _EVERY_MARK:
            # Every mark is named, so a number is read only as far as its first.
            found = compiled(r"\d{1,15}").match(text, start)
            left, window = start, found[0] if found else ""
        else:
            left = max(start - _CONTEXT, 0)
            window = text[left : start + LOOKAHEAD - 1]
        said = read_number(window, start - left)
        return Token(Kind.NUMBER, "", start, left + said.end, said.words) if said else None

    def _read_word(self, text: str, start: int, word: str) -> Token:
        end = start + len(word)
        if self._level < _EVERY_MARK and (found := self._short_form(text, start)):
            end, words = found
            return Token(Kind.PHRASE, word, start, end + bool(compiled(_INNER_DOT).match(text, end)), words)
        before = text[max(start - _CONTEXT, 0) : start]
        if word.isupper() and (numeral := _roman(word, before)):
            return Token(Kind.NUMBER, word, start, end, numeral)
        if word in ("a", "I", "i") or (word == "A" and _is_article(before, text[end : end + 3])):
            return Token(Kind.WORD, word, start, end, (word,))
        shouted = (
            word.isupper()
            and len(compiled(r"\b[A-Z]{2,}\b").findall(before[-12:] + text[start : end + 12])) > 2
        )
        return Token(Kind.WORD, word, start, end, read_word(word, shouted=shouted))

    def _short_form(self, text: str, start: int) -> tuple[int, Words] | None:
        if initials := compiled(_INITIALS).match(text, start):
            is_inner = len(initials[0]) == 1 and initials[0] != "I" and not _ends_sentence(text, start)
            if len(initials[0]) > 1 or is_inner:
                goes_on = is_inner or compiled(r"\. (?!The\b|I\b|We\b|It\b|He\b|She\b|They\b)\w").match(
                    text, initials.end()
                )
                return initials.end() + bool(goes_on), letters(initials[0])
        pattern, readings = _short_forms(self._repair == "all")
        found = pattern.match(text, start) if self._repair != "none" else None
        return (found.end(), readings[found.lastindex - 1]) if found and found.lastindex else None


def _ends_sentence(text: str, letter: int) -> bool:
    """The letter of "plan B." or of "Ctrl+S." is no initial."""
    return text[letter - 2 : letter - 1] == "n" or text[letter - 1 : letter] == "+"


def _is_article(before: str, after: str) -> bool:
    """The "A" of "plan A" is a letter."""
    opens = not before.strip() or before.rstrip(" ")[-1] in '.!?:\n"“(' or before[-2:].isupper()
    return opens and after[:1] == " " and after[1:2].isalnum()


def _roman(word: str, before: str) -> Words:
    if not compiled(_ROMAN).fullmatch(word):
        return ()
    last = before.removesuffix(" ").rpartition(" ")[2]
    if last.lower() in LISTS["before_roman"] and (word != "I" or last.istitle()):
        return cardinal(from_roman(word))
    return ("the", *ordinal(from_roman(word))) if last.istitle() and last.isalpha() and len(word) > 1 else ()


def _read_login(text: str, start: int) -> list[Token]:
    """What follows "password" or "username", character by character."""
    found = compiled(_LOGIN).match(text, start)
    if not found or found[1].lower().strip("!?") in LISTS["not_a_password"] or found[1].isdigit():
        return []
    is_word = found[1].isalpha() and found[1][1:].islower()
    if "://" in found[1] or (is_word and (found[2] or found[1].endswith(("ed", "ing")))):
        return []
    joint = Token(
        Kind.PHRASE, "", start, found.start(1), ("is",) * ("is" in text[start : found.start(1)]), ":"
    )
    return [joint, Token(Kind.EXACT, found[1], *found.span(1), exactly(found[1], character_name))]


def _read_gap(text: str, start: int, end: int) -> Token | None:
    """A line end closes a sentence, unless the next line plainly goes on with it."""
    line_ends = text.count("\n", start, end)
    if not line_ends or not start or end == len(text):
        return None
    line = text[max(0, start - _FULL_LINE) : start].rpartition("\n")[2]
    if line_ends == 1 and (text[end].islower() or line.endswith(",") or len(line) == _FULL_LINE):
        return None
    return Token(Kind.GAP, "", start, end, (), "" if line[-1:] in ",:;" else ".", final=True)
