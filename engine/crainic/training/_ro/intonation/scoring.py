"""The figures for breaks."""

from collections.abc import Sequence

import numpy as np

from crainic.training._common.figures import Figure


def score(
    name: str, paused: Sequence[bool], placed: Sequence[bool], notes: Sequence[str] = ("", "")
) -> list[Figure]:
    """Accuracy, F1, and κ as the paper has it: the gain in accuracy over never breaking."""
    truth, guess = np.array(paused), np.array(placed)
    accuracy, unbroken, hits = (
        float((truth == guess).mean()),
        1 - float(truth.mean()),
        int((truth & guess).sum()),
    )
    counts = f"{hits} of {truth.sum()} pauses found with {guess.sum()} breaks, in {len(truth)} gaps"
    return [
        Figure(f"{name}: accuracy", 100 * accuracy, note=notes[0]),
        Figure(f"{name}: F1", 200 * hits / int(truth.sum() + guess.sum()), note=counts),
        Figure(f"{name}: κ", (accuracy - unbroken) / (1 - unbroken), "", notes[1]),
    ]
