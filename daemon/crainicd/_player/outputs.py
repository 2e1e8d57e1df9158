"""Where sound goes: the sound device, or a WAV file that takes it at the pace of one."""

import os
import struct
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Protocol

from crainic import CrainicError
from crainic._core.translation import tr
from crainicd._player.track import FRAME_BYTES

_REMEDY = tr(
    "check that PipeWire or PulseAudio runs, and that pipewire-alsa or libasound2-plugins is installed"
)
_WAV_HEADER = struct.Struct("<4sI4s4sIHHIIHH4sI")


class OutputError(CrainicError):
    """Sound cannot be played."""


class Output(Protocol):
    """A buffer that empties at the pace of the sound. Only the player's thread uses it."""

    is_device: bool
    """It needs silence before and after speech."""
    capacity: int
    """Frames that the buffer holds."""

    def prepare(self) -> None:
        """Do the slow part of opening ahead of need."""

    def open(self, sample_rate: int, seconds: float) -> None: ...

    def room(self) -> int:
        """Frames that `write` takes without waiting."""

    def write(self, pcm: bytes) -> None: ...

    def discard(self) -> None:
        """Drop what has not been played, and be ready for more."""

    def close(self) -> None:
        """Never raises."""


class Device:
    """PortAudio, written to and not called back: no Python code has to run in time for the sound card.

    The buffer is deep, and yet costs no delay. It is empty when speech starts, and flushed when speech stops.
    """

    is_device = True

    def __init__(self, name: str | None) -> None:
        self.capacity = 0
        self._wanted = name
        self._found: str | None = None
        self._stream: Any = None

    def prepare(self) -> None:
        _portaudio()

    def open(self, sample_rate: int, seconds: float) -> None:
        try:
            self._open(sample_rate, seconds)
        except OutputError:
            # PortAudio lists devices only as it starts, and sounddevice has no public way to restart it.
            self.close()
            portaudio = _portaudio()
            with _explained():
                portaudio._terminate()
                portaudio._initialize()
            self._open(sample_rate, seconds)

    def room(self) -> int:
        with _explained():
            return self._stream.write_available

    def write(self, pcm: bytes) -> None:
        with _explained():
            self._stream.write(pcm)

    def discard(self) -> None:
        with _explained():
            self._stream.abort(ignore_errors=False)
            self._stream.start()

    def close(self) -> None:
        stream, self._stream = self._stream, None
        if stream is not None:
            stream.close(ignore_errors=True)

    def _open(self, sample_rate: int, seconds: float) -> None:
        portaudio = _portaudio()
        with _explained():
            device = self._choose(portaudio)
            self._stream = portaudio.RawOutputStream(
                sample_rate, device=device["index"], channels=1, dtype="int16", latency=seconds
            )
            self._stream.start()
            self.capacity = self._stream.write_available
        self._found = device["name"]

    def _choose(self, portaudio: Any) -> dict[str, Any]:
        # PortAudio's PulseAudio back end cannot tell how much room it has, and JACK refuses our rate.
        usable = [api for api in portaudio.query_hostapis() if api["name"] in ("ALSA", "OSS")]
        listed = (portaudio.query_devices(index) for api in usable[::-1] for index in api["devices"])
        devices = {each["name"]: each for each in listed if each["max_output_channels"]}
        if self._wanted:
            wanted = self._wanted.casefold()
            if not (matches := [name for name in devices if wanted in name.casefold()]):
                found = ", ".join(devices) or "none"
                raise OutputError(
                    tr(
                        "there is no sound device named {wanted} (found: {found}); "
                        "change `device` under [audio] in the configuration",
                        wanted=repr(self._wanted),
                        found=found,
                    )
                )
            return devices[min(matches, key=len)]
        # While the sound server restarts, PortAudio's default is the bare card. Taking it would lock the
        # server out, and move private mail from the headphones to the loudspeaker.
        if not devices or (self._found == "default" and self._found not in devices):
            raise OutputError(tr("there is no sound device; {remedy}", remedy=_REMEDY))
        defaults = [api["default_output_device"] for api in usable if api["default_output_device"] >= 0]
        return portaudio.query_devices(defaults[0]) if defaults else next(iter(devices.values()))


class WavFile:
    """Holds what would have been heard, less the silence between utterances. It is valid at any moment."""

    is_device = False

    def __init__(self, path: Path, sample_rate: int) -> None:
        self.capacity = 0
        self._path, self._sample_rate = path, sample_rate
        self._buffer = bytearray()
        self._size = 0
        self._played_until = 0.0
        with self._explained():
            # Without O_NONBLOCK, a FIFO would hold the daemon here.
            self._file = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_NONBLOCK, 0o600)
        self._append(b"")

    def prepare(self) -> None:
        pass

    def open(self, sample_rate: int, seconds: float) -> None:
        self.capacity = round(seconds * sample_rate)

    def room(self) -> int:
        frames = int((time.monotonic() - self._played_until) * self._sample_rate)
        self._played_until += frames / self._sample_rate
        if played := bytes(self._buffer[: frames * FRAME_BYTES]):
            del self._buffer[: len(played)]
            self._append(played)
        return self.capacity - len(self._buffer) // FRAME_BYTES

    def write(self, pcm: bytes) -> None:
        self.room()
        self._buffer += pcm

    def discard(self) -> None:
        self.room()
        self._buffer.clear()

    def close(self) -> None:
        self._buffer.clear()

    def _append(self, pcm: bytes) -> None:
        """The `wave` module would try again as it is collected, and print a traceback on a full disk."""
        if self._size + len(pcm) + _WAV_HEADER.size >= 1 << 32:
            raise OutputError(
                tr("{path} is at a WAV file's limit of 4 GB; restart the daemon", path=self._path)
            )
        with self._explained():
            written = os.pwrite(self._file, pcm, _WAV_HEADER.size + self._size)
            self._size += written - written % FRAME_BYTES
            rate = self._sample_rate
            riff = (b"RIFF", _WAV_HEADER.size - 8 + self._size, b"WAVE")
            mono_pcm = (b"fmt ", 16, 1, 1, rate, rate * FRAME_BYTES, FRAME_BYTES, 8 * FRAME_BYTES)
            os.pwrite(self._file, _WAV_HEADER.pack(*riff, *mono_pcm, b"data", self._size), 0)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise OutputError(
                tr("cannot write sound to {path}: {cause}", path=self._path, cause=tr(str(error.strerror)))
            ) from error


def _portaudio() -> Any:
    try:
        import sounddevice
    except OSError as error:
        raise OutputError(
            tr("PortAudio is missing; install it (on Debian: apt install libportaudio2)")
        ) from error
    except Exception as error:
        raise OutputError(
            tr("PortAudio does not start ({error}); {remedy}", error=error, remedy=_REMEDY)
        ) from error
    return sounddevice


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except _portaudio().PortAudioError as error:
        raise OutputError(
            tr("the sound device failed ({error}); {remedy}", error=error.args[0], remedy=_REMEDY)
        ) from error
