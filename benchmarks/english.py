"""English speech beside eSpeak NG and Piper: python benchmarks/english.py --data DIR

Needs what `naturalness.py` needs, and `pip install piper-tts`.
Of the Harvard sentences it takes the first 50.
"""

import argparse
import lzma
import statistics
import time
from pathlib import Path

import numpy as np
from huggingface_hub import hf_hub_download
from intelligibility import espeak, prepared, score, spoken
from naturalness import distill_mos, dns_mos, summary
from piper import PiperVoice
from voice_speed import PIPER_MODEL

from crainic import SpeechOptions, Synthesizer
from crainic.training._voice.recognizer import load_whisper
from crainic.training._voice.shards import Samples

_SENTENCES = Path(__file__).parent / "sentences"
_HARVARD, _BATCH_SECONDS = 50, 22


def first_sound(english: list[str]) -> None:
    synthesizer = Synthesizer()
    synthesizer.warm_up()

    def milliseconds(text: str) -> float:
        started = time.perf_counter()
        next(chunk for chunk in synthesizer.stream(text) if chunk.pcm)
        return 1000 * (time.perf_counter() - started)

    romanian = (_SENTENCES / "test.txt").read_text("utf-8").splitlines()
    times = [(milliseconds(one), milliseconds(other)) for one, other in zip(english, romanian, strict=True)]
    ours, home = map(statistics.median, zip(*times, strict=True))
    print(f"first sound: English {ours:.1f} ms, Romanian {home:.1f} ms, ratio {ours / home:.2f}")


def piper(lines: list[str]) -> list[Samples]:
    model, _ = (hf_hub_download("rhasspy/piper-voices", PIPER_MODEL + end) for end in ("", ".json"))
    voice = PiperVoice.load(model)
    sounds = (np.concatenate([each.audio_float_array for each in voice.synthesize(line)]) for line in lines)
    return [prepared(sound, voice.config.sample_rate) for sound in sounds]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="without it, only the first sound is measured")
    parser.add_argument("--show", action="store_true", help="print what was heard")
    args = parser.parse_args()
    messages = (_SENTENCES / "en/messages.txt").read_text("utf-8").splitlines()
    first_sound(messages)
    if not args.data:
        return
    harvard = lzma.decompress((args.data / "english/harvard.txt.xz").read_bytes()).decode().splitlines()
    speakers = {
        "standard": lambda lines: spoken(Synthesizer(), lines),
        "compact-female": lambda lines: spoken(Synthesizer("compact-female"), lines),
        "eSpeak NG": lambda lines: [espeak(line, SpeechOptions().rate, "en-us") for line in lines],
        "Piper": piper,
    }
    model = load_whisper(1)
    for kind, lines, names in (
        ("messages", messages, ("standard", "compact-female")),
        ("Harvard", harvard[:_HARVARD], ("standard", "eSpeak NG", "Piper")),
    ):
        for name in names:
            clips = speakers[name](lines)
            errors = score(model, lines, clips, args.show, _BATCH_SECONDS, "en")
            opinions = f"Distill-MOS {summary(distill_mos(clips))}, DNSMOS {summary(dns_mos(clips))}"
            print(f"{kind}, {name}: {errors}; {opinions}", flush=True)


if __name__ == "__main__":
    main()
