"""A ledger and a configuration as format 1 wrote them. The files in `format_1/` are never written anew."""

import shutil
import sqlite3
from contextlib import closing
from datetime import time
from pathlib import Path

from crainicd._config import (
    AudioConfig,
    Config,
    FileSourceConfig,
    MessagesConfig,
    ModemConfig,
    SpeechConfig,
    load_config,
    state_folder,
)
from crainicd._config.schema import Hours

FROZEN = Path(__file__).with_name("format_1")


def test_its_ledger_tells_the_heard_from_the_unheard(start, tmp_path):
    home = shutil.copytree(FROZEN, tmp_path.resolve() / "home")
    state_folder().mkdir(parents=True)
    with closing(sqlite3.connect(shutil.copy(FROZEN / "ledger.sqlite3", state_folder()))) as db, db:
        for table in ("places", "cursors"):
            moved = "CAST(replace(CAST(source AS TEXT), '/home/user', ?) AS BLOB)"
            db.execute(f"UPDATE {table} SET source = {moved}", (str(home),))
    # Under a new name, only its key can tell that it was heard.
    (home / "Maildir/new/1.heard").rename(home / "Maildir/new/3.copied")
    inbox = start(home / "Maildir", home / "mbox", home / "spool", ModemConfig())
    unheard = {f"Neascultat din {source}." for source in ("Maildir", "mbox", "modem")}
    assert {inbox.hears_text() for _ in unheard} == unheard
    (home / "spool/IN20260302_100000_00_1877_00.txt").write_text("Nou.")
    assert inbox.hears_text() == "Nou."
    assert inbox.answer_to("next") == "Nu mai sunt mesaje."
    assert inbox.do("status")["ledger"] == "ok"


def test_every_key_of_its_configuration_keeps_its_meaning():
    assert load_config(FROZEN / "config.toml") == Config(
        speech=SpeechConfig(
            rate=280, pitch=1.1, volume=0.9, voice="standard", punctuation="some", diacritics="always",
            capitals="pitch",
        ),
        audio=AudioConfig(device="USB", buffer_ms=120, lead_in_ms=300, idle_seconds=10),
        messages=MessagesConfig(
            length=900, burst=10, chime=True, quiet_hours=Hours(time(22), time(7)), hold_when_locked=False,
            mute=("@reclame.example", "0722 000 111"), contacts=(FROZEN / "contacts.vcf",), country="MD",
        ),
        sources=(
            FileSourceConfig(FROZEN / "Maildir", "maildir", "all", ("Liste*",)),
            FileSourceConfig(FROZEN / "spool", read="sender"),
            ModemConfig(read="chime"),
        ),
    )  # fmt: skip
