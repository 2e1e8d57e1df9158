"""What the daemon sees of the inbox. Every method is called on the event loop, and none blocks it."""

import asyncio
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from crainicd._config import Config, SourceConfig
from crainicd._inbox import history
from crainicd._inbox.reader import MAX_ANNOUNCED, Reader
from crainicd._inbox.sources.feed import wait_for
from crainicd._speech import Speaker

_LOCK_ANSWER_SECONDS = 2.0


class Inbox:
    def __init__(self, speaker: Speaker, config: Config, watch: Sequence[Path] = ()) -> None:
        self._config = config
        self._watch = [SourceConfig(path.absolute()) for path in watch]
        self._reader = Reader(speaker, config.messages)
        self._reloaded = asyncio.Event()
        self._tasks: list[asyncio.Task[None]] = []
        self._follows_lock = False

    async def start(self) -> None:
        self._tasks += [asyncio.create_task(self._follow_config()), asyncio.create_task(self._reader.run())]

    async def close(self) -> None:
        """What is being said stays unheard, for the next run."""
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        await self._reader.post.close()

    def stop(self) -> None:
        """Fall silent. The unheard messages wait for `next` or `resume`."""
        self._reader.stop()

    def resume(self) -> bool:
        """Read on in a long or stopped message. False if there is nothing to go on with."""
        return self._reader.resume()

    def repeat(self) -> None:
        self._reader.repeat()

    def next(self) -> None:
        """Dismisses the message that is being read."""
        self._reader.next()

    def previous(self) -> None:
        self._reader.previous()

    def reload(self, config: Config) -> None:
        self._config = config
        self._reloaded.set()

    def status(self) -> dict[str, Any]:
        return self._reader.status() | self._reader.post.status()

    async def _follow_config(self) -> None:
        post = self._reader.post
        while True:
            settings = self._config.messages
            # A path that is both watched and configured keeps its configured privacy.
            sources = list(
                {source.identity: source for source in (*self._watch, *self._config.sources)}.values()
            )
            added = [source for source in sources if source.identity not in post.feeds]
            if sources and settings.hold_when_locked and not self._follows_lock:
                await self._follow_lock()
            left = await asyncio.gather(
                post.load(added, "unheard"),
                post.load(added, "announced", MAX_ANNOUNCED),
                post.load(added, "heard", history.LENGTH),
            )
            await post.follow(sources, settings)
            self._reader.restore(*left)
            self._reader.configure(settings)
            await wait_for(self._reloaded, None)

    async def _follow_lock(self) -> None:
        """Returns when the screen's state is known: nothing may be read before that."""
        from crainicd._bus.screen_lock import follow_screen_lock

        known = asyncio.Event()

        def on_lock(locked: bool) -> None:
            self._reader.set_locked(locked)
            known.set()

        self._follows_lock = True
        self._tasks.append(asyncio.create_task(follow_screen_lock(on_lock)))
        await wait_for(known, _LOCK_ANSWER_SECONDS)
