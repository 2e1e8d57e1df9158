"""Measured from the audio: how sentences end, and how far the spectrum jumps at joins."""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np

from crainic import SpeechOptions, Synthesizer
from crainic._diagnostics.pitch import HOP, track_pitch
from crainic._diagnostics.trace import Trace, trace_speech
from crainic.training._voice.acoustics import mfcc

_SENTENCES = Path(__file__).parent / "sentences"
_ENDING_FRAMES = 16  # The last 80 ms of voicing.
_REACH = 2  # Frames on each side of a boundary, so that their windows just touch.
# Semitones from the voice's median: a statement ends low, a yes/no question high, a wh-question between.
_LOW, _HIGH = -2.0, 2.0


def _lines(name: str) -> list[str]:
    return (_SENTENCES / name).read_text("utf-8").splitlines()


def _ending(pitch: np.ndarray, median: float) -> str:
    level = 12 * np.log2(np.median(pitch[pitch > 0][-_ENDING_FRAMES:]) / median)
    return "statement" if level < _LOW else "yes/no question" if level > _HIGH else "wh-question"


def _jumps(trace: Trace) -> np.ndarray:
    """Mel-cepstral distance in decibels across each boundary between units."""
    frames = mfcc(trace.samples)[:, 1:]
    at = np.rint(trace.boundaries / HOP).astype(int).clip(_REACH, len(frames) - 1 - _REACH)
    return np.linalg.norm(frames[at + _REACH] - frames[at - _REACH], axis=1) * 10 / np.log(10) / np.sqrt(32)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--voice")
    parser.add_argument("--held-out", action="store_true", help="sentences that guided no change of a tune")
    args = parser.parse_args()
    synthesizer = Synthesizer(args.voice)
    if args.held_out:
        lines = _lines("contours.txt")
        statements, questions = lines[:20], lines[20:]
    else:
        statements = [line for line in _lines("test.txt") if line[-1] == "."]
        questions = _lines("questions.txt")
    kinds = {"statement": statements, "yes/no question": questions[:20], "wh-question": questions[20:]}
    traces = {
        kind: [trace_speech(synthesizer, line, SpeechOptions()) for line in kinds[kind]] for kind in kinds
    }
    pitches = {kind: [track_pitch(trace.samples) for trace in traces[kind]] for kind in kinds}
    everything = np.concatenate([pitch for kind in kinds for pitch in pitches[kind]])
    median = float(np.median(everything[everything > 0]))
    for kind in kinds:
        heard = Counter(_ending(pitch, median) for pitch in pitches[kind])
        print(f"{kind}s that end with their own contour: {heard[kind]} of {heard.total()}", dict(heard))

    if not len(traces["statement"][0].boundaries):
        return
    jumps = np.concatenate([_jumps(trace) for trace in traces["statement"]])
    joined = np.concatenate([trace.joined for trace in traces["statement"]])
    mid_phone = np.arange(len(jumps)) % 2 == 1
    print(f"boundaries that are joins: {100 * joined.mean():.0f}%")
    for place, chosen in (("inside a phone", mid_phone), ("between phones", ~mid_phone)):
        at_joins, natural = np.median(jumps[chosen & joined]), np.median(jumps[chosen & ~joined])
        print(f"median jump {place}: {at_joins:.1f} dB at joins, {natural:.1f} dB between natural neighbours")


if __name__ == "__main__":
    main()
