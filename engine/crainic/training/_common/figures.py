"""The figures that an evaluation prints."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Figure:
    """One measured value; `note` holds the sample size or the published figure."""

    name: str
    value: float
    unit: str = "%"
    note: str = ""

    def __str__(self) -> str:
        value = f"{self.value:.2f} {self.unit}".rstrip()
        return f"{self.name}: {value} ({self.note})" if self.note else f"{self.name}: {value}"


def share(name: str, outcomes: Iterable[bool], note: str = "", *, unit: str = "words") -> Figure:
    """The percentage that is true, with the sample's size."""
    results = list(outcomes)
    notes = filter(None, (f"{len(results)} {unit}", note))
    return Figure(name, 100 * sum(results) / max(len(results), 1), note="; ".join(notes))
