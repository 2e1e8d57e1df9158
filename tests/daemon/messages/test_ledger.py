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
        assert db.execute("PRAGMA user_version").fetchone() == (2,)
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
        db.execute("PRAGMA user_version = 3")
    before = path.read_bytes()
    to_maildir(maildir, mail("Unu."))
    inbox = start(maildir)
    assert inbox.hears_text() == "Unu."
    assert "version 3" in inbox.do("status")["ledger"]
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


def arrive(book, *arrivals):
    """Each is a source and a key, and all say the same. Returns the keys that are to be announced."""
    return [
        entry.key
        for source, key, *more in arrivals
        for entry in book.record(source, Batch([Found(key, key, text="Da", fingerprint="da", **dict(more))]))
    ]


@pytest.mark.parametrize(
    ("arrivals", "announced"),
    [
        ([("modem", "a"), ("phone", "b"), ("desktop", "c"), ("phone", "b")], ["a"]),
        ([("modem", "a"), ("modem", "b")], ["a", "b"]),
        ([("modem", "a"), ("modem", "b"), ("phone", "c"), ("phone", "d"), ("phone", "e")], ["a", "b", "e"]),
        ([("modem", "a"), ("phone", "b"), ("phone", "c"), ("modem", "d")], ["a", "c"]),
        ([("phone", "a", ("way", "sms")), ("phone", "b", ("way", "notification"))], ["a"]),
        ([("desktop", "a"), ("box", "b", ("whole", True)), ("phone", "c")], ["a", "b"]),
        ([("box", "a", ("whole", True)), ("desktop", "b")], ["a"]),
    ],
)
def test_one_message_by_several_ways_is_announced_once(path, arrivals, announced):
    assert arrive(Ledger(path), *arrivals) == announced


def test_twins_are_known_across_a_restart_but_not_for_ever(path, monkeypatch):
    arrive(book := Ledger(path), ("modem", "a"))
    book.database.close()
    book = Ledger(path)
    assert arrive(book, ("phone", "b")) == []
    monkeypatch.setattr(ledger, "TWIN_SECONDS", 0)
    assert arrive(book, ("desktop", "c")) == ["c"]


def test_a_kept_text_is_wiped_from_every_file_once_it_is_heard(path):
    book = Ledger(path)
    entries = book.record("box", Batch([Found("a", "a", text="Secret")]))
    book.mark(entries, "announced")
    assert [entry.text for entry in book.entries("announced", ["box"])] == ["Secret"]
    book.mark(entries, "heard")
    assert not [file.name for file in path.parent.iterdir() if b"Secret" in file.read_bytes()]


def test_what_is_fleeting_is_forgotten_soon_after_it_is_heard(path, monkeypatch):
    book = Ledger(path)
    heard, _ = book.record("box", Batch([Found(key, key, text="Da", fleeting=True) for key in "ab"]))
    book.mark([heard], "heard")
    monkeypatch.setattr(ledger, "FLEETING_DAYS", -1)
    book.prune()
    assert book.names("box") == {"b"}
