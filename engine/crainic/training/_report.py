"""The figures that an evaluation prints."""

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
