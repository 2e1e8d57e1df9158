"""File events, passed from watchdog's threads to the event loop. They are hints: a scan has the last word."""

import logging
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from watchdog import events
from watchdog.observers.inotify import InotifyObserver

from crainicd._messages.sources.files.reader import Change

# All but opening and reading, which the daemon's own work would set off.
_EVENTS: list[type[events.FileSystemEvent]] = [
    events.FileCreatedEvent,
    events.FileModifiedEvent,
    events.FileAttribEvent,
    events.FileClosedEvent,
    events.FileMovedEvent,
    events.FileDeletedEvent,
    events.DirCreatedEvent,
    events.DirAttribEvent,
    events.DirMovedEvent,
    events.DirDeletedEvent,
    events.EventsLostEvent,
]
_CHANGES = {"modified": Change.WRITING, "closed": Change.FINISHED}

log = logging.getLogger(__name__)


class Watch(events.FileSystemEventHandler):
    """Watches a path that need not exist. The callbacks come on another thread.

    `changed` is told of one file. `upset` is told that folders changed or events were lost.
    """

    def __init__(
        self, path: Path, recursive: bool, changed: Callable[[str, Change], None], upset: Callable[[], None]
    ) -> None:
        self._path, self._changed, self._upset = str(path), changed, upset
        self._observer = InotifyObserver()
        self._observer.start()
        self._is_whole = True
        self.stale = False
        """The path, or a folder above it, was created, removed or replaced."""
        # Nothing tells a folder's own watch that it was renamed, or that another took its place.
        above = next((parent for parent in path.parents if parent.is_dir()), path)
        if path.is_dir():
            self._schedule(path, recursive, needed=True)
        self._schedule(above, False, needed=not path.is_dir())

    @property
    def working(self) -> bool:
        threads = (self._observer, *self._observer.emitters.copy())
        return self._is_whole and all(thread.is_alive() for thread in threads)

    def _schedule(self, folder: Path, recursive: bool, needed: bool) -> None:
        try:
            self._observer.schedule(self, str(folder), recursive=recursive, event_filter=_EVENTS)
        except OSError as error:
            log.debug("cannot watch %s: %s", folder, error.strerror)
            self._is_whole = self._is_whole and not needed

    def close(self) -> None:
        with suppress(OSError):
            self._observer.stop()
        self._observer.join()

    def on_events_lost(self, event: events.FileSystemEvent) -> None:
        self._upset()

    def on_any_event(self, event: events.FileSystemEvent) -> None:
        change = _CHANGES.get(event.event_type, Change.TOUCHED)
        for name, what in ((event.src_path, change), (event.dest_path, Change.FINISHED)):
            if not (path := os.fsdecode(name)):
                continue
            at_or_above = f"{self._path}/".startswith(f"{path}/")
            if event.is_directory and at_or_above:
                self.stale = True
            if at_or_above or path.startswith(f"{self._path}/"):
                if event.is_directory:
                    self._upset()
                else:
                    self._changed(path, what)
