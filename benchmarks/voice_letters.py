"""Whether an echoed letter is told from the letters that sound most like it. Needs the `teacher` extra.

Whisper hears "Litera" and then the echo, and rates each name of the letter's group. It would rather hear the
word "de" than the name "țe" whatever is said, so a name's rating counts from its mean over all the echoes.
"""

import argparse

import numpy as np

from crainic import SpeechOptions, Synthesizer, normalize
from crainic._diagnostics.trace import trace_speech
from crainic.training._voice.recognizer import Recognizer

_GROUPS = "șțgcjtd", "ăaeo"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--voice")
    parser.add_argument("--whisper", default="small", help="the recognizer's size; base is the second judge")
    parser.add_argument("--rate", type=float, default=SpeechOptions().rate)
    args = parser.parse_args()
    synthesizer, recognizer = Synthesizer(args.voice), Recognizer(size=args.whisper)
    carrier = np.pad(trace_speech(synthesizer, "Litera:", SpeechOptions()).samples, (0, 3000))
    for letters in _GROUPS:
        texts = [f"Litera {normalize(letter)}" for letter in letters]
        echoes = (
            trace_speech(synthesizer, letter, SpeechOptions(rate=args.rate)).samples for letter in letters
        )
        surprises = np.array([recognizer.compare(texts, np.concatenate([carrier, echo])) for echo in echoes])
        chances = np.exp(surprises.min(axis=1, keepdims=True) - surprises)
        ratings = np.log(chances / chances.sum(axis=1, keepdims=True) + 1e-30)
        heard = (ratings - ratings.mean(axis=0)).argmax(axis=1)
        print(", ".join(f"{letter} as {letters[at]}" for letter, at in zip(letters, heard, strict=True)))


if __name__ == "__main__":
    main()
