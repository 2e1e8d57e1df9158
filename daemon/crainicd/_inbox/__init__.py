"""Mail and SMS: found once, recorded, and read aloud until they are heard.

1. A `Feed` watches each source and records what it finds in the `Ledger`, before anything is said.
2. The `Backlog` orders what waits, and turns a burst into a count.
3. The `Inbox` takes one message at a time: the feed fetches its bytes, and the `Scribe`, a child process,
   parses them into a `Script`.
4. When the script has been heard to its end, the ledger marks the message. Only then does the next begin.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from crainicd._inbox.inbox import Inbox
    from crainicd._inbox.single_file import script_of_file
    from crainicd._inbox.sources.discovery import discover_sources, source_problem

__all__ = ["Inbox", "discover_sources", "script_of_file", "source_problem"]

# The daemon never loads the parsers, and neither `crainic read` nor the scribe loads the watchers.
_LAZY = {
    "Inbox": "inbox",
    "script_of_file": "single_file",
    "discover_sources": "sources.discovery",
    "source_problem": "sources.discovery",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LAZY[name]}"), name)
