"""The user's own dictionary."""

from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_config_path


def default_path() -> Path:
    return user_config_path("crainic") / "dictionary.txt"


@dataclass(frozen=True, slots=True)
class UserDictionary:
    problems: tuple[str, ...] = ()

    @classmethod
    def load(cls, path: Path) -> "UserDictionary":
        return cls()
