"""The 32 phones of Romanian, in IPA."""

VOWELS = ("a", "e", "i", "o", "u", "ə", "ɨ")
# The last is the final non-syllabic -i of "pomi".
GLIDES = ("j", "w", "e̯", "o̯", "ʲ")
STOPS = ("p", "b", "t", "d", "k", "ɡ")
AFFRICATES = ("t͡s", "t͡ʃ", "d͡ʒ")
FRICATIVES = ("f", "v", "s", "z", "ʃ", "ʒ", "h")
SONORANTS = ("m", "n", "l", "r")
PHONES = VOWELS + GLIDES + STOPS + AFFRICATES + FRICATIVES + SONORANTS
