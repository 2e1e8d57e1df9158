"""Leaving out of a voice the units that the search never chooses."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from crainic._core.errors import CrainicError
from crainic._core.options import SpeechOptions
from crainic._core.phones import PhoneSet
from crainic._core.translation import tr
from crainic.pipeline import plan_speech
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._units.cache import load_inventory
from crainic.synthesis._units.index import BACK_END, UnitIndex
from crainic.synthesis._units.search import select_units
from crainic.synthesis._units.targets import plan_targets

_FEWEST_OF_A_DIPHONE = 12
"""A rarer one keeps all its units, for the names and the foreign words that no script foresees."""
_TEXTS_BETWEEN_NEWS = 2000


def prune_voice(voice: Path, texts: Iterable[str], phone_set: PhoneSet, tell: Callable[[str], None]) -> str:
    """The recordings stay whole, so `voice index` brings every unit back."""
    manifest = Manifest.read(voice)
    if manifest.back_end != BACK_END:
        raise CrainicError(tr("{voice} is not made of units", voice=voice))
    language = next(iter(manifest.phones))
    inventory, options = load_inventory(manifest, language, phone_set), SpeechOptions()
    sizes = np.diff(inventory.database.key_starts[:: phone_set.count])
    kept = (sizes < _FEWEST_OF_A_DIPHONE).repeat(sizes)
    for count, text in enumerate(texts, 1):
        for phrase in (phrase for _, phrases in plan_speech(text, options, None) for phrase in phrases):
            for units in select_units(plan_targets(phrase, options, inventory), inventory):
                kept[units] = True
        if not count % _TEXTS_BETWEEN_NEWS:
            tell(tr("Spoke {count} lines, with {units} units.", count=count, units=kept.sum()))
    index = UnitIndex.read(manifest)
    pruned = index.pruned.copy()
    pruned[inventory.database.rows[~kept]] = True
    replace(index, pruned=pruned).save(voice, manifest.fields["shards"], language, phone_set)
    return tr("Kept {count} of {total} units.", count=kept.sum(), total=len(kept))
