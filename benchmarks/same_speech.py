"""Whether the tree speaks exactly as another commit does: python benchmarks/same_speech.py COMMIT

Both say the same texts through the public interface, and their words, events and sound are compared.
It is the check for a change that is meant to leave the speech alone.
"""

import argparse
import hashlib
import json
import random
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from commits import ROOT, importing_from, unpack

DICTIONARY = "eMAG = i mag\nPop = pop, domnul\nkm = chilometri\nSMS = s m s\n"
AWKWARD = (
    *("a", "Ă", " ", "?", "😀", "👨‍👩‍👧", "ж", "shift_a", "Page_Up", "kp-+", "", "\x00\x07", "İSTANBUL 2 km"),
    "Привет, ce faci? Καλημέρα 你好 ١٢٣",
    "Scrie la ana.pop@exemplu.ro sau vezi https://www.exemplu.ro/a/b?c=1 ori ~/acte/fisa_2.pdf",
    "This is a test. I am at home, pe site-ul de job-uri de la OneDrive.",
    "SMS-ul de la eMAG pt. dl. Pop: in 1 ora, 5 km :) <3 ======== daaaa, m am dus akolo",
    "Cópii sau copíi? şţ Ş È™i 10² m² ½ №5 25ºC",
    "factura a fost emisa si " * 30,
    "Unde ești, Ana? Vii azi sau mâine? Mere, pere, prune și nuci: atât…",
)
MARKUP = (
    '<speak><mark name="a"/>{}<break time="300ms"/><mark name="b"/></speak>',
    '<speak><prosody rate="fast" pitch="+3st" volume="soft">{}</prosody> <emphasis>gata</emphasis></speak>',
    '<speak><s>{}</s><say-as interpret-as="characters">Ab1</say-as> <sub alias="etc">x</sub></speak>',
    '<speak><say-as interpret-as="date" format="dmy">1.2.2026</say-as> {} &amp; <broken',
)
OPTIONS: tuple[dict[str, Any], ...] = (
    *[{}] * 4,
    {"rate": 420, "pitch": 1.3},
    {"rate": 90, "volume": 1.8},
    {"punctuation": "all"},
    {"punctuation": "some", "diacritics": "never"},
    {"punctuation": "most", "diacritics": "always"},
    {"spell": True, "capitals": "spell", "rate": 600},
    {"key": True, "capitals": "pitch"},
)


def cases(count: int) -> Iterator[tuple[str, dict[str, Any]]]:
    """The awkward texts under all options, then test messages and sentences, some of them as SSML."""
    yield from ((text, options) for text in AWKWARD for options in OPTIONS[3:])
    tables = sorted((ROOT / "tests").rglob("messages*.tsv"))
    rows = [row.split("\t") for path in tables for row in path.read_text("utf-8").splitlines()]
    texts = [row[1] for row in rows if len(row) > 1]
    for path in sorted((ROOT / "benchmarks" / "sentences").glob("*.txt")):
        texts += path.read_text("utf-8").splitlines()
    chance = random.Random(0)
    for text in chance.sample(texts, min(count, len(texts))):
        is_marked, options = chance.random() < 0.2, chance.choice(OPTIONS)
        yield (chance.choice(MARKUP).format(text), options | {"ssml": True}) if is_marked else (text, options)


def speak_cases() -> None:
    """The child: a case on each line of input, and what became of it on each line of output."""
    import crainic

    plain, with_dictionary = crainic.Synthesizer(), crainic.Synthesizer(dictionary="dictionary.txt")
    for number, line in enumerate(sys.stdin):
        text, options = json.loads(line)
        synthesizer = plain if number % 3 else with_dictionary
        chunks = list(synthesizer.stream(text, crainic.SpeechOptions(**options)))
        result = {
            "restored": crainic.restore_diacritics(text, case=number % 2 == 0),
            "words": crainic.normalize(text),
            "analysis": crainic.analyze(text),
            "events": [(len(chunk.pcm), chunk.sample_rate, repr(chunk.events)) for chunk in chunks],
            "sound": hashlib.sha256(b"".join(chunk.pcm for chunk in chunks)).hexdigest(),
        }
        print(json.dumps(result))


def results(tree: Path, asked: list[Any], folder: Path) -> list[dict[str, Any]]:
    env = importing_from(tree) | {"XDG_CONFIG_HOME": str(folder)}
    lines = "".join(f"{json.dumps(case)}\n" for case in asked)
    command = [sys.executable, Path(__file__).resolve(), "--child"]
    printed = subprocess.check_output(command, input=lines, env=env, cwd=folder, text=True)
    return [json.loads(line) for line in printed.splitlines()]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("--texts", type=int, default=400, help="beside the awkward ones")
    args = parser.parse_args()
    asked = list(cases(args.texts))
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "dictionary.txt").write_text(DICTIONARY, "utf-8")
        unpack(args.commit, folder)
        compared = zip(asked, results(folder, asked, folder), results(ROOT, asked, folder), strict=True)
    different = [
        (case, [key for key in old if old[key] != new[key]]) for case, old, new in compared if old != new
    ]
    for case, keys in different:
        print(f"{', '.join(keys)} differ for {case}")
    print(f"{len(asked) - len(different)} of {len(asked)} cases are the same as at {args.commit}")
    return int(bool(different))


if __name__ == "__main__":
    sys.exit(speak_cases() if sys.argv[1:] == ["--child"] else main())
