from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crainic._languages.ro.grammar.tagger import tag
from crainic._languages.ro.loans.detector import _EDGE_SWITCH, _SWITCH, LOANS, best_languages
from crainic._languages.ro.loans.foreign_words import _ENGLISH, respell_foreign, shipped_respeller
from crainic._languages.ro.loans.respellings import read_respelling
from crainic._languages.ro.phones import PHONES, VOWELS
from crainic.utterance import Origin, Word
from support.grammar import phrase, words_of


def respellings(words):
    return [item.respelling for item in respell_foreign(tag(words))]


def foreign_words(text):
    words = words_of(text)
    return [word.text for word, respelling in zip(words, respellings(words), strict=True) if respelling]


def assert_sayable(word, respelling):
    phones, stress = read_respelling(respelling)
    assert set(phones) <= set(PHONES), word
    assert phones[stress] in VOWELS, word
    assert respelling.count("ˈ") == 1, word
    assert sum(phone in VOWELS for phone in phones) <= len(word), word


@pytest.mark.parametrize(
    ("word", "respelling"),
    [
        ("weekendul", "wˈikendul"),
        ("weekend-ul", "wˈikendul"),
        ("e-mailul", "imˈeylul"),
        ("WhatsApp", "wˈațap"),
        ("site-ului", "sˈaytuluy"),
        ("job-uri", "ǧˈoburĭ"),
        ("joburile", "ǧˈoburile"),
        ("managerii", "mˈeniǧări"),
        ("downloadez", "dawnlowdˈez"),
        ("YouTube-ul", "yutyˈubul"),
        ("challenge-ul", "čˈelenǧul"),
        ("game-ul", "gˈeymul"),
        ("network", "nˈetwărk"),
        ("OneDrive", "wandrˈayv"),
        ("Peugeot", "pejˈo"),
        ("eMAG", "emˈag"),
        ("Toshiba", "toșˈiba"),
        ("build", "bˈild"),
        ("profi", "prˈofi"),
    ],
)
def test_a_foreign_word_keeps_its_romanian_ending(word, respelling):
    assert respellings(words_of(f"Vorbim despre {word} mâine.")) == [None, None, respelling, None]


@pytest.mark.parametrize(
    "text",
    [
        "Merge cu mașina sale care are date mari.",
        "Care merge?",
        "Contact client important.",
        "Face pace, pure mine, fine.",
        "Ei rămân singuri și sting lumina, blochează ușa și reduce prețul automobile.",
        "nu functioneaza si nu pot sa inchei",
        "Maria, Daniel, Victor și Laura Mailat vin din Milano.",
        "Dă-mi-l, s-a dus într-o zi, n-are card-ul, dom'le.",
        "mulltumesc, ashtept, shtiu, yo, wai, nivell, hmm",
        "Yasmina, Attila, Otto, Rosetti, Negruzzi și Szilard",
        "Resping, împing, conving și ating un bastion la miting.",
        "Of, of, of, ce greu e.",
        "Daaa, superrr, multt, pupp!",
        "Deshidratarea transhumanței, alcool și cooperare.",
    ],
)
def test_romanian_that_looks_english_stays_romanian(text):
    assert foreign_words(text) == []


@pytest.mark.parametrize(
    "text",
    [
        "Please merge the sale records, I care about the date.",
        "Thank you for your order.",
        "I don't know where it is.",
        "We’re sorry, this message could not be delivered.",
        "Take care!",
        "Your code îs ready becaușe the sign-în worked.",
        "Sent from my iPhone",
        "The key is în the car.",
    ],
)
def test_an_english_sentence_is_english_throughout(text):
    assert foreign_words(text) == [word.text for word in words_of(text)]


@pytest.mark.parametrize(
    ("text", "foreign"),
    [
        ("Site-ul care merge are un feedback important.", "Site-ul feedback"),
        ("Mi-a scris doar: I am on my way, apoi a închis.", "I am on my way"),
        ("Am call, oricum are feedback.", "call feedback"),
        ("Am citit un review interesant despre un job care merge.", "review job"),
    ],
)
def test_english_does_not_spread_to_its_romanian_neighbours(text, foreign):
    assert foreign_words(text) == foreign.split()


def test_an_english_sentence_gets_a_romanian_accent():
    said = respellings(words_of("The meeting is tomorrow, thank you."))
    assert said == ["dˈă", "mˈiting", "ˈiz", "tomˈorow", "tˈengk", "yˈu"]


@pytest.mark.parametrize(
    ("word", "respelling"), [("blashing", "blˈeșing"), ("snickle", "snˈikăl"), ("frake", "frˈeyk")]
)
def test_a_word_of_no_dictionary_is_respelled_by_the_model(word, respelling):
    assert shipped_respeller().predict([word]) == [respelling]


def test_our_own_wording_and_a_typed_accent_are_left_alone():
    first, *rest = words_of("This is for you")
    words = [first, Word("opt", (5, 6), Origin.EXPANDED), *rest, Word("site", (20, 24), typed_stress=1)]
    assert [bool(respelling) for respelling in respellings(words)] == [True, False, True, True, True, False]


def test_a_loan_s_ending_gives_its_tag_and_lemma():
    items = respell_foreign(tag(words_of("job-urile site-ului"), lemmas=True))
    assert [(item.tag, item.lemma) for item in items] == [("Ncfpry", "job"), ("Ncmsoy", "site")]


def test_a_brand_is_respelled_when_it_comes_from_an_abbreviation():
    assert respellings([Word("Facebook", (0, 2), Origin.EXPANDED)]) == ["fˈeysbuk"]


def test_the_letter_i_is_a_pronoun_among_english_words():
    letter = Word("i", (0, 1), Origin.LETTER)
    assert phrase([letter, *words_of("hope you are well")])[0].lexeme.syllables[0].phones == ("a", "j")
    assert respellings([letter, *words_of("este o vocală")])[0] is None


def test_the_tables_are_in_the_alphabet():
    for word, respelling in (LOANS | {word: sound for word, (sound, _) in _ENGLISH.items()}).items():
        assert_sayable(word, respelling)


@given(st.from_regex(r"[a-zA-Zéăș]{1,12}(['-][a-z]{1,4})?(-?(ul|uri|i|ează))?", fullmatch=True))
def test_any_word_among_english_ones_can_be_said(text):
    words = [Word(each, (0, 0)) for each in ("this", "would", text, "with", "you")]
    if respelling := respellings(words)[2]:
        assert_sayable(text, respelling)


@given(st.lists(st.tuples(st.integers(-8, 8), st.booleans()), max_size=7))
def test_the_path_through_the_languages_is_the_best(words):
    odds, punctuated = [value for value, _ in words], [mark for _, mark in words]
    costs = [_EDGE_SWITCH, *(_EDGE_SWITCH if mark else _SWITCH for mark in punctuated[:-1]), _EDGE_SWITCH]

    def worth(path):
        switches = (cost for cost, a, b in zip(costs, (0, *path), (*path, 0), strict=False) if a != b)
        return sum(value for value, english in zip(odds, path, strict=True) if english) - sum(switches)

    assert worth(best_languages(odds, punctuated)) == max(map(worth, product((0, 1), repeat=len(odds))))
