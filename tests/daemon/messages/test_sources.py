"""Each source, watched by the real inbox. The message that is heard next shows that none came before it."""

import fcntl
import logging
import mailbox
import os
import shutil
import struct
import time

import pytest

from crainicd._config import FileSourceConfig, state_folder
from crainicd._messages.formats import files
from crainicd._messages.ledger import Ledger
from crainicd._messages.sources.files import mbox as mbox_source
from crainicd._messages.sources.files import spool as spool_source
from crainicd._messages.sources.files import watch
from crainicd._messages.sources.files.maildir import Maildir
from crainicd._messages.sources.files.reader import Change
from support.delivery import mail, make_maildir, mbox_entry, mbsync, smstools, to_gammu, to_maildir, to_mbox
from support.ear import wait_until


def append(path, data):
    with path.open("ab") as file:
        file.write(data)


def test_mbsync_delivers_into_an_empty_folder(start, tmp_path):
    far, near = tmp_path / "far", tmp_path / "near"
    near.mkdir()
    twice = mail("Unu.")
    for folder, message in (("INBOX", twice), ("Arhiva", twice), ("Liste/club", mail("Doi."))):
        to_maildir(far / folder, message)
    for folder in ("Sent", "Drafts", "Trash", "[Gmail]/Spam"):
        to_maildir(far / folder, mail("Nu."))
    seen = to_maildir(far / "INBOX", mail("Văzut."))
    seen.rename(far / "INBOX/cur" / f"{seen.name}:2,S")
    inbox = start(near)
    mbsync(far, near)
    assert {inbox.hears_text(), inbox.hears_text()} == {"Unu.", "Doi."}
    to_maildir(far / "INBOX", mail("Trei."))
    mbsync(far, near)
    assert inbox.hears_text() == "Trei."


def test_maildir_announces_only_new_wanted_mail(start, maildir):
    seen = maildir / "cur/1.x:2,S"
    seen.write_bytes(mail("Nu."))
    inbox = start(FileSourceConfig(maildir, skip=("liste.*",)))
    seen.rename(maildir / "new/1.x:2,")
    for folder in (".Sent", ".INBOX.Junk", ".Co&Ahk- de gunoi", ".Ciorne", ".Liste.club"):
        to_maildir(maildir / folder, mail("Nu."))
    for flags in "DT":
        (maildir / f"cur/{flags}.x:2,{flags}").write_bytes(mail("Nu."))
    (maildir / "tmp/2.x").write_bytes(mail("Nu."))
    os.mkfifo(maildir / "new/fifo")
    to_maildir(maildir, mail("Nu.", x_spam_flag="YES"))
    to_maildir(maildir, mail("Nu.", content_type="multipart/report;\n report-type=delivery-status"))
    to_maildir(maildir / ".Familie", mail("Unu."))
    assert inbox.hears_text() == "Unu."
    (maildir / "new" / os.fsdecode(b"3.\xff")).write_bytes(mail("Doi."))
    assert inbox.hears_text() == "Doi."


def test_a_waiting_mail_is_followed_and_dropped_once_seen(start, maildir):
    inbox = start(maildir, slow=True)
    first, flagged, filed, seen, deleted = (to_maildir(maildir, mail(f"{number}.")) for number in range(5))
    assert inbox.hears_text() == "0."
    inbox.await_status(unheard=5)
    for file, flags in ((first, ""), (flagged, "F"), (seen, "S")):
        file.rename(maildir / "cur" / f"{file.name}:2,{flags}")
    filed.rename(make_maildir(maildir / ".Acte") / "new/other")
    deleted.unlink()
    inbox.slow = False
    inbox.finish()
    assert {inbox.hears_text(), inbox.hears_text()} == {"1.", "2."}
    to_maildir(maildir, mail("Gata."))
    assert inbox.hears_text() == "Gata."


def test_mails_that_share_a_message_id_or_have_none_are_all_read(start, maildir):
    inbox = start(maildir)
    for subject in ("Unu", "Doi"):
        to_maildir(maildir, mail("", subject=subject, message_id="<1@example.org>"))
        assert inbox.hears_text() == f"Subiect: {subject}.\nMesaj fără text."
        to_maildir(maildir, b"From: a@example.org\n\nLa fel.")
        assert inbox.hears_text() == "La fel."


def test_a_folder_that_is_missing_replaced_or_away(start, tmp_path):
    path = tmp_path / "not/yet"
    inbox = start(path, slow=True)
    assert inbox.states()[0].startswith("missing")
    to_maildir(path, mail("Unu."))
    assert inbox.hears_text() == "Unu."
    to_maildir(path, mail("Doi."))
    inbox.await_status(unheard=2)
    path.rename(tmp_path / "away")
    inbox.slow = False
    inbox.finish()
    inbox.await_status(unheard=1)
    wait_until(lambda: inbox.states() != ["ok"], "fault")
    (tmp_path / "away").rename(path)
    assert inbox.hears_text() == "Doi."
    for text in ("Trei.", "Patru."):
        shutil.rmtree(path)
        to_maildir(path, mail(text))
        assert inbox.hears_text() == text


def test_lost_events_bring_a_scan(start, maildir, monkeypatch):
    inbox = start(maildir)
    monkeypatch.setattr(watch.Watch, "on_any_event", watch.Watch.on_events_lost)
    to_maildir(maildir, mail("Unu."))
    assert inbox.hears_text() == "Unu."


def test_mbox_appends_and_compaction(start, tmp_path):
    path = tmp_path / "INBOX"
    unwanted = [{"status": "RO"}, {"x_mozilla_status": "0001"}, {"x_mozilla_status": "0008"}]
    to_mbox(path, *(mail("Nu.", **fields) for fields in unwanted))
    inbox = start(path, slow=True)
    to_mbox(path, mail("Unu.\n\nFrom Cluj.", x_mozilla_status="0000"), mail("Doi."))
    assert inbox.hears_text() == "Unu.\nFrom Cluj."
    inbox.await_status(unheard=2)
    box = mailbox.mbox(path)
    box.remove(0)
    box.close()
    inbox.slow = False
    inbox.finish()
    assert inbox.hears_text() == "Doi."
    path.write_bytes(b"")
    to_mbox(path, mail("Trei."))
    assert inbox.hears_text() == "Trei."
    inbox.await_status(unheard=0)
    inbox.close()
    to_mbox(path, mail("Patru."))
    assert start(path).hears_text() == "Patru."


def test_thunderbird_s_imap_copy_marks_even_new_mail_as_read(start, tmp_path):
    def entry(text):
        flags = b"From \nX-Mozilla-Status: 0001\nX-Mozilla-Status2: 00000000\n"
        return (flags + mail(text) + b"\n").replace(b"\n", b"\r\n")

    (path := tmp_path / "ImapMail/imap.example.org/INBOX").parent.mkdir(parents=True)
    deleted, old, new = entry("Șters."), entry("Vechi."), entry("Nou.")
    path.write_bytes(deleted + old)
    source = mbox_source.Mbox(path, str(path.resolve()), book := Ledger(state_folder() / "ledger.sqlite3"))
    assert not book.record(str(path.resolve()), source.step({str(path): Change.FINISHED}, everything=True))
    book.database.close()
    inbox = start(path)
    append(path, new)
    assert inbox.hears_text() == "Nou."
    inbox.await_status(unheard=0)
    inbox.close()
    path.write_bytes(old + new + entry("După compactare."))
    assert start(path).hears_text() == "După compactare."


def test_a_mail_that_is_copied_into_a_maildir_waits_for_its_end(maildir, tmp_path):
    source, file = Maildir(maildir, "box", Ledger(tmp_path / "ledger"), ()), maildir / "new/copy"
    file.write_bytes(b"From: an")
    for change in (Change.TOUCHED, Change.WRITING):
        waiting = source.step({str(file): change}, everything=True)
        assert not waiting.found and waiting.again_in is not None
    append(file, b"a@example.org\n\nDa.")
    assert len(source.step({str(file): Change.FINISHED}, everything=False).found) == 1


@pytest.mark.parametrize("cut_after", [b"Fro", b"Date: ", b"utf-8\n\n", b"Prima pa", b"parte.\n"])
def test_a_half_written_mail_waits_for_its_end(tmp_path, cut_after, monkeypatch):
    monkeypatch.setattr(mbox_source, "WAIT_IF_NO_BLANK_LINE", 60)
    path = tmp_path / "mbox"
    entry = mbox_entry(mail("Prima parte.\nA doua."))
    cut = entry.index(cut_after) + len(cut_after)
    path.write_bytes(entry[:cut])
    source = mbox_source.Mbox(path, "box", Ledger(tmp_path / "ledger"))
    waiting = source.step({str(path): Change.FINISHED}, everything=True)
    assert not waiting.found and waiting.again_in
    append(path, entry[cut:])
    (found,) = source.step({str(path): Change.FINISHED}, everything=False).found
    assert source.fetch(found.where).parts == (entry,)


def test_a_locked_mbox_waits_and_a_mail_that_grows_is_read_again(start, tmp_path):
    path = tmp_path / "mbox"
    path.touch()
    inbox = start(path)
    with path.open("ab", buffering=0) as file:
        fcntl.fcntl(file, fcntl.F_OFD_SETLK, struct.pack("hhqqi4x", fcntl.F_WRLCK, 0, 0, 0, 0))
        file.write(mbox_entry(mail("Unu.")))
        time.sleep(0.3)
        file.write(b"Doi.\n\n")
    assert inbox.hears_text() == "Unu.\nDoi."
    inbox.await_status(unheard=0)
    append(path, b"Trei.\n\n")
    assert inbox.hears_text() == "Unu.\nDoi.\nTrei."


def test_mbox_is_split_the_same_at_any_block_size(tmp_path, monkeypatch):
    entries = [mbox_entry(mail("From here on.\nText " * size)) for size in range(0, 90, 7)]
    (path := tmp_path / "mbox").write_bytes(b"".join(entries))
    for block in (1, 97, 512, 1 << 20):
        monkeypatch.setattr(mbox_source, "_BLOCK", block)
        with path.open("rb") as file:
            assert [end - start for start, end in mbox_source.split_mbox(file, 0)] == list(map(len, entries))


def test_a_spool_passes_over_what_is_no_message(start, spool, caplog):
    caplog.set_level(logging.DEBUG, "crainicd")
    inbox = start(spool)
    os.mkfifo(spool / "fifo.txt")
    (spool / "device.txt").symlink_to("/dev/null")
    (spool / "folder.txt").mkdir()
    (spool / "GSM1.empty0").touch()
    (spool / "photo\n.jpg").write_bytes(bytes(range(256)))
    (spool / "GSM1-concatenated").write_bytes(smstools(b"Nu."))
    (spool / "GSM1.report").write_bytes(smstools(b"SMS STATUS REPORT\nMessage_id: 1\nStatus: 0,Ok"))
    (spool / ".draft.txt").write_text("Nu.")
    to_gammu(spool, "Delivered")
    wait_until(lambda: caplog.text.count("passing over") == 5, "reasons")
    assert "'photo\\n.jpg'" in caplog.text
    for name, data, script in [
        ("note.txt", b"<speak>Secret.</speak>", "Mesaj nou.\n<speak>Secret.</speak>."),
        ("note.txt", b"Alt secret.", "Mesaj nou.\nAlt secret."),
        ("binary.txt", bytes(range(256)), "Mesaj nou.\nMesajul nu poate fi citit."),
        ("saved.eml", mail("Secret."), "E-mail de la Ana Pop.\nSecret."),
        ("IN20260105_093000_00_Banca_00.bin", b"\1\2", "SMS de la Banca.\nMesajul conține date, nu text."),
    ]:
        (spool / name).write_bytes(data)
        assert inbox.hears() == script
    assert all(request.options is None for request in inbox.requests)
    assert "ecret" not in caplog.text


def test_files_written_in_place_are_read_once_and_whole(start, spool, monkeypatch):
    for change in (Change.TOUCHED, Change.WRITING):
        monkeypatch.setitem(spool_source.WAITS, change, 60)
    monkeypatch.setattr(spool_source, "WAIT_IF_CUT_SHORT", 60)
    inbox = start(spool)
    with (spool / "note.txt").open("wb", buffering=0) as file:
        file.write(b"Prima ")
        data, sms = smstools(b"Ajung maine."), spool / "GSM1.aB3dEf"
        sms.write_bytes(data[:-4])
        time.sleep(0.4)
        file.write(b"parte.")
    assert inbox.hears_text() == "Prima parte."
    append(sms, data[-4:])
    sms.rename(spool / "GSM1.aB3dEf-Ajung")
    assert inbox.hears_text() == "Ajung maine."
    to_gammu(spool, "Gata.")
    assert inbox.hears_text() == "Gata."


def test_an_sms_that_is_removed_before_its_turn_is_told_of(start, spool):
    inbox = start(spool, slow=True)
    for name in ("1.txt", "2.txt"):
        (spool / name).write_text(name)
    inbox.hears()
    inbox.await_status(unheard=2)
    (spool / "2.txt").unlink()
    inbox.finish()
    assert inbox.hears() == "Un mesaj a fost șters înainte de a fi citit."


def test_a_file_that_may_not_be_read_is_announced(start, maildir, monkeypatch):
    real_open = os.open

    def refuse(path, *arguments, **options):
        if "/new/" in str(path):
            raise PermissionError  # A mode would not stop root.
        return real_open(path, *arguments, **options)

    to_maildir(maildir, mail("Unu."))
    with monkeypatch.context() as patch:
        patch.setattr(files.os, "open", refuse)
        inbox = start(maildir)
        assert inbox.hears() == "E-mail de la un expeditor necunoscut.\nMesajul nu poate fi citit."
    (maildir / "new").chmod(0o700)
    assert inbox.hears_text() == "Unu."
