"""What a user reads, in the language of their locale. The catalogues are in `locale/`."""

import gettext
import os
from functools import cache

DOMAIN = "crainic"
FOLDER = f"{os.path.dirname(__file__)}/locale"  # noqa: PTH120 (pathlib would slow every hotkey)


@cache
def _catalogue() -> gettext.NullTranslations:
    return gettext.translation(DOMAIN, FOLDER, fallback=True)


def tr(message: str, /, **fields: object) -> str:
    """The message, translated, with its `{fields}` filled in."""
    translated = _catalogue().gettext(message)
    return translated.format(**fields) if fields else translated


def later(message: str) -> str:
    """Marks a message for the catalogue. `tr` is called where it is shown."""
    return message
