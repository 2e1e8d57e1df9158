"""The time from a 15-word sentence's words to its pitch targets: `python benchmarks/pronunciation.py [TEXT]`.

Times are CPU time. The target, 4 ms, is held against the worst case, in which no word is in any cache.
TEXT is a long text, for the cost of a word. Lemmas are left out, as they are in speech.
"""

import os
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from crainic import SpeechOptions
from crainic._languages.ro.grammar import tagger
from crainic._languages.ro.intonation.breaks import place_breaks
from crainic._languages.ro.intonation.contours import set_targets
from crainic._languages.ro.intonation.tones import place_tones
from crainic._languages.ro.loans import foreign_words
from crainic._languages.ro.pronunciation import pronounce
from crainic.pipeline import read_sentences
from crainic.utterance import Word

TARGET_MS = 4.0
ROUNDS = 20
SENTENCES = Path(__file__).parent / "sentences"
STAGES: dict[str, Callable[[Any], Any]] = {
    "tags": tagger.tag,
    "foreign words": foreign_words.respell_foreign,
    "syllables, stress and phones": pronounce.pronounce,
    "breaks": place_breaks,
    "tones": place_tones,
    "targets": set_targets,
}


def forget_words() -> None:
    tagger.shipped_network().forget_words()
    foreign_words.forget_words()
    pronounce.forget_words()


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


def measure_long_text(sentences: Sequence[Sequence[Word]]) -> None:
    """One pass from empty caches, as for a long mail."""
    forget_words()
    words = sum(map(len, sentences))
    totals = [1000 * sum(times) / words for times in zip(*map(time_stages, sentences), strict=True)]
    print(f"a text of {words} words: {sum(totals):.0f} µs a word")
    for name, total in zip(STAGES, totals, strict=True):
        print(f"  {name}: {total:.0f} µs")


def read(path: Path) -> list[Sequence[Word]]:
    lines = path.read_text("utf-8").splitlines()
    return [part.words for line in lines for part in read_sentences(line, SpeechOptions(), None)]


def main() -> int:
    sentences = read(SENTENCES / "fifteen_words.txt")
    print(f"first sentence, loading the models: {sum(time_stages(sentences[0])):.0f} ms")
    slowest = measure("every word new", sentences, forget_words)
    measure("every word cached", sentences, lambda: None)
    measure_long_text(read(Path(sys.argv[1]) if sys.argv[1:] else SENTENCES / "development.txt"))
    print(f"target: {TARGET_MS:g} ms, {'met' if slowest <= TARGET_MS else 'missed'}")
    return int(slowest > TARGET_MS)


if __name__ == "__main__":
    sys.exit(main())
