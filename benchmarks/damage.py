"""Damage the daemon's stored files, before a start and while it runs: python benchmarks/damage.py

Each trial harms one file of the real daemon while three messages wait unheard, and then delivers two more.
"""

import argparse
import sys
from collections import Counter
from itertools import cycle, islice, product
from pathlib import Path
from random import Random

import crainic

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

OUTCOMES = ("heard", "fault spoken", "silence", "death")


def measure(count: int, seed: int) -> bool:
    from support import damage

    crainic.Synthesizer()
    tally: Counter[tuple[str, str]] = Counter()
    cases = cycle(product(damage.HARMS, damage.MOMENTS, damage.FILES))
    with damage.trials() as trials:
        for number, (harm, moment, file) in enumerate(islice(cases, count), 1):
            result = trials.run(file, harm, moment, Random(f"{seed} {number}"))
            tally.update({(file, result.outcome): 1, (file, "lost"): result.lost})
            tally[file, "repeated"] += result.repeated
            if result.outcome in OUTCOMES[2:] or result.lost or result.repeated:
                print(f"trial {number}, {harm} {moment}: {result}", flush=True)
            if number % 100 == 0:
                print(f"{number} trials done", flush=True)
    for file in damage.FILES:
        trials_ = ", ".join(f"{tally[file, outcome]} {outcome}" for outcome in OUTCOMES)
        print(f"{file}: {trials_}; messages: {tally[file, 'lost']} lost, {tally[file, 'repeated']} repeated")
    return not any(tally[file, bad] for file in damage.FILES for bad in ("silence", "death", "lost"))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    sys.exit(not measure(args.trials, args.seed))
