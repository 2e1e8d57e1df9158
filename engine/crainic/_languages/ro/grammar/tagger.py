"""Morphosyntactic tags and lemmas."""

from collections.abc import Sequence
from functools import cache

from crainic._core.storage import SHIPPED, Model
from crainic._languages.ro.grammar.clitic_groups import find_host, split_group
from crainic._languages.ro.grammar.lemmas import shipped_lemmatizer
from crainic._languages.ro.grammar.tagger_network import FORMAT, Network
from crainic.utterance import Origin, Tagged, Word

_LETTER_TAG = "Yn"
_TREEBANK_PUNCTUATION = {"—": "–", "…": "..."}


@cache
def shipped_network() -> Network:
    return Network(Model(SHIPPED / "tagger", FORMAT))


def tag(words: Sequence[Word], *, lemmas: bool = False) -> tuple[Tagged, ...]:
    """Give each word of a sentence its MSD. Speech needs no lemmas: unless asked for, they are the forms."""
    hosts = _tag_hosts(words)
    found = shipped_lemmatizer().lemmatize(hosts) if lemmas else [form.lower() for form, _ in hosts]
    return tuple(Tagged(word, msd, lemma) for word, (_, msd), lemma in zip(words, hosts, found, strict=True))


def _tag_hosts(words: Sequence[Word]) -> list[tuple[str, str]]:
    """The form and MSD of each word, or of its host if it is a clitic group."""
    network = shipped_network()
    tokens: list[str] = []
    groups = []
    for word in words:
        start = len(tokens)
        # In capitals, the net takes a letter's name for an abbreviation, as the treebank would have it.
        is_letter = word.origin is Origin.LETTER
        tokens += [word.text.upper()] if is_letter else split_group(word.text, network.frequency)
        groups.append((start, len(tokens), is_letter))
        if word.punctuation:
            tokens.append(_TREEBANK_PUNCTUATION.get(word.punctuation, word.punctuation))
    tags = network.tag(tokens)
    hosts = []
    for word, (start, end, is_letter) in zip(words, groups, strict=True):
        host = start + find_host(tags[start:end]) if end - start > 1 else start
        hosts.append((word.text, _LETTER_TAG) if is_letter else (tokens[host], tags[host]))
    return hosts
