"""Acronyms, lone letters and words without a vowel: as a word or letter by letter."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from crainic._core.folding import bare_lower
from crainic._core.options import Repair
from crainic._core.patterns import compiled, lazy
from crainic._core.tables import table_beside
from crainic._languages.ro.repair import is_in_use, word_frequency
from crainic._languages.ro.symbols.letter_names import spell
from crainic._languages.ro.wording import word_list
from crainic.text._cleaning import ACUTE
from crainic.text._expansion import LETTER_PREFIX
from crainic.text._tokens import Kind, Token

_LISTED = {form: reading for forms, reading in table_beside(__file__, "acronyms") for form in forms.split()}
_ONSETS, _CODAS, _ENDINGS = word_list("onset"), word_list("coda"), word_list("noun_ending")
_INTERJECTIONS = word_list("interjection")
_REPEATS = lazy(r"(.)\1+")
_DRAWN_OUT = frozenset([_REPEATS.sub(r"\1", word) for word in _INTERJECTIONS])
_VOWELS = lazy("[aeiouyæœøıə]+")
_PLAIN_VOWELS = frozenset("aeiouăâî")
_JOINT = lazy("[-'’]")
# A-Z, but not the words S-A, I-L and O-N.
_LETTER_RANGE = "[A-Z]-[B-HJKMPRT-Z]"
_GLUED_ENDING = r"([A-ZȘȚ]{2,})([a-z]+)"
_SMALL_WITH_ENDING = lazy(r"([a-z]{2,4}?)(ul|ului|uri|urile|urilor)")
_HUMP = r"(?<=[a-zăâîșț])(?=[A-ZĂÂÎȘȚ])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})"
_LAST_VOWEL = r"[aeiouăî](?=[^aeiouăî]*$)"
# Occurrences in a million words, from which capitals are taken for a word: of two letters, three, and more.
_COMMON = {2: 30.0, 3: 10.0}
_KNOWN = 0.01
_EVERYDAY = 150.0


def read_acronyms(tokens: Sequence[Token], repair: Repair) -> Sequence[Token]:
    """Before repair, so that no acronym is mended into a word."""
    doubtful = [
        at for at, token in enumerate(tokens) if token.kind is Kind.WORD and not _is_plain(token.text)
    ]
    shouted = len(doubtful) > 1 and _is_shouted(tokens)
    read = list(tokens)
    for at in doubtful:
        words = _compound(tokens[at].text, shouted or _is_conjunction(tokens, at))
        if words and (repair == "all" or _keeps_letters(tokens[at].text, words)):
            read[at] = tokens[at]._replace(kind=Kind.NAME, words=words)
    return read


def _is_conjunction(tokens: Sequence[Token], at: int) -> bool:
    """SA follows a firm's name. It is "să" where it opens a sentence, or stands inside a shout."""
    if tokens[at].text != "SA" or at + 1 == len(tokens) or tokens[at + 1].kind is not Kind.WORD:
        return False
    following = tokens[at + 1].text
    return not at or (tokens[at - 1].text.isupper() and following.isupper() and _is_common(following))


def _keeps_letters(written: str, words: tuple[str, ...]) -> bool:
    """Whether each word is a letter's name or a piece of what was written: "ochei" for "ok" is neither."""
    return all(word.startswith(LETTER_PREFIX) or word.lower() in written.lower() for word in words)


def read_letters(tokens: Sequence[Token]) -> Sequence[Token]:
    """After repair, which has by now tied "m am" and mended what it could."""
    opening, shouted = True, None
    read = list(tokens)
    for at, token in enumerate(tokens):
        if token.kind is Kind.WORD and len(token.words) == 1:
            word = token.words[0]
            if len(word) == 1 and word.isupper() and word.lower() in _PLAIN_VOWELS:
                shouted = _is_shouted(tokens) if shouted is None else shouted
                if not opening and not shouted:
                    read[at] = token._replace(words=spell(word))
            elif _PLAIN_VOWELS.isdisjoint(word) and (word.lower() == "y" or _has_no_vowel(word)):
                read[at] = token._replace(words=spell(word, acronym=len(word) > 1) or token.words)
            elif len(word) == 3 and _is_small_acronym(word) and tokens[at - 1].kind is not Kind.NUMBER:
                read[at] = token._replace(words=spell(word, acronym=True))
        opening = bool(token.punctuation in (":", "—") or (opening and token.kind is Kind.SIGN))
    return read


@lru_cache(maxsize=1024)
def _is_small_acronym(word: str) -> bool:
    """Letters that make no syllable and no word: otg, ips."""
    is_plain = word.isascii() and word.isalpha() and word.islower()
    return is_plain and not (_is_pronounceable(word) or _is_interjection(word) or is_in_use(word))


def read_label(letters: str) -> tuple[str, ...]:
    """A run of letters from an address or a file's name, where case tells nothing."""
    if reading := _LISTED.get(letters.lower()):
        return _as_listed(letters, reading)
    if len(letters) == 1:
        return spell(letters)
    if _has_no_vowel(letters) or (len(letters) <= 3 and not _is_pronounceable(letters)):
        return spell(letters, acronym=True)
    if (reading := _LISTED.get(letters.upper())) and len(letters) > 2 and not _is_common(letters):
        return _as_listed(letters, reading)
    return (letters,)


def as_it_stands(letters: str) -> tuple[str, ...]:
    """The word itself, or its letters' names if it cannot be said."""
    if len(letters) == 1 or _has_no_vowel(letters):
        return spell(letters, acronym=len(letters) > 1) or (letters,)
    return (letters,)


def read_dotted(letters: str) -> tuple[str, ...]:
    """S.R.L., given without its dots."""
    return (letters.capitalize(),) if _LISTED.get(letters) == "word" else spell(letters, acronym=True)


@lru_cache(maxsize=4096)
def _is_plain(word: str) -> bool:
    if len(word) > 1 and not word[1:].islower():
        return False
    if "-" in word or "'" in word:
        parts = _JOINT.split(word.lower())
        return _LISTED.keys().isdisjoint(parts) and not (parts[-1] in _ENDINGS and _has_no_vowel(parts[0]))
    return word.lower() not in _LISTED and not _listed_with_ending(word)


def _listed_with_ending(word: str) -> re.Match[str] | None:
    """Smsul, awbul."""
    found = _SMALL_WITH_ENDING.fullmatch(word.lower()) if "u" in word else None
    return found if found and found[1] in _LISTED and not word_frequency(word) else None


def _is_shouted(tokens: Sequence[Token]) -> bool:
    words = [token.text for token in tokens if token.kind is Kind.WORD]
    capitals = [word for word in words if word.isupper()]
    return len(capitals) > max(1, len(words) / 2) and any(
        word not in _LISTED and _is_pronounceable(word) for word in capitals
    )


def _compound(text: str, shouted: bool) -> tuple[str, ...] | None:
    """SMS-ul, anti-UE, MyBRD. Nothing if every part is an ordinary word."""
    parts = _JOINT.split(text)
    glued = compiled(_GLUED_ENDING).fullmatch(text) or _listed_with_ending(text)
    if glued and (glued[2] in _ENDINGS or (glued[1].lower() in _LISTED and len(glued[2]) > 2)):
        parts = list(glued.groups())
    ending = parts.pop().lower() if len(parts) > 1 and bare_lower(parts[-1]) in _ENDINGS else ""
    if (
        len(parts) == 1
        and ending.startswith("ul")
        and _has_no_vowel(parts[0])
        and parts[0].lower() not in _LISTED
        and not parts[0].isupper()
    ):
        return with_ending(read_label(parts[0]), ending)
    if compiled(_LETTER_RANGE).fullmatch(text):
        return spell(text)
    whole = len(parts) == 1
    pieces = [piece for part in parts for piece in _humps(part)]
    readings = [_acronym(piece, shouted or not whole) for piece in pieces]
    if not any(readings) and len(pieces) == len(parts):
        return None
    words = [word for piece, own in zip(pieces, readings, strict=True) for word in own or read_label(piece)]
    return with_ending(tuple(words), ending) if ending else tuple(words)


def _humps(word: str) -> list[str]:
    """The parts of a word with capitals inside, where they are easier to say apart."""
    parts = compiled(_HUMP).split(word)
    if len(parts) == 1 or word_frequency(word.lower()):
        return [word]
    if any(len(part) > 1 and part.isupper() and _acronym(part, shouted=False) for part in parts):
        return parts
    are_words = (
        word_frequency(part) > (0 if len(part) > 2 else _EVERYDAY) and len(part) > 1 for part in parts
    )
    return parts if all(are_words) and len(parts[0]) > 2 else [word]


def _acronym(word: str, shouted: bool) -> tuple[str, ...] | None:
    if len(word) < 2:
        return None
    if reading := _LISTED.get(word) or _LISTED.get(word.lower()):
        if shouted and word.lower() not in _LISTED and word_frequency(word) > _EVERYDAY:
            return None
        return _as_listed(word, reading)
    if not word.isupper():
        return None
    opens_badly = (
        len(word) <= 8 and not _opens(_consonant_groups(word)[0]) and word_frequency(word) < _COMMON[3]
    )
    if opens_badly or _has_no_vowel(word):
        return spell(word, acronym=True)
    if not word.isascii() or len(word) > 6 or _is_common(word) or re.search(r"(.)\1\1", word):
        return None
    if _is_pronounceable(word) and (len(word) > 3 or shouted or _is_short_word(word)):
        return None
    return spell(word, acronym=True)


def _as_listed(word: str, reading: str) -> tuple[str, ...]:
    if reading in ("letters", "alphabet"):
        return spell(word, acronym=reading == "letters")
    return (word,) if reading == "word" else tuple(reading.split())


def with_ending(words: tuple[str, ...], ending: str) -> tuple[str, ...]:
    """The stress stays on the last letter's name: ce-ne-PE-ul."""
    last = words[-1]
    if last.startswith("^"):
        last = compiled(_LAST_VOWEL).sub(rf"\g<0>{ACUTE}", last)
    return (*words[:-1], f"{last}-{ending}")


def _is_common(word: str) -> bool:
    return word_frequency(word) >= _COMMON.get(len(word), _KNOWN if len(word) > 4 else 3.0)


def _is_short_word(word: str) -> bool:
    """Of three letters, CAS and ANI are said whole, while ANT and SRI are spelled."""
    return len(word) == 3 and (word[1] in "AEIOUY" or (word[0] in "AEIOU" and word[2] in "AEIOU"))


def _consonant_groups(word: str) -> list[str]:
    letters = unicodedata.normalize("NFD", word.lower())
    return _VOWELS.split("".join([char for char in letters if char.isalpha()]))


def _has_no_vowel(word: str) -> bool:
    return word.isalpha() and len(_consonant_groups(word)) == 1 and not _is_interjection(word)


def _is_interjection(word: str) -> bool:
    """However long it is drawn out: brrrr."""
    return bare_lower(word) in _INTERJECTIONS or (
        not word.isupper() and _REPEATS.sub(r"\1", bare_lower(word)) in _DRAWN_OUT and len(word) > 3
    )


def _is_pronounceable(word: str) -> bool:
    groups = _consonant_groups(word)
    if len(groups) == 1:
        return False
    first, *inner, last = groups
    return (
        _opens(first)
        and (len(last) < 2 or last in _CODAS)
        and all(any(_opens(group[cut:]) for cut in (0, 1, 1 + (group[:2] in _CODAS))) for group in inner)
    )


def _opens(consonants: str) -> bool:
    return len(consonants) < 2 or consonants in _ONSETS
