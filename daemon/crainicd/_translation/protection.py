"""Codes, amounts, names, links and a negation must come through a translation, or it is not used."""

import re
from collections import Counter
from collections.abc import Callable, Iterable

from crainic._core.folding import search_form
from crainic._core.tables import table_beside

_EXACT = re.compile(
    r"(?:https?://|www\.)\S*[\w/]|[\w.+-]+@[\w.-]+\w|\b[\w-]{2,}(?:\.[a-z]{2,}[\w/-]*)+"
    r"|\b(?!\d+(?:st|nd|rd|th|s|[ap]m|m|bn|k|km|kg)\b)(?=\w*\d)(?=\w*[^\W\d])\w+"
    r"|\b[\w-]+_[\w-]*\w"
)
# A password may be any words, and a small model translates those too.
_GIVES_SECRET = re.compile(
    r"(?i)\b(?:pass(?:word|phrase)|user ?name|parol[aă]|nume(?:le)? de utilizator)"
    r"(?: ?:|(?: \w+){0,3} (?:is|este|e)\b)"
)
_KEYWORD = re.compile(
    r"""\b(?i:code|word|reply(?: with)?|text|type|enter|cod(?:ul)?):? ["“„']?([A-Z]{2,})\b"""
)
# What a model has no pieces for, it drops or turns into a dash.
_RARE = re.compile(r"[<>](?= ?\d)|[≤≥≠±¥₹₽]|\b\w*[^\W\x00-\x7făâîșțşţĂÂÎȘȚŞŢ]\w*")
_FRACTION = re.compile("[¼-¾⅐-⅞]")
"""The model makes a whole number of it, and a name in its place strays from its noun."""
_EMOJI = re.compile("[\u2600-\u27bf\u2b00-\u2bff\U0001f000-\U0001faff][\ufe0f\u200d]*")
_CLOCK = re.compile(r"(?i)\b(1[0-2]|0?[1-9])(?:[:.]([0-5]\d))? ?([ap])\.?m\b")
_CAPITALS = re.compile(r"(?<!\S)[A-Z]{2,}(?=[.,:;!?]*(?!\S))")
_NUMBER = re.compile(r"\d+(?: \d{3}\b)*(?:[.,:]\d+)*")
_SIGNED = re.compile(r"(?<![\w%])[-−][$€£]?\d")
_NAME = re.compile(r"\b[A-ZĂÂÎȘȚ][^\W\d_]+")
_BEFORE_PERSON = re.compile(r"\b(?:Mr|Mrs|Ms|Dr|Dear|Hi|Hello|Dl|Dna)\.? \Z")
_OPENS = re.compile(r"""(?:^|[.!?:"“„(] ?)\W*\Z""")
_PROPER = frozenset(word for (line,) in table_beside(__file__, "proper_words") for word in line.split())
_CURRENCIES = (r"\$|dol+ar|USD", "€|euro|EUR", r"£|pound|\blir[aăe]|GBP", r"\ble[iu]\b|RON")
# Names that translators copy, whatever stands around them.
_STAND_INS = ("Kovak", "Zenit", "Barton", "Milton", "Norton", "Dalton", "Weston", "Preston")
# By the language translated into: what plainly denies in the text, and all that may do so in the result.
_NEGATIONS = {
    "ro": (
        r"\b(?:not(?! only| just)|never|cannot)\b|n['’]t\b(?![^.,]{0,12}\?)",
        r"\b(?:nu|n-\w+|nici\w*|nim\w+|fara|deloc|lips\w*|ne\w{5,}|i[mn]\w{3,}(?:il|ect|ent)\w*)\b",
    ),
    "en": (
        r"\b(?:nu(?! numai| doar)|n-\w+)\b(?!.*\bdec[aâ]t\b)",
        r"n['’]t\b|\b(?:no|not|nor|none|no(?:thing|body|where)|never|neither|"
        r"cannot|without|lack\w*|fail\w*|un\w{3,}|i[mn]\w+ble)\b",
    ),
}
_CLAUSE_END = re.compile(r"(?<=[,;:]) ")
_MOST_CLAUSES = 6
_LONGEST, _SHORTEST = 2.5, 0.35


def translate_safely(
    text: str, to: str, translate: Callable[[str], str], is_word: Callable[[str], bool]
) -> str | None:
    """None if no try keeps all that matters. `is_word` knows the common words of the text's language."""
    if _GIVES_SECRET.search(text) or _FRACTION.search(text):
        return None
    if emoji := "".join(_EMOJI.findall(text)):
        plain = translate_safely(" ".join(_EMOJI.sub(" ", text).split()), to, translate, is_word)
        return plain and f"{plain} {emoji}"
    keywords = _KEYWORD.findall(text)
    if text.isupper():
        text = _unshouted(text, lambda word: word not in keywords and is_word(word.lower()))
    rest = _EXACT.sub(" ", text)
    items = list(
        dict.fromkeys([*_EXACT.findall(text), *keywords, *_RARE.findall(rest), *_names(rest, is_word)])
    )
    result = translate(text)
    if lost := [item for item in items if not _has(result, item)]:
        result = _with_stand_ins(text, lost, translate)
    if _loses_negation(text, result, to):
        # A small model drops a whole clause sooner than a word of it.
        clauses = _CLAUSE_END.split(text)
        result = " ".join(map(translate, clauses)) if 1 < len(clauses) <= _MOST_CLAUSES else ""
        if _loses_negation(text, result, to):
            return None
    if not all(_has(result, item) for item in items) or not _is_plausible(text, result):
        return None
    return _with_numbers_of(*_with_same_clock(text, result), to)


def _unshouted(text: str, is_common: Callable[[str], bool]) -> str:
    """A model takes words in capitals for other words."""
    calm = _CAPITALS.sub(lambda found: found[0].lower() if is_common(found[0]) else found[0], text)
    return calm[0].upper() + calm[1:]


def _with_same_clock(text: str, result: str) -> tuple[str, str]:
    """Where "5 pm" has rightly become "17.00", both get "17:00"."""
    for found in _CLOCK.finditer(text):
        hour, minute = int(found[1]) % 12 + 12 * (found[3] in "pP"), found[2] or "00"
        time = f"{hour}:{minute}"
        result, count = re.subn(rf"(?<![\d.,:])0?{hour}[.,:]{minute}(?!\d)", time, result)
        if count:
            text = re.sub(rf"(?<![\w.:]){re.escape(found[0])}", time, text)
    return text, result


def _names(text: str, is_word: Callable[[str], bool]) -> Iterable[str]:
    for found in _NAME.finditer(text):
        name, before = found[0], text[max(found.start() - 8, 0) : found.start()]
        if name in _PROPER or name.removesuffix("s") in _PROPER:
            continue
        opens = _OPENS.search(text[: found.start()][-40:])
        if _BEFORE_PERSON.search(before) or not (opens or is_word(name.lower())):
            yield name


def _has(text: str, item: str) -> bool:
    """A name may gain its diacritics and an ending."""
    return search_form(item) in search_form(text) if item.istitle() and item.isalpha() else item in text


def _loses_negation(text: str, result: str, to: str) -> bool:
    denies, may_deny = _NEGATIONS[to]
    return bool(re.search(denies, text.lower())) and not re.search(may_deny, search_form(result))


def _with_stand_ins(text: str, lost: list[str], translate: Callable[[str], str]) -> str:
    stand_ins = dict(zip(lost, (name for name in _STAND_INS if name not in text), strict=False))
    items = "|".join(map(re.escape, sorted(stand_ins, key=len, reverse=True)))
    result = translate(re.sub(rf"(?<!\w)(?:{items})(?!\w)", lambda found: stand_ins[found[0]], text))
    for item, name in stand_ins.items():
        result = result.replace(name, item)
    return result


def _is_plausible(text: str, result: str) -> bool:
    """A small model may drop half a sentence, say a word over and over, or change the money."""
    if not _SHORTEST * len(text) - 8 < len(result) < _LONGEST * len(text) + 16:
        return False
    amounts = (rf"(?i)(?:{each}) ?\d|\d ?(?:{each})" for each in _CURRENCIES)
    keeps_money = all(
        re.search(f"(?i){each}", result)
        for each, amount in zip(_CURRENCIES, amounts, strict=True)
        if re.search(amount, text)
    )
    return keeps_money and len(_SIGNED.findall(text)) <= len(re.findall(r"[-−] ?[$€£]?\d|minus", result))


def _with_numbers_of(text: str, result: str, to: str) -> str | None:
    """Each number as the text has it, with the decimal mark of the other language."""
    numbers = _NUMBER.findall(_EXACT.sub(" ", text))
    if Counter(map(_digits, numbers)) - Counter(map(_digits, _NUMBER.findall(result))):
        return None
    written = {_digits(number): _localized(number, to) for number in numbers}
    if len(written) < len(set(numbers)):  # 1.5 beside 15.
        return result
    pieces = re.split(f"({_EXACT.pattern})", result)
    pieces[::2] = [
        _NUMBER.sub(lambda found: written.get(_digits(found[0]), found[0]), each) for each in pieces[::2]
    ]
    return "".join(pieces)


def _digits(number: str) -> str:
    return re.sub(r"\D", "", number)


def _localized(number: str, to: str) -> str:
    thousands, point = (",", r"\.") if to == "ro" else (r"\.", ",")
    is_amount = re.fullmatch(rf"(?:\d{{1,3}}(?:{thousands}\d{{3}})+|\d+)(?:{point}\d+)?", number)
    return number.translate(str.maketrans(",.", ".,")) if is_amount else number
