"""The sound of each word of an English sentence."""

from collections.abc import Sequence
from functools import cache, lru_cache

from crainic._core.folding import search_form
from crainic._core.patterns import lazy
from crainic._core.tables import table_beside
from crainic._languages.en.phones import Arpabet, in_ipa, is_consonant
from crainic._languages.en.pronunciation.homographs import sound_in_context
from crainic._languages.en.pronunciation.lexicon import shipped_lexicon, with_s
from crainic._languages.en.pronunciation.syllables import BEFORE_VOWEL, WEAK_FORMS, divide
from crainic.utterance import Lexeme, Origin, Syllable, Tagged, Word

_NOT_A_LETTER = lazy("[^a-z']")


@cache
def _table(name: str) -> dict[str, Arpabet]:
    return {word: tuple(phones.split()) for word, phones in table_beside(__file__, name)}


def pronounce(tagged: Sequence[Tagged]) -> list[Lexeme]:
    """A word that is weak where it stands gets no stress."""
    words = [each.word for each in tagged]
    keys = [_NOT_A_LETTER.sub("", search_form(word.text).replace("’", "'")) or "x" for word in words]
    sounds = shipped_lexicon().sounds(keys)
    lexemes, start = [], 0
    for end, last in enumerate(words, 1):
        if end == len(words) or _ends_phrase(last):
            clause = keys[start:end]
            own = [_full(words[start + at], clause, at, sounds[start + at]) for at in range(len(clause))]
            for at, each in enumerate(tagged[start:end]):
                sound = own[at]
                if (
                    at + 1 < len(own)
                    and each.word.origin is not Origin.LETTER
                    and not each.word.style.emphasis
                ):
                    before_vowel = not is_consonant(own[at + 1][0]) and BEFORE_VOWEL.get(clause[at])
                    sound = before_vowel or WEAK_FORMS.get(clause[at], sound)
                lexemes.append(Lexeme(each.word, each.tag, each.lemma, *_syllables(each.word.text, sound)))
            start = end
    return lexemes


def _ends_phrase(word: Word) -> bool:
    return bool(word.punctuation) or word.pause is not None


def _full(word: Word, clause: Sequence[str], place: int, usual: Arpabet) -> Arpabet:
    key = clause[place]
    if word.origin is Origin.LETTER:
        return with_s(_spelled(key[0])) if key[1:] == "'s" else _spelled(key)
    return _table("words").get(key) or sound_in_context(clause, place) or usual or _spelled(key)


def _spelled(key: str) -> Arpabet:
    letters = _table("letters")
    return tuple([phone for letter in key for phone in letters.get(letter, ())]) or letters["x"]


@lru_cache(maxsize=4096)
def _syllables(text: str, sound: Arpabet) -> tuple[tuple[Syllable, ...], int | None]:
    """The letters are shared out by the number of phones, since English spelling shows no syllables."""
    divided = divide(sound, shipped_lexicon().onsets)
    mains = [at for at, (_, stress) in enumerate(divided) if stress == "1"]
    syllables, done = [], 0
    for phones, stress in divided:
        start, done = round(done * len(text) / len(sound)), done + len(phones)
        letters = text[start : round(done * len(text) / len(sound))]
        syllables.append(Syllable(letters, tuple(map(in_ipa, phones)), secondary=stress != "0"))
    return tuple(syllables), mains[-1] if mains else None
