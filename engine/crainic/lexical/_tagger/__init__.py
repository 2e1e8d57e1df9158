"""Morphosyntactic tags and lemmas."""

from collections.abc import Sequence
from functools import cache

from crainic._storage import SHIPPED, Model
from crainic.lexical._tagger._clitics import find_host, split_group
from crainic.lexical._tagger._network import FORMAT, Network
from crainic.utterance import Origin, Tagged, Word

_LETTER_TAG = "Yn"
_TREEBANK_PUNCTUATION = {"—": "–", "…": "..."}


@cache
def shipped_network() -> Network:
    return Network(Model(SHIPPED / "tagger", FORMAT))


def tag(words: Sequence[Word], *, lemmas: bool = False) -> tuple[Tagged, ...]:
    """Give each word of a sentence its MSD and lemma."""
    return tuple(
        Tagged(word, msd, form.lower()) for word, (form, msd) in zip(words, tag_hosts(words), strict=True)
    )


def tag_hosts(words: Sequence[Word]) -> list[tuple[str, str]]:
    """The form and MSD of each word, or of its host if it is a clitic group."""
    network = shipped_network()
    tokens: list[str] = []
    groups = []
    for word in words:
        # In capitals, the net takes a letter's name for an abbreviation, as the treebank would have it.
        parts = [word.text.upper()] if word.origin is Origin.LETTER else split_group(word.text, network.frequency)
        groups.append(slice(len(tokens), len(tokens) + len(parts)))
        tokens += parts
        if word.punctuation:
            tokens.append(_TREEBANK_PUNCTUATION.get(word.punctuation, word.punctuation))
    tags = network.tag(tokens)
    hosts = []
    for word, group in zip(words, groups, strict=True):
        host = group.start + (find_host(tags[group]) if group.stop - group.start > 1 else 0)
        hosts.append((word.text, _LETTER_TAG) if word.origin is Origin.LETTER else (tokens[host], tags[host]))
    return hosts
