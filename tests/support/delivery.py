"""Deliver mail and SMS as the real programs do."""

import mailbox
import os
import subprocess
from collections.abc import Iterable
from datetime import datetime
from email.utils import formatdate, make_msgid
from pathlib import Path

from support.ear import wait_until


def mail(text: str, *, sender: str = "Ana Pop <ana@example.org>", age: float = 0, **fields: str) -> bytes:
    """`age` is in days. A field such as `x_spam_flag` becomes `X-Spam-Flag`."""
    headers = {
        "from": sender,
        "date": formatdate(datetime.now().timestamp() - age * 86_400),
        "message_id": make_msgid(domain="example.org"),
        "content_type": "text/plain; charset=utf-8",
    } | fields
    lines = [f"{name.replace('_', '-').title()}: {value}" for name, value in headers.items()]
    return "\n".join([*lines, "", text, ""]).encode()


def make_maildir(path: Path) -> Path:
    for box in ("tmp", "new", "cur"):
        (path / box).mkdir(parents=True, exist_ok=True)
    return path


def to_maildir(path: Path, message: bytes) -> Path:
    return path / "new" / mailbox.Maildir(make_maildir(path)).add(message)


def to_mbox(path: Path, *messages: bytes) -> None:
    box = mailbox.mbox(path)
    box.lock()
    for message in messages:
        box.add(message)
    box.close()


def mbox_entry(message: bytes) -> bytes:
    return b"From ana@example.org Mon Mar  2 09:10:00 2026\n" + message + b"\n"


def to_gammu(folder: Path, *parts: str, sender: str = "+40722123456", serial: int = 0) -> list[Path]:
    stem = f"IN{datetime.now():%Y%m%d_%H%M%S}_{serial:02}_{sender}"
    files = [folder / f"{stem}_{number:02}.txt" for number in range(len(parts))]
    for file, part in zip(files, parts, strict=True):
        file.write_text(part, encoding="utf-8")
    return files


def smstools(body: bytes, alphabet: str = "ISO", **fields: object) -> bytes:
    now = f"{datetime.now():%y-%m-%d %H:%M:%S}"
    headers = {
        "From": "40722123456",
        "From_TOA": "91 international, ISDN/telephone",
        "Sent": now,
        "Received": now,
        "Subject": "GSM1",
        "Modem": "GSM1",
        "Report": "no",
        "Alphabet": alphabet,
        "Length": len(body) // (2 if alphabet == "UCS2" else 1),
    } | fields
    return "".join(f"{name}: {value}\n" for name, value in headers.items()).encode() + b"\n" + body


def through_gammu_smsd(folder: Path, inbox: Path, format_: str, messages: Iterable[tuple[str, str]]) -> None:
    """Put each (sender, text) on gammu's dummy phone, and let gammu-smsd move them all to `inbox`."""
    for name in ("out", "sent", "err", *(f"phone/sms/{number}" for number in range(1, 6))):
        (folder / name).mkdir(parents=True)
    rc = folder / "rc"
    rc.write_text(
        f"[gammu]\nmodel = dummy\nconnection = none\ndevice = {folder}/phone\n"
        f"[smsd]\nservice = files\nlogfile = {folder}/log\ninboxformat = {format_}\ninboxpath = {inbox}/\n"
        f"outboxpath = {folder}/out/\nsentsmspath = {folder}/sent/\nerrorsmspath = {folder}/err/\n"
    )
    env = os.environ | {"LC_ALL": "C.UTF-8"}
    for sender, text in messages:
        coding = [] if text.isascii() else ["-unicode"]
        save = ["savesms", "TEXT", "-folder", "1", "-unread", "-sender", sender, *coding, "-len", "900"]
        subprocess.run(["gammu", "-c", rc, *save, "-text", text], env=env, check=True, capture_output=True)
    with subprocess.Popen(["gammu-smsd", "-c", rc], env=env, stdout=subprocess.DEVNULL) as daemon:
        try:
            wait_until(lambda: not any((folder / "phone/sms/1").iterdir()), "empty phone", 60)
        finally:
            daemon.kill()


def mbsync(far: Path, near: Path) -> None:
    """Pull one tree of Maildirs into another."""
    stores = "".join(
        f"MaildirStore {name}\nPath {path}/\nInbox {path}/INBOX\nSubFolders Verbatim\n\n"
        for name, path in (("far", far), ("near", near))
    )
    rc = far.with_name("mbsyncrc")
    rc.write_text(
        f"FSync no\n\n{stores}Channel all\nFar :far:\nNear :near:\nPatterns *\nCreate Near\nSyncState *\n"
    )
    subprocess.run(["mbsync", "-q", "-c", rc, "all"], check=True, capture_output=True)
