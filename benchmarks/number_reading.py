"""CPU time to read one number of a message, and how it grows for an endless number."""

import re
import time
from pathlib import Path

import crainic
from crainic._core.tables import read_table
from crainic._languages.ro.numbers import read_number

MESSAGES = Path(__file__).parents[1] / "tests/engine/ro/numbers/messages.tsv"
ROUNDS = 10


def number_starts(text: str) -> list[int]:
    starts, end = [], 0
    for token in re.finditer(r"\w*\d", text):
        if token.start() >= end and (said := read_number(text, token.start())):
            starts.append(token.start())
            end = said.end
    return starts


def seconds_to_normalize(text: str) -> float:
    began = time.process_time()
    crainic.normalize(text)
    return time.process_time() - began


def main() -> None:
    numbers = [(row[1], start) for row in read_table(MESSAGES)[1:] for start in number_starts(row[1])]
    began = time.process_time()
    for text, start in numbers * ROUNDS:
        read_number(text, start)
    each = (time.process_time() - began) / ROUNDS / len(numbers)
    print(f"one number: {1e6 * each:.0f} µs ({len(numbers)} numbers)")
    seconds_to_normalize("Am 2 mere.")
    for piece in ("1234567890", "1.", "12 ", "1-", "A1", "1x", "I"):
        short, long = (seconds_to_normalize(piece * (size // len(piece))) for size in (2_000, 20_000))
        print(f"{piece!r} repeated: ten times as much takes {long / short:.1f} times as long")


if __name__ == "__main__":
    main()
