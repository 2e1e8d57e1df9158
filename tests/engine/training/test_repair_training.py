import numpy as np
import pytest

from crainic._languages.ro.repair.restorer import Restorer
from crainic._languages.ro.repair.sentence import repair_sentence
from crainic._languages.ro.repair.spellings import Origin
from crainic._languages.ro.repair.whole_text import restore_text
from crainic.training._ro.repair import casing, spelling
from crainic.training._ro.repair.corpus import clean, encode, messages
from crainic.training._ro.repair.counts import train_counts
from crainic.training._ro.repair.network_examples import Examples
from crainic.training._ro.repair.word_lists import WordLists

LINES = [
    *messages("train"),
    *(f"S-a dus la Brașov de {times} ori{'!' * (times % 2)}" for times in range(2, 30)),
]


@pytest.fixture(scope="module")
def corpus():
    return encode((line, 1.0) for line in LINES)


@pytest.fixture(scope="module")
def lists(corpus):
    words = [symbol for symbol in corpus.symbols if symbol.isalpha()]
    return WordLists(
        dict.fromkeys(words, Origin.LISTED), dict.fromkeys(words, 90), {"brașov"}, {}, {"the": 9}
    )


@pytest.fixture(scope="module")
def restorer(corpus, lists, tmp_path_factory):
    models = tmp_path_factory.mktemp("models")
    train_counts(corpus, lists, models / "diacritics")
    casing.train_on(corpus, lists, models / "casing")
    spelling.train_on(corpus.symbols, models / "spelling")
    return Restorer(models)


@pytest.mark.parametrize("method", ["viterbi", "cascade"])
def test_a_model_restores_the_kind_of_text_that_it_learned(restorer, method):
    restored = restore_text(
        restorer, "ai o comanda noua la brasov. comanda ta a fost expediata", method, case=True
    )
    assert restored == "Ai o comandă nouă la Brașov. Comanda ta a fost expediată"


def test_a_model_mends_typos_in_its_own_words(restorer):
    assert repair_sentence(restorer, ["plata", "cu", "cradul"], "never", (), False) == [
        "plata",
        "cu",
        "cardul",
    ]


def test_context_moves_probability_and_makes_none(restorer, corpus):
    words = [restorer.lexicon.spelling(symbol) for symbol in corpus.symbols[1:]]
    first, second = map(restorer.lexicon.spelling, ("a", "fost"))
    assert restorer.trigrams.log_p(second, first, second) > second.log_p + 1
    assert restorer.trigrams.log_p(first, second, first) < first.log_p
    in_context = sum(np.exp(restorer.trigrams.log_p(first, second, word)) for word in words)
    assert 0.7 < in_context < 1.02


def test_test_sentences_and_sentences_that_lack_marks_are_not_learned(lists):
    test = "Unu doi trei patru cinci șase șapte opt nouă."
    good = [f"Vin mâine la {place}." for place in ("tine", "noi", "voi", "ei", "ele")]
    bad = ["Plec maine la munte.", "Da, unu doi trei patru cinci sase sapte opt nouă zece!", "Bună, ziua"]
    cleaned = clean(encode((line, 1.0) for line in good + bad), [test, "Bună ziua!"], lists)
    assert cleaned.lengths.tolist() == [7] * len(good)


def test_examples_ask_for_the_written_spelling(restorer, corpus):
    examples = Examples(corpus, restorer.lexicon)
    batches = list(examples.draw(20_000, np.random.default_rng(0)))
    kinds = np.concatenate([batch.kinds.ravel()[batch.places] for batch in batches])
    wanted = examples.spelling_rows[kinds, examples.labels[kinds], 0]
    asked = {
        (corpus.symbols[kind // 3], examples.spelling_names.restore_key(row - 1))
        for kind, row in zip(kinds.tolist(), wanted.tolist(), strict=True)
        if row and kind // 3 < len(corpus.symbols)
    }
    assert {("că", "fcă"), ("va", "fva"), ("vă", "fvă")} <= asked
    assert all(name == f"f{form}" for form, name in asked)
    assert all((batch.priors.max(axis=1) == 0).all() for batch in batches)
