# dbus-next reads D-Bus signatures from the annotations, which are therefore not types.
# ruff: noqa: F821, ANN202
# mypy: ignore-errors
"""The Spiel provider. Its clients play the sound themselves, so the scheduler only keeps messages back."""

import asyncio
import os
import threading
from contextlib import suppress
from dataclasses import replace

from crainic import OptionError
from crainic._core.options import check_length, primary_language
from crainic._core.translation import tr
from crainicd._bus.connection import Connection
from crainicd._bus.exporting import PropertyAccess, ServiceInterface, dbus_property, method
from crainicd._service.spiel_stream import (
    FEATURES,
    OUTPUT_FORMAT,
    options_of,
    telling_playback,
    with_plain_offsets,
    write_stream,
)
from crainicd._speech.request import QueueFullError
from crainicd._speech.speaker import Speaker

NAME = "org.crainic.Speech.Provider"
MAX_STREAMS = 256


class SpielProvider(ServiceInterface):
    def __init__(self, connection: Connection, speaker: Speaker) -> None:
        super().__init__("org.freedesktop.Speech.Provider")
        self._speaker = speaker
        self._loop = asyncio.get_running_loop()
        self._streams = threading.BoundedSemaphore(MAX_STREAMS)
        connection.export("/" + NAME.replace(".", "/"), self)

    @dbus_property(PropertyAccess.READ)
    def Name(self) -> "s":
        return "crainic"

    @dbus_property(PropertyAccess.READ)
    def Voices(self) -> "a(ssstas)":
        return [
            [name, name, OUTPUT_FORMAT, FEATURES, ["ro", "ro-RO", "en", "en-US", "en-GB"]]
            for name in self._speaker.engine.voices
        ]

    @method()
    def Synthesize(
        self, pipe_fd: "h", text: "s", voice_id: "s", pitch: "d", rate: "d", is_ssml: "b", language: "s"
    ):
        engine = self._speaker.engine
        if pipe_fd is None:
            raise OptionError(tr("no pipe came with the call"))
        check_length(text)
        if voice_id:
            engine.check_voice(voice_id)
        defaults = replace(
            self._speaker.options,
            repair=self._speaker.screen_reader_repair,
            language=self._speaker.screen_reader_language,
            language_hint=language if primary_language(language) else "",
        )
        wanted = (text, options_of(defaults, pitch, rate, is_ssml), voice_id or None)
        chunks = engine.cached(*wanted) or engine.stream(*wanted)
        if is_ssml:
            chunks = with_plain_offsets(chunks, text)
        pipe = os.dup(pipe_fd)
        if not self._streams.acquire(blocking=False):
            os.close(pipe)
            raise QueueFullError(
                tr("{limit} streams are open already; read or close some", limit=MAX_STREAMS)
            )

        def serve() -> None:
            write_stream(pipe, telling_playback(chunks, self._client_speaks))
            self._streams.release()

        # A client reads its pipes in turn, so each waits on a thread of its own.
        threading.Thread(target=serve, name="spiel", daemon=True).start()

    def announce_voices(self) -> None:
        self.emit_properties_changed({"Voices": self.Voices})

    def _client_speaks(self, seconds: float) -> None:
        with suppress(RuntimeError):  # The loop closes when the daemon leaves.
            self._loop.call_soon_threadsafe(self._speaker.others_speak, seconds)
