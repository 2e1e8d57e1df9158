"""chrF of the installed translation models, on the product's own output.

python benchmarks/translation.py --data DIR [--to en] [--every N]
"""

import argparse
import lzma
import statistics
import time
from pathlib import Path

from sacrebleu import corpus_chrf

from crainic._core.folding import compose
from crainicd._translation.passages import translated_line
from crainicd._translation.translator import Translator


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--to", choices=("ro", "en"), default="ro")
    parser.add_argument("--sets", nargs="+", default=["ntrex", "tatoeba"], help="wmt16 is for development")
    parser.add_argument("--every", type=int, default=1, help="take one sentence in so many")
    args = parser.parse_args()
    translator = Translator(args.to)
    refused: list[bool] = []
    seconds: list[float] = []

    def translate(sentence: str, _: object) -> str | None:
        started = time.perf_counter()
        result = translator.translate(sentence)
        seconds.append(time.perf_counter() - started)
        refused.append(result is None)
        return result

    for name in args.sets:
        with lzma.open(args.data / f"english/{name}-eng-ron.tsv.xz", "rt", encoding="utf-8") as file:
            rows = [line.rstrip("\n").split("\t")[:2] for line in file][:: args.every]
        sources, references = zip(*(row if args.to == "ro" else row[::-1] for row in rows), strict=True)
        score = corpus_chrf(
            [translated_line(each, args.to, translate) for each in sources], [list(map(compose, references))]
        )
        print(
            f"{name}: chrF {score.score:.1f} on {len(rows)} lines; {100 * statistics.mean(refused):.1f}% of "
            f"sentences left as written; median {statistics.median(seconds):.2f} s a sentence"
        )
        refused.clear()
        seconds.clear()


if __name__ == "__main__":
    main()
