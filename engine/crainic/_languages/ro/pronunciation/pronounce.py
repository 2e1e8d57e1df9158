"""Syllables, stress and phones for the words of a sentence."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, pairwise
from typing import NamedTuple

from crainic._core.folding import in_alphabet
from crainic._languages.ro.pronunciation.hyphenated import join_parts, split_parts
from crainic._languages.ro.pronunciation.lexicon import Reading, homographs
from crainic._languages.ro.pronunciation.plain_words import Request, read_words
from crainic._languages.ro.pronunciation.respelled_words import syllables_of_respelling
from crainic._languages.ro.pronunciation.stress import stress_class
from crainic._languages.ro.pronunciation.syllables import has_vowel
from crainic._languages.ro.pronunciation.tenses import checked_tag
from crainic.utterance import Lexeme, Origin, Syllable, Tagged

_CACHE_SIZE = 30_000
_LONGEST_CACHED = 40
_CONTEXT_WORDS = 2
_SUPPORTING_VOWEL = "ɨ"


class _Key(NamedTuple):
    """All that a word's sound depends on."""

    text: str
    kind: str
    typed_stress: int | None
    entry: str | None
    """The reading chosen for a homograph."""
    respelling: str | None


_Sound = tuple[tuple[Syllable, ...], int]
_cache: dict[_Key, _Sound] = {}


def pronounce(tagged: Sequence[Tagged]) -> tuple[Lexeme, ...]:
    """Every word gets at least one syllable, and every syllable exactly one vowel."""
    keys = [_key(tagged, index) for index in range(len(tagged))]
    sounds = {key: _cache.get(key) for key in keys}
    missing = [key for key, sound in sounds.items() if sound is None]
    fresh = _sound_out(missing) if missing else {}
    if len(_cache) > _CACHE_SIZE:
        _cache.clear()
    _cache.update((key, sound) for key, sound in fresh.items() if len(key.text) <= _LONGEST_CACHED)
    return tuple(
        Lexeme(item.word, item.tag, item.lemma, *(sounds[key] or fresh[key]))
        for item, key in zip(tagged, keys, strict=True)
    )


def forget_words() -> None:
    """Empty the cache, for measurements."""
    _cache.clear()


def _key(tagged: Sequence[Tagged], index: int) -> _Key:
    item = tagged[index]
    word, entry = item.word, None
    tag = "Y" if word.origin is Origin.LETTER else checked_tag(tagged, index)
    if readings := homographs().get(word.text.lower()):
        before = " ".join(map(_written, tagged[max(index - _CONTEXT_WORDS, 0) : index]))
        after = word.punctuation or " ".join(
            each.word.text for each in tagged[index + 1 : index + 1 + _CONTEXT_WORDS]
        )
        entry = next((each.entry for each in readings if each.fits(tag, before, after.lower())), None)
    respelling = item.respelling if word.typed_stress is None and word.origin is not Origin.LETTER else None
    return _Key(word.text, stress_class(tag), word.typed_stress, entry, respelling)


def _written(item: Tagged) -> str:
    return item.word.text.lower() + item.word.punctuation


def _sound_out(keys: list[_Key]) -> dict[_Key, _Sound]:
    """All new words go through the models together, since a call costs more than a word."""
    sounds = {key: syllables_of_respelling(key.text, key.respelling) for key in keys if key.respelling}
    native = [(key, word := in_alphabet(key.text), split_parts(word)) for key in keys if not key.respelling]
    requests = [
        Request(part.letters, key.kind, _within(key.typed_stress, part.start - part.restored), key.entry)
        for key, _, parts in native
        for part in parts
    ]
    readings = iter(read_words(requests))
    for key, word, parts in native:
        own = [next(readings) for _ in parts]
        whole = own[0] if len(own) == 1 and len(own[0].sounds) == len(word) else join_parts(word, parts, own)
        if key.typed_stress is not None and 0 <= key.typed_stress < len(word):
            whole = whole._replace(stress=key.typed_stress)
        sounds[key] = _cut(key.text, whole)
    return sounds


def _within(place: int | None, start: int) -> int | None:
    return None if place is None else place - start


def _cut(text: str, reading: Reading) -> _Sound:
    sounds, starts, stress = reading
    spans = pairwise([*starts, len(text)])
    syllables = [_syllable(text[start:end], *sounds[start:end]) for start, end in spans]
    return tuple(syllables), bisect_right(starts, stress) - 1


@lru_cache(maxsize=4096)
def _syllable(letters: str, *sounds: tuple[str, ...]) -> Syllable:
    """Cached, since new words are made of the same few syllables."""
    phones = tuple(chain.from_iterable(sounds))
    if not has_vowel(phones):
        # "pst" and "hm" need a vowel to be heard, as a lone consonant does.
        phones = (*phones[:1], _SUPPORTING_VOWEL, *phones[1:])
    return Syllable(letters, phones)
