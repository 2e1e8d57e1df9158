"""The real Orca under Xvfb, through Speech Dispatcher, with a GTK editor and a terminal."""

import re
import time

import pytest

from support.daemon import COMMAND, configure
from support.delivery import mail, make_maildir, to_maildir
from support.display import open_window, start_display, xdotool
from support.ear import Ear
from support.orca import start_orca
from support.ssip import start_server
from support.transcript import TranscribedDaemon

DOCUMENT = "Prima linie\nmultumesk frumso\nsa pana cf\nS-a platit 2.005,50 lei, adica 19% din suma\n"
LETTER = "Trenul pleacă mâine dimineață, iar biletul rămâne la Sanda până seara."


def plain(words):
    return " ".join(re.findall(r"[\w-]+", words.lower()))


class Session:
    def __init__(self, ear):
        self.ear, self.maildir = ear, make_maildir(ear.home / "Maildir")
        start_display(ear)
        configure(ear, "[audio]\nbuffer_ms = 200\n")
        self.daemon = TranscribedDaemon(ear, "--watch", self.maildir)
        assert ear.run(*COMMAND, "setup", "--yes").returncode == 0
        start_orca(ear, start_server(ear)[1])
        self.daemon.hears(lambda each: each["text"].startswith("<speak>"))

    def hears(self, words):
        return self.daemon.hears(lambda each: plain(each["words"]) == words)

    def presses(self, keys, words):
        xdotool(self.ear, "key", keys)
        self.hears(words)

    def gets(self, text):
        to_maildir(self.maildir, mail(text))
        return self.daemon.hears(lambda each: each["priority"] == "inbox")

    def await_silence(self):
        self.daemon.wait(lambda: self.daemon.get("State") == "idle", "silence")


@pytest.fixture(scope="module")
def session(unpacked_voice):
    with Ear() as ear:
        running = Session(ear)
        yield running
        running.daemon.close()
        assert "internal error" not in running.daemon.log


@pytest.fixture(scope="module")
def editor(session):
    (path := session.ear.home / "scrisoare.txt").write_text(DOCUMENT)
    open_window(session.ear, "scrisoare", "mousepad", "--disable-server", str(path))
    session.daemon.hears(lambda each: "prima linie" in plain(each["words"]))
    return session


def test_review_by_line_and_word_keeps_the_typos_and_the_amount(editor):
    editor.presses("Down", "multumesk frumso")
    editor.presses("Down", "să până ce fe")
    for word in ("sa", "pana", "ce fe"):
        editor.presses("ctrl+Right", word)
    xdotool(editor.ear, "key", "Down")
    amount = "s-a plătit două mii cinci lei și cincizeci de bani adică nouăsprezece la sută "
    editor.daemon.hears(lambda each: plain(each["words"]).startswith(amount))


def test_typing_is_echoed_by_letter_and_word_as_it_is(editor):
    xdotool(editor.ear, "key", "ctrl+End")
    for key, words in (("s", "es"), ("a", "a"), ("space", "sa")):
        editor.presses(key, words)


def test_ctrl_silences_a_mail_with_key_echo_off(editor):
    daemon, letter = editor.daemon, editor.gets(LETTER)
    daemon.await_word(letter, "pleacă")
    xdotool(editor.ear, "key", "Control_L")
    assert daemon.outcome(letter["id"]) == "cancelled"
    silent_since = editor.ear.last_sound(quiet=0.3)
    assert editor.ear.last_sound(quiet=6) == silent_since
    assert "Sanda" not in daemon.words_heard(letter) and daemon.status()["unheard"] == 1
    daemon.call("Resume")
    assert daemon.outcome(daemon.hears(lambda each: each["text"] == LETTER)["id"]) == "done"


def test_a_mail_during_typing_waits_and_does_not_begin_again(editor):
    daemon, letter = editor.daemon, editor.gets(LETTER)
    daemon.await_word(letter, "rămâne")
    editor.presses("d", "de")
    heard = len(daemon.words_heard(letter))
    for key, words in (("a", "a"), ("r", "er"), ("u", "u")):
        time.sleep(1.5)
        editor.presses(key, words)
    assert len(daemon.words_heard(letter)) == heard
    assert daemon.outcome(letter["id"]) == "done"
    words = daemon.words_heard(letter)
    assert (words.count("Ana"), words.count("Trenul"), words[-1]) == (1, 1, "seara")


def test_a_terminal_is_read_as_it_stands(session):
    script = "read -r key; echo 'cp a b'; read -r key; echo 'chmod'; read -r key"
    open_window(
        session.ear,
        "consola",
        "xfce4-terminal",
        "--disable-server",
        "--title",
        "consola",
        "-x",
        "sh",
        "-c",
        script,
    )
    session.daemon.hears(lambda each: "consola" in each["text"])
    session.await_silence()
    session.presses("Return", "ce pe a be")
    session.presses("Return", "chmod")
