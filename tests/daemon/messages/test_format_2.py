"""A ledger and its spare as format 2 wrote them. The files in `format_2/` are never written anew."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from crainicd._messages.ledger import Ledger
from crainicd._messages.records import Batch, Entry, Found

HERE = Path(__file__).parent
MAILDIR, MBOX, SPOOL = (f"/home/user/{name}" for name in ("Maildir", "mbox", "spool"))


def opened(folder, *frozen):
    for name in frozen:
        shutil.copy(HERE / name, folder)
    return Ledger(folder / "ledger.sqlite3")


def assert_holds_what_format_1_did(book):
    sources = [MAILDIR, MBOX, SPOOL, "modem"]
    sms = '["+40722123456", "Neascultat din modem.", false]'
    assert book.entries("unheard", sources) == [
        Entry("2e7c220ccaf95ba3c19e0e0f5c883822", MAILDIR, False, 1772435700.0),
        Entry("4cdd487e4288e40fcf20d9838b04bb34", MBOX, False, 1772435760.0),
        Entry("a1e9e548441e35484a742ff9d9e10812", "modem", True, 1772435820.0, sms),
    ]
    assert [entry.source for entry in book.entries("heard", sources)] == [SPOOL, MBOX, MAILDIR, SPOOL]
    assert book.places("2e7c220ccaf95ba3c19e0e0f5c883822") == [(MAILDIR, "./new/2.unheard")]
    assert book.cursor(MBOX) == '[5316866, 205, 412, "4cdd487e4288e40fcf20d9838b04bb34"]'


def test_format_1_becomes_format_2_whole(tmp_path):
    book = opened(tmp_path, "format_1/ledger.sqlite3")
    assert_holds_what_format_1_did(book)
    book.database.close()
    with closing(sqlite3.connect(book.database.path)) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (2,)
    assert_holds_what_format_1_did(opened(tmp_path))
    assert not list(tmp_path.glob("*damaged*"))


@pytest.mark.parametrize("name", ["ledger.sqlite3", "ledger.spare"])
def test_either_file_holds_it_all(tmp_path, name):
    book = opened(tmp_path, f"format_2/{name}")
    assert_holds_what_format_1_did(book)
    told, waits = (book.entries(state, ["notifications"]) for state in ("announced", "unheard"))
    assert told == [Entry("told", "notifications", True, 1772436000.0, "Anunțat.", "sender")]
    assert waits == [Entry("waits", "notifications", True, 1772436000.0, "Așteaptă.")]
    assert book.record("notifications", Batch([Found("done", "done", text="Ascultat.")])) == []
    assert not list(tmp_path.glob("*damaged*"))
