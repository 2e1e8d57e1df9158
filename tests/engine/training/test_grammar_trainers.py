"""The trainers of lemmas, English and breaks, each on a few lines. The tagger's net needs torch."""

import lzma

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crainic._core.storage import Model
from crainic._languages.ro.grammar.lemmas import FORMAT, load_lemmatizer
from crainic._languages.ro.grammar.tagger import tag
from crainic._languages.ro.intonation.breaks import VOCABULARY, place_breaks
from crainic._languages.ro.loans.english_trigrams import letter_odds
from crainic._languages.ro.pronunciation.pronounce import pronounce
from crainic.prosody import _tree
from crainic.training._common.cart import grow_tree
from crainic.training._common.letter_alignment import align
from crainic.training._ro.grammar import lemmas
from crainic.training._ro.grammar.guessers import prune_to_endings
from crainic.training._ro.grammar.tagger_examples import EDGE, Encoder
from crainic.training._ro.grammar.treebank import add_messages, read_training
from crainic.training._ro.intonation import breaks
from crainic.training._ro.intonation.punctuation_habits import count_habits
from crainic.training._ro.loans.english_trigrams import learn_letters
from crainic.training._ro.loans.respeller import read_english, train_respeller
from support.grammar import words_of

CONSONANTS = "bdfklmnprstv"


def write(path, lines):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(lzma.compress("".join(f"{line}\n" for line in lines).encode()))


def test_a_test_sentence_is_never_trained_on(tmp_path):
    write(tmp_path / "tagged/rrt-train.tsv.xz", ["da\tda\tRgp", "", "nu\tnu\tQz"])
    write(tmp_path / "tagged/rrt-test.tsv.xz", ["da\tda\tRgp"])
    assert read_training(tmp_path) == [[("nu", "nu", "Qz")]]


def test_endings_give_back_every_listed_word_and_guess_new_ones():
    readings = {
        "casa": {"noun"},
        "masa": {"noun"},
        "lăsa": {"verb"},
        "merge": {"verb"},
        "lege": {"noun", "verb"},
    }
    guesser = prune_to_endings(readings)
    assert {word: set(guesser.readings(word)) for word in readings} == readings
    assert guesser.readings("plasa") == ["noun"]


def test_a_word_s_own_sentence_is_left_out_of_its_counts():
    treebank = add_messages([[("unicat", "unicat", "Ncms-n")]])
    encoder = Encoder(treebank, [])
    examples = encoder.encode_training(treebank)
    *padding, row = examples.sentences[treebank.index([("unicat", "unicat", "Ncms-n")])]
    assert examples.tags[padding].tolist() == [EDGE, EDGE]
    assert encoder.tags[examples.tags[row]] == "Ncms-n"
    assert examples.seen_counts[row].sum() == 0


def test_tags_share_the_attributes_that_they_agree_in():
    encoder = Encoder([[("a", "", "Ncfsrn"), ("b", "", "Afpfsrn"), ("c", "", "Spsa")]], [])
    adjective, noun, preposition = encoder.attributes()[0]
    assert (adjective @ noun, preposition @ noun) == (4, 0)


@given(st.text("aăefrt", min_size=1, max_size=9), st.text("aăefrt", max_size=9))
def test_edit_labels_turn_a_form_into_its_lemma(form, lemma):
    labels = lemmas.edit_labels(form, lemma)
    assert "".join(label.replace("*", letter) for label, letter in zip(labels, form, strict=True)) == lemma


def test_lemmas_are_learned_and_irregular_ones_listed(tmp_path):
    regular = [(f"{a}o{b}ele", f"{a}o{b}ă", "Ncfpry") for a in CONSONANTS for b in CONSONANTS]
    lemmas.train_on([regular, [("sunt", "fi", "Vmip1s")]], [], tmp_path, epochs=3)
    lemmatizer = load_lemmatizer(Model(tmp_path, FORMAT))
    assert lemmatizer.lemmatize([("Clipele", "Ncfpry"), ("sunt", "Vmip3p")]) == ["clipă", "fi"]


def test_letters_are_aligned_with_their_phones():
    plain = [(f"{a}o{b}", [a.upper(), "AA", b.upper()]) for a in CONSONANTS for b in CONSONANTS]
    takes = align([*plain, ("box", ["B", "AA", "K", "S"]), ("doll", ["D", "AA", "L"])])
    assert takes[-2:] == [[1, 1, 2], [1, 1, 1, 0]]


def test_english_is_learned_from_a_pronouncing_dictionary(tmp_path):
    rows = [
        f"{a}i{b}{silent}\t{a.upper()} {vowel} {b.upper()}"
        for a in CONSONANTS
        for b in CONSONANTS
        for silent, vowel in (("", "IH1"), ("e", "AY1"))
        if a + b != "bt"
    ]
    rows += [f"{a}a{b}\t{a.upper()} AE1 {b.upper()}" for a in CONSONANTS for b in CONSONANTS]
    write(tmp_path / "lexicon/english-cmudict.tsv.xz", ["form\tarpabet", *rows])
    respeller = train_respeller(read_english(tmp_path), size=100_000, epochs=4)
    assert respeller.predict(["bit", "bite"]) == ["bˈit", "bˈayt"]


def test_a_false_break_costs_a_third_more_than_a_missed_one():
    arrays = grow_tree(np.zeros((7000, 1), np.uint8), np.arange(7000) % 7 < 4)
    assert arrays["chances"].tolist() == pytest.approx([0.5], abs=0.001)


def test_the_tree_learns_where_writers_put_commas(tmp_path):
    texts = ["Copilul citește, fiindcă afară plouă mereu.", "Vecina noastră doarme."] * 100
    breaks.train_on(list(map(breaks.split_passage, texts)), [], tmp_path)
    lexemes = pronounce(tag(words_of("Profesorul vorbește fiindcă elevii ascultă atent")))
    placed = place_breaks(lexemes, tree=_tree.Tree(Model(tmp_path, _tree.FORMAT), VOCABULARY))
    assert [word.break_index for word in placed] == [1, 3, 1, 1, 1, 4]


def test_habits_tell_where_a_pair_of_words_is_punctuated():
    habits = count_habits([breaks.split_passage("Vino, te rog, repede acasă.")] * 20)
    [(before, inside, after)] = habits["te rog"]
    assert before == after == habits["vino te"][0][1] > inside


def test_letters_tell_english_from_romanian():
    english = [f"{a}ow{b}ing" for a in CONSONANTS for b in CONSONANTS]
    weights = learn_letters(english, [f"{a}u{b}ează" for a in CONSONANTS for b in CONSONANTS]).tolist()
    assert letter_odds("growing", weights) > 2 > -2 > letter_odds("lucreaza", weights)


def test_break_figures():
    accuracy, f1, kappa = breaks.score("x", [True, True, False, False], [True, False, False, False])
    assert (accuracy.value, round(f1.value), kappa.value) == (75, 67, 0.5)
