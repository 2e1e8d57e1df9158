"""The DOOM II letter rules: which letters are vowels, and what each letter sounds like."""

from collections.abc import Collection

from crainic._core.folding import ALPHABET
from crainic._core.patterns import lazy

Sounds = list[tuple[str, ...]]
"""The phones of each letter of a word. A letter that only marks its neighbour, as in "cea", has none."""

STRESS_MARK = "ˈ"
VOWEL_LETTERS = frozenset("aeiouăâîy")
FRONT_LETTERS = frozenset("eiy")
SHAPES = {ord(letter): "v" if letter in VOWEL_LETTERS else "c" for letter in ALPHABET}
"""For `str.translate`: a word's shape in consonants and vowels."""
_PHONES = {letter: (letter,) for letter in ALPHABET} | {
    "ă": ("ə",),
    "â": ("ɨ",),
    "î": ("ɨ",),
    "c": ("k",),
    "g": ("ɡ",),
    "j": ("ʒ",),
    "q": ("k",),
    "ș": ("ʃ",),
    "ț": ("t͡s",),
    "w": ("v",),
    "x": ("k", "s"),
    "y": ("i",),
}
_SOFT = {"c": ("t͡ʃ",), "g": ("d͡ʒ",)}
_VOICED_X = lazy("(?:ne|in|re|co|pre)?e(x)[aeiou]")
_MUTE_AND_LIQUID = lazy("[bcdfghptv][lr]")


def vowel_places(word: str) -> list[int]:
    return [at for at, letter in enumerate(word) if letter in VOWEL_LETTERS]


def nuclei_by_rule(word: str, stress: int | None = None) -> list[int]:
    """The letters that are full vowels."""
    nuclei: list[int] = []
    for at in vowel_places(word):
        if at == stress or not _is_weak(word, at, nuclei):
            nuclei.append(at)
    return nuclei or vowel_places(word)[-1:]


def _is_weak(word: str, at: int, nuclei: list[int]) -> bool:
    letter, before, after = word[at], word[max(at - 2, 0) : at], word[at + 1 : at + 2]
    follows_vowel = bool(nuclei) and nuclei[-1] == at - 1
    if letter in "eo":
        return after == "a" or (letter == "e" and after == "o" and before.endswith(("c", "g")))
    if letter not in "iuy":
        return False
    if after in VOWEL_LETTERS:
        if at == 0 or follows_vowel:
            return after != letter and (at > 0 or not word.startswith("ui"))
        if letter == "u":
            return before.endswith("q")
        if before.endswith(("c", "g", "ch", "gh")):
            return after in "ou" or (after in "ae" and at + 2 < len(word) and before.endswith("h"))
        return word[at + 1 : at + 3] == "u" or (not nuclei and after in "ae" and before[-1] in "bfmpv")
    if follows_vowel:
        return not after or (letter != "u" and word[at - 1] != "i")
    if letter == "i" and not after and nuclei and before[-1] not in VOWEL_LETTERS:
        return not _MUTE_AND_LIQUID.fullmatch(before)
    return False


def sounds_by_rule(word: str, nuclei: Collection[int]) -> Sounds:
    """The phones of each letter of a folded word, given which of its vowel letters are full vowels."""
    sounds = []
    for at, letter in enumerate(word):
        sound = _PHONES[letter]
        if letter in VOWEL_LETTERS:
            if at not in nuclei:
                sound = glide(word, at)
        elif letter in _SOFT and word[at + 1 : at + 2] in FRONT_LETTERS:
            sound = _SOFT[letter]
        elif _is_silent(word, at):
            sound = ()
        sounds.append(sound)
    if "x" in word and (voiced := _VOICED_X.match(word)):
        sounds[voiced.start(1)] = ("ɡ", "z")
    return sounds


def glide(word: str, at: int) -> tuple[str, ...]:
    """The sound of a vowel letter that makes no syllable."""
    letter, before, after = word[at], word[at - 1 : at], word[at + 1 : at + 3].lstrip("-'")[:1]
    opens = not before or before in VOWEL_LETTERS
    if letter == "u":
        return ("v",) if before == "q" else ("w",)
    if letter == "o":
        return ("w",) if not before else ("o̯",)
    if after not in VOWEL_LETTERS:
        return ("j",) if opens else ("ʲ",)
    if before in _SOFT:
        return ()
    return ("e̯",) if letter == "e" and not opens else ("j",)


def _is_silent(word: str, at: int) -> bool:
    letter, before = word[at], word[at - 1 : at]
    if letter == "h":
        return before in _SOFT and word[at + 1 : at + 2] in FRONT_LETTERS
    # Romanian doubles only the n of "înnoi" and the c of "accent"; other doubles are foreign spellings.
    doubled = letter == before and not (letter == "n" and word[at - 2 : at - 1] == "î")
    return doubled or (letter == "k" and before == "c")
