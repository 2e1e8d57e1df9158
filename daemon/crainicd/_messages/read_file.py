"""`crainic read`: one file, whole, with no ledger and no privacy rules."""

import os
import re
from dataclasses import replace
from itertools import islice
from pathlib import Path

from crainic import CrainicError
from crainic._core.translation import later, tr
from crainicd._config import Config, MessagesConfig
from crainicd._messages.formats.files import open_regular, read_start, read_stored
from crainicd._messages.formats.recognition import (
    as_delivered,
    document_kind,
    format_of,
    gammu_name,
    is_sound,
)
from crainicd._messages.message import (
    MAX_DOCUMENT_BYTES,
    MAX_TEXT_CHARACTERS,
    DocumentError,
    Refusal,
    Stored,
    text_of,
)
from crainicd._messages.parser_process import DocumentProcess
from crainicd._messages.parsing import parse
from crainicd._messages.script.compose import compose, spoken_blocks
from crainicd._messages.script.contacts import Contacts
from crainicd._messages.sources.files.gammu import group_parts, read_parts
from crainicd._messages.sources.files.mbox import SEPARATOR, split_mbox

_MOST_MAILS = 100
_NEXT_MAIL = re.compile(b"(?=%b)" % SEPARATOR.pattern)
_REFUSALS: dict[Refusal, str] = {
    "too_long": later("it has too many pages or parts to be read; split it"),
    "swollen": later("it swells past the limit when it is unpacked; ask for a plain copy"),
    "encrypted": later("it needs a password; save a copy without one"),
    "damaged": later("it is damaged; ask for another copy"),
    "unknown": later("it is binary, of a kind that cannot be read; save it as text, PDF, DOCX or ODT"),
    "picture": later("it is a picture; run it through text recognition (OCR) first"),
    "scan": later("it is a scan or a picture, with no text; run it through text recognition (OCR) first"),
    "empty": later("it has no text; name another file"),
}


def is_sound_file(path: Path) -> bool:
    try:
        return is_sound(path.name, read_start(path, 16))
    except OSError:
        return False


def script_of_file(path: Path, config: Config | None = None) -> str:
    """What is said of a mail, an SMS with its other parts, the mails of a small mbox, or a document."""
    settings, contacts = (config or Config()).messages, Contacts()
    try:
        found = _stored_in(path)
        if found[0].format == "text" and document_kind(path.name, found[0].parts[0]):
            return _document(path, found[0], settings)
        messages = [parse(stored) for stored in found]
    except OSError as error:
        raise CrainicError(
            tr(
                "cannot read {path}: {cause}; name a mail, SMS or text file",
                path=path,
                cause=tr(str(error.strerror)),
            )
        ) from error
    if (first := messages[0]).kind == "text":
        if first.fault == "too_large" or first.incomplete:
            raise CrainicError(
                tr(
                    "{path} is over the limit of {limit} characters; split it",
                    path=path,
                    limit=MAX_TEXT_CHARACTERS,
                )
            )
        if first.fault:
            raise CrainicError(tr("{path} is binary; name a mail, SMS or text file", path=path))
        if not first.blocks:
            raise CrainicError(tr("{path} has no text; name a mail, SMS or text file", path=path))
        return text_of(spoken_blocks(first.blocks))
    # Nothing could ask for a second page, so the first holds the whole text.
    return "\n".join(
        text_of(compose(message, settings, contacts, 2 * MAX_TEXT_CHARACTERS).pages[0])
        for message in messages
    )


def _document(path: Path, stored: Stored, settings: MessagesConfig) -> str:
    if stored.fault or len(stored.parts[0]) > MAX_DOCUMENT_BYTES:
        raise CrainicError(
            tr("{path} is over the limit of {limit} MB; split it", path=path, limit=MAX_DOCUMENT_BYTES >> 20)
        )
    try:
        pages = DocumentProcess().read(stored, replace(settings, length=2 * MAX_TEXT_CHARACTERS), path.name)
        if isinstance(pages, bytes):
            raise DocumentError("unknown")
    except DocumentError as error:
        raise CrainicError(f"{path}: {tr(_REFUSALS[error.refusal])}") from error
    return text_of(pages[0])


def _stored_in(path: Path) -> list[Stored]:
    with open_regular(path) as file:
        whole = read_stored("text", file)
        data = whole.parts[0]
        if gammu_name(path.name) and not whole.fault:
            return [read_parts(path.parent, _parts_with(path))]
        whole = replace(whole, format=format_of(path.name, data) or "text")
        if whole.format != "mail":
            return [whole]
        if whole.fault and data.startswith(b"From "):
            ranges = list(islice(split_mbox(file, 0), _MOST_MAILS + 1))
            _refuse_many(path, len(ranges))
            return [read_stored("mail", file, start, end) for start, end in ranges]
    data = as_delivered(data)
    if not data.startswith(b"From "):
        return [whole if data else replace(whole, format="text")]
    mails = _NEXT_MAIL.split(data, _MOST_MAILS)
    _refuse_many(path, len(mails))
    return [Stored("mail", (mail,)) for mail in mails]


def _refuse_many(path: Path, mails: int) -> None:
    if mails > _MOST_MAILS:
        raise CrainicError(
            tr(
                "{path} holds over {limit} mails; use `crainic daemon --watch` for it",
                path=path,
                limit=_MOST_MAILS,
            )
        )


def _parts_with(path: Path) -> list[str]:
    own = gammu_name(path.name)
    assert own
    with os.scandir(path.parent) as entries:
        files = {
            entry.name: entry.stat()
            for entry in entries
            if (name := gammu_name(entry.name)) and name.sender == own.sender and entry.is_file()
        }
    return next(group for group in group_parts(files) if path.name in group)
