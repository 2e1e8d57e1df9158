"""Text above or below the line, as Unicode's own superscripts and subscripts."""

import re
from typing import Literal

Level = Literal["sup", "sub"]

_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_FORMS = {
    "sup": str.maketrans("0123456789+-−–=()n", _DIGITS + "⁺⁻⁻⁻⁼⁽⁾ⁿ"),
    "sub": str.maketrans("0123456789+-−–=()n", "₀₁₂₃₄₅₆₇₈₉₊₋₋₋₌₍₎ₙ"),
}
_PLAIN = str.maketrans(_DIGITS + "₀₁₂₃₄₅₆₇₈₉", 2 * "0123456789")
_FORMULA = re.compile(r"[-+−–=]?(?:\d+|n\b)(?:[-+−–](?:\d+|n\b)?)*|[-+−–]$")
_NOTES = re.compile(r"[\[(]?(\d{1,3}(?:, ?\d{1,3})*)?[\])]?")
_FRACTION = re.compile(rf"([{_DIGITS}]{{1,3}})[/⁄]([₀-₉]{{1,3}})")
_PAIR = re.compile(rf"(?<![\d.,])(\d[\d.,]{{0,12}}?)([.,:]?)([{_DIGITS}]{{2}})(?![{_DIGITS}])")
_CURRENCY = r"(?:\b(?:lei|ron|euro?|usd)\b|[€$£])"
_CURRENCY_BEFORE = re.compile(rf"{_CURRENCY} ?$", re.IGNORECASE)
_CURRENCY_AFTER = re.compile(r" ?(?:de )?(?:(?:lei|ron|euro?|usd)\b|[€$£])", re.IGNORECASE)
_HOUR_BEFORE = re.compile(r"\bor(?:a|ele) [\d :–-]{0,10}$", re.IGNORECASE)
_RANGE_AFTER = re.compile(r" ?[-–]")
_LAW_BEFORE = re.compile(r"\b(?:art|alin|pct|lit|cap|anex|nr)\w*\.? ?\(?$", re.IGNORECASE)


def shifted(text: str, level: Level) -> str:
    """Only a number or a formula has such a form. Joined to the number before it, it would make another."""
    core = text.strip()
    if level == "sup" and core in ("o", "º"):
        return text.replace(core, "°")
    if level == "sup" and core and (notes := _NOTES.fullmatch(core)):
        numbers = " ".join(re.findall(r"\d+", notes[1] or ""))
        return text.replace(core, numbers.translate(_FORMS[level]))
    if formula := _FORMULA.match(core):
        return text.replace(formula[0], formula[0].translate(_FORMS[level]), 1)
    return f" {text} " if level == "sub" and core else text


def with_small_numbers(line: str) -> str:
    """Shops raise the bani of a price, and a raised and a lowered number make a fraction."""
    if line.isascii():
        return line
    line = _FRACTION.sub(lambda found: f" {found[1]}/{found[2]}".translate(_PLAIN), line)
    return _PAIR.sub(_pair, line)


def _pair(found: re.Match[str]) -> str:
    whole, mark, small = found[1], found[2], found[3].translate(_PLAIN)
    before = found.string[max(found.start() - 20, 0) : found.start()]
    after = found.string[found.end() : found.end() + 10]
    if mark:
        return whole + mark + small
    if _CURRENCY_AFTER.match(after) or _CURRENCY_BEFORE.search(before):
        return f"{whole},{small}"
    may_be_time = whole.isdecimal() and int(whole) <= 24 and int(small) < 60
    if may_be_time and _HOUR_BEFORE.search(before) and not _RANGE_AFTER.match(after):
        return f"{whole}:{small}"
    # The engine tells hours, powers and the indices of laws apart.
    return (
        found[0] if may_be_time or whole in ("2", "10") or _LAW_BEFORE.search(before) else f"{whole},{small}"
    )
