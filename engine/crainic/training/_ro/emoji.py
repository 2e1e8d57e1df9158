"""Emoji and rare symbols: their Romanian names, from Unicode's CLDR."""

import re
from collections.abc import Iterator
from pathlib import Path

import marisa_trie

from crainic import SpeechOptions
from crainic._core.folding import standardize
from crainic._core.storage import save_model
from crainic._languages.ro.symbols.emoji import FORMAT, emoji_name, plain_form
from crainic.pipeline import read_sentences
from crainic.text._graphemes import EMOJI
from crainic.training._common.data import read_rows
from crainic.training._common.figures import Figure, share

# CLDR lists other symbols first.
_FIRST_EMOJI = "😀"
_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")


def train(data: Path, out: Path) -> None:
    tries = {
        kind: marisa_trie.BytesTrie(
            (form, _in_words(name).encode())
            for own, form, name in _names(data)
            if own == kind and form == plain_form(form)
        )
        for kind in ("symbols", "emoji")
    }
    save_model(out / "emoji", FORMAT, tries=tries)


def evaluate(data: Path) -> list[Figure]:
    forms = [form for kind, form, _ in _names(data) if kind == "emoji" and EMOJI.fullmatch(form)]
    named = (emoji_name(form) not in ((), ("emoji",)) for form in forms)
    return [share("CLDR's emoji that have a name", named, unit="emoji")]


def _in_words(name: str) -> str:
    """Figures and signs are worded: "tastă: 10"."""
    name = standardize(name).replace("\u2011", "-")
    if re.search(r"\d|[A-Z]{2}", name):
        sentences = read_sentences(name, SpeechOptions(repair="none", language="ro"), None)
        return " ".join(word.text for sentence in sentences for word in sentence.words)
    return " ".join(_WORD.findall(name))


def _names(data: Path) -> Iterator[tuple[str, str, str]]:
    kind = "symbols"
    for form, name, *_ in read_rows(data / "lists/emoji-cldr-ro.tsv.xz", header=False):
        kind = "emoji" if form == _FIRST_EMOJI else kind
        yield kind, form, name
