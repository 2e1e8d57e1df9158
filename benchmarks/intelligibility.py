"""Word error of Whisper on crainic's speech, and on eSpeak NG's. Needs the `teacher` extra.

Case, punctuation, hyphens and diacritics are ignored, because the recognizer is careless with them even on
natural speech. So this measures whether words can be made out: not accent, stress or pleasantness.
"""

import argparse
import io
import re
import subprocess
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
import soxr
from faster_whisper import WhisperModel
from rapidfuzz.distance import Levenshtein

from crainic import SpeechOptions, Synthesizer
from crainic._diagnostics.trace import trace_speech
from crainic.training._voice.recognizer import RATE, load_whisper
from crainic.training._voice.shards import Samples

_BATCH_SECONDS = 22
_GAP = np.zeros(int(0.6 * RATE), np.float32)


def words(text: str) -> list[str]:
    bare = unicodedata.normalize("NFD", text.lower().replace("-", ""))
    return re.findall(r"[a-z0-9]+", re.sub(r"[\u0300-\u036f]", "", bare))


def prepared(samples: Samples, rate: int) -> Samples:
    """At 16 kHz and one level, without the silence at its ends."""
    samples = soxr.resample(samples, rate, RATE)
    samples *= 0.8 / max(float(np.abs(samples).max()), 1e-6)
    loud = np.flatnonzero(np.abs(samples) > 0.01)
    return samples[max(loud[0] - 400, 0) : loud[-1] + 400] if loud.size else samples


def spoken(synthesizer: Synthesizer, lines: Sequence[str], **options: Any) -> list[Samples]:
    traces = (trace_speech(synthesizer, line, SpeechOptions(**options)) for line in lines)
    return [prepared(trace.samples, synthesizer.sample_rate) for trace in traces]


def batches(
    lines: Sequence[str], clips: Sequence[Samples], seconds: float = _BATCH_SECONDS
) -> Iterator[tuple[str, Samples]]:
    texts: list[str] = []
    audio = [_GAP]
    for line, clip in zip(lines, clips, strict=True):
        if texts and sum(map(len, audio)) + len(clip) > seconds * RATE:
            yield " ".join(texts), np.concatenate(audio)
            texts, audio = [], [_GAP]
        texts.append(line)
        audio += [clip, _GAP]
    yield " ".join(texts), np.concatenate(audio)


def score(
    model: WhisperModel,
    lines: Sequence[str],
    clips: Sequence[Samples],
    show: bool,
    seconds: float,
    language: str = "ro",
) -> str:
    vocabulary = model.hf_tokenizer.get_vocab()
    digits = [at for token, at in vocabulary.items() if re.search(r"[0-9%]", token) and "<|" not in token]
    errors, sizes = np.zeros(2), np.zeros(2)
    for text, audio in batches(lines, clips, seconds):
        segments, _ = model.transcribe(
            audio,
            language=language,
            beam_size=1,
            temperature=0,
            without_timestamps=True,
            condition_on_previous_text=False,
            suppress_tokens=[-1, *digits],
        )
        heard = " ".join(segment.text for segment in segments)
        if show:
            print(f"said:  {text}\nheard:{heard}\n")
        said, got = words(text), words(heard)
        pairs = (said, got), ("".join(said), "".join(got))
        # A recognizer stuck in a loop costs no more than one that heard nothing.
        errors += [min(Levenshtein.distance(right, found), len(right)) for right, found in pairs]
        sizes += [len(right) for right, _ in pairs]
    of_words, of_letters = 100 * errors / sizes
    speed = sizes[0] / (sum(map(len, clips)) / RATE / 60)
    pace = f"{sizes[0]:.0f} words at {speed:.0f} a minute"
    return f"word error {of_words:.1f}%, letter error {of_letters:.1f}%, {pace}"


def espeak(line: str, rate: float, language: str = "ro") -> Samples:
    command = ["espeak-ng", "-v", language, "-s", f"{rate:.0f}", "--stdout", "--stdin"]
    wav = subprocess.run(command, input=line.encode(), capture_output=True, check=True).stdout
    return prepared(*soundfile.read(io.BytesIO(wav), dtype="float32"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "sentences", type=Path, nargs="?", default=Path(__file__).parent / "sentences/test.txt"
    )
    parser.add_argument(
        "--rate", type=float, nargs="*", default=[SpeechOptions().rate, 300, 450], metavar="WPM"
    )
    parser.add_argument(
        "--espeak", type=float, nargs="*", default=[], metavar="WPM", help="score the peer too"
    )
    parser.add_argument("--voice")
    parser.add_argument("--whisper", default="small", help="the recognizer's size; base is the second judge")
    parser.add_argument(
        "--batch", type=float, default=_BATCH_SECONDS, metavar="SECONDS", help="how much it hears at once"
    )
    parser.add_argument("--show", action="store_true", help="print what was heard")
    args = parser.parse_args()

    lines = args.sentences.read_text(encoding="utf-8").splitlines()
    model, synthesizer = load_whisper(size=args.whisper), Synthesizer(args.voice)
    for rate in args.rate:
        clips = spoken(synthesizer, lines, rate=rate)
        print(f"crainic --rate {rate:.0f}:", score(model, lines, clips, args.show, args.batch), flush=True)
    for rate in args.espeak:
        clips = [espeak(line, rate) for line in lines]
        print(f"espeak-ng -s {rate:.0f}:", score(model, lines, clips, args.show, args.batch), flush=True)


if __name__ == "__main__":
    main()
