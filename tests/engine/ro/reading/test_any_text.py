"""Any string gives words or silence, with spans in order."""

import re
import sys
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crainic._languages.ro.symbols.characters import character_name
from crainic.text._cleaning import LATIN
from support.reading import sentences, words

WORD = re.compile(f"[{LATIN}]+(?:[-'][{LATIN}]+)*")
LETTERS = "a I s m k ă Ș é ß ж 中 π µ ² ½ ǅ ṓ ć İ ŉ ª 0 1 25 1.000 12:30 XIV lei km"
FORMS = "dl. nr etc. S.R.L. CNP -ul dc vb www. http:// .ro x@y.ro :) <3 👍 🇷🇴 ❤️ 🏽 am mam daaa"
FRAGMENTS = [
    *" \n\t.,;:?!-–'’\"()/\\*#@+=<>&%_^|€…",
    *LETTERS.split(),
    *FORMS.split(),
    *"\u0301\u0326\u200d\ufe0f\ufffc\ud83d\0\u202e",
    *[
        "<speak>",
        "<s>",
        "</p>",
        "<break/>",
        '<mark name="m"/>',
        "&amp;",
        "&#x301;",
        "<!--",
        "<![CDATA[",
        "]]>",
    ],
    *['<sub alias="á 2">', '<sub alias="">', "</sub>", '<say-as interpret-as="characters">', "</say-as>"],
    *['<say-as interpret-as="digits">', '<prosody rate="2">', "</prosody>"],
]
TEXTS = st.text(max_size=40) | st.lists(st.sampled_from(FRAGMENTS), max_size=14).map("".join)
OPTIONS = st.fixed_dictionaries(
    {"ssml": st.booleans(), "punctuation": st.sampled_from(["none", "none", "some", "all"])},
    optional={"spell": st.booleans(), "key": st.booleans(), "capitals": st.just("spell")},
)


def check(text, options):
    found = sentences(text, **options)
    last = (0, 0)
    for word in (word for sentence in found for word in sentence.words):
        assert WORD.fullmatch(word.text)
        assert unicodedata.is_normalized("NFC", word.text)
        assert word.punctuation in ("", *",;:—.?!…")
        assert word.typed_stress is None or word.text[word.typed_stress].lower() in "aăâeiîou"
        assert 0 <= word.span[0] < word.span[1] <= len(text)
        assert word.span[0] >= last[0] and word.span[1] >= last[1]
        last = word.span
    positions = [mark.position for sentence in found for mark in sentence.marks]
    assert positions == sorted(set(positions))


@settings(max_examples=500)
@given(TEXTS, OPTIONS)
def test_words_are_well_formed_and_in_order(text, options):
    check(text, options)


@settings(max_examples=200)
@given(
    st.lists(st.sampled_from([*" .,:-/()*#+\n", *"07Ax", "25", "1000", "nr.", "lei"]), max_size=12).map(
        "".join
    )
)
def test_every_digit_is_inside_a_spoken_word(text):
    covered = {at for word in words(text) for at in range(*word.span)}
    assert {at for at, char in enumerate(text) if char.isdigit()} <= covered


def test_every_character_has_a_name():
    for code in [*range(0x2C00), *range(0x2C00, 0x20000, 37)]:
        name = " ".join(character_name(chr(code))).replace("^", "")
        assert name and all(map(WORD.fullmatch, name.split())), hex(code)


@pytest.mark.parametrize(
    "unit", ["a", "ab", "7", "a.", "a-", "a@", "da ", "=-", "😀", "\u0301", "<", "<a ", "<!--", "&"]
)
def test_steps_grow_in_line_with_an_endless_text(unit):
    def calls(repeats):
        count = 0

        def tally(*_):
            nonlocal count
            count += 1

        sys.setprofile(tally)
        try:
            sentences(unit * repeats, ssml=True)
        finally:
            sys.setprofile(None)
        return count

    repeats = 200 // len(unit)
    calls(repeats)
    assert calls(10 * repeats) < 14 * calls(repeats)
