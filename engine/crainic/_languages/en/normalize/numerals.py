"""Numbers in words."""

import re

from crainic._languages.en.wording import Words, phrase
from crainic.text._expansion import GROUP_BREAK

_ONES, _TENS, _SCALES = phrase("ones"), phrase("tens"), phrase("scales")
_ODD_ORDINALS = dict(zip(phrase("odd_ordinals")[::2], phrase("odd_ordinals")[1::2], strict=True))
LONGEST = 3 * len(_SCALES) + 3
_ROMAN = {"I": 1, "V": 5, "X": 10, "L": 50}


def cardinal(number: int) -> Words:
    if number < 20:
        return (_ONES[number],)
    if number < 100:
        return (_TENS[number // 10 - 2], *(cardinal(number % 10) if number % 10 else ()))
    power = (len(str(number)) - 1) // 3
    size, name = (1000**power, _SCALES[power - 1]) if power else (100, "hundred")
    return (*cardinal(number // size), name, *(cardinal(number % size) if number % size else ()))


def ordinal(number: int) -> Words:
    *words, last = cardinal(number)
    return (*words, _ODD_ORDINALS.get(last) or re.sub("y$", "ie", last) + "th")


def year(number: int) -> Words:
    century, rest = divmod(number, 100)
    if not 10 < century < 100 or (century % 10 == 0 and rest < 10):
        return cardinal(number)
    return (*cardinal(century), *(two_digits(rest) if rest else ("hundred",)))


def two_digits(number: int) -> Words:
    """As the minutes of a time."""
    return ("oh",) * (number < 10) + cardinal(number)


def plural(words: Words) -> Words:
    return (*words[:-1], re.sub("y$", "ie", words[-1]) + "s")


def digits(written: str) -> Words:
    return tuple([_ONES[int(char)] for char in written if char.isdigit()])


def in_groups(written: str) -> Words:
    """Digit by digit, in the writer's own groups, and a long group in threes."""
    words: list[str] = []
    for run in re.findall(r"\d+", written):
        for group in re.findall(r"\d{4}$|\d{1,3}", run) if len(run) > 5 else [run]:
            words += *(GROUP_BREAK,) * bool(words), *digits(group)
    return tuple(words)


def decimal(written: str) -> Words:
    """With commas between thousands, and a point before the decimals."""
    whole, point, fraction = written.replace(",", "").partition(".")
    words = () if not whole else in_groups(whole) if len(whole) > LONGEST else cardinal(int(whole))
    return (*words, *("point",) * bool(point), *digits(fraction))


def from_roman(written: str) -> int:
    values = [_ROMAN[letter] for letter in written]
    return sum(
        -value if value < after else value for value, after in zip(values, [*values[1:], 0], strict=True)
    )
