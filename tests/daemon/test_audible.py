"""Silence is never taken for speech, and a flood of marks never holds up a Stop."""

import pytest

from crainic import AudioChunk, WordEvent
from crainicd._speech.audible import SilenceError, audible
from support.daemon import Daemon, configure


def word(level):
    return AudioChunk(level.to_bytes(2, "little") * 800, 16000, (WordEvent(0, (0, 1), True),))


@pytest.mark.parametrize("levels", [[0], [900, 0, 0, 0, 0, 900], [3, 3]])
def test_silent_words_are_a_fault(levels):
    with pytest.raises(SilenceError):
        list(audible(map(word, levels)))


@pytest.mark.parametrize("levels", [[], [0, 900, 0]])
def test_a_silent_moment_is_not(levels):
    assert len(list(audible(map(word, levels)))) == len(levels)


def test_a_message_read_at_no_volume_stays_unheard(bus):
    configure(bus, "[speech]\nvolume = 0\n")
    (notes := bus.home / "notes").mkdir()
    daemon = Daemon(bus, "--watch", notes, "--output", f"wav:{bus.home}/out.wav")
    daemon.wait(lambda: [each["state"] for each in daemon.status()["sources"]] == ["ok"], "source")
    (notes / "note.txt").write_text("Vin mâine dimineață.")
    assert daemon.await_signal("Finished")[0][1] == "error"
    assert daemon.status()["unheard"] == 1


def marked(count):
    return "<speak>Da " + "".join(f'<mark name="{at % 10}"/>' for at in range(count)) + "și nu.</speak>"


def test_every_mark_comes_before_the_end(bus):
    daemon = Daemon(bus, "--output", f"wav:{bus.home}/out.wav")
    said = daemon.speak(marked(3000), ssml=True, rate=700.0)
    assert daemon.outcome(said) == "done"
    assert daemon.seen("Mark", said) == [(str(at % 10),) for at in range(3000)]


def test_a_stop_overtakes_a_flood_of_marks(bus):
    daemon = Daemon(bus, "--output", f"wav:{bus.home}/out.wav")
    said = daemon.speak(marked(65_000), ssml=True)
    daemon.await_signal("Mark", said)
    daemon.call("Stop")
    daemon.outcome(said)
    assert len(daemon.seen("Mark", said)) < 30_000
