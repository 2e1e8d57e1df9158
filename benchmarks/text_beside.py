"""The time to read an SMS, beside another commit's: python benchmarks/text_beside.py COMMIT"""

import statistics
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from commits import ROOT, importing_from, unpack

_RUNS = 7
_CHILD = """
import statistics, crainic, text
crainic.normalize(text.FIRST_MESSAGE)
print(statistics.median(text.milliseconds(crainic.normalize, each) for each in text.messages()))
"""


def milliseconds(tree: Path) -> float:
    command = [sys.executable, "-c", _CHILD]
    return float(subprocess.check_output(command, env=importing_from(tree), cwd=ROOT / "benchmarks"))


def main(commit: str) -> None:
    with TemporaryDirectory() as folder:
        unpack(commit, Path(folder))
        runs = [(milliseconds(ROOT), milliseconds(Path(folder))) for _ in range(_RUNS)]
    ours, theirs = map(statistics.median, zip(*runs, strict=True))
    print(f"a new SMS: {ours:.2f} ms, and {theirs:.2f} ms at {commit}: {ours / theirs:.2f}×")


if __name__ == "__main__":
    main(*sys.argv[1:])
