import marisa_trie
import numpy as np

from crainic._core.storage import Model
from crainic._languages.ro.grammar.tagger import tag
from crainic._languages.ro.intonation.breaks import VOCABULARY, place_breaks
from crainic._languages.ro.intonation.questions import plainly_asks
from crainic._languages.ro.pronunciation.pronounce import pronounce
from crainic.prosody._forest import Forest
from crainic.training._ro.intonation import pauses, questions
from support.grammar import words_of


def read(text, pause_after, seconds):
    return [
        pauses.Read(word.text, word.punctuation, seconds * (word.text in pause_after), 0.3)
        for word in words_of(text)
    ]


def test_the_trees_learn_where_and_how_long_a_reader_pauses(tmp_path):
    text = "Copilul vecinei noastre citește o carte, Ana, fiindcă afară plouă."
    pauses.train_on([read(text, {"noastre", "Ana"}, 0.4125)] * 100, tmp_path)
    forest = Forest(Model(tmp_path, 1), VOCABULARY)
    placed = place_breaks(pronounce(tag(words_of(text))), pauses=forest)
    assert [word.lexeme.word.text for word in placed[:-1] if pauses.falls_silent(word)] == ["noastre", "Ana"]
    # This reader takes 0.3825 s a word, so the default rate is a little quicker.
    assert np.isclose(forest.settings["seconds"][","], 0.4)


def test_questions_are_learned_from_their_marks(tmp_path):
    nouns = ["mere", "pere", "nuci", "prune"]
    examples = [([verb, noun], verb == "cumperi") for verb in ("cumperi", "vand") for noun in nouns] * 20
    questions.train_on(examples, tmp_path)
    weights = Model(tmp_path, 1).trie("cues", marisa_trie.RecordTrie("<b"))
    assert [plainly_asks([verb, "vișine"], weights) for verb in ("Cumperi", "vând")] == [True, False]
