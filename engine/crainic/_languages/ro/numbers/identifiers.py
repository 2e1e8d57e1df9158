"""Numbers that name something and are read digit by digit: codes, accounts, cards, orders and plates."""

from crainic._core.patterns import compiled
from crainic._languages.ro.numbers.amounts import Amount
from crainic._languages.ro.numbers.context import END, Place
from crainic._languages.ro.numbers.digits import cut, in_groups, joined, one_by_one
from crainic._languages.ro.numbers.quantities import counts
from crainic._languages.ro.numbers.units import find_measure
from crainic._languages.ro.wording import phrase, word_list
from crainic.text._expansion import GROUP_BREAK, Expansion

_IBAN = (
    r"ro\d\d ?[a-z]{4}(?: ?[a-z\d]{4}){4}\b"
    r"|[a-z]{2}\d\d(?: ?(?:[a-z]{4}))?(?: ?(?=[a-z]{0,3}\d)[a-z\d]{4}){3,7}(?: ?\d{1,3})?\b"
)
_MASK = r"(?:[*•●]|x(?=[-x\d ]))"
_MASKED = (
    rf"(\d{{4}} ?\d{{0,2}} ?|ro\d\d[a-z]{{0,4}})?({_MASK}(?:[ -]?{_MASK}){{0,23}}|\.{{3}}|…)[ -]?(\d{{2,6}})"
    + END
)
_GROUPS = r"\d{2,6}(?:([ -])\d{2,8})?(?:\1\d{2,8}){0,6}" + END
# A personal numeric code is cut at its date of birth.
_PERSONAL_CODE = r"[1-9]\d\d(?:0[1-9]|1[0-2])[0-3]\d{7}(?!\d)"
_PERSONAL_GROUPS = (1, 2, 2, 2, 3, 3)
_VALUE_IS = r"\b(?:e|este|era|fost|fiind) de $"
_CODE_AFTER = r"\W{1,3}(?:(?:este|e|is|reprezinta|ca|drept|your) ){1,2}(?:\w+ ){0,3}?(?:cod|parola|pin|otp)"


def read_iban(place: Place) -> Expansion | None:
    found = place.match(_IBAN)
    if not found:
        return None
    characters = found[0].replace(" ", "")
    return place.said(found.end(), joined(map(one_by_one, cut(characters, [4] * (len(characters) // 4 + 1)))))


def read_masked(place: Place) -> Expansion | None:
    """A card or account of which only the last digits are shown."""
    if found := place.match(_MASKED):
        shown, mask, last = found.groups()
        is_mask = len(mask) > 1 and mask[0] != "." if not shown else len(mask) > 1 or mask == "…"
        if not (is_mask or place.follows("card", 3) or place.follows("ending", 2)):
            return None
        opening = [*in_groups(shown.replace(" ", "")), GROUP_BREAK] if shown else []
    elif (found := place.match(r"\d{3,6}" + END)) and _after_mask(place):
        opening, last = [], found[0]
    else:
        return None
    if find_measure(place, found.end()) or place.match(r"\*", found.end()):
        return None
    is_said = not opening and place.follows("ending", 3)
    return place.said(found.end(), opening + ([] if is_said else phrase("ending-in")) + in_groups(last))


def read_plate(place: Place) -> Expansion | None:
    """The rest of B 123 ABC, from its number on."""
    found = compiled(r"(\d{2,3})[ -]?([A-Z]{3})\b").match(place.typed)
    if not found or not place.follows("county") or find_measure(place, found.end(1)):
        return None
    if not place.text[max(0, place.start - 2) : place.start].isupper():
        return None
    return place.said(found.end(), joined(map(one_by_one, found.groups())))


def read_code(place: Place) -> Expansion | None:
    """Bare digits that are not a quantity."""
    found = place.match(_GROUPS) or place.match(r"\d+" + END)
    if not found:
        return None
    groups = compiled(r"\d+").findall(found[0])
    if len(groups) > 1:
        is_card = len(groups) >= 3 and all(len(group) == 4 for group in groups)
        is_even = len(set(map(len, groups))) == 1 and not _is_year(place, groups[0])
        is_announced = is_secret(place, found.end()) if is_even else place.follows("secret", 3)
        is_long = len(found[0]) > 7 and _is_identifier(place, found[0]) and not _is_year(place, groups[0])
        if (is_card or is_announced or is_long) and not counts(place, Amount(100, "", found.end())):
            said = (one_by_one(group) if len(group) <= 4 else in_groups(group) for group in groups)
            return place.said(found.end(), joined(said))
        if found[0][len(groups[0])] == "-":
            return None
    digits = groups[0]
    if len(digits) < 3 or len(digits) > 40 or not _names_something(place, digits):
        return None
    if place.match(_PERSONAL_CODE) and (place.follows("personal", 6) or not _is_identifier(place, digits)):
        return place.said(len(digits), joined(map(one_by_one, cut(digits, _PERSONAL_GROUPS))))
    return place.said(len(digits), in_groups(digits))


def is_secret(place: Place, end: int) -> bool:
    """Whether the text calls the number that ends at `end` a code or a password."""
    if place.match(_CODE_AFTER, end):
        return True
    if place.follows("enter", 3) and not counts(place, Amount(100, "", end)):
        return True
    if not place.follows("secret", 16):
        return False
    last_cue = max(at for at, word in enumerate(place.words) if word in word_list("secret"))
    between = place.words[last_cue + 1 :]
    # Once the code has been given, a later number is something else, unless it is announced in turn.
    return not any(word.isdigit() and len(word) > 3 for word in between) or place.previous in ("este", "e")


def _names_something(place: Place, digits: str) -> bool:
    end = len(digits)
    if find_measure(place, end):
        return False
    if digits[0] == "0":
        return True
    if _is_year(place, digits):
        return False
    is_round = digits.endswith("000")
    is_counted = counts(place, Amount(int(digits[-15:]), "", end))
    if is_counted and (place.word_at(end) == "de" or place.previous == "are"):
        return False
    if end < 10 and compiled(_VALUE_IS).search(place.before[-12:]) and not place.follows("secret", 6):
        return False
    if end == 3:
        return not is_counted and place.follows("secret", 3) and place.previous not in ("de", "la", "cu")
    is_announced = is_secret(place, end)
    if is_announced and (place.follows("secret", 2) or place.follows("enter") or introduces(place)):
        return True
    if (is_counted and (is_round or end < 6)) or (place.follows("amount", 2) and end < 10):
        return False
    if is_announced or _is_identifier(place, digits) or place.before.endswith("#"):
        return place.previous not in ("de", "la") or (end > 5 and not is_round)
    if place.follows("reading", 4) or is_counted:
        return end > 7
    return end > 12 or (not is_round and end > (4 if place.follows("address") else 5))


def introduces(place: Place) -> bool:
    """Whether "este" or a colon stands before the number."""
    return place.previous in ("este", "e", "is") or place.before.rstrip().endswith(":")


def _is_identifier(place: Place, digits: str) -> bool:
    """A short number must follow the word that names it closely; "în cont 2500" is a sum."""
    if place.words[-2:] in (["in", "cont"], ["pe", "card"]):
        return False
    for word in reversed(place.words[-5:]):
        if word in word_list("identifier"):
            return True
        if (
            word in word_list("amount")
            or word in word_list("reading")
            or (len(digits) < 5 and word not in word_list("filler"))
        ):
            return False
    return False


def _is_year(place: Place, digits: str) -> bool:
    if len(digits) != 4 or digits[:2] not in ("19", "20") or place.follows("ending", 2):
        return False
    return place.follows("year") or place.follows("month")


def _after_mask(place: Place) -> bool:
    before = place.before.rstrip(" -")
    return before.endswith(("**", "••", "xx")) or (
        before.endswith(("*", "...", "…")) and place.follows("card", 3)
    )
