"""The five marked letters of Romanian, and the ways in which people write them."""

import re

from crainic._core.patterns import lazy

MARKS_OF = {"a": "ăâ", "i": "î", "s": "ș", "t": "ț"}
_INNER_I = lazy(r"(?<=\w)î(?=\w)")
_OLD_TO_BE = lazy(r"^s[iîâ]nt(?=(em|e[tț]i)?-?$)")
# After a prefix, î stays: neînțeles, reîntors, bineînțeles, întrînsul.
_PREFIXED = lazy(r"(ne|re|pre|bine|semi|supra|sub|auto|dez|ori|neo|foto|tele|ultra|micro|nemai)î[nm]\w{2}")


def keeps_marks(typed: str, form: str) -> bool:
    """Whether `form` has every mark of `typed`, a spelling of the same letters."""
    return all(mine == theirs or mine in "aist" for mine, theirs in zip(typed, form, strict=True))


def modernize(form: str) -> str:
    """A folded word in the spelling of 1993: cînd is când, sînt is sunt."""
    if "î" not in form and "sân" not in form:
        return form
    form = _OLD_TO_BE.sub("sunt", form)
    kept = prefixed.end() if (prefixed := _PREFIXED.match(form)) else 0
    return _INNER_I.sub(lambda match: "î" if match.start() < kept else "â", form)


def modern_readings(key: str) -> list[str]:
    """What a word without marks is today if it was written before 1993: cind may be când."""
    if _OLD_TO_BE.match(key):
        return [_OLD_TO_BE.sub("sunt", key)]
    return [f"{key[:place]}â{key[place + 1 :]}" for place in range(1, len(key) - 1) if key[place] == "i"]


def letters_of(word: str) -> list[str]:
    """The letters of a word, each with the combining marks that follow it."""
    return list(word) if word.isascii() else re.findall(r".[\u0300-\u036f]*", word)


def add_marks(typed: str, form: str) -> str:
    """The typed word with the marks of `form`. Its letters, its case and its own marks stay."""
    letters = letters_of(typed)
    for place, (letter, wanted) in enumerate(zip(letters, form, strict=False)):
        if letter in "iI" and wanted in "âu":
            wanted = "î"
        if wanted in MARKS_OF.get(letter.lower(), ""):
            letters[place] = wanted.upper() if letter.isupper() else wanted
    return "".join(letters)


def copy_case(typed: str, form: str) -> str:
    """A folded word with the capitals of `typed`."""
    if typed.islower():
        return form
    if len(typed) == len(form):
        return "".join(new.upper() if old.isupper() else new for old, new in zip(typed, form, strict=True))
    if typed.isupper():
        return form.upper()
    return form[0].upper() + form[1:] if typed[0].isupper() else form
