"""The time and memory that text repair takes: python benchmarks/repair.py

Times are of the CPU, so they hold on a busy machine too. Every message is new to the word caches.
"""

import os
import re
import statistics
import time
from collections.abc import Callable
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

SMS_LENGTH = 160
TOKEN = re.compile(r"\w+(?:-\w+)*|\S")


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def main() -> None:
    before, start = resident_megabytes(), time.process_time()
    from crainic._languages.ro.repair import repair_words, restore_diacritics

    repair_words(["Ajung", "maine", "pentur", "masa"])
    print(f"import, load and first sentence: {1e3 * (time.process_time() - start):.0f} ms")

    from crainic.training._ro.repair.corpus import messages
    from crainic.training._ro.repair.scoring import stripped

    def repair(text: str, marked_text: bool = False) -> None:
        for sentence in re.split(r"(?<=[.!?]) ", text):
            repair_words(TOKEN.findall(sentence), marked_text=marked_text)

    bare = stripped(" ".join(messages("dev")))
    texts = [bare[start : start + SMS_LENGTH] for start in range(0, len(bare) - SMS_LENGTH, SMS_LENGTH)]
    times = [1e3 * seconds(repair, text) for text in texts]
    print(f"SMS of {SMS_LENGTH} characters: median {statistics.median(times):.2f} ms,", end=" ")
    print(f"95th percentile {np.percentile(times, 95):.2f} ms ({len(times)} messages)")

    correct = " ".join(messages("train"))
    for name, text in (("correct", correct), ("stripped", stripped(correct))):
        taken = seconds(repair, text, name == "correct")
        print(f"long {name} text: {1e6 * taken / len(text.split()):.0f} µs a word")

    for name, unit in (
        ("sentence", "fata sa vina maine "),
        ("word", "sa"),
        ("run of dots and hyphens", "a-b."),
    ):
        small, large = (seconds(restore_diacritics, unit * (size // len(unit))) for size in (10_000, 100_000))
        print(f"one endless {name}, ten times the size: {large / small:.1f} times the time")

    restore_diacritics(bare.lower(), case=True)
    print(f"resident memory added: {resident_megabytes() - before:.0f} MB")


if __name__ == "__main__":
    main()
