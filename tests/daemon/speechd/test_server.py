"""The real Speech Dispatcher, through `sd_crainic`, to the real daemon and a recorded speaker."""

import mailbox
import os
import random
import re
import signal
import sys
import time
from contextlib import closing
from email.utils import formatdate

import pytest
from jeepney import message_bus

from support.daemon import NAME, Caller, Daemon
from support.ear import Ear, wait_until
from support.ssip import CLOSING, Ssip, start_server

LONG = "Aceasta este o scrisoare lungă. " * 40


def as_orca_marks(text):
    marked = re.sub(r"\S+", lambda word: f'<mark name="{word.start()}:{word.end()}"/>{word[0]}', text)
    return f"<speak>{marked}</speak>"


def install_module(desktop):
    done = desktop.run(
        sys.executable, "-c", "from crainicd._desktop import speech_dispatcher as module; module.install()"
    )
    assert done.returncode == 0, done.stderr


def connect(path):
    client = Ssip(path)
    client.set(output_module="crainic", language="ro", rate=60, ssml_mode="on")
    return closing(client)


@pytest.fixture(scope="module")
def desktop(unpacked_voice):
    """One server and one daemon for the tests that break neither."""
    with Ear() as ear:
        install_module(ear)
        ear.maildir = mailbox.Maildir(ear.home / "Maildir")
        ear.daemon = Daemon(ear, "--watch", ear.home / "Maildir")
        _, ear.socket = start_server(ear)
        yield ear
        ear.daemon.close()
        assert "internal error" not in ear.daemon.log


@pytest.fixture
def daemon(desktop):
    desktop.daemon.call("Stop")
    desktop.daemon.call("Status")
    desktop.daemon.signals.clear()
    return desktop.daemon


@pytest.fixture
def orca(desktop, daemon):
    with connect(desktop.socket) as client:
        yield client


def test_the_voice_is_listed(orca):
    assert orca.send("LIST SYNTHESIS_VOICES") == [
        f"{name}{suffix}\t{language}\tnone"
        for suffix, language in (("", "ro"), ("-en", "en"))
        for name in ("standard", "compact", "compact-female")
    ]


def test_orca_s_marks_come_back_in_order(desktop, orca):
    asked = time.monotonic()
    message = orca.speak(as_orca_marks("Bună ziua. Vin pe 3 mai 2026."))
    assert orca.finish(message) == [
        "BEGIN",
        "0:4",
        "5:10",
        "11:14",
        "15:17",
        "18:19",
        "20:23",
        "24:29",
        "END",
    ]
    desktop.last_sound(quiet=0.1)
    assert desktop.seconds_of_sound(after=asked) > 0.4


@pytest.mark.parametrize("punctuation", ["some", "most"])
@pytest.mark.parametrize("written", ["2.005,50", "14.03.2026", "10:30"])
def test_a_number_reaches_the_engine_as_one_word(orca, daemon, punctuation, written):
    orca.set(punctuation=punctuation, rate=100)
    orca.finish(orca.speak(f"<speak>{written}</speak>"))
    daemon.await_signal("Finished")
    assert [end - start for _, start, end in daemon.seen("Word")] == [len(written)]


def test_spd_say(desktop, daemon):
    address = f"SPEECHD_ADDRESS=unix_socket:{desktop.socket}"
    assert desktop.run("env", address, "spd-say", "-w", "-o", "crainic", "-r", "60", "Bună").returncode == 0
    assert daemon.await_signal("Finished")[0][1] == "done"
    assert daemon.seen("Word")


@pytest.mark.parametrize("command", ["CHAR ț", "CHAR ?", "CHAR <", "CHAR space", "KEY shift_a", "KEY enter"])
def test_characters_and_keys_are_heard(desktop, orca, command):
    orca.set(ssml_mode="off")
    asked = time.monotonic()
    orca.send(command)
    wait_until(lambda: ["BEGIN", "END"] in orca.events.values(), "end")
    assert desktop.first_sound(after=asked)


@pytest.mark.parametrize("text", ["<speak></speak>", "<speak>…</speak>", "<speak>Da & <b>nu</speak>"])
def test_empty_and_malformed_messages_end(orca, text):
    assert orca.finish(orca.speak(text)) == ["BEGIN", "END"]


def test_rate_and_volume_reach_the_speaker(desktop, orca):
    def heard(**settings):
        orca.set(**settings)
        asked = time.monotonic()
        orca.finish(orca.speak("<speak>O lună nouă.</speak>"))
        desktop.last_sound(quiet=0.15)
        return desktop.seconds_of_sound(after=asked)

    assert heard(rate=0) > 1.5 * heard(rate=100) > 0
    assert heard(volume=-100) == 0


def test_cancel_silences_the_daemon(orca, daemon):
    message = orca.speak(as_orca_marks(LONG))
    orca.wait_for(message, "0:7")
    orca.send("CANCEL self")
    assert orca.finish(message)[-1] == "CANCELED"
    assert daemon.await_signal("Finished")[0][1] == "cancelled"


def test_the_stop_hotkey_ends_the_screen_reader_s_message(orca, daemon):
    message = orca.speak(as_orca_marks(LONG))
    orca.wait_for(message, "0:7")
    daemon.call("Stop")
    assert orca.finish(message)[-1] == "CANCELED"
    assert orca.finish(orca.speak("<speak>Gata.</speak>")) == ["BEGIN", "END"]


def test_a_pause_goes_on_from_its_sentence(orca, daemon):
    second = "Biletul de tren pentru toată săptămâna viitoare este la tine în geanta cea mare."
    message = orca.speak(f'<speak><mark name="a"/>Vino. <mark name="b"/>{second}<mark name="c"/></speak>')
    orca.wait_for(message, "b")
    orca.send("PAUSE self")
    orca.wait_for(message, "PAUSED")
    assert daemon.await_signal("Finished")[0][1] == "cancelled"
    orca.send("RESUME self")
    assert orca.finish(message) == ["BEGIN", "a", "b", "PAUSED", "RESUMED", "b", "c", "END"]


def test_500_rapid_speak_and_cancel_pairs_each_end_exactly_once(orca, daemon):
    chance, messages = random.Random(7), []
    for number in range(500):
        messages.append(orca.speak(as_orca_marks(f"Rândul {number} din listă")))
        if number % 10 == 0:
            orca.wait_for(messages[-1], "BEGIN", *CLOSING)
        time.sleep(chance.choice((0, 0.001, 0.003)))
        orca.send("CANCEL self")
    assert orca.finish(orca.speak("<speak>Gata.</speak>")) == ["BEGIN", "END"]
    assert [sum(event in CLOSING for event in orca.events[message]) for message in messages] == [1] * 500
    assert daemon.status()["state"] == "idle"
    ended = [utterance for utterance, _ in daemon.seen("Finished")]
    assert sorted(ended) == list(range(min(ended), max(ended) + 1))
    assert len(ended) > 50


def test_mail_waits_its_turn_and_outlives_orca_s_cancels(desktop, orca, daemon):
    message = orca.speak(as_orca_marks(LONG))
    orca.wait_for(message, "0:7")
    daemon.set("Rate", 400.0)
    desktop.maildir.add(f"From: Ana <ana@example.org>\nDate: {formatdate()}\nSubject: Acte\n\nVin azi.\n")
    daemon.wait(lambda: daemon.get("QueueLength") == 1, "waiting mail")
    assert len(daemon.seen("Started")) == 1
    orca.send("CANCEL self")
    (mail,) = daemon.await_signal("Started", count=2)[1]
    for _ in range(3):
        orca.wait_for(orca.speak(as_orca_marks("Fereastră nouă")), "BEGIN")
        orca.send("CANCEL self")
    assert daemon.outcome(mail) == "done"


def test_the_module_starts_the_daemon_and_outlives_it(ear):
    install_module(ear)
    with closing(Caller(ear)) as bus, connect(start_server(ear)[1]) as orca:
        message = orca.speak(as_orca_marks(LONG))
        orca.wait_for(message, "0:7")
        os.kill(bus.ask(message_bus.GetConnectionUnixProcessID(NAME)), signal.SIGKILL)
        assert orca.finish(message)[-1] == "CANCELED"
        asked = time.monotonic()
        assert orca.finish(orca.speak("<speak>Mă auzi?</speak>")) == ["BEGIN", "END"]
        assert ear.first_sound(after=asked)


def test_a_frozen_daemon_does_not_hold_up_a_cancel(orca, daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        message = orca.speak(as_orca_marks(LONG))
        time.sleep(0.2)
        orca.send("CANCEL self")
        assert orca.finish(message)[-1] == "CANCELED"
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    assert orca.finish(orca.speak("<speak>Gata.</speak>")) == ["BEGIN", "END"]
    assert "cancelled" in [outcome for _, outcome in daemon.await_signal("Finished", count=2)]
