"""The daemon's hold on `worker_child`, which starts on demand.

A request is a line of JSON followed by the bytes of a text or a sound; the answer is a line of JSON.
"""

import json
import select
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

from crainic import CrainicError
from crainic._core.translation import tr
from crainicd._common.health import Part
from crainicd._translation import models
from crainicd._translation.sound import SoundError

IDLE_SECONDS = 300.0
_PATIENCE: dict[models.Job, float] = {"ro": 60.0, "en": 60.0, "speech": 900.0}


class WorkerError(CrainicError):
    """It ended, or gave no answer in time."""


class Worker:
    """Its methods block, and any thread may call them."""

    def __init__(self, idle_seconds: float = IDLE_SECONDS) -> None:
        self._idle_seconds = idle_seconds
        self._child: subprocess.Popen[bytes] | None = None
        self._busy = threading.Lock()
        self._is_closed = False
        self.part = Part("translation")

    def translate(self, sentence: str, to: models.Job) -> str | None:
        return self._ask(to, sentence.encode(errors="replace"))["text"]

    def write_down(self, sound: bytes, to: str | None) -> tuple[str, str]:
        """The text, and the language that was spoken."""
        answer = self._ask("speech", sound, to=to)
        return answer["text"], answer["language"]

    def close(self) -> None:
        self._is_closed = True
        if child := self._child:
            child.kill()

    def _ask(self, job: models.Job, data: bytes, **more: object) -> dict[str, Any]:
        models.installed(job)
        request = json.dumps({"job": job, "size": len(data), **more}).encode() + b"\n" + data
        with self._busy:
            was_running = self._child is not None
            answer = self._exchange(request, job)
            # One that was idle may have left just now.
            if not answer and was_running and not self._is_closed:
                answer = self._exchange(request, job)
        if not answer:
            self.part.failed(problem := tr("the translation worker gave no answer; try again"))
            raise WorkerError(problem)
        self.part.worked()
        if "lacking" in answer:
            raise models.NotReadyError(answer["error"], answer["lacking"])
        if "fault" in answer:
            raise SoundError(answer["error"], answer["fault"])
        return answer

    def _exchange(self, request: bytes, job: models.Job) -> dict[str, Any] | None:
        with suppress(OSError, ValueError):
            child = self._child = self._child or self._start()
            assert child.stdin and child.stdout
            child.stdin.write(request)
            child.stdin.flush()
            if select.select([child.stdout], [], [], _PATIENCE[job])[0]:
                return dict(json.loads(child.stdout.readline()))
        if ended := self._child:
            ended.kill()
            with suppress(OSError, ValueError):
                ended.communicate()
        self._child = None
        return None

    def _start(self) -> "subprocess.Popen[bytes]":
        # Its errors could quote a message.
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", "crainicd._translation.worker_child", str(self._idle_seconds)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        threading.Thread(target=child.wait, name="translation", daemon=True).start()
        return child
