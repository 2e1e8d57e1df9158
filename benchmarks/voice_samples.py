"""Make `docs/samples/` again. Needs the `plot` extra."""

from pathlib import Path

import soundfile

from crainic import SpeechOptions, Synthesizer
from crainic._diagnostics.plot import plot_speech
from crainic._diagnostics.trace import trace_speech
from crainic.synthesis._catalogue import SHIPPED_VOICES

_SMS = "Buna, ajung maine la ora 14:30 in Gara de Nord. Te rog sa ma astepti pe peronul 3."
_QUESTIONS = "Ana vine mâine. Ana vine mâine? Când vine Ana?"
_SAMPLES = {
    "sms": (_SMS, SpeechOptions()),
    "sms-fast": (_SMS, SpeechOptions(rate=450)),
    "code": ("Codul de verificare este 482913.", SpeechOptions()),
    "questions": (_QUESTIONS, SpeechOptions()),
}


def main() -> None:
    for voice in SHIPPED_VOICES:
        synthesizer, folder = Synthesizer(voice), Path(__file__).parents[1] / "docs/samples" / voice
        folder.mkdir(parents=True, exist_ok=True)
        for name, (text, options) in _SAMPLES.items():
            samples = trace_speech(synthesizer, text, options).samples
            soundfile.write(folder / f"{name}.ogg", samples, synthesizer.sample_rate)
        plot_speech(synthesizer, _QUESTIONS, SpeechOptions(), folder / "questions.png")


if __name__ == "__main__":
    main()
