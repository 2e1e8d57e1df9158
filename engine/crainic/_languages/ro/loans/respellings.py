"""The alphabet of respellings: Romanian's, made strict so that each letter has one sound.

Every vowel letter is a syllable. `y` and `w` are the semivowels, `ĭ` is the final -i of "pomi", `k` and `g`
are always hard, and `č` and `ǧ` are the soft ones: "job-uri" is `ǧˈoburĭ`.
"""

STRESS = "ˈ"
VOWEL_LETTERS = "aeiouăî"
_PHONES = {
    "ă": "ə",
    "î": "ɨ",
    "y": "j",
    "ĭ": "ʲ",
    "g": "ɡ",
    "ț": "t͡s",
    "č": "t͡ʃ",
    "ǧ": "d͡ʒ",
    "ș": "ʃ",
    "j": "ʒ",
}


def read_respelling(respelling: str) -> tuple[list[str], int]:
    """Its phones, and the index among them of the stressed vowel."""
    phones = [_PHONES.get(letter, letter) for letter in respelling if letter != STRESS]
    return phones, respelling.index(STRESS)
