"""Whatever happens to one of the ledger's files, it still knows what was heard and what was not."""

import shutil
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crainicd._messages.ledger import Ledger
from crainicd._messages.records import Batch, Found
from support.damage import HARMS, damage

KEYS = [f"{number:032x}" for number in range(120)]
UNHEARD = KEYS[::10]
FOUND = [Found(key, key, key, text=f"Textul {key}" * 9 if key in UNHEARD[::2] else None) for key in KEYS]


def fill(folder):
    book = Ledger(folder / "ledger.sqlite3")
    entries = book.record("box", Batch(FOUND[:100], cursor="100"))
    book.tend()
    entries += book.record("box", Batch(FOUND[100:], cursor="120"))
    book.mark([entry for entry in entries if entry.key not in UNHEARD], "heard")
    return book


def as_after_a_kill(book, folder):
    """The files as they are while it is open."""
    shutil.copytree(book.database.path.parent, folder)
    book.database.close()
    return folder


def assert_is_whole(book):
    waiting = [(found.key, found.text) for found in FOUND if found.key in UNHEARD]
    assert [(entry.key, entry.text) for entry in book.entries("unheard", ["box"])] == waiting
    assert [book.places(key) for key in UNHEARD] == [[("box", key)] for key in UNHEARD]
    assert book.record("box", Batch(FOUND)) == []
    assert book.cursor("box") in ("100", "120")
    assert book.database.problem is None


@given(
    st.sampled_from(["sqlite3", "sqlite3", "sqlite3-wal", "sqlite3-shm", "spare"]),
    st.sampled_from(HARMS),
    st.sampled_from(["closed", "killed", "running"]),
    st.integers(),
)
def test_damage_to_one_file_costs_nothing(suffix, harm, moment, seed):
    with tempfile.TemporaryDirectory() as name:
        book = fill(folder := Path(name, "first"))
        if moment == "killed":
            folder = as_after_a_kill(book, Path(name, "second"))
        elif moment == "closed":
            book.database.close()
        if (victim := folder / f"ledger.{suffix}").exists():
            damage(victim, harm, Random(seed))
        if moment != "running":
            book = Ledger(folder / "ledger.sqlite3")
        assert_is_whole(book)
        book.tend()
        book.database.close()
        (folder / "ledger.spare").unlink()
        assert_is_whole(again := Ledger(folder / "ledger.sqlite3"))
        again.database.close()


@settings(max_examples=30)
@given(st.sampled_from(HARMS), st.sampled_from(HARMS), st.integers())
def test_damage_to_both_files_loses_no_message_that_its_source_still_has(one, other, seed):
    with tempfile.TemporaryDirectory() as name:
        fill(folder := Path(name)).database.close()
        damage(folder / "ledger.sqlite3", one, random := Random(seed))
        damage(folder / "ledger.spare", other, random)
        book = Ledger(folder / "ledger.sqlite3")
        known, skipped = book.names("box"), KEYS[: int(book.cursor("box") or 0)]
        book.record("box", Batch([each for each in FOUND if each.key not in (*known, *skipped)]))
        assert {entry.key for entry in book.entries("unheard", ["box"])} >= set(UNHEARD)
        book.database.close()


@pytest.mark.parametrize("frozen", ["format_1", "format_2"])
def test_with_no_spare_the_rows_are_taken_from_under_a_ruined_schema(tmp_path, frozen):
    data = (Path(__file__).with_name(frozen) / "ledger.sqlite3").read_bytes()
    (path := tmp_path / "ledger.sqlite3").write_bytes(
        data.replace(b"CREATE TABLE places", b"CR\xc5ATE TABLE places")
    )
    book = Ledger(path)
    assert [entry.text for entry in book.entries("unheard", ["modem"])] == [
        '["+40722123456", "Neascultat din modem.", false]'
    ]
    assert len(book.entries("heard", ["/home/user/spool"])) == 2
    assert (tmp_path / "ledger.sqlite3.damaged-1").exists()


def test_a_row_that_was_changed_is_not_believed(tmp_path):
    book = fill(tmp_path)
    with closing(sqlite3.connect(book.database.path)) as db, db:
        db.execute("UPDATE messages SET state = 'heard'")
    assert_is_whole(book)
