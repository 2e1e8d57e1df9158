"""Look for exceptions and hangs in the message parsers: python benchmarks/inbox_fuzz.py

First come randomly damaged messages. Then each short piece of each sample is repeated at two sizes, which
shows a cost that grows faster than the input.
"""

import argparse
import signal
import sys
import tempfile
import time
import traceback
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from crainicd._messages.message import Format
from crainicd._messages.sources.files.mbox import split_mbox
from support.fuzz import SEEDS, damaged, through_every_parser

HANG_SECONDS = 3.0
SMALL, LARGE = 10_000, 80_000


class Hang(BaseException):
    """Not an `Exception`, which a parser might swallow."""


def on_timer(*_: object) -> None:
    raise Hang


def cost(format_: Format, data: bytes) -> float | None:
    """CPU seconds, or None after a failure has been printed."""
    began = time.process_time()
    signal.setitimer(signal.ITIMER_PROF, HANG_SECONDS)
    try:
        through_every_parser(format_, data)
        with tempfile.TemporaryFile(buffering=0) as file:
            file.write(data)
            assert sum(end - start for start, end in split_mbox(file, 0)) == len(data)
    except (Exception, Hang):
        print(f"{format_} {data[:600]!r}\n{traceback.format_exc(limit=-3)}")
        return None
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return time.process_time() - began


def is_linear(random: Random) -> bool:
    format_, seed = random.choice(SEEDS)
    start = random.randrange(len(seed))
    piece = seed[start : start + random.choice((1, 1, 2, 3, 6, 15, 40))]

    def stretched(size: int) -> float | None:
        return cost(format_, seed[:start] + piece * (size // len(piece)) + seed[start:])

    small, large = stretched(SMALL), stretched(LARGE)
    if small is not None and large is not None and large < 0.1 + 3 * small * LARGE / SMALL:
        return True
    print(
        f"{format_}: {piece!r} repeated after {seed[max(start - 30, 0) : start]!r}: {small} s, then {large} s"
    )
    return False


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--damaged", type=int, default=20_000)
    parser.add_argument("--stretched", type=int, default=800)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    random = Random(args.seed)
    for sample in SEEDS:
        through_every_parser(*sample)
    signal.signal(signal.SIGPROF, on_timer)
    failures = sum(cost(*damaged(random)) is None for _ in range(args.damaged))
    print(f"{args.damaged} damaged messages: {failures} exceptions or hangs")
    slow = sum(not is_linear(random) for _ in range(args.stretched))
    print(f"{args.stretched} stretched messages: {slow} failed or cost more than linearly")
    return bool(failures or slow)


if __name__ == "__main__":
    sys.exit(main())
