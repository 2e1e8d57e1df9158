"""English sounds."""

import pytest

import crainic


def sounds(text):
    found = crainic.analyze(text, crainic.SpeechOptions(language="en"))
    return {word["text"]: word["phones"] for word in found}


@pytest.mark.parametrize(
    ("word", "one", "other"),
    [
        ("read", "I will read it.", "I have read it."),
        ("record", "Please record the call.", "It is a new record."),
        ("live", "We live here.", "Watch the live stream."),
        ("close", "Please close the door.", "It is close to home."),
    ],
)
def test_a_homograph_follows_its_sentence(word, one, other):
    assert sounds(one)[word] != sounds(other)[word]


def test_a_word_that_no_dictionary_has_rhymes_with_one_that_it_has():
    assert sounds("blicking")["blicking"][-4:] == sounds("clicking")["clicking"][-4:]
