"""Why an account cannot be read, as cause and remedy."""

import errno
import socket
import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from imaplib import IMAP4

from crainic import CrainicError
from crainic._core.translation import tr
from crainicd._config import ImapConfig

# OpenSSL's reasons for refusing a certificate.
_NOT_YET_VALID, _EXPIRED, _OTHER_HOST, _OTHER_ADDRESS = 9, 10, 62, 64


class AccountError(CrainicError):
    def __init__(self, text: str, *, notice: str | None = None, longest_wait: float = 30) -> None:
        """`notice` names the wording of a fault that only the user can mend."""
        super().__init__(text)
        self.notice, self.longest_wait = notice, longest_wait


class RefusedError(AccountError):
    """The server has said no to this password or token."""

    said = ""


class NoFolderError(AccountError):
    pass


@contextmanager
def explained(config: ImapConfig) -> Iterator[None]:
    """Turns the failures of the network and the protocol into `AccountError`."""
    try:
        yield
    except (OSError, IMAP4.error, UnicodeError) as error:
        raise _explain(error, config) from error


def _explain(error: Exception, config: ImapConfig) -> AccountError:
    host, port = config.address
    if isinstance(error, IMAP4.abort) and isinstance(error.__context__, OSError):
        error = error.__context__
    match error:
        case ssl.SSLCertVerificationError():
            return AccountError(_bad_certificate(error, host), notice="certificate", longest_wait=60)
        case ssl.SSLError(reason="WRONG_VERSION_NUMBER" | "UNKNOWN_PROTOCOL" | "RECORD_LAYER_FAILURE"):
            text = tr(
                '{host} speaks no TLS on port {port}; check the port, or set security = "starttls"',
                host=host,
                port=port,
            )
        case OSError() if _is_sandboxed():
            text = tr("the service is not yet allowed to use the network; run `crainic setup`")
            return AccountError(text, notice="network", longest_wait=600)
        case socket.gaierror() | UnicodeError():
            text = tr("the server {host} cannot be found; check the network, and its name", host=host)
        case TimeoutError():
            text = tr(
                "{host} does not answer on port {port}; check the network, the port and `security`",
                host=host,
                port=port,
            )
        case ssl.SSLError() | IMAP4.abort() | ConnectionResetError() | BrokenPipeError():
            text = tr("{host} has closed the connection; if that lasts, check the network", host=host)
        case OSError():
            text = tr(
                "cannot reach {host} on port {port} ({cause}); check the network and the port",
                host=host,
                port=port,
                cause=tr(str(error.strerror)),
            )
        case _:
            # What a server says may quote a mail, so it is not passed on.
            text = tr("{host} has answered with an error; if that lasts, ask your provider", host=host)
    return AccountError(text)


def _bad_certificate(error: ssl.SSLCertVerificationError, host: str) -> str:
    if error.verify_code in (_NOT_YET_VALID, _EXPIRED):
        why = tr("it is out of date; check this computer's clock, or tell your provider")
    elif error.verify_code in (_OTHER_HOST, _OTHER_ADDRESS):
        why = tr("it is made out to another name; check `host`, and whether the network wants a log-in")
    else:
        why = tr("its issuer is not known; for a server of your own, set `ca_file`")
    return tr("the certificate of {host} is refused, so no password was sent: {why}", host=host, why=why)


def _is_sandboxed() -> bool:
    """The unit forbids such sockets until an account is set up."""
    try:
        socket.socket(socket.AF_INET).close()
    except OSError as error:
        return error.errno in (errno.EAFNOSUPPORT, errno.EPERM)
    return False
