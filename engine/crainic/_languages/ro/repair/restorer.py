"""Choosing the spelling of each word of a sentence, by any of the three methods."""

import math
from collections.abc import Collection, Sequence
from functools import cache, cached_property, lru_cache, partial
from pathlib import Path

import marisa_trie

from crainic._core.storage import SHIPPED, Model
from crainic._languages.ro.repair import casing, network, speller
from crainic._languages.ro.repair.cascade import run_cascade
from crainic._languages.ro.repair.hyphens import precedes_participle
from crainic._languages.ro.repair.network import Reading
from crainic._languages.ro.repair.pieces import Case
from crainic._languages.ro.repair.spellings import Lexicon, Origin, Spelling
from crainic._languages.ro.repair.suspicions import Inspector
from crainic._languages.ro.repair.trigrams import Trigrams
from crainic._languages.ro.repair.typed_words import CACHED_WORDS, Word, read_word
from crainic._languages.ro.repair.unknown_words import LetterModel
from crainic.lexical._hashed import BloomFilter, ByteTable

FORMAT = 1
METHODS = ("network", "viterbi", "cascade")

# All of these are log odds, in nats.
_LACKING = 4.5
"""A word's doubt from which it shows that the writer leaves marks out."""
_SUSPECT = 1.5
"""A word's doubt from which even a careful writer's sentence is looked at."""
_MARKED_MARGIN = 4.5
"""What a change must win by in a sentence that has marks and plainly lacks none."""
_JOIN_COST = 2.5
"""Training leaves out hyphens more often than writers do."""
_CLOSE = 2.0
"""Between spellings that the network puts so near, the trigrams have a say."""
_TRIGRAMS_WEIGHT = 0.3


class Restorer:
    """The models of one folder. Each is opened when it is first needed."""

    def __init__(self, models: Path) -> None:
        self._models = models
        counts = Model(models / "diacritics", FORMAT)
        self.lexicon = Lexicon(
            counts.trie("words", marisa_trie.BytesTrie()),
            BloomFilter(counts.array("rare")),
            ByteTable(counts.array("english")),
            LetterModel(counts.array("letters")),
        )
        self.trigrams = Trigrams(ByteTable(counts.array("trigrams")))
        self._endings = BloomFilter(counts.array("endings"))
        self.inspector = Inspector(self.lexicon, self.trigrams)
        self.read_word = lru_cache(CACHED_WORDS)(partial(read_word, self.lexicon))

    @cached_property
    def network(self) -> network.Network:
        return network.Network(Model(self._models / "diacritics-network", network.FORMAT), self.lexicon)

    @cached_property
    def speller(self) -> speller.Speller:
        return speller.Speller(Model(self._models / "spelling", speller.FORMAT), self.lexicon, self.trigrams)

    @cached_property
    def caser(self) -> casing.Caser:
        return casing.Caser(Model(self._models / "casing", casing.FORMAT))

    def read(self, pieces: Sequence[str]) -> Reading:
        """The words of a sentence. Where most are in capitals, capitals mean nothing."""
        words = [self.read_word(piece) for piece in pieces]
        shouted = sum([word.case == Case.UPPER for word in words])
        if shouted and 2 * shouted > sum([word.key[0].isalpha() and len(word.key) > 1 for word in words]):
            words = [self.read_word(piece.lower()) for piece in pieces]
        return Reading(lambda: self.network, words)

    def choose(
        self,
        reading: Reading,
        margin: float,
        *,
        method: str = METHODS[0],
        joinable: Collection[int] = (),
        keep: Collection[int] = (),
        unmarked: Collection[int] = (),
    ) -> list[Spelling]:
        """A spelling for each word. It differs from what was typed only if it wins by `margin`.

        Words at the places `keep` stay as typed; those at `unmarked` get their marks with no margin;
        those at `joinable` may get a hyphen.
        """
        words = reading.words
        margins = [0.0 if place in unmarked else margin for place in range(len(words))]
        choices = [
            (word.typed,) if place in keep else _open_choices(word, margins[place], place in joinable)
            for place, word in enumerate(words)
        ]
        if method == "network":
            if margin >= _MARKED_MARGIN and not unmarked and not _worth_reading(words, choices):
                return [
                    word.typed if word.typed in own else own[0]
                    for word, own in zip(words, choices, strict=True)
                ]
            return _by_network(reading, self.trigrams, choices, margins)
        # The other methods give no odds, so in marked text they get only the words that lack marks.
        choices = [
            (word.typed,) if needed > _SUSPECT and word.doubt < _LACKING else own
            for word, own, needed in zip(words, choices, margins, strict=True)
        ]
        if method == "viterbi":
            return self.trigrams.best_path(choices)
        return run_cascade(choices, self.trigrams, self._endings)


def _by_network(
    reading: Reading, trigrams: Trigrams, choices: Sequence[tuple[Spelling, ...]], margins: Sequence[float]
) -> list[Spelling]:
    chosen = [own[0] for own in choices]
    asked = {place: own for place, own in enumerate(choices) if len(own) > 1}
    close = {}
    for (place, own), scores in zip(asked.items(), reading.scores(asked), strict=True):
        typed = reading.words[place].typed
        ranked = [
            (score + margins[place] * (each is typed) - _JOIN_COST * (each.origin == Origin.JOINED), each)
            for score, each in zip(scores, own, strict=True)
        ]
        best, chosen[place] = max(ranked)
        rivals = [(score, each) for score, each in ranked if score > best - _CLOSE]
        # Trigrams do not know a word with a hyphen inside it.
        if len(rivals) > 1 and all(each.origin != Origin.JOINED for _, each in rivals):
            close[place] = rivals
    for place, rivals in close.items():
        chosen[place] = max(
            (score + _TRIGRAMS_WEIGHT * trigrams.log_p_between(chosen, place, [each]), each)
            for score, each in rivals
        )[1]
    return chosen


def margin_of(words: Sequence[Word], marked_text: bool) -> float:
    """The log odds against a mark having been left out, from the marks that the sentence has and lacks."""
    marked = sum([word.marked for word in words])
    if lacking := sum([word.doubt >= _LACKING for word in words]):
        return math.log(1 + marked / lacking)
    return _MARKED_MARGIN if marked or marked_text else 0.0


def _open_choices(word: Word, margin: float, hyphens: bool) -> tuple[Spelling, ...]:
    choices = word.choices
    unusual = word.typed.origin < Origin.SEEN or word.typed not in choices
    if unusual and word.doubt < _LACKING and margin > max(word.doubt, _SUSPECT):
        # A name or a rare word, from a writer who does use marks.
        choices = (word.typed,)
    if hyphens and word.joins:
        # Beside du-te, a "dute" that only the training text has is the same slip.
        vouched = [each for each in choices if each in word.spellings and each.origin != Origin.SEEN]
        return (*word.joins, *vouched)
    return choices


def _worth_reading(words: Sequence[Word], choices: Sequence[tuple[Spelling, ...]]) -> bool:
    """Whether a sentence with marks may still lack one, or a hyphen. Most correct ones stop here."""
    careful = any(word.careful for word in words)
    for place, own in enumerate(choices):
        if len(own) == 1:
            continue
        word = words[place]
        if word.doubt > (_SUSPECT if careful else 0.0) or (word.key == "ca" and not careful):
            return True
        if own[0].origin == Origin.JOINED and (
            word.typed.log_p < own[0].log_p or ("-a" in own[0].form and precedes_participle(words, place))
        ):
            return True
    return False


@cache
def shipped_restorer() -> Restorer:
    return Restorer(SHIPPED)
