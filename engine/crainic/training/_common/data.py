"""Reading the training data folder."""

import lzma
from collections.abc import Iterator
from pathlib import Path

from crainic._core.errors import CrainicError
from crainic._core.translation import tr


def read_lines(path: Path) -> Iterator[str]:
    """The lines of an xz-compressed UTF-8 file, without their ends."""
    try:
        with lzma.open(path, "rt", encoding="utf-8-sig") as file:
            for line in file:
                yield line.rstrip("\n")
    except (OSError, EOFError, lzma.LZMAError, UnicodeDecodeError) as error:
        raise CrainicError(
            tr("cannot read {path}: {error}; check the folder given to --data", path=path, error=error)
        ) from error


def read_rows(path: Path, *, header: bool = True) -> Iterator[list[str]]:
    """The rows of a compressed tab-separated file."""
    lines = read_lines(path)
    if header:
        next(lines, None)
    return (line.split("\t") for line in lines if line)


def read_tagged(path: Path) -> Iterator[list[tuple[str, str, str]]]:
    """The sentences of a treebank file, as (form, lemma, MSD)."""
    sentence: list[tuple[str, str, str]] = []
    for line in read_lines(path):
        if line:
            form, lemma, tag = line.split("\t")
            sentence.append((form, lemma, tag))
        elif sentence:
            yield sentence
            sentence = []
    if sentence:
        yield sentence
