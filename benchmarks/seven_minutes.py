"""The text that CPU is measured on: no sentence comes twice."""

from pathlib import Path

_WORDS = 1100


def seven_minutes() -> str:
    folder = Path(__file__).parent / "sentences"
    names = "test", "development", "fifteen_words", "questions"
    lines = [line for name in names for line in (folder / f"{name}.txt").read_text("utf-8").splitlines(True)]
    text = ""
    for line in dict.fromkeys(lines):
        text += line * (len(text.split()) < _WORDS)
    return text
