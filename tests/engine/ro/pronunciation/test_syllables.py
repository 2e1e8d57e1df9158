import pytest

from crainic._languages.ro.pronunciation.syllables import divide_by_rule
from crainic.training._ro.pronunciation.syllable_data import cut, labels_of


@pytest.mark.parametrize(
    "word",
    [
        *("ca-să", "car-te", "co-dru", "mun-te", "as-tru", "sculp-tor", "func-ți-e", "u-re-che", "un-ghi-e"),
        *("a-xă", "ploa-ie", "le-oai-că", "pomi", "a-er", "pia-tră", "cio-ban", "zi-ua", "vârst-nic"),
    ],
)
def test_the_rules_divide_as_doom_does(word):
    letters = word.replace("-", "")
    assert "-".join(cut(letters, divide_by_rule(letters).starts)) == word


def test_the_stress_makes_a_final_i_a_syllable():
    assert divide_by_rule("dormi", 1).starts == [0]
    assert divide_by_rule("dormi", 4).starts == [0, 3]


def test_labels_are_numbered_within_onset_and_coda():
    assert " ".join(labels_of("prieteni", divide_by_rule("prieteni"))) == "O1 O2 N N O1 N C1 C2"
