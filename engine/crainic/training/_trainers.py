"""The models of `crainic train` and `crainic evaluate`, written out so that their help needs no extra.

A trainer's module has `train(data, out)` and `evaluate(data) -> list[Figure]`, where `out` is the models
folder. Each flag is a keyword parameter of its function, with the same default.
"""

from pathlib import Path
from typing import NamedTuple

from crainic._core.translation import tr


class Flag(NamedTuple):
    name: str
    kind: type
    default: object
    meaning: str


class Trainer(NamedTuple):
    module: str
    """Under `crainic.training`. Its last part is the model's name."""
    summary: str
    train_flags: tuple[Flag, ...] = ()
    evaluate_flags: tuple[Flag, ...] = ()


def _epochs(default: int) -> Flag:
    return Flag("epochs", int, default, tr("passes over the data"))


TRAINERS = (
    Trainer(
        "_ro.intonation.breaks", tr("phrase breaks: a tree that learns from where writers put punctuation")
    ),
    Trainer("_ro.repair.casing", tr("capital letters: trigrams of cased words")),
    Trainer(
        "_delivery",
        tr("lengths, pitch and unit targets: the network that all voices share; its data is corpora/"),
        (_epochs(16),),
    ),
    Trainer(
        "_ro.repair.diacritics",
        tr("diacritics: the lexicon, the trigrams and the network"),
        (
            Flag("rounds", int, 35, tr("rounds of the network's training")),
            Flag("checkpoint", Path, None, tr("a file from which interrupted training goes on")),
        ),
    ),
    Trainer("_ro.emoji", tr("the names of emoji and rare symbols, from CLDR")),
    Trainer("_en.english", tr("English: the sounds of its words, and its wording"), (_epochs(5),)),
    Trainer(
        "_ro.loans.foreign",
        tr("foreign words: which are English, and how a Romanian says them"),
        (_epochs(6),),
    ),
    Trainer(
        "_languages",
        tr("the language of a sentence: common words and letter trigrams"),
        evaluate_flags=(Flag("development", bool, False, tr("score the development data instead")),),
    ),
    Trainer("_ro.grammar.lemmas", tr("lemmas: a labeller that edits a word's ending"), (_epochs(5),)),
    Trainer("_ro.numbers.nouns", tr("the gender of counted nouns: decision lists over word endings")),
    Trainer("_ro.intonation.pauses", tr("pauses: where a native reader falls silent, and for how long")),
    Trainer("_ro.pronunciation.phones", tr("the sounds of ambiguous letters; it is scored on whole words")),
    Trainer("_ro.intonation.questions", tr("yes/no questions that were typed without their mark")),
    Trainer("_ro.repair.spelling", tr("spelling: the letter model that tells a new word from a slip")),
    Trainer(
        "_ro.pronunciation.stress",
        tr("the stress of words that the lexicon lacks"),
        evaluate_flags=(Flag("quick", bool, False, tr("leave out the figure that trains a second model")),),
    ),
    Trainer("_ro.pronunciation.syllables", tr("the syllables of words that the lexicon lacks")),
    Trainer(
        "_ro.grammar.tagger",
        tr("part-of-speech tags: a feed-forward net over five words"),
        (_epochs(12), Flag("generations", int, 0, tr("generations of the search for the net's topology"))),
    ),
)
