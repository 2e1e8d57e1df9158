"""The phones of a language, by their manner."""

from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True, eq=False, kw_only=True)
class PhoneSet:
    """Phones are in IPA. A built voice stores their numbers, so their order must never change."""

    vowels: tuple[str, ...]
    glides: tuple[str, ...]
    stops: tuple[str, ...]
    affricates: tuple[str, ...]
    fricatives: tuple[str, ...]
    sonorants: tuple[str, ...]
    by_likeness: tuple[str, ...]
    """All of them, in an order that puts like sounds side by side."""
    whispered: tuple[str, ...] = ()
    """The glides that have no voice, and must stay too short to be heard as a syllable."""

    @cached_property
    def phones(self) -> tuple[str, ...]:
        return self.vowels + self.glides + self.stops + self.affricates + self.fricatives + self.sonorants

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {phone: number for number, phone in enumerate(self.phones)}

    @cached_property
    def silence(self) -> int:
        """The number that stands for a pause."""
        return len(self.phones)

    @cached_property
    def count(self) -> int:
        """With silence."""
        return self.silence + 1
