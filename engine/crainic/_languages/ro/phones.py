"""The 32 phones of Romanian."""

from crainic._core.phones import PhoneSet

PHONE_SET = PhoneSet(
    vowels=("a", "e", "i", "o", "u", "ə", "ɨ"),
    # The last is the final non-syllabic -i of "pomi".
    glides=("j", "w", "e̯", "o̯", "ʲ"),
    stops=("p", "b", "t", "d", "k", "ɡ"),
    affricates=("t͡s", "t͡ʃ", "d͡ʒ"),
    fricatives=("f", "v", "s", "z", "ʃ", "ʒ", "h"),
    sonorants=("m", "n", "l", "r"),
    by_likeness=tuple("a ə ɨ u w o o̯ e̯ e i j ʲ l r n m v b d ɡ k t p f h s t͡s z ʒ d͡ʒ t͡ʃ ʃ".split()),  # noqa: SIM905
    whispered=("ʲ",),
)
PHONES, VOWELS, GLIDES = PHONE_SET.phones, PHONE_SET.vowels, PHONE_SET.glides
