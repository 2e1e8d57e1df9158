"""Passwords, user names and codes, whose exact characters the listener must be able to type."""

from crainic._core.folding import bare_lower
from crainic._core.patterns import compiled
from crainic._languages.ro.numbers import as_written
from crainic._languages.ro.symbols.characters import character_name
from crainic._languages.ro.symbols.letter_names import letter_name, spell
from crainic._languages.ro.wording import find_phrase, phrase, word_list
from crainic.text._expansion import GROUP_BREAK
from crainic.text._source import PLACEHOLDER
from crainic.text._tokens import Kind, Token

_PASSWORDS, _USERS = word_list("password"), word_list("user")
_CODES = word_list("secret") - _PASSWORDS - word_list("about_login")
CUES = _PASSWORDS | _USERS | _CODES
_REACH = 200
_FILLERS = "|".join(sorted(word_list("about_login"), key=len, reverse=True))
# On text in lower case and without diacritics, from the end of the cue.
_VALUE = (
    rf"(?:[ -](?:{_FILLERS})\b\.?){{0,5}}"
    r"(?P<joint> ?[:=] *\n? *| (?:este|e|is|va fi)\b:? *\n? *| )"
    rf"(?P<value>[^\s{PLACEHOLDER}]{{2,64}})(?!\S)(?P<rest> [a-z]+)?"
)
_QUOTES = {'"': '"', "„": "”", "“": "”", "«": "»", "'": "'", "(": ")"}
_PARTICIPLE = r".{3,}(?:[aiu]ta?|bila?)"
_WITH_ARTICLE = r"[A-Za-z]+-(?:ul|ului|uri|urile)"
_GROUP = r"[^\W\d_]{5}(?![^\W\d_])|[^\W\d_]{1,4}|\d{1,4}|."
_ONE_BREATH = 4


def find_login(text: str, cue: str, start: int) -> Token | None:
    """The value that a cue word announces. The cue ends at `start`."""
    found = compiled(_VALUE).match(bare_lower(text[start : start + _REACH]))
    if not found or text[start - len(cue) - 1 : start - len(cue)] == "@":
        return None
    first, last = _without_wrapping(text, start + found.start("value"), start + found.end("value"))
    value = text[first:last]
    if len(value) < 2 or not any(map(str.isalpha, value)) or compiled(r"https?://|www\.").match(value):
        return None
    if compiled(_WITH_ARTICLE).fullmatch(value):
        return None
    if cue in _CODES:
        words = _code(value)
    elif _is_plain_word(value):
        goes_on = found["rest"] and last == start + found.end("value")
        # A screen reader says "Parolă: câmp de editare".
        is_prose = goes_on and (":" not in found["joint"] or found["rest"] == " de" or not value.isascii())
        is_told = found["joint"].strip() and not is_prose
        key = bare_lower(value)
        is_said_of_it = key in word_list("not_a_login") or (
            ":" not in found["joint"] and compiled(_PARTICIPLE).fullmatch(key)
        )
        words = exactly(value) if is_told and not is_said_of_it else ()
    else:
        words = exactly(value) if found["joint"].strip() or any(map(str.isdigit, value)) else ()
    return Token(Kind.EXACT, value, first, last, words) if words else None


def exactly(value: str) -> tuple[str, ...]:
    """Every character by its name, each capital told, in groups that can be remembered."""
    words: list[str] = []
    for group in compiled(_GROUP).findall(value):
        words += [GROUP_BREAK] * (bool(words) and len(value) > _ONE_BREATH)
        for char in group:
            if letter_name(char):
                words += *spell(char), *phrase("capital-in-code") * char.isupper()
            else:
                words += (
                    as_written(char)
                    if char in "0123456789"
                    else find_phrase(f"address {char}") or character_name(char)
                )
    return tuple(words)


def _code(value: str) -> tuple[str, ...]:
    """Nothing for capitals and digits, which is what a code is taken to be."""
    has_digit, has_sign = any(map(str.isdigit, value)), compiled(r"\w[_.]\w").search(value)
    if compiled(r"[^a-z_.]*|[a-z]{2,3}\.\d+|\d+-[a-z]+").fullmatch(value) or not (has_digit or "_" in value):
        return exactly(value) if compiled(r"[a-z]+[A-Z][A-Za-z]*").fullmatch(value) and len(value) > 4 else ()
    if value.islower() and not has_sign:
        return (*exactly(value), GROUP_BREAK, *phrase("in_small_letters"))
    return exactly(value)


def _is_plain_word(value: str) -> bool:
    return value.replace("-", "").isalpha() and (value[1:].islower() or value.isupper())


def _without_wrapping(text: str, start: int, end: int) -> tuple[int, int]:
    """A final dot or comma is the sentence's. A final ! or ? may be the password's, unless that is a word."""
    end = start + len(text[start:end].rstrip(".,;"))
    if _is_plain_word(bare := text[start:end].rstrip("!?)")):
        end = start + len(bare)
    if end - start > 2 and _QUOTES.get(text[start]) == text[end - 1]:
        return start + 1, end - 1
    return start, end
