"""The thread that moves a track's sound to the output, and tells how far it has been heard."""

import logging
import threading
import time
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from typing import Protocol

from crainic._core.translation import tr
from crainicd._common.health import Part
from crainicd._common.supervision import supervise_blocking
from crainicd._config import AudioConfig
from crainicd._player.outputs import Device, Output, OutputError
from crainicd._player.track import FRAME_BYTES, Event, Rewind, Track
from crainicd._player.waking import Waking

log = logging.getLogger(__name__)

STALLED = tr("the sound device takes no sound; check that it is connected, or restart the sound server")
# All in seconds.
_TICK = 0.01
_STALL = 1.5
_SLOWEST_START = 10.0
_HUNG = 60.0
_LARGEST_BUFFER = 0.8
# Silence that must follow the last syllable before a flush: the sound server holds a little of its own.
_TAIL = 0.04
# Sound servers suspend a device after five silent seconds.
_KEEP_AWAKE, _NUDGE = 4.0, 0.05
# A dead device may still swallow a buffer or two.
_PROOF_OF_LIFE = 0.5
# A sound card's clock may run this much faster than ours.
_DRIFT = 1.001


class Audience(Protocol):
    """Called on the player's thread."""

    def heard(self, track: Track, sounding: bool, events: list[Event]) -> None:
        """The sound has begun, or has reached events."""

    def ended(self, track: Track) -> None: ...

    def failed(self, track: Track | None, reason: str) -> None: ...

    def works(self) -> None:
        """The output has really played."""


@dataclass(eq=False, slots=True)
class _Order:
    track: Track
    rewind: Rewind | None


class Player:
    """Its methods return at once, whatever the device does."""

    def __init__(self, audience: Audience, config: AudioConfig) -> None:
        self.buffer_seconds = config.buffer_ms / 1000
        self.underruns = 0
        self._audience = audience
        self._config = self._next_config = config
        self._output: Output = Device(config.device)
        self._order: _Order | None = None
        self._wanted_rate = 0
        self._release = self._quit = False
        self._wake = threading.Event()
        self.part = Part("sound", vital=True)
        self._thread = threading.Thread(
            target=supervise_blocking, args=(self.part, self._run), name="player", daemon=True
        )
        self._progressed = 0.0
        self._open_rate = 0
        self._awake_at = self._release_at = 0.0
        self._waking = Waking()
        self._looked = True

    def start(self, output: Output | None = None) -> None:
        self._output = output or self._output
        self._progressed = time.monotonic() + _SLOWEST_START
        self._thread.start()

    def open_early(self, sample_rate: int) -> None:
        """Wake the device now, so that its faults show and the first speech needs no lead-in."""
        self._wanted_rate = sample_rate
        self._wake.set()

    def play(self, track: Track, rewind: Rewind | None = None) -> None:
        track.on_sound = self._wake.set
        self._progressed = max(self._progressed, time.monotonic())
        self._order = _Order(track, rewind)
        self._wake.set()

    def silence(self) -> None:
        self._order = None
        self._wake.set()

    def release(self) -> None:
        """Close the device before the next sound."""
        self._release = True
        self._wake.set()

    def configure(self, config: AudioConfig) -> None:
        """Takes effect between two utterances."""
        self._next_config = config
        self._wake.set()

    def is_stalled(self) -> bool:
        """The thread cannot tell this itself: a frozen sound server blocks it."""
        return self._order is not None and time.monotonic() - self._progressed > _STALL + self.buffer_seconds

    def close(self) -> bool:
        """False if the thread is stuck in the device."""
        self._quit = True
        self.silence()
        if self._thread.is_alive():
            self._thread.join(1.0)
        return not self._thread.is_alive()

    def _run(self) -> None:
        with suppress(OutputError), self._in_device():
            self._output.prepare()
        self._progressed = time.monotonic()
        served = None
        while True:
            self._wake.clear()
            if self._quit:
                break
            self._apply_requests()
            order = self._order
            try:
                if order is not None and order is not served:
                    served = order
                    self._serve(order)
                else:
                    self._rest()
            except Exception as error:
                reason = (
                    str(error)
                    if isinstance(error, OutputError)
                    else tr("the player failed ({error})", error=repr(error))
                )
                self._audience.failed(order.track if order else None, reason)
                self._close()
        self._close()

    def _in_device(self) -> AbstractContextManager[None]:
        """Only a restart frees a thread that is stuck in PortAudio."""
        return self.part.busy(_HUNG)

    def _apply_requests(self) -> None:
        if self._release:
            self._release = False
            self._close()
        if (config := self._next_config) != self._config:
            self._close()
            self._config, self.buffer_seconds = config, config.buffer_ms / 1000
            if self._output.is_device:
                self._output = Device(config.device)

    def _rest(self) -> None:
        if self._wanted_rate:
            rate, self._wanted_rate = self._wanted_rate, 0
            self._open(rate)
        if not self._looked and self._output.is_device:
            self._looked = True
            self._waking.look(self._config)
        if not self._open_rate:
            self._wake.wait()
        elif (left := self._release_at - time.monotonic()) <= 0:
            self._close()
            self._looked = False
        elif not self._wake.wait(min(left, _KEEP_AWAKE)) and left > _KEEP_AWAKE and self._output.is_device:
            try:
                with self._in_device():
                    self._output.write(bytes(self._output.room() * FRAME_BYTES))
                    self._wake.wait(min(_NUDGE, self.buffer_seconds / 2))
                    self._output.discard()
            except OutputError:
                self._close()

    def _serve(self, order: _Order) -> None:
        track = order.track
        if not self._await_sound(order):
            return
        if not track.length:
            self._audience.heard(track, False, track.advance(0))
            self._audience.ended(track)
            return
        was_open = bool(self._open_rate)
        start = track.rewind(order.rewind)
        try:
            self._play(order, start)
        except OutputError:
            # A stream that we held may have died unnoticed, with a sound server that is back by now.
            if not was_open or track.rewind(None) != start:
                raise
            self._close()
            self._play(order, start)
        self._release_at = time.monotonic() + self._config.idle_seconds
        try:
            with self._in_device():
                self._output.discard()
        except OutputError:
            self._close()

    def _await_sound(self, order: _Order) -> bool:
        while self._order is order and not (order.track.complete or order.track.length):
            self._progressed = time.monotonic()
            self._wake.wait(_STALL / 4)
            self._wake.clear()
        return self._order is order

    def _play(self, order: _Order, start: int) -> None:
        track, output, rate = order.track, self._output, order.track.sample_rate
        self._open(rate)
        before = time.monotonic()
        tail = round(_TAIL * rate) if output.is_device else 0
        # The next frame to write. Before `start` lies the lead-in, and after the track's end more silence.
        waits = not track.prompt or self._waking.is_slow(self._config)
        cursor = heard = start - max(0, round((self._awake_at - before) * rate)) * waits
        unheard = 0.0
        kept_up = proven = False
        while self._order is order:
            with self._in_device():
                room, now = output.room(), time.monotonic()
            elapsed, before = now - before, now
            unheard -= elapsed * rate * _DRIFT
            # After a short gap a sound server's count still shows some sound, so the clock has a say too.
            dry = elapsed > self.buffer_seconds or (unheard < 0 and room >= output.capacity - 1)
            if dry and kept_up and output.is_device:
                held = output.capacity - room
                if self._grow_buffer(rate):
                    cursor, unheard = max(heard, cursor - held), 0
                    room, before = output.room(), time.monotonic()
            # The device's count jumps ahead as a stream starts, and the clock knows nothing of a stall.
            unheard = max(unheard, output.capacity - room, 0)
            was_heard, heard = heard, max(heard, cursor - round(unheard))
            complete = track.complete
            pcm = self._next_sound(track, start, cursor, room, pad=complete and output.is_device)
            frames = len(pcm) // FRAME_BYTES
            if frames:
                with self._in_device():
                    output.write(pcm)
            cursor, unheard, kept_up = cursor + frames, unheard + frames, frames == room
            if heard > was_heard or not kept_up:
                self._progressed = now
            if heard > start and ((events := track.advance(heard)) or was_heard <= start):
                self._audience.heard(track, True, events)
            over = complete and heard >= track.length + tail
            if not proven and (proven := over or heard - start > _PROOF_OF_LIFE * rate):
                self._audience.works()
            if over:
                self._audience.heard(track, True, track.advance(heard))
                self._audience.ended(track)
                return
            self._wake.wait(min(_TICK, self.buffer_seconds / 4))
            self._wake.clear()

    @staticmethod
    def _next_sound(track: Track, start: int, cursor: int, frames: int, pad: bool) -> bytes:
        lead_in = min(frames, max(0, start - cursor))
        pcm = bytes(lead_in * FRAME_BYTES) + track.read(max(start, cursor), frames - lead_in)
        return pcm.ljust(frames * FRAME_BYTES, b"\0") if pad else pcm

    def _grow_buffer(self, sample_rate: int) -> bool:
        """True if the output was opened anew, and so has lost what it held."""
        self.underruns += 1
        if self.buffer_seconds >= _LARGEST_BUFFER:
            return False
        self.buffer_seconds = min(2 * self.buffer_seconds, _LARGEST_BUFFER)
        log.info("the sound ran dry; the buffer is now %.0f ms", 1000 * self.buffer_seconds)
        with self._in_device():
            self._output.close()
            self._output.open(sample_rate, self.buffer_seconds)
        return True

    def _open(self, sample_rate: int) -> None:
        if sample_rate == self._open_rate:
            return
        self._close()
        with self._in_device():
            self._output.open(sample_rate, self.buffer_seconds)
        self._open_rate, self._looked = sample_rate, False
        now = time.monotonic()
        self._awake_at = now + (self._config.lead_in_ms / 1000 if self._output.is_device else 0)
        self._release_at = now + self._config.idle_seconds

    def _close(self) -> None:
        self._open_rate = 0
        with self._in_device():
            self._output.close()
