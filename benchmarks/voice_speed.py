"""The voice's speed beside eSpeak NG and, with `--piper`, a Piper medium voice (`pip install piper-tts`)."""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
import time
import wave
from collections.abc import Callable, Sequence
from pathlib import Path

from seven_minutes import seven_minutes

from crainic import Synthesizer

_RUNS = 7
PIPER_MODEL = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
_LOADING = """
import sys, time
started = time.perf_counter()
import crainic
synthesizer = crainic.Synthesizer()
print(time.perf_counter() - started)
def private():
    return next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("RssAnon"))
print(max(private() for _ in synthesizer.stream(sys.stdin.read())) / 1024)
"""


def _cpu_for_a_second(command: Sequence[str | Path], text: str, output: Path) -> tuple[float, float]:
    """CPU seconds for each second of speech, start-up included, and the speech's length."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    subprocess.run([*command, output], input=text.encode(), check=True, capture_output=True)
    with wave.open(str(output)) as wav:
        seconds = wav.getnframes() / wav.getframerate()
    return (used() - before) / seconds, seconds


def _milliseconds(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - started)


def _throughput(text: str, output: Path, piper: bool) -> None:
    commands: dict[str, list[str | Path]] = {
        "espeak-ng": ["espeak-ng", "-v", "ro", "--stdin", "-w"],
        "standard": [sys.executable, "-m", "crainicd._cli", "say", "-", "-o"],
        "compact": [sys.executable, "-m", "crainicd._cli", "say", "-", "--voice", "compact", "-o"],
    }
    runs = [
        {name: _cpu_for_a_second(line, text, output) for name, line in commands.items()} for _ in range(_RUNS)
    ]
    costs = {name: sorted(run[name] for run in runs)[_RUNS // 2] for name in commands}
    if piper:
        from huggingface_hub import hf_hub_download

        model, _ = (hf_hub_download("rhasspy/piper-voices", PIPER_MODEL + end) for end in ("", ".json"))
        costs["piper"] = _cpu_for_a_second([sys.executable, "-m", "piper", "-m", model, "-f"], text, output)
    for name, (cost, seconds) in costs.items():
        ratio = cost / costs["espeak-ng"][0]
        print(
            f"{name}: {seconds / 60:.1f} minutes at {1 / cost:.0f}× real time, {ratio:.2f}× eSpeak NG's CPU"
        )


def _first_chunk(words: list[str], output: Path) -> None:
    """Each sentence is new to the synthesizer."""
    synthesizer = Synthesizer()
    synthesizer.warm_up()
    ours, theirs = [], []
    for at in range(0, 15 * 40, 15):
        sentence = " ".join(word.strip(",.?!").lower() for word in words[at : at + 15]).capitalize() + "."
        command: list[str | Path] = ["espeak-ng", "-v", "ro", "-w", output, sentence]
        ours.append(_milliseconds(lambda: next(synthesizer.stream(sentence))))  # noqa: B023
        theirs.append(_milliseconds(lambda: subprocess.run(command, check=True)))  # noqa: B023
    first, peer = statistics.median(ours), statistics.median(theirs)
    print(f"first chunk of 15 words: {first:.1f} ms (worst {max(ours):.1f}), {first / peer:.2f}× espeak-ng")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--piper", action="store_true")
    args = parser.parse_args()
    text = seven_minutes()
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "speech.wav"
        _first_chunk(text.split(), output)
        _throughput(text, output, args.piper)
    report = subprocess.run(
        [sys.executable, "-c", _LOADING], input=text, text=True, capture_output=True, check=True
    )
    seconds, megabytes = map(float, report.stdout.split())
    print(
        f"imports and loading the voice: {seconds:.2f} s\nprivate memory while speaking: {megabytes:.0f} MB"
    )


if __name__ == "__main__":
    main()
