"""Everything that is written with digits. The first reader whose pattern fits, and which has words, wins."""

import re
from collections.abc import Callable, Iterable
from functools import cache

from crainic._core.patterns import compiled
from crainic._core.tables import table_beside
from crainic._languages.en.normalize import dates, durations
from crainic._languages.en.normalize.labels import letters, read_label
from crainic._languages.en.normalize.numerals import (
    cardinal,
    decimal,
    digits,
    in_groups,
    ordinal,
    plural,
    year,
)
from crainic._languages.en.wording import LISTS, Words
from crainic.text._expansion import GROUP_BREAK, Expansion

Reader = Callable[[re.Match[str]], Words | None]

_UNITS = {form: names for forms, *names in table_beside(__file__, "units") for form in forms.split()}
_CURRENCIES = {
    form: names for forms, *names in table_beside(__file__, "currencies") for form in forms.split()
}
_SCALES = {"k": "thousand", "m": "million", "mn": "million", "b": "billion", "bn": "billion"}
_SIGNS = {"-": "minus", "−": "minus", "–": "minus", "+": "plus", "±": "plus or minus", "~": "about"}
_FRACTIONS = {2: ("half", "halves"), 4: ("quarter", "quarters")}
_AMOUNT = r"(?:(?:\d{1,3}(?:,\d{3}){1,4}(?!\d)|\d{1,15}(?!\d))(?:\.\d{1,12}(?!\d))?|\.\d{1,12}(?!\d))"
_SCALE = r"(?: (?P<scale>thousand|million|billion|trillion)|(?P<short>[kKmMB]|[bm]n))\b"
_MINUS = r"(?<![\w%)])(?P<sign>[-−–+±~])"
_CUE_REACH = 40


def read_number(text: str, start: int) -> Expansion | None:
    for pattern, reader in _readers():
        if (found := pattern.match(text, start)) and (words := reader(found)):
            return Expansion(found.end(), words)
    return None


def _any_of(forms: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(forms, key=len, reverse=True)))


@cache
def _readers() -> list[tuple[re.Pattern[str], Reader]]:
    unit, currency = _any_of(_UNITS), _any_of(_CURRENCIES)
    money = rf"(?P<amount>\d{{1,12}},\d\d(?!\d)|{_AMOUNT})(?:{_SCALE})?"
    readers: list[tuple[str, Reader]] = [
        (rf"(?:{_MINUS})?(?P<currency>{currency}) ?(?P<inner>[-−])?{money}", _money),
        (rf"(?:{_MINUS})?{money} ?(?P<currency>{currency})(?![\w$])", _money),
        (dates.MONTH_FIRST, dates.read_named_date),
        (dates.DAY_FIRST, dates.read_named_date),
        (dates.ISO_DATE, dates.read_iso_date),
        (dates.NUMERIC_DATE, dates.read_numeric_date),
        (durations.ON_A_TIMER, durations.read_timer),
        (durations.IN_LETTERS, durations.read_in_letters),
        (dates.TIME, dates.read_time),
        (r"\+\d{1,3}(?:[ .-]?\(?\d{1,4}\)?){2,6}(?<=\d)", _telephone),
        (
            r"(?:1-)?(?:\(\d{3}\) ?|\d{3}[-.])\d{3}[-.]\d{4}\b|\d{3}-\d{4}\b|0\d{2,4}(?:[ -]\d{3,6}){1,3}\b",
            _telephone,
        ),
        (r"\d{3,6}(?:-\d{3,8}){2,6}\b|\d{4}(?: \d{4}){2,5}\b", _telephone),
        (r"[vV]?\d{1,4}(?:\.\d{1,4}){2,5}(?!\d)|[vV]\d{1,3}(?:\.\d{1,3})?\b", _dotted),
        (r"(\d{1,6})(?:st|nd|rd|th)\b", lambda found: ordinal(int(found[1]))),
        (r"((?:1[5-9]|20)\d0|(?<=['’])[1-9]0|(?:(?<=the )|(?<=his )|(?<=her ))[2-9]0)['’]?s\b", _decade),
        (r"#(\d{1,15})\b", lambda found: ("number", *_whole(found[1], is_code=len(found[1]) > 3))),
        (r"(\d{1,2}\.\d{1,2})/(5|10|100)(?![\w/])", _rating),
        (r"(?:(\d{1,3}) )?(\d{1,4})/(\d{1,4})(?![\w/])", _fraction),
        (r"(\d{1,5}) ?[x×](?= ?[$€£]\d| ?[\d.]+ ?=)", lambda found: (*_whole(found[1]), "times")),
        (
            r"(\d{1,5}) ?[x×](?= ?\d{1,5}(?:\.\d+)? ?(?:[x×] ?\d|(?:[cm]?m|in|ft|[kK]?g|m?[lL])\b))",
            _first_size,
        ),
        (r"(\d{1,5}) ?[x×] ?(\d{1,5})\b", lambda found: (*_size(found[1]), "by", *_size(found[2]))),
        (r"(\d{1,3}(?:\.\d)?)[x×](?!\w)", lambda found: (*decimal(found[1]), "times")),
        (r"(\d{3,4})p\b", lambda found: (*_size(found[1]), "^P")),
        (
            r"(?:\d{3,5}(?:[ -]\d{3,5}){1,4}|\d\d(?:[ -]\d\d){2,4})\b(?![.,]\d)",
            lambda found: in_groups(found[0]) if _is_cued(found) else None,
        ),
        (rf"(?:{_MINUS})?(?P<amount>{_AMOUNT}) ?(?P<unit>{unit})(?![\w'’]|-[a-z]{{3}})", _measure),
        (rf"(?P<amount>{_AMOUNT})(?P<short>[kM]|bn|(?<=\d\d)K|(?<=\.\d)K)\b", _scaled),
        (r"(?=[A-Za-z]*+\d)(?=\d*+[A-Za-z])[A-Za-z\d]{2,40}+", lambda found: _mixed(found[0])),
        (rf"(?:{_MINUS})?(?P<amount>{_AMOUNT})", _plain),
        (r"\d{1,60}", lambda found: in_groups(found[0])),
    ]
    return [(re.compile(pattern), reader) for pattern, reader in readers]


def _sign(found: re.Match[str]) -> Words:
    parts = found.groupdict()
    return tuple(_SIGNS.get(parts.get("sign") or parts.get("inner") or "", "").split())


def _scaled(found: re.Match[str]) -> Words:
    parts = found.groupdict()
    return (*decimal(parts["amount"]), parts.get("scale") or _SCALES[parts["short"].lower()])


def _money(found: re.Match[str]) -> Words:
    one, many, small_one, small_many = _CURRENCIES[found["currency"]]
    if found["scale"] or found["short"]:
        return (*_sign(found), *_scaled(found), *many.split())
    amount = compiled(r",(?=\d\d$)").sub(".", found["amount"])
    whole, _, fraction = amount.replace(",", "").partition(".")
    if len(fraction) not in (0, 2):
        return (*_sign(found), *decimal(amount), *many.split())
    units, cents = int(whole or 0), int(fraction or 0)
    large = (*cardinal(units), *(one if units == 1 else many).split()) if units or not cents else ()
    small = (*cardinal(cents), small_one if cents == 1 else small_many) if cents else ()
    return (*_sign(found), *large, *("and",) * bool(large and small), *small)


def _telephone(found: re.Match[str]) -> Words | None:
    return ("plus",) * found[0].startswith("+") + in_groups(found[0]) if len(digits(found[0])) > 6 else None


def _dotted(found: re.Match[str]) -> Words:
    """A version, or a computer's address."""
    parts = found[0].lstrip("vV").split(".")
    joint = "dot" if len(parts) == 4 and found[0][0].isdigit() else "point"
    words = [word for part in parts for word in (joint, *(digits(part) if joint == "dot" else _whole(part)))]
    is_named = found.string[: found.start()].lower().endswith("version ")
    return (*("version",) * (found[0][0].isalpha() and not is_named), *words[1:])


def _decade(found: re.Match[str]) -> Words:
    return plural(year(int(found[1])))


def _first_size(found: re.Match[str]) -> Words:
    """The second is read with its unit."""
    return (*_size(found[1]), "by")


def _size(written: str) -> Words:
    return year(int(written)) if len(written) == 4 and written[1:] != "000" else _whole(written)


def _fraction(found: re.Match[str]) -> Words | None:
    above, below = int(found[2]), int(found[3])
    is_position = _words_before(found)[-1:] in (["page"], ["step"], ["slide"], ["part"], ["item"])
    if not 0 < above < below or below not in (2, 3, 4, 8) or is_position:
        if found[1]:
            return None
        is_split = above + below == 100 and not above % 5
        joint: Words = () if is_split or (above, below) == (24, 7) else ("of",) if is_position else ("slash",)
        if not is_position and above <= below and below in (5, 10, 100):
            joint = ("out", "of")
        return (*cardinal(above), *joint, *_size(found[3]))
    one, many = _FRACTIONS.get(below) or (ordinal(below)[-1], ordinal(below)[-1] + "s")
    part = (*cardinal(above), many) if above > 1 else ("a" if found[1] and below < 8 else "one", one)
    return (*cardinal(int(found[1])), "and", *part) if found[1] else part


def _rating(found: re.Match[str]) -> Words:
    return (*decimal(found[1]), "out", "of", *cardinal(int(found[2])))


def _measure(found: re.Match[str]) -> Words:
    one, many = _UNITS[found["unit"]]
    # "A 5 GB file" has the singular.
    is_one = found["amount"] == "1" or _words_before(found)[-1:] in (["a"], ["an"])
    return (*_sign(found), *decimal(found["amount"]), *(one if is_one else many).split())


def _mixed(written: str) -> Words:
    """A name such as MP3 or B12, or a code, whose digits are said one by one."""
    runs = compiled(r"\d+|\D+").findall(written)
    is_code = len(runs) > 3 or (len(runs) > 2 and len(written) > 4)
    words: list[str] = []
    for run in runs:
        if run.isdigit():
            words += in_groups(run) if is_code or len(run) > 2 else _whole(run)
        else:
            is_word = not is_code and len(run) > 2 and not run.isupper()
            words += read_label(run) if is_word or (len(run) > 4 and not is_code) else letters(run)
    return tuple(words)


def _plain(found: re.Match[str]) -> Words:
    amount, text = found["amount"], found.string
    if not amount.isdigit() or found["sign"]:
        return (*_sign(found), *decimal(amount))
    before, rest = _words_before(found)[-1:], text[found.end() : found.end() + _CUE_REACH]
    is_year = len(amount) == 4 and 1500 <= int(amount) < 2100
    if is_year and not LISTS["before_year"].isdisjoint(before):
        return year(int(amount))
    if (len(amount) > 3 and _is_cued(found)) or (len(amount) > 2 and _is_dialled(found)):
        return in_groups(amount)
    if is_year and not compiled(r" (?!is\b|was\b|has\b|as\b)[a-z]+s\b| people\b").match(rest):
        return year(int(amount))
    return _whole(amount, is_code=len(amount) > 5 and not amount.endswith("000"))


def _whole(written: str, *, is_code: bool = False) -> Words:
    return in_groups(written) if is_code or (written[0] == "0" and written != "0") else cardinal(int(written))


def _words_before(found: re.Match[str]) -> list[str]:
    text = found.string[max(found.start() - _CUE_REACH, 0) : found.start()]
    return compiled(r"[a-z©]+|[.!?\d]+").findall(text.lower())


def _is_dialled(found: re.Match[str]) -> bool:
    """Call 911, or text STOP to 72345; but not "call 150 people"."""
    before = found.string[max(found.start() - _CUE_REACH, 0) : found.start()]
    asks = compiled(r"\b(?i:call|dial|ring|text)(?: us (?:at|on))? \Z|\b(?i:text|send|reply) [A-Z]+ to \Z")
    counts = compiled(r" (?:[a-z]{3,}s|people)\b")
    return bool(asks.search(before)) and not counts.match(found.string, found.end())


def _is_cued(found: re.Match[str]) -> bool:
    """Whether the words around it call it a code."""
    before = [word for word in _words_before(found) if word not in ("is", "in", "with", "no", ".")][-1:]
    after = compiled(
        r"(?i) (?:is|as) (?:your|the)(?: \w+){0,3}? (?:code|pin|otp)\b| to (?:verify|confirm|log|sign)"
    )
    return not LISTS["before_code"].isdisjoint(before) or bool(after.match(found.string, found.end()))


def exactly(value: str, name_of: Callable[[str], Words]) -> Words:
    """Every character of a password, each capital told."""
    words: list[str] = []
    for group in compiled(r"[A-Za-z]{1,4}|\d{1,4}|.").findall(value):
        words += (GROUP_BREAK,) * bool(words)
        for char in group:
            words += ("capital",) * char.isupper() + name_of(char)
    return tuple(words)
