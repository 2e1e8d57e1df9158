"""What the headers of a mail tell before it is parsed: which mail it is, and whether to announce it."""

import re
import time
from contextlib import suppress
from dataclasses import dataclass
from email.errors import MessageError
from email.header import decode_header, make_header
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path

from crainicd._messages.formats.headers import split_headers
from crainicd._messages.sources.fingerprints import mail_fingerprint
from crainicd._messages.sources.source import digest

START_BYTES = 128 << 10
"""How much of a mail `read_envelope` is given."""

_MOZILLA_READ, _MOZILLA_DELETED = 0x0001, 0x0008
_MOZILLA_DELETED_ON_SERVER = 0x00200000
_EVOLUTION_SEEN_OR_DELETED = 0x10 | 0x02
_RECEIPT = re.compile(rb"multipart/report.*disposition-notification", re.IGNORECASE | re.DOTALL)
_REPORT = re.compile(rb"multipart/report.*delivery-status", re.IGNORECASE | re.DOTALL)
_ACTION = re.compile(rb"^action: ?(\w+)", re.IGNORECASE | re.MULTILINE)
_BOUNCE_SUBJECT = re.compile(rb"undeliver|failure|failed|returned|nelivra", re.IGNORECASE)
# No program notifies of an older mail, and a first scan need not decode its subject.
_NOTIFIED_SECONDS = 86_400


@dataclass(frozen=True, slots=True)
class Envelope:
    key: str
    sent: float | None
    unwanted: bool
    """Seen, deleted, spam, or a report that nothing went wrong."""
    fingerprint: str | None = None
    """What a notification of it has too."""


def is_imap_copy(path: Path) -> bool:
    """Thunderbird's copy of an IMAP folder marks every mail as read; the real flags are in its index."""
    return "ImapMail" in path.parts


def read_envelope(
    start: bytes, fallback: bytes | str, *, imap_copy: bool = False, on_server: bool = False
) -> Envelope:
    """`fallback` tells apart mails that are alike and have neither a Message-ID nor a date.

    A mail `on_server` has its flags there. Any in its headers are those of someone who passed it on.
    """
    fields, body = split_headers(start)
    # Some programs use one Message-ID for all their mails, so it is not trusted alone.
    identity: list[bytes | str] = [
        b" ".join(fields.get(name, b"").split()) for name in ("message-id", "date", "from", "subject")
    ]
    if not (identity[0] and identity[1]):
        identity.append(b"".join(start[body or 0 :][:8192].replace(b">From ", b"From ").split())[:4096])
    if not (identity[0] or identity[1]):
        identity.append(fallback)
    sent = _time(fields.get("date", b""))
    is_put_away = not on_server and _is_put_away(fields, imap_copy)
    unwanted = is_put_away or _is_spam(fields) or _is_harmless_report(fields, start)
    is_news = not unwanted and (sent is None or time.time() - sent < _NOTIFIED_SECONDS)
    return Envelope(
        digest(*identity), sent, unwanted, mail_fingerprint(_subject(fields)) if is_news else None
    )


def _subject(fields: dict[str, bytes]) -> str:
    subject = fields.get("subject", b"")[:1000].decode(errors="replace")
    with suppress(MessageError, LookupError, ValueError):
        return str(make_header(decode_header(subject)))
    return subject


def _is_harmless_report(fields: dict[str, bytes], start: bytes) -> bool:
    """A read receipt, or word of a delivery or a delay. A mail that came back is announced."""
    if not _REPORT.match(kind := fields.get("content-type", b"")):
        return bool(_RECEIPT.match(kind))
    if actions := {action.lower() for action in _ACTION.findall(start)}:
        return b"failed" not in actions
    return not _BOUNCE_SUBJECT.search(fields.get("subject", b""))


def _time(date: bytes) -> float | None:
    try:
        parsed = parsedate_tz(date[:100].decode("latin-1"))
        return float(mktime_tz(parsed)) if parsed else None
    except (ValueError, OverflowError, IndexError, TypeError):
        return None


def _flags(text: bytes) -> int:
    return int(text, 16) if re.fullmatch(rb"[0-9a-fA-F]{1,8}", text) else 0


def _is_spam(fields: dict[str, bytes]) -> bool:
    return any(fields.get(name, b"")[:3].lower() == b"yes" for name in ("x-spam-flag", "x-spam-status"))


def _is_put_away(fields: dict[str, bytes], imap_copy: bool) -> bool:
    mozilla_flags = _MOZILLA_DELETED | (0 if imap_copy else _MOZILLA_READ)
    return bool(
        re.fullmatch(rb"O?RO?", fields.get("status", b""))
        or re.fullmatch(rb"[AF]*[DT][ADFT]*", fields.get("x-status", b""))
        or _flags(fields.get("x-mozilla-status", b"")) & mozilla_flags
        or _flags(fields.get("x-mozilla-status2", b"")) & _MOZILLA_DELETED_ON_SERVER
        or _flags(fields.get("x-evolution", b"")[9:13]) & _EVOLUTION_SEEN_OR_DELETED
        or "x-imap" in fields  # The record that UW-IMAP and Dovecot keep as a first mail.
    )
