import resource
import signal
import sqlite3
import stat
from contextlib import closing, contextmanager

import pytest

from crainicd._config import state_folder
from crainicd._messages import ledger
from crainicd._messages.ledger import Ledger, database
from crainicd._messages.records import Batch, Found
from support.delivery import mail, to_maildir


@pytest.fixture
def path():
    state_folder().mkdir(parents=True)
    return state_folder() / "ledger.sqlite3"


def found(*keys):
    return Batch([Found(key, key, key) for key in keys])


def unheard(book):
    return [entry.key for entry in book.entries("unheard", ["box"])]


@contextmanager
def full_disk():
    """No file may grow, even for root."""
    handler, limits = signal.signal(signal.SIGXFSZ, signal.SIG_IGN), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


def test_it_is_private_versioned_and_holds_no_text(start, maildir, path):
    inbox = start(maildir)
    to_maildir(maildir, mail("Secret.", subject="Secret", sender="secret@example.org"))
    inbox.hears()
    for file in path.parent.iterdir():
        assert stat.S_IMODE(file.stat().st_mode) == 0o600
    inbox.close()
    assert b"ecret" not in path.read_bytes()
    with closing(sqlite3.connect(path)) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (1,)
        assert db.execute("SELECT state FROM messages").fetchall() == [("heard",)]


@pytest.mark.parametrize(
    "damage", [lambda data: b"x" * len(data), lambda data: data[:4096] + b"x" * len(data)]
)
def test_a_damaged_ledger_is_set_aside(start, maildir, path, damage):
    book = Ledger(path)
    book.record("box", found("a"))
    book.database.close()
    path.write_bytes(damaged := damage(path.read_bytes()))
    to_maildir(maildir, mail("Unu."))
    inbox = start(maildir)
    assert inbox.hears_text() == "Unu."
    assert inbox.do("status")["ledger"] == "ok"
    assert path.with_name("ledger.sqlite3.damaged-1").read_bytes() == damaged


def test_a_newer_ledger_is_left_alone(start, maildir, path):
    with closing(sqlite3.connect(path)) as db:
        db.execute("PRAGMA user_version = 2")
    before = path.read_bytes()
    to_maildir(maildir, mail("Unu."))
    inbox = start(maildir)
    assert inbox.hears_text() == "Unu."
    assert "version 2" in inbox.do("status")["ledger"]
    inbox.close()
    assert path.read_bytes() == before


def test_the_daemon_speaks_with_nowhere_to_keep_a_ledger(start, maildir):
    state_folder().parent.mkdir()
    state_folder().touch()
    to_maildir(maildir, mail("Unu."))
    assert start(maildir).hears_text() == "Unu."


@pytest.mark.parametrize("from_the_start", [False, True])
def test_a_full_disk_loses_nothing(path, monkeypatch, from_the_start):
    monkeypatch.setattr(database, "RETRY_SECONDS", 0)
    monkeypatch.setattr(database.log, "disabled", True)
    book = Ledger(path)
    book.record("box", found("a"))
    if from_the_start:
        book.database.close()
    with full_disk():
        new = book.record("box", found("a", "b"))
        problem = book.database.problem
    assert [entry.key for entry in new] == ["b"]
    assert "in memory" in problem
    book.record("box", found("c"))
    assert book.database.problem is None
    assert unheard(Ledger(path)) == ["a", "b", "c"]


def test_a_gone_message_may_come_back_and_is_forgotten_in_time(path, monkeypatch):
    book = Ledger(path)
    book.mark(book.record("box", found("heard", "kept")), "heard")
    book.record("box", found("a"))
    assert not book.give_up("a", [("box", "an earlier place")])
    assert book.give_up("a", book.places("a"))
    assert unheard(book) == []
    book.record("box", Batch(lost={"heard"}))
    assert [entry.key for entry in book.record("box", found("a", "heard"))] == ["a"]
    book.record("box", Batch(lost={"heard"}))
    monkeypatch.setattr(ledger, "KEPT_DAYS", -1)
    book.prune()
    assert [entry.key for entry in book.record("box", found("heard", "kept"))] == ["heard"]
