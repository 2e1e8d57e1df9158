"""A voice that joins pieces of recorded speech."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crainic._core.audio import SAMPLE_RATE
from crainic._core.options import SpeechOptions
from crainic._core.phones import PhoneSet
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._units.cache import Inventory, load_inventory
from crainic.synthesis._units.psola import Joiner
from crainic.synthesis._units.search import Units, select_units
from crainic.synthesis._units.targets import plan_targets
from crainic.synthesis._voice import Sound
from crainic.utterance import Phrase


@dataclass(frozen=True, slots=True)
class UnitVoice:
    inventory: Inventory
    languages: tuple[str, ...]
    sample_rate: int = SAMPLE_RATE
    on_units: Callable[[Units, NDArray[np.intp]], None] | None = None
    """Hears which units the next sound holds, and where in it each starts."""

    @classmethod
    def load(
        cls, manifest: Manifest, phone_sets: Mapping[str, PhoneSet], *, unpack: bool = True
    ) -> "UnitVoice":
        language, phone_set = next(iter(manifest.languages(phone_sets).items()))
        return cls(load_inventory(manifest, language, phone_set, unpack=unpack), (language,))

    @property
    def median_pitch(self) -> float:
        self.inventory.seal.check()
        return self.sample_rate / self.inventory.database.median_period.item()

    def render(self, phrase: Phrase, options: SpeechOptions) -> Iterator[Sound]:
        """Raises `StaleCacheError` in place of the sound of a damaged cache."""
        seal = self.inventory.seal
        try:
            seal.check()
            for sound in self._render(phrase, options):
                yield sound
                seal.check()
        except (IndexError, ValueError):
            seal.check()
            raise

    def _render(self, phrase: Phrase, options: SpeechOptions) -> Iterator[Sound]:
        targets = plan_targets(phrase, options, self.inventory)
        joiner = Joiner(targets, self.inventory)
        word_starts, done = deque(targets.word_starts), 0
        for units in select_units(targets, self.inventory, awaited=phrase.awaited):
            pcm, starts = joiner.join(units)
            if self.on_units:
                self.on_units(units, starts)
            offsets = []
            while word_starts and word_starts[0] < done + len(units):
                offsets.append(int(starts[word_starts.popleft() - done]))
            done += len(units)
            yield Sound(pcm, offsets)
