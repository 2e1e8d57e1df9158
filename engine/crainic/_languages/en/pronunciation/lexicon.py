"""A word's sound: a labeller that learned the CMU dictionary, and the words that it gets wrong."""

from collections.abc import Sequence
from functools import cache

import marisa_trie

from crainic._core.storage import SHIPPED, Model
from crainic._languages.en.phones import Arpabet, is_consonant
from crainic.lexical._hashed import EMPTY, BloomFilter, code_of, extend
from crainic.lexical._labeller import Labeller, Sample

FORMAT = 1
_CACHED_WORDS = 4096
_HISSING = frozenset(("S", "Z", "SH", "ZH", "CH", "JH"))
_VOICELESS = frozenset(("P", "T", "K", "F", "TH"))


class Lexicon:
    def __init__(self, model: Model) -> None:
        self._labeller = Labeller.load(model)
        self._exceptions = model.trie("exceptions", marisa_trie.BytesTrie())
        self._known, self._common = (BloomFilter(model.array(name)) for name in ("known", "common"))
        self._phones: list[str] = model.settings["phones"]
        self.onsets = frozenset(tuple(onset.split()) for onset in model.settings["onsets"])
        self._recent: dict[str, Arpabet] = {}

    def has(self, word: str) -> bool:
        return extend(EMPTY, code_of(word)) in self._known

    def is_common(self, word: str) -> bool:
        return extend(EMPTY, code_of(word)) in self._common

    def sounds(self, words: Sequence[str]) -> list[Arpabet]:
        """Of words in small ASCII letters and apostrophes. One that has no vowel comes back empty."""
        recent = self._recent
        if len(recent) > _CACHED_WORDS:
            recent = self._recent = {}
        new = {word: self._stem(word) for word in words if word not in recent}
        found = {stem: self._exception(stem) for stem in new.values()}
        guessed = [stem for stem, sound in found.items() if not sound]
        found |= zip(guessed, guess(self._labeller, guessed), strict=True)
        recent |= {word: found[stem] if word == stem else with_s(found[stem]) for word, stem in new.items()}
        return [recent[word] for word in words]

    def _stem(self, word: str) -> str:
        """A plural or a possessive that the dictionary lacks is its word with an s."""
        if not word.endswith("s") or self.has(word):
            return word
        return word[:-2] if word.endswith("'s") else word[:-1] if self.has(word[:-1]) else word

    def _exception(self, word: str) -> Arpabet:
        return tuple([self._phones[number] for record in self._exceptions.get(word, ()) for number in record])


def with_s(sound: Arpabet) -> Arpabet:
    if not sound:
        return sound
    return (*sound, *(("IH0", "Z") if sound[-1] in _HISSING else "S" if sound[-1] in _VOICELESS else "Z"))


def guess(labeller: Labeller, words: Sequence[str]) -> list[Arpabet]:
    """A label holds a letter's phones. The letters are labelled apart, so the stress may need mending."""
    sounds: list[Arpabet] = []
    for labels in labeller.label([Sample(word) for word in words]):
        phones = " ".join(labels).split()
        vowels = [at for at, phone in enumerate(phones) if not is_consonant(phone)]
        if not vowels:
            sounds.append(())
            continue
        mains = [at for at in vowels if phones[at][-1] == "1"]
        main = mains[-1] if mains else max(vowels, key=lambda at: (phones[at][-1], phones[at] != "AH0"))
        for at in mains:
            phones[at] = phones[at][:-1] + "2"
        phones[main] = phones[main][:-1] + "1"
        sounds.append(tuple(phones))
    return sounds


@cache
def shipped_lexicon() -> Lexicon:
    return Lexicon(Model(SHIPPED / "english", FORMAT))
