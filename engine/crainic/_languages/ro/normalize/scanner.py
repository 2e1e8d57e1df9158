"""From clean text to tokens. At each place the readers are asked in order, and the first answer is taken."""

from collections.abc import Iterator

from crainic._core.folding import bare_lower
from crainic._core.options import SpeechOptions
from crainic._core.patterns import compiled, lazy
from crainic._languages.common.addresses import MAY_START
from crainic._languages.ro.normalize.abbreviations import (
    may_be_short_form,
    past_inner_dot,
    read_initial,
    read_short_form,
    read_unexpanded,
)
from crainic._languages.ro.normalize.code import LONGEST_LINE, is_code, read_code_line
from crainic._languages.ro.normalize.hyphens import read_broken_hyphen, with_hyphens
from crainic._languages.ro.normalize.links import ADDRESSES
from crainic._languages.ro.normalize.logins import CUES, find_login
from crainic._languages.ro.normalize.signs import read_sign
from crainic._languages.ro.normalize.typography import OPENERS, read_typography
from crainic._languages.ro.numbers import read_number
from crainic._languages.ro.repair import word_frequency
from crainic._languages.ro.symbols.characters import LEVELS, SYMBOLS, listed_name, script_name
from crainic._languages.ro.symbols.emoji import read_emoji, read_emoticon
from crainic._languages.ro.wording import word_list
from crainic.text._cleaning import JOINER, LATIN
from crainic.text._dictionary import UserDictionary
from crainic.text._source import LOOKAHEAD, PLACEHOLDER, Source
from crainic.text._tokens import Kind, Token

_LONGEST_WORD, _LONGEST_HELD_KEY = 40, 60
_WORD = lazy(rf"[{LATIN}]{{1,{_LONGEST_WORD}}}(?:[-'’][{LATIN}]{{1,20}}){{0,5}}")
_PLAIN_WORD = lazy(r" ?([a-wyzA-ZăâîșțĂÂÎȘȚ][a-zăâîșț]{1,30})(?:([,.?!])(?=[ \n]|$)|(?=[ ,!?\n]|$))")
_SPACE = lazy(rf"[ \n{JOINER}]+")
_OTHER_SCRIPT = rf"(?:[ ,]?[^\W\d_{LATIN}]){{1,100}}"
_HELD_KEY = lazy(r"(?i:ctrl|alt|shift)-(?=[A-Z]|[a-z]\b)")
_ROMAN = r"[IVXLCDM]+(?:-?(?:lea|a)|-[IVXLCDM]+)?"
_DIGIT_AFTER_WORD = lazy(r"[-_]?\d")
_PRICE_OR_MASK = r"(?:[A-Z]{3} -?|[xX]{2,4}(?:[ -][xX]{4}){0,3}[ -])\d"
_DIGIT_AFTER_SIGN = lazy(
    r"[-−–+±~≈<>≤≥#(](?:[#*+]|(?:[€$£]|[A-Z]{3}) ?)?\d|[€$£¥] ?[-−]?\d|"
    r"(?:[*•●][ -]?){1,24}\d|(?:\.{3}|…) ?\d{4}\b"
)
_PLAIN_NUMBER = lazy(r"\d{1,4}(?!\w)")
_LAST_LETTERS = rf"[{LATIN}]+\Z"
_LIST_ITEM = lazy(r"[-–—*•·>]|\d{1,2}[.)] |\w[\w ]{0,24}: ")
_UNFINISHED = word_list("unfinished")
_NUMBER_CONTEXT = 200
_FULL_LINE = 55
"""A line of so many characters was wrapped by a program, not ended by its writer."""
_COMMON_WORD = 100.0
_EVERY_MARK = LEVELS.index("all")


class Scanner:
    def __init__(
        self, source: Source, options: SpeechOptions, dictionary: UserDictionary | None, start: int
    ) -> None:
        self._start = start
        self._source, self._level = source, LEVELS.index(options.punctuation)
        self._expands = options.repair == "all"
        self._dictionary = dictionary if dictionary and dictionary.entries else None
        self._pictures: set[tuple[str, ...]] = set()
        """The emoji said since the last word: a repeat is passed over."""

    def __iter__(self) -> Iterator[Token]:
        source, start = self._source, self._start
        opens_line = source.text[start - 1 : start] in ("", "\n")
        login: Token | None = None
        while start < len(text := source.reach(start)):
            if opens_line:
                opens_line = False
                line = text[start : start + LONGEST_LINE + 1].partition("\n")[0]
                if not login and is_code(line):
                    yield from self._code(text, start, start + len(line))
                    start += len(line)
                    continue
            if login and not text[start : login.start].strip(" "):
                if start <= login.start:
                    yield login
                    start = login.end
                login = None
                continue
            # Most tokens are ordinary words, for which no reader need be asked.
            plain = None if self._dictionary else _PLAIN_WORD.match(text, start)
            if plain and not may_be_short_form(plain[1]):
                self._pictures.clear()
                yield Token(Kind.WORD, plain[1], plain.start(1), start := plain.end(1))
                login = login or _announced(text, plain[1], start)
                if (mark := plain[2]) and self._level < _EVERY_MARK:
                    yield Token(Kind.SIGN, mark, start, start := start + 1, (), mark, mark != ",")
                continue
            char = text[start]
            if char == " " and text[start + 1 : start + 2].isalnum():
                start += 1
                char = text[start]
            if char in " \n" or char == JOINER:
                end = start + 1 if text[start + 1 : start + 2].isalnum() else source.skip(_SPACE, start)
                if gap := _read_gap(source.text, start, end):
                    yield gap
                start, opens_line = end, "\n" in source.text[start:end]
                continue
            token = self._read(text, start)
            if self._pictures and token.kind is not Kind.SIGN:
                self._pictures.clear()
            yield token
            start = token.end
            if token.kind is Kind.WORD:
                login = login or _announced(text, token.text, start)

    def _code(self, text: str, start: int, end: int) -> Iterator[Token]:
        """The user's dictionary holds here too."""
        done = start
        for token in read_code_line(text, start, end, every_mark=self._level == _EVERY_MARK):
            if token.start >= done:
                own = self._dictionary and self._dictionary.read(text, token.start)
                yield (token := own if own and own.end <= end else token)
                done = token.end

    def _read(self, text: str, start: int) -> Token:
        char = text[start]
        if self._dictionary and (token := self._dictionary.read(text, start)):
            return token
        if MAY_START.match(text, start) and (
            token := ADDRESSES.read(
                self._source, start, in_full=self._level == _EVERY_MARK or not self._expands
            )
        ):
            return token
        if word := _WORD.match(text, start):
            return self._read_word(text, start, word.end())
        if char == PLACEHOLDER:
            return self._source.directed(start)
        if "0" <= char <= "9":
            return self._read_number(text, start) or Token(
                Kind.NUMBER, char, start, start + 1, listed_name(char)
            )
        if char.isalpha():
            end = self._source.skip(compiled(_OTHER_SCRIPT), start)
            words = (listed_name(char) if end == start + 1 else ()) or script_name(char)
            return Token(Kind.NAME, char, start, max(end, start + 1), words)
        return self._read_symbol(text, start)

    def _read_word(self, text: str, start: int, end: int) -> Token:
        if (key := _HELD_KEY.match(text, start)) and key.end() <= end + 1:
            end = key.end() - 1
        word = text[start:end]
        read_short = read_short_form if self._expands else read_unexpanded
        if _DIGIT_AFTER_WORD.match(text, end):
            token = read_short(text, start, end) if len(word) > 1 and not word.isupper() else None
            # "ora14" lacks a space; "AB14" is a code.
            lacks_space = (
                len(word) > 1 and word[1:].islower() and _PLAIN_NUMBER.match(text, end + (text[end] == "-"))
            )
            if not token and not (lacks_space and word_frequency(word) > _COMMON_WORD):
                token = self._read_number(text, start)
        elif not (token := read_short(text, start, end)) and (word[0] < "a" or word[0] == "x"):
            if compiled(_ROMAN).fullmatch(word) or compiled(_PRICE_OR_MASK).match(text, start):
                token = self._read_number(text, start)
            if not token and word[0] in "xX" and self._expands:
                token = self._picture(read_emoticon(text, start))
        if not token and self._expands and text.startswith((".", "-", " -"), end):
            token = read_broken_hyphen(text, start, end)
        if not token and len(word) == 1:
            token = read_initial(text, start, end)
        if not token and len(word) == _LONGEST_WORD and word[-3:] == word[-1] * 3:
            # A held key: the rest of its run would be spelled as a word of its own.
            rest = text[end : end + _LONGEST_HELD_KEY]
            end += len(rest) - len(rest.lstrip(word[-1]))
        return token or Token(Kind.WORD, with_hyphens(word) if self._expands else word, start, end)

    def _read_symbol(self, text: str, start: int) -> Token:
        char = text[start]
        if char in OPENERS and not self._level and (token := read_typography(text, start)):
            return token
        token = None
        if char in ":;=<>^-" and self._level < LEVELS.index("most"):
            token = self._picture(read_emoticon(text, start))
        elif char not in SYMBOLS and (emoji := read_emoji(text, start)) and emoji.words:
            token = self._picture(emoji)
        if not token and _DIGIT_AFTER_SIGN.match(text, start):
            token = self._read_number(text, start)
        return token or read_sign(self._source, start, self._level, may_omit=self._expands)

    def _picture(self, token: Token | None) -> Token | None:
        if token:
            if token.words in self._pictures:
                token = token._replace(words=())
            self._pictures.add(token.words)
        return token

    def _read_number(self, text: str, start: int) -> Token | None:
        left = max(0, start - _NUMBER_CONTEXT)
        said = read_number(text[left : start + LOOKAHEAD - 1], start - left)
        # The user's reading of a unit wins over ours.
        if said and self._dictionary and (cut := self._dictionary.next_entry(text, start, left + said.end)):
            said = read_number(text[left:cut], start - left)
        if not said or (end := left + said.end) <= start:
            return None
        written = text[start:end]
        if (
            text[end : end + 1] == "."
            and said.words
            and (letters := compiled(_LAST_LETTERS).search(written[-12:]))
        ):
            shortened = len(letters[0]) < len(said.words[-1]) and not letters[0].isupper()
            end = past_inner_dot(text, end) if shortened else end
        return Token(Kind.NUMBER, written, start, end, said.words)


def _announced(text: str, word: str, end: int) -> Token | None:
    """The password, user name or code that follows a word which names one."""
    return find_login(text, cue, end) if (cue := bare_lower(word)) in CUES else None


def _read_gap(text: str, start: int, end: int) -> Token | None:
    """What the line ends among some white space mean: the end of a sentence, a comma, or nothing."""
    line_ends = text.count("\n", start, end)
    if not line_ends or not start or end == len(text):
        return None
    line = text[max(0, start - _FULL_LINE) : start].rpartition("\n")[2]
    punctuation = "."
    if line_ends == 1 and not _LIST_ITEM.match(text, end):
        last_word = line.rpartition(" ")[2]
        if last_word.endswith(",") or (last_word.islower() and bare_lower(last_word) in _UNFINISHED):
            return None
        if not text[end].isupper():
            punctuation = "" if len(line) == _FULL_LINE else ","
        elif len(line) == _FULL_LINE:
            punctuation = ","
    if not punctuation:
        return None
    return Token(Kind.GAP, "", start, end, (), "" if line[-1:] in ",:;" else punctuation, punctuation == ".")
