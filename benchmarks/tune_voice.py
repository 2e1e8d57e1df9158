"""Search for a back end's settings on the development sentences. Needs the `judges` extra.

They are in `synthesis/_units/weights.py` and `synthesis/_parametric/tuning.py`. A guide's score is too noisy
to climb one setting at a time. So each trial moves all of them at random, and a regression over the trials
gives each one's slope.
"""

import argparse
from copy import copy
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
from guides import Guides

from crainic import SpeechOptions, Synthesizer
from crainic._diagnostics.trace import trace_speech
from crainic.synthesis._acoustic.reader import Reader, shipped_reader
from crainic.synthesis._catalogue import find_voice
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._units.database import lay_out, listen
from crainic.synthesis._units.index import UnitIndex
from crainic.synthesis._units.voice import UnitVoice

_STEP = 1.8
_LAID_OUT = {"spectrum", "context", "duration", "pitch", "stress", "place", "doubt", "surprise"}
_LAID_OUT |= {"vowel_contrast", "consonant_contrast", "join_energy", "join_pitch", "join_voicing"}


class Trials:
    def __init__(self, name: str | None) -> None:
        self._synthesizer = Synthesizer(name)
        voice = self._voice = self._synthesizer._kept.voice
        self._settings = voice.inventory.weights if isinstance(voice, UnitVoice) else voice.tuning
        if isinstance(voice, UnitVoice):
            self._index = UnitIndex.read(Manifest.read(find_voice(name)))
            self._heard = listen(self._index, Reader(shipped_reader()[0], "ro"), voice.inventory.phone_set)

    def settings(self) -> dict[str, float]:
        own = asdict(self._settings) | asdict(self._settings.manner)
        return {name: value for name, value in own.items() if isinstance(value, float)}

    def synthesizer(self, **changes: Any) -> Synthesizer:
        manner = self._settings.manner
        manner = replace(manner, **{name: changes.pop(name) for name in asdict(manner) if name in changes})
        settings, voice = replace(self._settings, manner=manner, **changes), self._voice
        if isinstance(voice, UnitVoice):
            old = voice.inventory
            database = (
                lay_out(self._index, *self._heard, settings, old.phone_set)
                if changes.keys() & _LAID_OUT
                else old.database
            )
            speaker = replace(old.speaker, manner=manner)
            voice = replace(
                voice, inventory=replace(old, database=database, weights=settings, speaker=speaker)
            )
        else:
            parts = {
                code: (replace(speaker, manner=manner), rest) for code, (speaker, rest) in voice.parts.items()
            }
            voice = replace(voice, tuning=settings, parts=parts)
        changed = copy(self._synthesizer)
        changed._kept = copy(changed._kept)
        changed._kept.voice = voice
        return changed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="the settings to move (default: all)")
    parser.add_argument("--voice")
    parser.add_argument("--rate", type=float, default=160)
    parser.add_argument("--trials", type=int, default=32)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    trials, guides = Trials(args.voice), Guides()
    lines = (Path(__file__).parent / "sentences/development.txt").read_text("utf-8").splitlines()
    start = {name: value for name, value in trials.settings().items() if name in args.names or not args.names}

    def scores(steps: np.ndarray) -> tuple[float, float]:
        moved = trials.synthesizer(
            **dict(zip(start, (list(start.values()) * _STEP**steps).tolist(), strict=True))
        )
        clips = [trace_speech(moved, line, SpeechOptions(rate=args.rate)).samples for line in lines]
        return guides.opinion(clips), guides.surprise(lines, clips)

    print("present opinion {:.3f}, surprise {:.3f}".format(*scores(np.zeros(len(start)))), flush=True)
    random = np.random.default_rng(args.seed)
    # Of many balanced plans, the one whose columns are nearest to orthogonal.
    signs = np.tile(np.resize([-1, 1], args.trials)[:, None], len(start))
    plan = min((random.permuted(signs, axis=0) for _ in range(5000)), key=lambda p: ((p.T @ p) ** 2).sum())
    found = np.array([scores(steps) for steps in plan])
    slopes = np.linalg.solve(plan.T @ plan + 2 * np.eye(len(start)), plan.T @ (found - found.mean(axis=0)))
    print(f"each setting times {_STEP} adds to opinion and surprise:")
    for (name, value), (opinion, surprise) in zip(start.items(), slopes, strict=True):
        print(f"{name} = {value:g}: {opinion:+.3f} {surprise:+.3f}")


if __name__ == "__main__":
    main()
