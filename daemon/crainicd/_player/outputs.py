"""Where sound goes: the sound device, or a WAV file that takes it at the pace of one."""

import time
import wave
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol

from crainic import CrainicError
from crainicd._player.track import FRAME_BYTES

_REMEDY = "check that PipeWire or PulseAudio runs, and that pipewire-alsa or libasound2-plugins is installed"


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
        devices = {each["name"]: each for each in portaudio.query_devices() if each["max_output_channels"]}
        if self._wanted:
            wanted = self._wanted.casefold()
            if not (matches := [name for name in devices if wanted in name.casefold()]):
                found = ", ".join(devices) or "none"
                raise OutputError(
                    f"there is no sound device named {self._wanted!r} (found: {found}); "
                    "change `device` under [audio] in the configuration"
                )
            return devices[min(matches, key=len)]
        # While the sound server restarts, PortAudio's default is the bare card. Taking it would lock the
        # server out, and move private mail from the headphones to the loudspeaker.
        if not devices or (self._found == "default" and self._found not in devices):
            raise OutputError(f"there is no sound device; {_REMEDY}")
        return portaudio.query_devices(kind="output")


class WavFile:
    """Holds what would have been heard, without the silence between utterances. It is valid at any moment."""

    is_device = False

    def __init__(self, path: Path) -> None:
        self.capacity = 0
        self._path = path
        self._sample_rate = 0
        self._buffer = bytearray()
        self._played_until = 0.0
        with self._explained():
            self._file = path.open("wb", buffering=0)
            if not self._file.seekable():
                raise OutputError(f"cannot write sound to {path}: it is not a regular file; name one")
            self._begin(24_000)

    def prepare(self) -> None:
        pass

    def open(self, sample_rate: int, seconds: float) -> None:
        if sample_rate != self._sample_rate:
            if self._wav.getnframes():
                raise OutputError(f"{self._path} holds another sample rate; use one voice for one file")
            with self._explained():
                self._wav.close()
                self._file.seek(0)
                self._begin(sample_rate)
        self.capacity = round(seconds * sample_rate)

    def room(self) -> int:
        frames = int((time.monotonic() - self._played_until) * self._sample_rate)
        self._played_until += frames / self._sample_rate
        if played := self._buffer[: frames * FRAME_BYTES]:
            del self._buffer[: len(played)]
            with self._explained():
                self._wav.writeframes(played)
        return self.capacity - len(self._buffer) // FRAME_BYTES

    def write(self, pcm: bytes) -> None:
        self.room()
        self._buffer += pcm

    def discard(self) -> None:
        self.room()
        self._buffer.clear()

    def close(self) -> None:
        with suppress(OutputError):
            self.room()
        self._buffer.clear()

    def _begin(self, sample_rate: int) -> None:
        self._sample_rate = sample_rate
        self._wav = wave.open(self._file, "wb")  # noqa: SIM115 - it lives as long as the daemon
        self._wav.setparams((1, FRAME_BYTES, sample_rate, 0, "NONE", ""))
        self._wav.writeframes(b"")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise OutputError(f"cannot write sound to {self._path}: {error.strerror}") from error


def _portaudio() -> Any:
    try:
        import sounddevice
    except OSError as error:
        raise OutputError(
            "PortAudio is missing; install it (on Debian: apt install libportaudio2)"
        ) from error
    except Exception as error:
        raise OutputError(f"PortAudio does not start ({error}); {_REMEDY}") from error
    return sounddevice


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except _portaudio().PortAudioError as error:
        raise OutputError(f"the sound device failed ({error.args[0]}); {_REMEDY}") from error
