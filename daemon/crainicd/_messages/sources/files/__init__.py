"""Messages that other programs keep in files: Maildir, mbox and SMS spools."""

from crainicd._config import FileSourceConfig
from crainicd._messages.sources.files.discovery import discover, problem
from crainicd._messages.sources.source import Memory, Source

__all__ = ["discover", "open_source", "problem"]


def open_source(config: FileSourceConfig, memory: Memory) -> Source:
    # `crainic read` uses this package too, and needs neither asyncio nor the watchers.
    from crainicd._messages.sources.files.monitor import FileSource

    return FileSource(config, memory)
