"""A message gives way to the screen reader and to Ctrl, and music gives way to a message."""

import time

import pytest

from support.display import open_window, start_display, xdotool
from support.orca import start_accessibility
from support.services import MusicPlayer

LETTER = "Trenul pleacă mâine dimineață, iar biletul rămâne la Sanda până seara. " * 4


def test_a_parked_message_waits_for_quiet_and_goes_on_from_its_phrase(user):
    daemon, letter = user.daemon, user.gets(LETTER)
    daemon.await_word(letter, "rămâne")
    daemon.outcome(daemon.speak("a", screen_reader=True))
    before = len(daemon.words_heard(letter))
    for _ in range(2):
        time.sleep(1.2)
        daemon.outcome(daemon.speak("b", screen_reader=True))
    assert len(daemon.words_heard(letter)) == before
    quiet_since = time.monotonic()
    daemon.await_signal("Word", letter["id"], count=before + 1)
    assert time.monotonic() - quiet_since > 4
    assert daemon.words_heard(letter)[before] in ("iar", "biletul", "rămâne", "la")


def test_ctrl_silences_a_message_until_it_is_asked_for(user_with, bus):
    display = start_display(bus)
    user = user_with()
    daemon, letter = user.daemon, user.gets(LETTER)
    assert "ctrl: ok" in user.run("doctor", status=1).stdout
    xdotool(bus, "key", "a", "shift", "alt", "Return")
    daemon.await_word(letter, "Sanda")
    xdotool(bus, "key", "Control_R")
    assert daemon.outcome(letter["id"]) == "cancelled"
    assert [daemon.status()[key] for key in ("state", "unheard", "waiting")] == ["idle", 1, 0]
    assert user.presses("toggle").startswith("Trenul")
    display.terminate()
    daemon.wait(lambda: daemon.status()["ctrl"] == "no display", "loss of the display")
    assert "ctrl: note, it cannot be seen" in user.run("doctor", status=1).stdout


def test_a_shortcut_with_ctrl_leaves_a_parked_message_alone(user_with, bus):
    start_display(bus)
    user = user_with()
    daemon, letter = user.daemon, user.gets(LETTER)
    daemon.await_word(letter, "Trenul")
    daemon.outcome(daemon.speak("Fereastră nouă", screen_reader=True))
    xdotool(bus, "key", "ctrl+s")
    daemon.await_word(letter, "seara")
    assert not daemon.seen("Finished", letter["id"])


@pytest.mark.parametrize(
    "echo", [{"text": "control", "key": True}, {"text": "<speak>left control</speak>", "ssml": True}]
)
def test_on_wayland_the_screen_readers_echo_stands_for_ctrl(user_with, bus, echo):
    bus.env["WAYLAND_DISPLAY"] = "wayland-9"
    user = user_with()
    letter = user.gets(LETTER)
    user.daemon.speak(**echo, screen_reader=True)
    assert user.daemon.outcome(letter["id"]) == "cancelled"
    assert "ctrl: note, Wayland" in user.run("doctor", status=1).stdout


def test_on_wayland_ctrl_comes_through_the_accessibility_bus(user_with, bus):
    """The editor runs on X, but the daemon takes the session for Wayland and asks no X display."""
    start_display(bus)
    start_accessibility(bus)
    (bus.home / "nota.txt").touch()
    open_window(bus, "nota", "mousepad", "--disable-server", str(bus.home / "nota.txt"))
    bus.env["XDG_SESSION_TYPE"] = "wayland"
    user = user_with()
    daemon, letter = user.daemon, user.gets(LETTER)
    daemon.wait(lambda: daemon.status()["ctrl"] == "in some programs", "listener")
    xdotool(bus, "key", "a", "shift", "Return")
    daemon.await_word(letter, "Sanda")
    xdotool(bus, "key", "Control_L")
    assert daemon.outcome(letter["id"]) == "cancelled"


def test_music_pauses_for_a_message_and_only_ours_comes_back(user_with, bus):
    user = user_with("[messages]\npause_music = true\n")
    with (
        MusicPlayer(bus.address, "radio", "Playing") as radio,
        MusicPlayer(bus.address, "film", "Paused") as film,
        MusicPlayer(bus.address, "kdeconnect.phone", "Playing") as phone,
    ):
        user.daemon.outcome(user.daemon.speak("Meniu", screen_reader=True))
        assert radio.calls == []
        user.gets(LETTER)
        user.daemon.wait(lambda: radio.calls == ["Pause"], "pause")
        user.daemon.call("Stop")
        user.daemon.wait(lambda: radio.calls == ["Pause", "Play"], "music")
        user.presses("repeat")
        user.daemon.wait(lambda: radio.status == "Paused", "pause")
        user.daemon.close()
        assert (radio.status, film.calls, phone.calls) == ("Playing", [], [])
