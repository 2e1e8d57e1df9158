"""Foreign words: which ones are English, and how a Romanian says them."""

from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import marisa_trie

from crainic._core.storage import save_model
from crainic._languages.ro.loans.foreign_words import FORMAT, respell_foreign, shipped_respeller
from crainic._languages.ro.loans.respeller import Respeller
from crainic._languages.ro.loans.respellings import STRESS, VOWEL_LETTERS
from crainic.training._common.data import read_tagged
from crainic.training._common.figures import Figure, share
from crainic.training._ro.loans.respeller import Entry, is_held_out, read_english, train_respeller
from crainic.training._ro.loans.word_odds import learn_words, read_shares
from crainic.utterance import Tagged, Word

_WEIGHTS = 2_800_000
_CORRECTED = 30_000
_CORRECTED_CONTRACTIONS = 1000
_CHUNK = 2000
_ENGLISH_LIST = "lists/opensubtitles-en-50k.tsv.xz"


def train(data: Path, out: Path, *, epochs: int = 6) -> None:
    entries = read_english(data)
    respeller = train_respeller([entry for entry in entries if not is_held_out(entry.word)], _WEIGHTS, epochs)
    ranks = {word: rank for rank, word in enumerate(islice(read_shares(data / _ENGLISH_LIST), _CORRECTED))}

    def is_common(word: str) -> bool:
        host, apostrophe, _ = word.partition("'")
        is_contraction = apostrophe and ranks.get(host, _CORRECTED) < _CORRECTED_CONTRACTIONS
        return bool(word in ranks or word.endswith("n't") or is_contraction)

    common = [entry for entry in entries if is_common(entry.word)]
    exceptions = [
        (entry.word, entry.respelling.encode())
        for entry, guess in zip(common, _predict(respeller, common), strict=True)
        # A spelled-out abbreviation may have more syllables than letters to share among them.
        if guess != entry.respelling and sum(map(entry.respelling.count, VOWEL_LETTERS)) <= len(entry.word)
    ]
    words, letters = learn_words(data)
    stress_arrays, stress_settings = respeller.stress.parts("stress")
    sound_arrays, sound_settings = respeller.sounds.parts("sounds")
    save_model(
        out / "foreign",
        FORMAT,
        arrays=stress_arrays | sound_arrays | {"letters": letters},
        tries={
            "words": marisa_trie.RecordTrie("<Bb", ((word, record) for word, [record] in words.items())),
            "exceptions": marisa_trie.BytesTrie(exceptions),
        },
        settings=stress_settings | sound_settings,
    )


def evaluate(data: Path) -> list[Figure]:
    held_out = [entry for entry in read_english(data) if is_held_out(entry.word)]
    in_use = read_shares(data / _ENGLISH_LIST)
    # The labellers alone: the list of exceptions corrects common words, held out or not.
    pairs = list(zip(held_out, _predict(shipped_respeller(), held_out), strict=True))
    sounds = {
        entry.word: guess.replace(STRESS, "") == entry.respelling.replace(STRESS, "")
        for entry, guess in pairs
    }
    return [
        share("English respelling of unseen words", list(sounds.values()), "published: 78"),
        share("the same, with the stress right too", [guess == entry.respelling for entry, guess in pairs]),
        share("the same, of the 50,000 commonest words", [sounds[word] for word in sounds if word in in_use]),
        share("words of rrt-test left Romanian, names apart", _left_romanian(data)),
    ]


def _predict(respeller: Respeller, entries: Sequence[Entry]) -> list[str]:
    chunks = (entries[start : start + _CHUNK] for start in range(0, len(entries), _CHUNK))
    return [guess for chunk in chunks for guess in respeller.predict([entry.word for entry in chunk])]


def _left_romanian(data: Path) -> list[bool]:
    return [
        item.respelling is None
        for sentence in read_tagged(data / "tagged/rrt-test.tsv.xz")
        for item in respell_foreign(
            [Tagged(Word(form, (0, 0)), tag, "") for form, _, tag in sentence if form.isalpha()]
        )
        if not item.tag.startswith(("Np", "Y", "X"))
    ]
