"""The real daemon never goes deaf without saying so."""

import json
import os
import shutil
import signal
import socket
import sys
from contextlib import closing
from itertools import cycle, product
from pathlib import Path
from random import Random

import pytest

from support import damage
from support.daemon import COMMAND, Caller, Daemon, configure
from support.delivery import mail, make_maildir, to_maildir, to_mbox
from support.dovecot import USER, Dovecot
from support.ear import Desktop, wait_until
from support.fast_daemon import Nursery

MENDED = "Evidența mesajelor era deteriorată"


class Home:
    """A user with a Maildir and an mbox."""

    def __init__(self, desktop, nursery, caller):
        self.desktop, self._nursery, self.status = desktop, nursery, caller.status
        self.state, self.daemon = desktop.home / ".local/state/crainic", None
        self.maildir, self.mbox = desktop.home / "Maildir", desktop.home / "mbox"

    def reset(self):
        if self.daemon:
            self.daemon.end()
        for folder in (self.state, self.maildir):
            shutil.rmtree(folder, ignore_errors=True)
        make_maildir(self.maildir)
        self.mbox.write_bytes(b"")
        configure(self.desktop, '[[source]]\npath = "~/Maildir"\n[[source]]\npath = "~/mbox"\n')

    def start(self):
        self.daemon = self._nursery.start()
        self.daemon.wait(lambda: "crainic: ready" in self.daemon.log, "start")

    def hear(self, text, *, mbox=False):
        (to_mbox if mbox else to_maildir)(self.mbox if mbox else self.maildir, mail(text))
        self.await_words(text)
        self.daemon.wait(lambda: not self.status()["unheard"], "mark")

    def await_words(self, words):
        self.daemon.wait(lambda: self.daemon.has_heard(words), words)

    def mails_heard(self):
        return [text.split("\n")[-1] for text in self.daemon.heard if text.startswith("E-mail")]

    def spoil_ledger(self, old, new):
        self.daemon.end(signal.SIGTERM)
        data = (ledger := self.state / "ledger.sqlite3").read_bytes()
        assert old in data
        ledger.write_bytes(data.replace(old, new))

    def crainic(self, *arguments):
        return self.desktop.run(*COMMAND, *arguments)


@pytest.fixture(scope="module")
def shared_home(unpacked_voice):
    with Desktop() as desktop, Nursery(desktop) as nursery, closing(Caller(desktop, listen=False)) as caller:
        yield Home(desktop, nursery, caller)


@pytest.fixture
def home(shared_home):
    shared_home.reset()
    shared_home.start()
    return shared_home


def test_a_wrong_byte_in_the_ledger_s_schema(home):
    home.hear("Unu.")
    home.spoil_ledger(b"CREATE TABLE places", b"CR\xc5ATE TABLE places")
    home.start()
    home.hear("Doi.")
    home.await_words(MENDED)
    assert home.mails_heard() == ["Doi."]


def test_a_wrong_byte_in_a_cursor(home):
    home.hear("Unu.", mbox=True)
    inode = str(home.mbox.stat().st_ino).encode()
    home.spoil_ledger(b"[" + inode, b"Z" + inode)
    (home.state / "ledger.spare").unlink()
    home.start()
    home.hear("Doi.", mbox=True)
    home.await_words(MENDED)
    assert home.mails_heard() == ["Doi."]


def test_what_was_heard_on_a_full_disk_is_saved_while_idle(home):
    home.hear("Zero.")
    home.daemon.set_disk_full(True)
    for text in ("Unu.", "Doi.", "Trei.", "Patru."):
        home.hear(text)
    assert "fault: ledger: in memory only" in home.crainic("status").stdout
    home.daemon.set_disk_full(False)
    home.daemon.wait(lambda: home.status()["ledger"] == "ok", "saving")
    home.start()
    home.hear("Cinci.")
    assert home.mails_heard() == ["Cinci."]


def test_a_state_folder_that_is_deleted_is_written_again_while_idle(home):
    home.hear("Unu.")
    shutil.rmtree(home.state.rename(home.state.with_name("deleted")))
    home.daemon.wait((home.state / "ledger.spare").exists, "saving")
    home.start()
    home.hear("Doi.")
    assert home.mails_heard() == ["Doi."]


def test_a_read_only_state_folder_is_read_and_the_fault_is_shown(home, monkeypatch):
    home.hear("Unu.")
    home.daemon.end()
    for path in (*home.state.iterdir(), home.state):
        path.chmod(0o500 if path.is_dir() else 0o400)
    if not os.getuid():
        monkeypatch.setattr(Daemon, "command", ("setpriv", "--bounding-set=-dac_override", *COMMAND))
    with closing(Daemon(home.desktop, "--output", f"wav:{home.desktop.home}/out.wav")) as daemon:
        daemon.wait(lambda: [each["state"] for each in daemon.status()["sources"]] == 2 * ["ok"], "scan")
        assert daemon.status()["unheard"] == 0
        assert "Ana Pop" in daemon.call("List", "b", False)
        assert "ledger: fault, in memory only" in home.crainic("doctor").stdout
        for path in (home.state, *home.state.iterdir()):
            path.chmod(0o700 if path.is_dir() else 0o600)
        daemon.wait(lambda: daemon.status()["ledger"] == "ok", "saving")


def test_a_source_that_has_fallen_out_of_the_configuration_is_named_once(home):
    home.hear("Unu.")
    configure(home.desktop, '[[source]]\npath = "~/Maildir"\n')
    home.start()
    home.await_words("S-a oprit citirea mesajelor din mbox")
    home.start()
    home.hear("Doi.")
    assert len(home.daemon.heard) == 1


def test_no_control_character_of_a_name_is_printed_or_logged(home):
    (folder := home.desktop.home / "a\x1b[2J\x9b\nb").mkdir()
    (folder / "c\x1b]0;d\x07.bin").write_bytes(b"\0\1")
    paths = (json.dumps(str(path)) for path in (folder, folder / "e\x1b[1m"))
    configure(home.desktop, "".join(f"[[source]]\npath = {path}\n" for path in paths))
    home.start()
    home.daemon.wait(lambda: "passing over" in home.daemon.log and home.status()["faults"], "scan")
    commands = (["status"], ["status", "--json"], ["doctor"], ["read", f"{folder}/none"])
    outputs = [(done := home.crainic(*command)).stdout + done.stderr for command in commands]
    assert len(json.loads(outputs[1])["sources"]) == 2
    for output in (*outputs, home.daemon.log):
        assert "x1b[2J" in output
        assert output.replace("\n", "").isprintable() and "\nb" not in output.replace("\nbus", "")


def test_status_and_doctor_cover_an_account_a_phone_and_notifications(home):
    with Dovecot() as server:
        kinds = ("notifications", "kdeconnect", "gsconnect")
        tables = "".join(f'[[source]]\nkind = "{kind}"\n' for kind in kinds)
        configure(home.desktop, server.table(password_command=("echo", "alta")) + tables)
        home.start()
        home.daemon.wait(lambda: len(home.status()["faults"]) == 3, "faults")
        assert [source["kind"] for source in home.status()["sources"]] == ["imap", *kinds]
        assert USER in home.status()["sources"][0]["account"]
        log_ins = server.relay.connections
        lines = home.crainic("doctor").stdout.splitlines()
        assert server.relay.connections == log_ins
    account, *others = (line for line in lines if line.startswith("sources: "))
    assert account.startswith("sources: fault") and "password" in account
    assert [line.split(",")[0] for line in others] == ["sources: ok", "sources: fault", "sources: fault"]
    assert not [line for line in lines if line.startswith("daemon: fault")]


def test_doctor_tells_of_what_is_optional_and_calls_none_of_it_a_fault(bus):
    bus.env["CRAINIC_NO_KERNELS"] = "1"
    *lines, summary = bus.run(*COMMAND, "doctor").stdout.splitlines()
    for start in ("voice: note, the compiled kernels", "languages: ok, eSpeak NG", "translation: note, "):
        assert any(line.startswith(start) for line in lines), start
        assert start.partition(":")[0] not in summary


def test_doctor_sends_a_test_message_to_the_speaker(home):
    assert "test message: ok, it was played" in home.crainic("doctor", "--test-message").stdout
    assert home.daemon.has_heard("Acesta este un mesaj de probă.")
    home.daemon.set_device(False)
    assert "test message: fault" in home.crainic("doctor", "--test-message").stdout


def test_a_locker_s_word_holds_messages_even_across_a_crash(home):
    home.hear("Unu.")
    assert "screen lock: note, it cannot be seen" in home.crainic("doctor").stdout
    assert home.crainic("lock").returncode == 0
    assert (home.status()["held"], home.status()["screen_lock"]) == ("screen locked", "told")
    to_maildir(home.maildir, mail("Doi."))
    home.start()
    home.daemon.wait(lambda: home.status()["unheard"], "record")
    assert (home.status()["held"], home.daemon.begun) == ("screen locked", [])
    assert home.crainic("unlock").returncode == 0
    home.await_words("Doi.")


def test_the_watchdog_starves_while_a_message_hangs(bus, maildir, monkeypatch):
    impatient = "import crainicd._messages.inbox as i, crainicd._cli as c; i._STUCK_SECONDS = 0.2; c.main()"
    monkeypatch.setattr(Daemon, "command", (sys.executable, "-c", impatient))

    def is_fed(seconds):
        manager.settimeout(seconds)
        try:
            return bool(manager.recv(64))
        except TimeoutError:
            return False

    def parsers():
        lists = Path(f"/proc/{daemon.process.pid}/task").glob("*/children")
        return [int(pid) for file in lists for pid in file.read_text().split()]

    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(bus.runtime / "notify"))
        env = {"NOTIFY_SOCKET": manager.getsockname(), "WATCHDOG_USEC": "100000"}
        daemon = Daemon(bus, "--watch", maildir, "--output", f"wav:{bus.home}/out.wav", env=env)
        wait_until(parsers, "parser")
        os.kill(parser := parsers()[0], signal.SIGSTOP)
        try:
            to_maildir(maildir, mail("Unu."))
            daemon.wait(lambda: daemon.status()["faults"] == ["inbox: does not answer"], "fault")
            wait_until(lambda: not is_fed(0.5), "hunger")
        finally:
            os.kill(parser, signal.SIGCONT)
        assert is_fed(60)


def test_after_damage_to_any_file_messages_are_heard_or_the_fault_is_spoken(unpacked_voice):
    with damage.trials() as trials:
        for (file, moment), harm in zip(product(damage.FILES, damage.MOMENTS), cycle(damage.HARMS)):
            result = trials.run(file, harm, moment, Random(file + moment))
            assert result.outcome == "heard" or (file, result.outcome) == ("configuration", "fault spoken")
            assert (result.lost, result.repeated) == (0, 0), (file, harm, moment, result)
