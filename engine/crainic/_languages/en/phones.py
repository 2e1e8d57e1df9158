"""The phones of English, and their names in the CMU dictionary."""

from crainic._core.phones import PhoneSet
from crainic._core.tables import table_beside

Arpabet = tuple[str, ...]
"""A vowel ends in its stress: 1 for the main one, 2 for a lesser one, 0 for none."""

PHONE_SET = PhoneSet(
    vowels=("ɑ", "æ", "ʌ", "ə", "ɔ", "aʊ", "aɪ", "ɛ", "ɝ", "ɚ", "eɪ", "ɪ", "i", "oʊ", "ɔɪ", "ʊ", "u"),
    glides=("j", "w"),
    stops=("p", "b", "t", "d", "k", "ɡ"),
    affricates=("t͡ʃ", "d͡ʒ"),
    fricatives=("f", "v", "θ", "ð", "s", "z", "ʃ", "ʒ", "h"),
    sonorants=("m", "n", "ŋ", "l", "ɹ"),
    by_likeness=tuple(
        "aʊ aɪ æ ɑ ʌ ə ɚ ɝ ɹ w u ʊ oʊ ɔ ɔɪ ɛ eɪ ɪ i j l ŋ n m ð v b d ɡ k t p f θ h s z ʒ d͡ʒ t͡ʃ ʃ".split()  # noqa: SIM905
    ),
)
_IPA = dict(table_beside(__file__, "phones"))


def in_ipa(phone: str) -> str:
    return _IPA.get(phone) or _IPA[phone[:-1]]


def is_consonant(phone: str) -> bool:
    return not phone[-1].isdigit()
