"""Search for the weights of `crainic/synthesis/_units/weights.py` on the development sentences.

A trial's score is the recognizer's mean surprise at the right words, which is too noisy to climb one
weight at a time. So each trial moves all the weights at random, and a regression over the trials gives each
one's slope. Needs the `teacher` extra.
"""

import argparse
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np

from crainic import SpeechOptions, Synthesizer
from crainic._diagnostics.trace import trace_speech
from crainic.synthesis._catalogue import find_voice
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._units.database import lay_out
from crainic.synthesis._units.index import StoredVoice
from crainic.synthesis._units.weights import Weights
from crainic.training._voice.recognizer import Recognizer

_WORST_WORD = 6.0  # Nats. A word that was missed is missed, by however much.
_STEP = 2.0


class Trials:
    def __init__(self, voice: str | None) -> None:
        self._synthesizer, self._recognizer = Synthesizer(voice), Recognizer()
        self._index = StoredVoice.open(Manifest.read(find_voice(voice))).index()
        self._lines = (Path(__file__).parent / "sentences/development.txt").read_text("utf-8").splitlines()

    def score(self, weights: Weights, rate: float) -> float:
        synthesizer, options = self._synthesizer, SpeechOptions(rate=rate)
        inventory = synthesizer._voice.inventory
        database = lay_out(self._index, weights, inventory.phone_set)
        inventory = replace(inventory, database=database, weights=weights)
        synthesizer._voice = replace(synthesizer._voice, inventory=inventory)
        clips = [(line, trace_speech(synthesizer, line, options).samples) for line in self._lines]
        return float(np.minimum(np.concatenate(self._recognizer.surprises(clips)), _WORST_WORD).mean())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--voice")
    parser.add_argument("--rate", type=float, default=230, help="fast speech shows faults sooner")
    parser.add_argument("--trials", type=int, default=24)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()

    trials, start = Trials(args.voice), asdict(Weights())
    print(f"present weights: {trials.score(Weights(), args.rate):.3f}", flush=True)
    random = np.random.default_rng(args.seed)
    # Of many balanced plans, the one whose columns are nearest to orthogonal.
    signs = np.tile(np.resize([-1, 1], args.trials)[:, None], len(start))
    plan = min((random.permuted(signs, axis=0) for _ in range(5000)), key=lambda p: ((p.T @ p) ** 2).sum())

    def moved(steps: np.ndarray) -> Weights:
        return Weights(*(np.array(list(start.values())) * _STEP**steps).round(3).tolist())

    scores = []
    for steps in plan:
        scores.append(trials.score(moved(steps), args.rate))
        print(f"{scores[-1]:.3f}", "".join("-+"[int(step > 0)] for step in steps), flush=True)
    slopes = np.linalg.solve(plan.T @ plan + 2 * np.eye(len(start)), plan.T @ (scores - np.mean(scores)))
    for name, slope in zip(start, slopes, strict=True):
        print(f"{name}: {slope:+.4f} when doubled")
    best = moved(-slopes / np.abs(slopes).max())
    print(f"proposed: {trials.score(best, args.rate):.3f} for {best}")


if __name__ == "__main__":
    main()
