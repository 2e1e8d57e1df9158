"""Text with some of its differences taken out, so that it can be compared or looked up."""

import re
import unicodedata
from functools import lru_cache

from crainic._core.patterns import lazy

ALPHABET = "aăâbcdefghiîjklmnopqrsștțuvwxyz"
COMMA_BELOW = str.maketrans("şţŞŢ", "șțȘȚ")
"""For `str.translate`: older keyboards and code pages have only the cedilla forms."""
# ã and ǎ are what stands for ă where it cannot be typed.
_STANDARD = COMMA_BELOW | str.maketrans("ãǎÃǍ", "ăăĂĂ")
_BARE = str.maketrans("ăâîșțĂÂÎȘȚ", "aaistAAIST")
_ACCENTS = lazy("[\u0300-\u036f]")
_IN_ALPHABET = lazy(f"[{ALPHABET}'-]*")
# The nearest letter of the alphabet, where dropping the accent would not give it.
_NEAREST = dict(zip("şţšžçßöøäæãǎ’ ", "șțșjssăăeeăă'-", strict=True))


def compose(text: str) -> str:
    """NFC, with the comma below."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).translate(COMMA_BELOW)


def standardize(word: str) -> str:
    """Composed, and with ă, ș and ț for the letters that people type in their place."""
    return word if word.isascii() else unicodedata.normalize("NFC", word).translate(_STANDARD)


def standard_lower(word: str) -> str:
    return standardize(word.lower())


def without_diacritics(text: str) -> str:
    """As people type Romanian on a foreign keyboard. Other accents stay."""
    return text if text.isascii() else text.translate(_BARE)


def bare_lower(text: str) -> str:
    """In lower case and without diacritics, at the same length."""
    if text.isascii():
        return text.lower()
    # İ is the one capital whose lower case is longer. Six replacements are quicker than one translate.
    lower = text.replace("İ", "i").lower()
    return lower.replace("ă", "a").replace("â", "a").replace("î", "i").replace("ș", "s").replace("ț", "t")


def search_form(text: str) -> str:
    """In lower case, with single spaces and the accents of no language."""
    text = without_diacritics(text)
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFD", text))
    return " ".join(text.lower().split())


def in_alphabet(text: str) -> str:
    """In the small letters of `ALPHABET`, letter for letter."""
    lower = text.lower()
    return lower if _IN_ALPHABET.fullmatch(lower) else "".join(map(_nearest_letter, text))


@lru_cache(maxsize=1024)
def _nearest_letter(letter: str) -> str:
    lower = letter.lower()[0]
    base = unicodedata.normalize("NFKD", lower)[0].lower()
    for candidate in (_NEAREST.get(lower, lower), base):
        if _IN_ALPHABET.fullmatch(candidate):
            return candidate
    # Unicode names say how a letter sounds: "LATIN SMALL LETTER L WITH STROKE", "GREEK SMALL LETTER BETA".
    name = re.search(r"([A-Z])\S*(?: WITH .*)?$", unicodedata.name(base, ""))
    return name[1].lower() if name and letter.isalpha() else "'"
