"""Whatever else holds a digit: versions, network addresses, house numbers, models and mixed codes."""

from crainic._core.folding import bare_lower
from crainic._core.patterns import compiled
from crainic._languages.ro.numbers.context import Place
from crainic._languages.ro.numbers.digits import as_written, in_groups, joined, one_by_one
from crainic._languages.ro.numbers.units import find_measure
from crainic._languages.ro.wording import Words, phrase, word_list
from crainic.text._expansion import GROUP_BREAK, LETTER_PREFIX, Expansion

# A hyphen, dot or slash goes on only where a digit is beside it, or capitals are on both sides.
_TOKEN = r"[^\W_]+(?:(?:(?<=[0-9])[.,:/](?=[0-9])|[-_/](?=[A-Z]*[0-9])|[-_](?=[A-Z]+\b))[^\W_]+)*"
_RUNS = r"[0-9]+|[^\W0-9_]+|[-_.,:/]"
_SAID_MARKS = {".": "dot", "/": "per"}


def read_dotted(place: Place) -> Expansion | None:
    """Versions, IP addresses and numbered sections."""
    found = place.match(r"(v?)(\d{1,5}(?:\.\d{1,5}){1,7})(?!\w|[.,]\d)")
    if not found:
        return None
    parts = found[2].split(".")
    is_cued = found[1] or place.follows_closely("version") or place.follows_closely("section")
    is_address = len(parts) == 4 and all(int(part) < 256 for part in parts) and "000" not in parts
    is_thousands = all(len(part) == 3 for part in parts[1:]) and not is_address
    if not is_cued and (len(parts) == 2 or is_thousands):
        return None
    if find_measure(place, found.end()) and not found[1]:
        return None
    words = joined((as_written(part, longest=4) for part in parts), phrase("dot"))
    return place.said(
        found.end(), (phrase("version") if found[1] and not place.follows("version") else []) + words
    )


def read_mixed(place: Place) -> Expansion | None:
    """The last resort, which reads to the end of the token however long it is."""
    found = compiled(_TOKEN).match(place.text, place.start)
    if not found or not compiled("[0-9]").search(found[0]):
        return None
    runs: list[str] = compiled(_RUNS).findall(found[0])
    numbers = [run for run in runs if run[0] in "0123456789"]
    is_code = place.follows("secret", 6) or place.follows("identifier", 2) or sum(map(len, numbers)) > 4
    is_plate = (
        len(numbers) == 1
        and bare_lower(runs[0]) in word_list("county")
        and len(runs) > 2
        and len(runs[-1]) == 3
    )
    is_list = set(runs[1::2]) <= {","} or (set(runs[1::2]) == {"-"} and len(found[0]) <= 8 and not is_code)
    # A short name (M3, 12A, COVID-19) has a number in it; a code has digits.
    is_name = is_list or (len(numbers) <= 2 and len(runs) <= 4 and not is_code and not is_plate)
    longest = 0 if not is_name else 3 if len(numbers) == 1 or is_list else 2
    # A password's capitals must be typed as capitals.
    letters = "".join(filter(str.isalpha, found[0]))
    is_cased = place.follows("password", 5) and not letters.isupper() and not letters.islower()
    words: Words = []
    for at, run in enumerate(runs):
        if run[0] in "0123456789":
            is_round = run.endswith("00") or (run.endswith("0") and len(runs) == 2 and not at)  # 1080p
            said = as_written(run, 4 if _is_year_of_word(runs, at) or (is_name and is_round) else longest)
        elif run in _SAID_MARKS:
            said = phrase(_SAID_MARKS[run])
        elif run in "-_,:":
            said = [] if is_name and not runs[at - 1][0].isdigit() else [GROUP_BREAK]
        elif is_cased and not run.islower():
            said = [
                word for char in run for word in one_by_one(char) + phrase("capital-in-code") * char.isupper()
            ]
        else:
            said = [run.lower()] if _is_word(run, len(runs), is_plate) else _spelled(run)
        if (
            not is_name
            and at
            and len(run) + len(runs[at - 1]) > 3
            and runs[at - 1].isalnum()
            and run.isalnum()
        ):
            words.append(GROUP_BREAK)
        words += said
    return with_suffix(place.text, Expansion(found.end(), tuple(words)))


def with_suffix(text: str, said: Expansion) -> Expansion:
    """Joins an ending to the last word: 112-ul, 4G-ul."""
    found = compiled(r"-([a-z]{2,6})\b").match(text, said.end)
    if not found or found[1] not in word_list("suffix") or not said.words:
        return said
    last = said.words[-1].removeprefix(LETTER_PREFIX)
    stem = last[:-1] if last[-1] == found[1][0] else last
    return Expansion(found.end(), (*said.words[:-1], stem + found[1]))


def _spelled(letters: str) -> Words:
    return one_by_one(letters) if len(letters) <= 4 else in_groups(letters)


def _is_word(letters: str, runs: int, is_plate: bool) -> bool:
    shortest = 6 if runs > 4 else 4 if letters.isupper() else 3
    if is_plate or not shortest <= len(letters) <= 20 or not (letters.isupper() or letters[2:].islower()):
        return False
    if compiled(r"[A-Z]{2}[a-z]|[A-Z][^AEIOUY]{3}|[^AEIOUYS]{3}[A-Z]").fullmatch(letters):  # IPv4, ISDN2
        return False
    return bool(compiled(r"(?=.*[aeiou])(?!.*[^aeiouy]{4})[a-z]+").fullmatch(bare_lower(letters)))


def _is_year_of_word(runs: list[str], at: int) -> bool:
    """VARA2026."""
    return at == len(runs) - 1 == 1 and runs[at][:3] in ("202", "203") and _is_word(runs[0], 2, False)
