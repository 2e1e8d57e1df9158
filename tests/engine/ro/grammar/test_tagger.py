import pytest
from hypothesis import given
from hypothesis import strategies as st

from crainic._languages.ro.grammar.clitic_groups import split_group
from crainic._languages.ro.grammar.tagger import shipped_network, tag
from crainic.utterance import Origin, Word
from support.grammar import words_of


def tagged(text, word):
    return next(item for item in tag(words_of(text), lemmas=True) if item.word.text == word)


@pytest.mark.parametrize(
    ("text", "word", "start"),
    [
        ("Fetele citesc o carte.", "Fetele", "Ncfpry"),
        ("Fetele citesc o carte.", "o", "Tifsr"),
        ("Nu o cunosc.", "o", "Pp3fsa"),
        ("Ai patru scrisori.", "Ai", "Vm"),
        ("Ai primit patru scrisori.", "Ai", "Va"),
        ("Vii la masă?", "Vii", "Vm"),
        ("Beau un vin alb.", "vin", "Nc"),
        ("Ei vin mâine.", "vin", "Vm"),
        ("Și-a cumpărat mobilă nouă.", "mobilă", "Nc"),
        ("Folosesc o rețea mobilă.", "mobilă", "Af"),
        ("Atunci regele plecă și se întoarse acasă.", "plecă", "Vmis"),
        ("Vorbește cu Popescu.", "Popescu", "Np"),
        ("Am văzut culoarea zbrânghelilor.", "zbrânghelilor", "Nc"),
        ("NU VIN LA MASĂ.", "LA", "Sp"),
    ],
)
def test_context_decides_the_tag(text, word, start):
    assert tagged(text, word).tag.startswith(start)


@pytest.mark.parametrize(
    ("group", "tokens"),
    [
        ("s-a", ["s-", "a"]),
        ("într-o", ["într-", "o"]),
        ("dă-mi", ["dă", "-mi"]),
        ("spunându-i", ["spunându", "-i"]),
        ("site-ului", ["site-ului"]),
        ("nord-estic", ["nord-estic"]),
    ],
)
def test_groups_are_split_as_in_the_treebank(group, tokens):
    assert split_group(group, shipped_network().frequency) == tokens


@pytest.mark.parametrize(
    ("text", "word", "start", "lemma"),
    [("Spune-mi adevărul.", "Spune-mi", "Vm", "spune"), ("Ea s-a dus.", "s-a", "Va", "avea")],
)
def test_a_group_has_the_tag_and_lemma_of_its_host(text, word, start, lemma):
    item = tagged(text, word)
    assert (item.tag[:2], item.lemma) == (start, lemma)


@pytest.mark.parametrize(
    ("text", "lemmas"),
    [
        ("Fetele frumoase mergeau la școlile lor.", "fată frumos merge la școală lui"),
        ("Maria este acasă.", "Maria fi acasă"),
        ("Copiii au mâncat merele.", "copil avea mânca măr"),
        ("Ei digitalizează termocentralele.", "el digitaliza termocentrală"),
        ("Ei digitalizează trotinetele.", "el digitaliza trotinetă"),
    ],
)
def test_lemmas(text, lemmas):
    assert [item.lemma for item in tag(words_of(text), lemmas=True)] == lemmas.split()


def test_a_letter_is_not_the_function_word_that_it_is_spelled_like():
    words = [Word("litera", (0, 6)), Word("a", (7, 8), Origin.LETTER)]
    assert tag(words)[1].tag == "Yn"


@given(st.lists(st.from_regex(r"[a-zA-ZăâîșțéÜß]{1,14}([-'][a-zăî]{1,4}){0,2}", fullmatch=True), max_size=8))
def test_any_words_get_tags_and_lemmas(texts):
    words = [Word(text, (0, 0)) for text in texts]
    items = tag(words, lemmas=True)
    assert [item.word for item in items] == words
    assert all(item.tag in shipped_network().tags and item.lemma for item in items)
