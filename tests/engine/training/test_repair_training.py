import numpy as np
import pytest

from crainic._core.storage import SHIPPED
from crainic._languages.ro.repair.doubts import Doubt
from crainic._languages.ro.repair.restorer import Restorer
from crainic._languages.ro.repair.sentence import repair_sentence
from crainic._languages.ro.repair.spellings import Origin
from crainic._languages.ro.repair.whole_text import restore_text
from crainic.training._ro.repair import casing, informal, spelling
from crainic.training._ro.repair.corpus import clean, encode, messages
from crainic.training._ro.repair.counts import train_counts
from crainic.training._ro.repair.damage import Typist
from crainic.training._ro.repair.drills import drills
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
    (models / "diacritics-network").symlink_to(SHIPPED / "diacritics-network")
    return Restorer(models)


@pytest.mark.parametrize("method", ["viterbi", "cascade"])
def test_a_model_restores_the_kind_of_text_that_it_learned(restorer, method):
    restored = restore_text(
        restorer, "ai o comanda noua la brasov. comanda ta a fost expediata", method, case=True
    )
    assert restored == "Ai o comandă nouă la Brașov. Comanda ta a fost expediată"


def test_a_model_mends_typos_in_its_own_words(restorer):
    assert repair_sentence(restorer, ["plata", "cu", "cradul"], "never", (), False).tokens == [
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


def test_damage_is_noted_where_it_was_done(restorer):
    corpus = encode((f"M-am dus cu banii la {number} două ore.", 1.0) for number in range(400))
    typist = Typist(corpus, restorer.lexicon)
    typed = typist.type(np.ones(400, np.bool_), np.random.default_rng(0))
    assert typed.lengths.sum() == len(typed.tokens)
    noted = {
        doubt: {typist.symbols[token] for token in typed.tokens[typed.answers[:, doubt] == 1]}
        for doubt in Doubt
    }
    del noted[Doubt.SLIP]
    assert noted == {
        Doubt.HYPHEN: {"m"},
        Doubt.SECOND_I: {"bani"},
        Doubt.FEMININE: {"<0>"},
        Doubt.STOP: {"ore"},
    }


def test_every_pattern_makes_whole_sentences():
    sentences = list(drills())
    assert len(set(sentences)) > 5000
    assert not [
        each for each in sentences if "{" in each or "  " in each or " ," in each or each[0].islower()
    ]


def test_a_label_is_edits_to_the_typed_words():
    readings = informal.readings_of("Ia 2 tigari, odata!", ["3-4=două", "5ț", "8ă", "12-17=(odată|o_dată)"])
    assert readings == [["ia", "două", "țigări", "odată"], ["ia", "două", "țigări", "o", "dată"]]
    sentence = informal.Labelled("Ia 2 tigari, odata!", readings)
    for said, figures in (
        ("Ia două țigări o dată", [0, 0, 0, 0]),
        ("Iar două țigări odată", [100, 25, 100, 0]),
    ):
        assert [each.value for each in informal.score("", [sentence], lambda _, own=said: own)] == figures
