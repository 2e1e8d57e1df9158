"""Restarts with back-off, and what is said of a fault."""

import asyncio
import threading
from types import SimpleNamespace

import pytest

from crainicd._common import health, supervision
from crainicd._common.health import Part
from crainicd._common.supervision import supervise, supervise_blocking
from crainicd._common.terminal import printable

DOWN = "Atenție: vocea nu funcționează. Comanda crainic doctor arată cauza."
BACK = "Funcționează din nou vocea."


@pytest.fixture
def said_after(monkeypatch):
    """Lets seconds pass for a part, and gives what it then has to say."""
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(health, "time", SimpleNamespace(monotonic=lambda: clock.now, time=lambda: clock.now))

    def said_after(part, seconds, *, may_speak=True):
        clock.now += seconds
        said = []
        part.tell(lambda text: may_speak and not said.append(text))
        return said

    return said_after


def test_a_lasting_fault_is_said_once_and_so_is_its_end(said_after):
    part = Part("voice", "vocea")
    for _ in range(2):
        part.failed("broken")
        assert said_after(part, 9) == []
        assert said_after(part, 2) == [DOWN]
        part.failed("broken in another way")
        assert said_after(part, 3600) == []
        part.worked()
        assert said_after(part, 31) == [BACK]


def test_a_passing_fault_is_not_said_and_a_flickering_one_once(said_after):
    part = Part("voice", "vocea")
    part.failed("broken")
    part.worked()
    assert said_after(part, 100) == []
    said = []
    for _ in range(20):
        part.failed("broken")
        said += said_after(part, 3)
        part.worked()
        said += said_after(part, 3)
    assert said == [DOWN]


def test_what_cannot_be_said_now_waits_unless_it_has_passed(said_after):
    part = Part("voice", "vocea")
    part.failed("refused", "Parola a fost refuzată.")
    assert said_after(part, 0, may_speak=False) == []
    assert said_after(part, 0) == ["Parola a fost refuzată."]
    part.failed("refused", "Parola a fost refuzată.")
    assert said_after(part, 100) == []

    part = Part("voice", "vocea")
    part.failed("broken")
    assert said_after(part, 100, may_speak=False) == []
    part.worked()
    assert said_after(part, 100) == []


def test_a_lasting_fault_is_said_after_one_that_had_its_own_words(said_after):
    part = Part("voice", "vocea")
    part.failed("no folder", "Lipsește un dosar.")
    assert said_after(part, 100) == ["Lipsește un dosar."]
    part.failed("no network")
    assert said_after(part, 9) == []
    part.failed("no folder", "Lipsește un dosar.")
    assert said_after(part, 100) == []
    part.failed("no network")
    assert said_after(part, 11) == [DOWN]


def test_work_that_does_not_end_is_a_fault_until_the_part_is_seen_working(said_after):
    part = Part("voice", "vocea")
    part.worked()
    with part.busy(5):
        assert (said_after(part, 4), part.state) == ([], "ok")
        assert (said_after(part, 2), part.state) == ([], "does not answer")
        assert said_after(part, 10) == [DOWN]
    assert (part.is_stuck, part.state) == (False, "does not answer")


def test_a_thread_is_started_again_ever_more_slowly(caplog):
    part, waits = Part("worker"), []

    def work():
        if len(waits) < 10:
            raise ValueError("private text")

    supervise_blocking(part, work, SimpleNamespace(wait=waits.append))
    assert waits == [0.25, 0.5, 1, 2, 4, 8, 16, 32, 60, 60]
    assert "ValueError at test_health.py" in part.state
    assert caplog.text.count("worker died") == 10 and "private" not in caplog.text
    (leave := threading.Event()).set()
    supervise_blocking(part, lambda: 1 / 0, leave)


def test_a_task_outlives_errors_and_the_cancelling_of_what_it_awaits(monkeypatch):
    monkeypatch.setattr(supervision, "FIRST_WAIT_SECONDS", 0.001)

    async def main():
        deaths, up = [UnicodeError(), asyncio.CancelledError()], asyncio.Event()

        async def work():
            if deaths:
                raise deaths.pop()
            up.set()
            await asyncio.Event().wait()

        task = asyncio.create_task(supervise(Part("task"), work))
        await asyncio.wait_for(up.wait(), 60)
        task.cancel()
        await asyncio.wait([task], timeout=60)
        return task.cancelled()

    assert asyncio.run(main())


def test_only_what_could_command_a_terminal_is_escaped():
    assert printable("Poștă \x1b[2J\x9b\n\u202e\udcff 📬") == r"Poștă \x1b[2J\x9b\n\u202e\udcff 📬"
