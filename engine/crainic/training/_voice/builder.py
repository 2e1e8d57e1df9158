"""Turning a voice's recordings into its unit index."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np

from crainic._core.errors import ModelError
from crainic._core.phones import PhoneSet
from crainic._core.translation import tr
from crainic.synthesis._acoustic.contexts import LEFT, PHONE
from crainic.synthesis._acoustic.reader import Reader, shipped_reader
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._units.index import UnitIndex
from crainic.training._voice.aligned import align_voice
from crainic.training._voice.takes import all_takes
from crainic.training._voice.unit_index import drop_outliers, measure_units


def index_voice(
    voice: Path, phone_set: PhoneSet, tell: Callable[[str], None], language: str = "ro"
) -> list[str]:
    """Write the voice's index, and return the lines of a report."""
    aligned = align_voice(voice, phone_set, tell)
    tell(tr("Cutting units."))
    index = measure_units(aligned, all_takes(aligned, phone_set), phone_set)
    index, reasons = drop_outliers(index, Reader(shipped_reader()[0], language), phone_set)
    before = files_of(voice)
    index.save(voice, [str(shard.relative_to(voice)) for shard in aligned.shards], language, phone_set)
    remove_replaced(voice, before)
    dropped = [
        tr("Dropped {count} units {reason}.", count=count, reason=tr(reason))
        for reason, count in reasons.items()
        if count
    ]
    return [*aligned.report(), *dropped, *_coverage(index, phone_set)]


def files_of(voice: Path) -> set[Path]:
    with suppress(ModelError):
        return {voice / name for name in Manifest.read(voice).files if ".." not in name and name[:1] != "/"}
    return set()


def remove_replaced(voice: Path, before: set[Path]) -> None:
    """The files of the voice as it was built before that neither it nor its recordings have a use for now."""
    for path in before - files_of(voice):
        if not path.with_suffix(".tsv").exists():
            path.unlink(missing_ok=True)


def _coverage(index: UnitIndex, phone_set: PhoneSet) -> list[str]:
    usable = index.usable(phone_set)
    firsts = index.contexts[usable & (index.halves == 0)]
    _, counts = np.unique(firsts[:, [LEFT, PHONE]], axis=0, return_counts=True)
    lines = [
        tr(
            "The voice has {units} units and {count} diphones, {common} of them five times or more.",
            units=usable.sum(),
            count=len(counts),
            common=(counts >= 5).sum(),
        )
    ]
    if missing := [phone for number, phone in enumerate(phone_set.phones) if number not in firsts[:, PHONE]]:
        lines.append(
            tr(
                "It lacks the phones {choices}; the nearest ones will stand in for them.",
                choices=" ".join(missing),
            )
        )
    return lines
