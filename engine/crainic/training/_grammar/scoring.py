"""Figures from lists of right and wrong answers."""

from collections.abc import Sequence

from crainic.training._report import Figure


def share(name: str, right: Sequence[bool], note: str = "") -> Figure:
    """The percentage that is right, with the sample's size."""
    return Figure(
        name, 100 * sum(right) / max(len(right), 1), note="; ".join(filter(None, (f"of {len(right)}", note)))
    )
