"""The time from a 15-word sentence's words to its pitch targets: `python benchmarks/pronunciation.py`.

Times are CPU time. The target, 4 ms, is held against the worst case, in which no word is in any cache.
"""

import statistics
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from crainic import SpeechOptions
from crainic.lexical import _foreign, _pronounce, _tagger
from crainic.prosody._breaks import place_breaks
from crainic.prosody._targets import set_targets
from crainic.prosody._tones import place_tones
from crainic.text._reading import read_sentences
from crainic.utterance import Word

TARGET_MS = 4.0
ROUNDS = 20
STAGES: dict[str, Callable[[Any], Any]] = {
    "tags and lemmas": partial(_tagger.tag, lemmas=True),
    "foreign words": _foreign.respell_foreign,
    "syllables, stress and phones": _pronounce.pronounce,
    "breaks": place_breaks,
    "tones": place_tones,
    "targets": set_targets,
}


def forget_words() -> None:
    _tagger.shipped_network().forget_words()
    _foreign.forget_words()
    _pronounce.forget_words()


def time_stages(words: Sequence[Word]) -> list[float]:
    """Milliseconds for each stage."""
    times, data = [], words
    for stage in STAGES.values():
        start = time.process_time()
        data = stage(data)
        times.append(1000 * (time.process_time() - start))
    return times


def measure(title: str, sentences: Sequence[Sequence[Word]], prepare: Callable[[], None]) -> float:
    """Print the mean time of each stage, and return that of the slowest sentence."""
    medians = []
    for words in sentences:
        rounds = []
        for _ in range(ROUNDS):
            prepare()
            rounds.append(time_stages(words))
        medians.append([statistics.median(stage) for stage in zip(*rounds, strict=True)])
    totals = [sum(times) for times in medians]
    print(f"{title}: {statistics.mean(totals):.2f} ms a sentence, the slowest {max(totals):.2f} ms")
    for name, times in zip(STAGES, zip(*medians, strict=True), strict=True):
        print(f"  {name}: {statistics.mean(times):.2f} ms")
    return max(totals)


def main() -> int:
    lines = (Path(__file__).parent / "sentences" / "fifteen_words.txt").read_text("utf-8").splitlines()
    sentences = [[w for part in read_sentences(line, SpeechOptions(), None) for w in part.words] for line in lines]
    print(f"first sentence, loading the models: {sum(time_stages(sentences[0])):.0f} ms")
    slowest = measure("every word new", sentences, forget_words)
    measure("every word cached", sentences, lambda: None)
    print(f"target: {TARGET_MS:g} ms, {'met' if slowest <= TARGET_MS else 'missed'}")
    return int(slowest > TARGET_MS)


if __name__ == "__main__":
    sys.exit(main())
