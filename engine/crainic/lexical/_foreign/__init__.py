"""Foreign words, respelled as a Romanian would say them."""

from collections.abc import Sequence
from dataclasses import replace

from crainic.utterance import Tagged

_LOANS = {"weekend": "wˈikend", "whatsapp": "wˈațap", "site": "sˈayt", "e-mail": "imˈeyl"}


def respell_foreign(tagged: Sequence[Tagged]) -> tuple[Tagged, ...]:
    return tuple(replace(item, respelling=_LOANS.get(item.word.text.lower())) for item in tagged)
