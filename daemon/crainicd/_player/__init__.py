"""Sound output. `play` and `device_fault` serve commands that run without the daemon."""

import queue
import threading
from collections.abc import Iterable

from crainic import AudioChunk
from crainic._core.audio import SAMPLE_RATE
from crainicd._config import AudioConfig
from crainicd._player.outputs import Device, OutputError
from crainicd._player.player import STALLED, Player
from crainicd._player.track import Event, Track


def play(chunks: Iterable[AudioChunk], config: AudioConfig) -> None:
    """Return when the last chunk has been heard. Raises `OutputError` if it cannot be."""
    audience, track = _Waiter(), Track()
    player = Player(audience, config)
    Device(config.device).prepare()
    threading.Thread(target=track.fill, args=(chunks,), name="synthesis", daemon=True).start()
    player.start()
    player.play(track)
    try:
        failure = audience.wait(player)
    finally:
        track.close()
        player.close()
    if failure:
        raise OutputError(failure)
    if track.error:
        raise track.error


def device_fault(config: AudioConfig) -> str | None:
    """Why the device cannot be opened, with the remedy."""
    device = Device(config.device)
    try:
        device.open(SAMPLE_RATE, config.buffer_ms / 1000)
    except OutputError as error:
        return str(error)
    finally:
        device.close()
    return None


class _Waiter:
    def __init__(self) -> None:
        self._failures: queue.SimpleQueue[str | None] = queue.SimpleQueue()

    def wait(self, player: Player) -> str | None:
        while not player.is_stalled():
            try:
                return self._failures.get(timeout=0.5)
            except queue.Empty:
                continue
        return STALLED

    def heard(self, track: Track, sounding: bool, events: list[Event]) -> None:
        pass

    def ended(self, track: Track) -> None:
        self._failures.put(None)

    def failed(self, track: Track | None, reason: str) -> None:
        self._failures.put(reason)

    def works(self) -> None:
        pass
