"""One connection to an IMAP server. It has no way to change anything there. Its methods block."""

import imaplib
import logging
import re
import socket
import ssl
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from difflib import get_close_matches
from typing import Any, NamedTuple

from imapclient import IMAPClient

from crainic._core.translation import tr
from crainicd._config import ImapConfig
from crainicd._messages.sources.imap.faults import AccountError, NoFolderError, RefusedError
from crainicd._messages.sources.imap.secrets import Secret, refusal_wait, uses_keyring

TIMEOUT = 20.0
"""For each step of a conversation with the server."""

Fetched = dict[bytes, Any]

# A server that says one of these has not judged the password.
_BUSY = re.compile(
    r"\[(UNAVAILABLE|INUSE|LIMIT|SERVERBUG)\]|too many|try again later|temporar|command error: BAD", re.I
)
_BUSY_WAIT = 600

# At its lower levels the library logs all that is sent and received.
logging.getLogger("imapclient").setLevel(logging.ERROR)
# The answer to a search is one line, and imaplib's own limit is passed by 150,000 mails.
imaplib._MAXLINE = 32 << 20  # type: ignore[attr-defined]


class DeclinedError(imaplib.IMAP4.error):
    """The server itself has said that it cannot give a mail."""


class Opened(NamedTuple):
    validity: int
    next_uid: int


class _Socket(ssl.SSLSocket):
    bytewise = False
    """While it is set, nothing is read ahead into imaplib's buffer, where `poll` would not see it."""

    def read(self, len: int = 1024, buffer: Any = None) -> Any:
        return super().read(1 if self.bytewise else len, buffer)


def tls_context(config: ImapConfig) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=config.ca_file)
    except OSError as error:
        text = tr("{path} is no file of PEM certificates; correct `ca_file`", path=config.ca_file)
        raise AccountError(text) from error
    context.sslsocket_class = _Socket
    return context


class Connection:
    """IDLE is driven through imaplib. IMAPClient's own misses a notice that comes in one packet with the
    server's go-ahead, fails on one that comes before it, and takes a closed connection for a quiet one.
    """

    def __init__(self, config: ImapConfig, context: ssl.SSLContext) -> None:
        self._config, self.account = config, config.identity
        self.folder: str | None = None
        """The one that is open, as the configuration names it."""
        self.validity = 0
        self.can_idle = False
        self._real_names: dict[str, str] = {}
        self._client = IMAPClient(
            *config.address, ssl=config.security == "tls", ssl_context=context, timeout=TIMEOUT
        )
        self._client.normalise_times = False
        self._imap = self._client._imap
        try:
            self._client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if config.security == "starttls":
                self._start_tls(context)
        except BaseException:
            self.close()
            raise
        self._socket: _Socket = self._client.socket()

    def log_in(self, secret: Secret) -> None:
        user = self._config.user
        try:
            if secret.is_token:
                self._client.oauth2_login(user, secret.text)
            elif "AUTH=PLAIN" in self._imap.capabilities or not (user + secret.text).isascii():
                self._client.plain_login(user, secret.text)
            else:
                self._client.login(self._imap._quote(user), secret.text)  # It quotes only the password.
        except imaplib.IMAP4.error as error:
            raise self._why_not_logged_in(error, secret) from None
        self.can_idle = b"IDLE" in b" ".join(self._imap.capability()[1]).upper().split()

    def examine(self, folder: str) -> Opened:
        """Raises `NoFolderError`."""
        self.folder = None
        try:
            answer = self._client.select_folder(self._real_names.get(folder, folder), readonly=True)
        except imaplib.IMAP4.abort:
            raise
        except imaplib.IMAP4.error:
            self._real_names[folder] = self._real_name(folder)
            answer = self._client.select_folder(self._real_names[folder], readonly=True)
        self.folder, self.validity = folder, answer.get(b"UIDVALIDITY", 0)
        self.forget_notices()
        next_uid = answer.get(b"UIDNEXT") or 1 + max(
            self.search("UID", "*") if answer[b"EXISTS"] else [], default=0
        )
        return Opened(self.validity, next_uid)

    def search(self, *criteria: object) -> list[int]:
        return sorted(self._client.search(list(criteria)))

    def fetch(self, uids: Sequence[int], *items: str) -> dict[int, Fetched]:
        """Mails that are gone are left out."""
        self._imap.response("FETCH")  # Earlier notices go by position, and would be taken for UIDs.
        try:
            return self._client.fetch(uids, items)
        except imaplib.IMAP4.error as error:
            if isinstance(error, imaplib.IMAP4.abort) and "BYE" not in self._imap.untagged_responses:
                raise
            raise DeclinedError from error

    @property
    def has_news(self) -> bool:
        """The server has told of new mail, in whatever answer."""
        return "EXISTS" in self._imap.untagged_responses

    @property
    def has_changes(self) -> bool:
        """It has told of other flags, or of mail that has left."""
        return not self._imap.untagged_responses.keys().isdisjoint(("FETCH", "EXPUNGE"))

    def forget_notices(self) -> None:
        self._imap.untagged_responses.clear()

    def begin_idle(self) -> None:
        self._socket.bytewise = True
        self._idle_tag = self._imap._command("IDLE")
        while self._imap._get_response() is not None:
            if self._imap.tagged_commands[self._idle_tag]:
                self.can_idle = self._socket.bytewise = False  # It was offered, but is refused.
                return

    @property
    def has_unread_notice(self) -> bool:
        return self._socket.pending() > 0

    def read_notice(self) -> None:
        self._imap._get_response()
        self._imap._check_bye()

    def end_idle(self) -> None:
        self._socket.bytewise = False
        self._imap.send(b"DONE\r\n")
        self._imap._command_complete("IDLE", self._idle_tag)

    def fileno(self) -> int:
        return self._socket.fileno()

    def interrupt(self) -> None:
        """From any thread: what the connection waits for fails at once."""
        with suppress(OSError):
            socket.socket.shutdown(self._socket, socket.SHUT_RDWR)

    def log_out(self) -> None:
        with suppress(OSError, imaplib.IMAP4.error):
            self._client.logout()

    def close(self) -> None:
        with suppress(OSError):
            self._imap.shutdown()

    def _start_tls(self, context: ssl.SSLContext) -> None:
        if "STARTTLS" not in self._imap.capabilities:
            text = tr(
                '{host} offers no STARTTLS, so no password was sent; try security = "tls"',
                host=self._config.host,
            )
            raise AccountError(text, notice="unencrypted", longest_wait=60)
        self._client.starttls(context)

    def _real_name(self, folder: str) -> str:
        """A name may be typed without its capitals, its diacritics or the server's own separator."""
        names = {}
        for flags, separator, name in self._client.list_folders():
            if rb"\noselect" not in (flag.lower() for flag in flags):
                names[_plain(str(name).replace((separator or b"/").decode(), "/"))] = str(name)
        for spelling in (_plain(folder), _plain(folder.replace(".", "/"))):
            if name := names.get(spelling) or names.get(f"inbox/{spelling}"):
                return name
        nearest = get_close_matches(_plain(folder), names, n=5, cutoff=0)
        text = tr(
            "it has no folder {folder}; correct `folders` (the nearest are {nearest})",
            folder=repr(folder),
            nearest=", ".join(repr(names[each]) for each in nearest),
        )
        raise NoFolderError(text, notice="folder")

    def _why_not_logged_in(self, error: Exception, secret: Secret) -> AccountError:
        config, cause = self._config, error.__context__ or error
        said = " ".join(re.sub(r"""^b['"]|['"]$""", "", str(error)).split())
        if isinstance(cause, imaplib.IMAP4.abort) or _BUSY.search(said):
            text = tr("{host} lets nobody in just now; if that lasts, ask your provider", host=config.host)
            return AccountError(text, longest_wait=_BUSY_WAIT)
        if secret.text in said or not said.isprintable():
            said = "…"
        said = said[:200]
        if config.online_account:
            notice, remedy = "online", tr("sign in again in Settings, under Online Accounts")
        elif uses_keyring(config):
            notice, remedy = (
                "password",
                tr("give the right one with `crainic account add {account}`", account=config),
            )
        else:
            notice, remedy = "login", tr("check what its command prints, then reload the daemon")
        text = (
            tr("the token was refused ({said}); {remedy}", said=said, remedy=remedy)
            if secret.is_token
            else tr("the password was refused ({said}); {remedy}", said=said, remedy=remedy)
        )
        refusal = RefusedError(text, notice=notice, longest_wait=refusal_wait(config))
        refusal.said = said
        return refusal


def _plain(name: str) -> str:
    return "".join(
        char for char in unicodedata.normalize("NFD", name.casefold()) if not unicodedata.combining(char)
    )
