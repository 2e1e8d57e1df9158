"""Ordinals in figures: al 3-lea, a 2-a, and the ways in which people shorten them."""

from crainic._languages.ro.numbers.agreement import find_noun
from crainic._languages.ro.numbers.cardinals import cardinal, ordinal
from crainic._languages.ro.numbers.context import Place
from crainic._languages.ro.wording import phrase, word_list
from crainic.text._expansion import Expansion


def read_ordinal(place: Place) -> Expansion | None:
    found = place.match(r"(?:(al?)-?)?([1-9]\d{0,6})(?![.,:/]?\d)")
    if not found or (found[1] and not place.typed[0].islower() and "-" not in found[0]):
        return None
    number = int(found[2])
    if said := with_ending(place, number, found.end(), article=found[1]):
        return said
    if found[1]:
        return None
    if english := place.match(r"(?:st|nd|rd|th)\b", found.end()):
        words = phrase("first-m") if number == 1 else phrase("the-m") + ordinal(number)
        return place.said(english.end(), words)
    # A 2 oară, al 3 copil: the singular shows that nothing is counted.
    if number > 1 and place.previous in ("a", "al") and place.before.endswith(place.previous + " "):
        if (
            place.previous == "a"
            and _follows_its_noun(place)
            and not find_noun(place, found.end(), one=False, de=False)
        ):
            return place.said(found.end(), ordinal(number, "f"))
        noun = find_noun(place, found.end(), one=True, de=False)
        if noun and noun.gender == ("f" if place.previous == "a" else "m"):
            return place.said(found.end(), ordinal(number, noun.gender))
    return None


def _follows_its_noun(place: Place) -> bool:
    """Partea a 2, clasa a 5."""
    return len(place.words) > 1 and place.words[-2] in word_list("roman-feminine")


def with_ending(place: Place, number: int, at: int, article: str | None = None) -> Expansion | None:
    """The ordinal, if its ending stands at `at`. An `article` is one that was typed as part of the token."""
    found = place.match(r"( ?[-–] ?| |)(u?lea|lui|ul|a|ea|ua|ia|ra|ta)(?![\w'’]|-[a-z])", at)
    if not found:
        return None
    joint, ending = found.groups()
    gender = "m" if ending.endswith(("lea", "ul", "lui")) else "f"
    own_article = phrase(f"the-{gender}")
    has_article = place.previous in (*own_article, "ale") or place.previous == "de"
    if ending in ("ul", "lui") and (number != 1 or " " in joint):
        return None
    if gender == "f" and not article:
        # 12A and 12-A are house numbers, and in "pe 2 a plecat" a verb follows.
        plainly = joint == "-" and place.typed[found.start(2)].islower() and not place.follows("address")
        if not (place.previous == "a" or plainly) or (" " in joint and ending != "a"):
            return None
    if number == 1 and not has_article and not article:
        after_noun = place.follows("roman-feminine")
        return place.said(found.end(), phrase("first" if after_noun else f"first-{gender}"))
    words = ordinal(number, gender) if number else cardinal(number)
    if number == 1 and not place.follows("roman-feminine", 2):
        words = phrase(f"first-after-article-{gender}")
    return place.said(found.end(), (own_article if article or not has_article else []) + words)
