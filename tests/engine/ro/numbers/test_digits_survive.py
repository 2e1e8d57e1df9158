"""A digit is never lost or changed: the words are turned back into figures by a parser of the test's own."""

import re
from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

import crainic
from crainic._languages.ro.numbers import read_number

DIGITS = ["zero", "unu", "doi", "trei", "patru", "cinci", "șase", "șapte", "opt", "nouă"]
TEENS = ["un", "doi", "trei", "pai", "cinci", "șai", "șapte", "opt", "nouă"]
TENS = ["două", "trei", "patru", "cinci", "șai", "șapte", "opt", "nouă"]
MONTHS = "ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie"
VALUES = {
    **{name: value for value, name in enumerate(DIGITS)},
    **{f"{stem}sprezece": value for value, stem in enumerate(TEENS, 11)},
    **{f"{stem}zeci": 10 * value for value, stem in enumerate(TENS, 2)},
    **{name: value for value, name in enumerate(MONTHS.split(), 1)},
    "un": 1,
    "o": 1,
    "una": 1,
    "întâi": 1,
    "două": 2,
    "zece": 10,
    "douăsprezece": 12,
}
FRACTIONS = {"jumătate": 12, "treime": 3, "treimi": 3, "sfert": 4, "sferturi": 4, "cincime": 5, "optime": 8}
SCALES = {"mie": 10**3, "mii": 10**3, "milion": 10**6, "milioane": 10**6, "miliard": 10**9, "miliarde": 10**9}

quick = settings(max_examples=400, derandomize=True, deadline=None, database=None)


def figures(shortest, longest):
    return st.text("0123456789", min_size=shortest, max_size=longest)


def value_of(words):
    total = group = 0
    for word in words:
        if word in SCALES:
            total, group = total + group * SCALES[word], 0
        elif word in ("sută", "sute"):
            group *= 100
        elif word not in ("și", "de"):
            group += VALUES[word]
    return total + group


def read_all(text, start):
    words = []
    while digit := re.compile("[0-9]").search(text, start):
        said = read_number(text, digit.start())
        assert digit.start() < said.end <= len(text)
        words += said.words
        start = said.end
    return words


@quick
@given(st.integers(2, 10**12 - 1), st.integers(0, 99), st.sampled_from([".,", ",.", " ,"]))
def test_a_sum_keeps_its_value(lei, bani, marks):
    written = f"{lei:,}".replace(",", marks[0]) + f"{marks[1]}{bani:02} lei"
    whole, _, rest = " ".join(read_number(written, 0).words).partition(" lei")
    assert (value_of(whole.split()), value_of(rest.split()[:-1])) == (lei, bani)


@quick
@given(
    st.sampled_from(["Codul tau este ", "PIN: ", "Comanda nr. ", "AWB ", "CNP ", "Cardul terminat in "]),
    figures(4, 60),
    st.sampled_from(["", ".", " si expira azi.", ", valabil azi."]),
)
def test_a_code_keeps_every_digit_in_order(before, code, after):
    words = crainic.normalize(before + code + after).replace(",", " ").replace(".", " ").split()
    assert "".join(str(DIGITS.index(word)) for word in words if word in DIGITS) == code


@quick
@given(figures(8, 8), st.sampled_from(" -."), st.sets(st.integers(0, 7), max_size=4))
def test_a_telephone_keeps_every_digit_in_order(digits, gap, places):
    written = "07" + "".join(gap * (at in places) + digit for at, digit in enumerate(digits))
    words = read_number(written, 0).words
    assert "".join(str(DIGITS.index(word)) for word in words if word != "|") == "07" + digits


@settings(quick, max_examples=1500)
@given(
    st.sampled_from(["", "pe ", "la ora ", "codul ", "nr. ", "intre ", "scor ", "cardul ", "versiunea "]),
    st.lists(
        st.tuples(figures(1, 5), st.sampled_from([*".,:/- x*%hB", " - ", " lei "])), min_size=1, max_size=6
    ),
)
def test_no_digit_of_any_token_is_lost(before, pieces):
    written = "".join(digits + mark for digits, mark in pieces)
    words = read_all(before + written, len(before))
    heard = Counter("".join(str((VALUES | FRACTIONS).get(word, "")) for word in words))
    assert not Counter(re.findall("[1-9]", written)) - heard


@quick
@given(st.text(st.sampled_from("0123456789.,:/-+*#%€ xXIVaİßµ²½\n") | st.characters(), max_size=30))
def test_any_text_gives_an_answer_inside_it_or_none(text):
    for start, character in enumerate(text):
        said = read_number(text, start)
        assert said or character not in "0123456789"
        assert not said or (start < said.end <= len(text) and all(said.words))


def test_an_endless_number_is_read_to_its_end():
    words = read_number("1234567890" * 2000, 0).words
    assert [word for word in words if word != "|"] == (DIGITS[1:] + DIGITS[:1]) * 2000
