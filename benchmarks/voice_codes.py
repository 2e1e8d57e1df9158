"""How many digits of one-time codes Whisper writes down right, for crainic and for eSpeak NG.

No language model can guess a random digit. Both voices get the same words. The recognizer may write figures,
in which it can lose count of a repeated digit; denied them, it derails. Needs the `teacher` extra.
"""

import argparse
import random
import re
from collections.abc import Sequence

from faster_whisper import WhisperModel
from intelligibility import batches, espeak, spoken, words
from rapidfuzz.distance import Levenshtein

from crainic import SpeechOptions, Synthesizer, normalize
from crainic.training._voice.recognizer import load_whisper
from crainic.training._voice.shards import Samples

_CODES = 30
_DIGITS = {words(normalize(digit))[0]: digit for digit in "0123456789"}


def _digits(text: str) -> str:
    return re.sub(r"\D", "", "".join(_DIGITS.get(word, word) for word in words(text)))


def _score(model: WhisperModel, lines: Sequence[str], clips: Sequence[Samples]) -> str:
    errors = count = 0
    for text, audio in batches(lines, clips):
        segments, _ = model.transcribe(
            audio, language="ro", beam_size=1, temperature=0, without_timestamps=True
        )
        said, heard = _digits(text), _digits(" ".join(segment.text for segment in segments))
        errors += min(Levenshtein.distance(said, heard), len(said))
        count += len(said)
    return f"{errors} of {count} digits wrong"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rate", type=float, nargs="*", default=[SpeechOptions().rate, 300], metavar="WPM")
    parser.add_argument("--voice")
    parser.add_argument("--whisper", default="small", help="the recognizer's size; base is the second judge")
    parser.add_argument("--seed", type=int, default=0, help="0 is the test; use another while tuning")
    parser.add_argument("--espeak", action="store_true", help="score the peer too")
    args = parser.parse_args()
    chance = random.Random(args.seed)
    lines = [normalize(f"Codul este {chance.randrange(10**6):06}.") for _ in range(_CODES)]
    model, synthesizer = load_whisper(size=args.whisper), Synthesizer(args.voice)
    for rate in args.rate:
        clips = spoken(synthesizer, lines, rate=rate)
        print(f"crainic --rate {rate:.0f}:", _score(model, lines, clips), flush=True)
        if args.espeak:
            print(f"espeak-ng -s {rate:.0f}:", _score(model, lines, [espeak(line, rate) for line in lines]))


if __name__ == "__main__":
    main()
