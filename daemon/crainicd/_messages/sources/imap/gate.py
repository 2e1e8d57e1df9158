"""The log-ins of one account. They go one at a time, so that a refused password is sent only once."""

import ssl
import threading
import time

from crainicd._config import ImapConfig
from crainicd._messages.sources.imap.connection import Connection, tls_context
from crainicd._messages.sources.imap.faults import AccountError, RefusedError, explained
from crainicd._messages.sources.imap.secrets import Secret, obtain

FIRST_WAIT = 0.5
_TOKEN_SECONDS = 30


def now() -> float:
    """A clock that runs on while the machine is suspended."""
    return time.clock_gettime(time.CLOCK_BOOTTIME)


class Gate:
    def __init__(self, config: ImapConfig, secret: Secret | None = None) -> None:
        """A `secret` that is given is the only one tried."""
        self.opens_at = 0.0
        """Until then, `enter` repeats its last error and disturbs nobody."""
        self._config, self._given = config, secret
        self._lock = threading.Lock()
        self._context: ssl.SSLContext | None = None
        self._error: AccountError | None = None
        self._wait = FIRST_WAIT
        self._kept: Secret | None = None
        self._kept_until = 0.0
        self._refused: dict[Secret, RefusedError] = {}

    def enter(self) -> Connection:
        """Blocks. Raises `AccountError`."""
        with self._lock:
            if self._error and now() < self.opens_at:
                raise self._error.with_traceback(None)
            try:
                with explained(self._config):
                    connection = self._connect()
            except AccountError as error:
                self._wait = min(self._wait, error.longest_wait)
                self._error, self.opens_at, self._wait = error, now() + self._wait, 2 * self._wait
                if error.notice == "certificate":
                    self._context = None  # The user may be mending the file.
                raise
            self.hurry()
            return connection

    def hurry(self) -> None:
        """Earlier failures tell nothing any more."""
        self.opens_at, self._wait = 0.0, FIRST_WAIT

    def _connect(self) -> Connection:
        # A password is kept, since its command may ask for a passphrase each time.
        if self._kept and now() < self._kept_until:
            try:
                return self._log_in(self._kept)
            except RefusedError:
                pass  # It may have been changed in both places.
        secret = self._given or obtain(self._config)
        if secret in self._refused:
            raise self._refused[secret].with_traceback(None)
        self._kept, self._kept_until = secret, now() + (_TOKEN_SECONDS if secret.is_token else float("inf"))
        return self._log_in(secret)

    def _log_in(self, secret: Secret) -> Connection:
        self._context = self._context or tls_context(self._config)
        connection = Connection(self._config, self._context)
        try:
            connection.log_in(secret)
        except BaseException as error:
            connection.close()
            if isinstance(error, RefusedError):
                self._kept, self._refused = None, {secret: error}
                if secret.is_token:
                    self._wait *= 8  # Each new token is another log-in.
            raise
        self._refused = {}
        return connection
