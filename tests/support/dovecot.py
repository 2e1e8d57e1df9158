"""A real Dovecot on loopback with TLS, and a relay in front of it that can drop or stall connections.

    with Dovecot() as server:
        configure(desktop, server.table())
        server.deliver(mail("Salut"))
        server.relay.drop()

Needs Debian's dovecot-imapd (2.3) and openssl. It runs as root or as any user.
"""

import grp
import json
import os
import pwd
import shutil
import signal
import socket
import ssl
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any, Literal, Self

from imapclient import IMAPClient

from crainicd._config import ImapConfig
from support.ear import wait_until

HOST = "127.0.0.1"
USER, OTHER_USER = "ana@example.org", "ion@example.org"
PASSWORD, TOKEN = "taina-lui-ana", "jeton-de-proba"
Certificate = Literal["good", "expired", "other name"]

_CONFIG = """
base_dir = {home}/run
state_dir = {home}/state
log_path = {home}/log
protocols = imap
listen = {host}
default_login_user = {owner}
default_internal_user = {owner}
default_internal_group = {group}
first_valid_uid = 1
ssl = required
ssl_cert = <{home}/server.pem
ssl_key = <{home}/server.key
auth_mechanisms = plain xoauth2
auth_failure_delay = 0
auth_verbose = yes
mail_location = maildir:~/Maildir:LAYOUT=fs
mail_fsync = never
mail_max_userip_connections = 100
rawlog_dir = {home}/raw
passdb {{
  driver = passwd-file
  mechanisms = xoauth2
  args = {home}/tokens
}}
passdb {{
  driver = passwd-file
  mechanisms = plain
  args = {home}/passwords
}}
userdb {{
  driver = static
  args = uid={uid} gid={gid} home={home}/mail/%u
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {plain_port}
  }}
  inet_listener imaps {{
    port = {tls_port}
  }}
}}
{more}
"""


class Relay:
    """Passes bytes between its own port and another on loopback."""

    def __init__(self, target: int) -> None:
        self.connections = self.bytes_received = 0
        self.answers: list[float] = []
        """When each piece came from the server."""
        self._target = target
        self._flowing = threading.Event()
        self._flowing.set()
        self._sockets: set[socket.socket] = set()
        self._listener = socket.create_server((HOST, 0))
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def drop(self) -> None:
        """Cut every connection. New ones are taken."""
        for each in list(self._sockets):
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)

    def stall(self) -> None:
        """Connections stay open, but nothing passes until `flow`."""
        self._flowing.clear()

    def flow(self) -> None:
        self._flowing.set()

    def close(self) -> None:
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()
        self.drop()
        self.flow()

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                threading.Thread(target=self._serve, args=self._listener.accept()[:1], daemon=True).start()

    def _serve(self, client: socket.socket) -> None:
        self.connections += 1
        with suppress(OSError), client, socket.create_connection((HOST, self._target)) as server:
            self._sockets |= {client, server}
            upward = threading.Thread(target=self._pass, args=(client, server, False), daemon=True)
            upward.start()
            self._pass(server, client, True)
            upward.join()
            self._sockets -= {client, server}

    def _pass(self, source: socket.socket, target: socket.socket, from_server: bool) -> None:
        with suppress(OSError):
            target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := source.recv(1 << 16):
                self._flowing.wait()
                if from_server:
                    self.bytes_received += len(data)
                    self.answers.append(time.monotonic())
                target.sendall(data)
        with suppress(OSError):
            target.shutdown(socket.SHUT_RDWR)


class Dovecot:
    """`config` and `table` lead through `relay`; `client` goes straight to the server."""

    def __init__(self, *, idle: bool = True, certificate: Certificate = "good", more: str = "") -> None:
        self._certificate = certificate
        self._more = more + ("" if idle else "\nimap_capability = IMAP4rev1 LITERAL+")
        # Dovecot will not keep mail as root.
        self._owner = pwd.getpwuid(os.getuid()) if os.getuid() else pwd.getpwnam("nobody")
        self._serials = count()
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        self.home = Path(tempfile.mkdtemp(prefix="dovecot-"))
        self.home.chmod(0o755)
        self.ca_file = self.home / "ca.pem"
        self.plain_port, self.tls_port = _free_ports()
        self.relay = Relay(self.tls_port)
        try:
            self._prepare()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.relay.close()
        self.stop()
        shutil.rmtree(self.home, ignore_errors=True)

    def start(self) -> None:
        program = shutil.which("dovecot", path=f"{os.environ['PATH']}:/usr/sbin") or "dovecot"
        with (self.home / "output").open("ab") as output:
            command = [program, "-F", "-c", self.home / "dovecot.conf"]
            process = self._process = subprocess.Popen(command, stdout=output, stderr=output, process_group=0)
        wait_until(lambda: process.poll() is not None or _listens(self.tls_port), "Dovecot", 60)
        assert process.poll() is None, (self.home / "output").read_text()

    def stop(self) -> None:
        if self._process:
            # An orderly end takes seconds, and leaves the sessions running.
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
            self.relay.drop()
            wait_until(lambda: not _listens(self.tls_port), "end of Dovecot", 60)
        self._process = None

    def config(self, **keys: Any) -> ImapConfig:
        usual = {"host": HOST, "port": self.relay.port, "user": USER, "ca_file": self.ca_file}
        return ImapConfig(**usual | {"password_command": ("cat", str(self.home / "password"))} | keys)

    def table(self, **keys: Any) -> str:
        """The same as TOML."""
        config = self.config(**keys)
        values = {key: getattr(config, key) for key in config.__dataclass_fields__}
        lines = (f"{key} = {json.dumps(value, default=str)}\n" for key, value in values.items() if value)
        return "[[source]]\n" + "".join(lines)

    def set_password(self, password: str) -> None:
        """On the server alone. Dovecot reads the file anew only once a second."""
        lines = (f"{user}:{{PLAIN}}{password}\n" for user in (USER, OTHER_USER))
        (self.home / "passwords").write_text("".join(lines), "utf-8")

    def maildir(self, folder: str = "INBOX", user: str = USER) -> Path:
        """Made if need be. The name is as on the disk, in IMAP's UTF-7."""
        root = self.home / "mail" / user / "Maildir"
        path = root if folder == "INBOX" else root / folder
        for each in (
            root.parent,
            root,
            *(place / box for place in (root, path) for box in ("", "tmp", "new", "cur")),
        ):
            if not each.exists():
                each.mkdir(exist_ok=True)
                self._give(each)
        return path

    def deliver(
        self, message: bytes, folder: str = "INBOX", *, user: str = USER, seen: bool = False, age: float = 0
    ) -> Path:
        """Straight to the disk, so also while the server is stopped. `age` is in days."""
        maildir, arrived = self.maildir(folder, user), time.time() - age * 86_400
        name = f"{int(time.time())}.M{next(self._serials)}P1.test"
        (draft := maildir / "tmp" / name).write_bytes(message)
        os.utime(draft, (arrived, arrived))
        self._give(draft)
        return draft.rename(maildir / (f"cur/{name}:2,S" if seen else f"new/{name}"))

    def renumber(self, folder: str = "INBOX") -> None:
        """Give the folder a new UIDVALIDITY and new UIDs, as a move to another server does."""
        for file in self.maildir(folder).glob("dovecot*"):
            if not file.name.startswith("dovecot-uidvalidity"):
                file.unlink()

    @contextmanager
    def client(self, folder: str = "INBOX", *, readonly: bool = False) -> Iterator[IMAPClient]:
        """Another mail program of the same user."""
        context = ssl.create_default_context(cafile=self.ca_file)
        with IMAPClient(HOST, self.tls_port, ssl_context=context, timeout=120) as client:
            client.login(USER, PASSWORD)
            client.select_folder(folder, readonly=readonly)
            yield client

    @property
    def log(self) -> str:
        return (self.home / "log").read_text(errors="replace")

    def commands(self) -> list[str]:
        """All that clients have sent after their log-in, without the tags."""
        lines = (
            line for file in sorted(self.home.glob("raw/*.in")) for line in file.read_text().splitlines()
        )
        return [line.split(" ", 2)[-1] for line in lines]

    def _give(self, path: Path) -> None:
        os.chown(path, self._owner.pw_uid, self._owner.pw_gid)

    def _prepare(self) -> None:
        for name in ("mail", "raw"):
            (self.home / name).mkdir()
            self._give(self.home / name)
        self.maildir()
        self.set_password(PASSWORD)
        (self.home / "password").write_text(f"{PASSWORD}\n")
        (self.home / "tokens").write_text(f"{USER}:{{PLAIN}}{TOKEN}\n")
        for name in ("passwords", "tokens"):
            self._give(self.home / name)
        _make_certificates(self.home, self._certificate)
        owner = self._owner
        text = _CONFIG.format(
            home=self.home, host=HOST, plain_port=self.plain_port, tls_port=self.tls_port, more=self._more,
            owner=owner.pw_name, group=grp.getgrgid(owner.pw_gid).gr_name, uid=owner.pw_uid, gid=owner.pw_gid,
        )  # fmt: skip
        (self.home / "dovecot.conf").write_text(text)


def _make_certificates(folder: Path, kind: Certificate) -> None:
    key = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"
    names = "DNS:other.example" if kind == "other name" else f"IP:{HOST},DNS:localhost"
    (folder / "extensions").write_text(f"subjectAltName={names}\nauthorityKeyIdentifier=keyid\n")
    for command in (
        f"req -x509 {key} -keyout ca.key -out ca.pem -subj /CN=authority -addext keyUsage=keyCertSign",
        f"req {key} -keyout server.key -out server.csr -subj /CN=server",
        "x509 -req -in server.csr -CA ca.pem -CAkey ca.key -extfile extensions -out server.pem "
        f"-days {-1 if kind == 'expired' else 2}",
    ):
        subprocess.run(["openssl", *command.split()], cwd=folder, check=True, capture_output=True)


def _free_ports() -> tuple[int, int]:
    with socket.create_server((HOST, 0)) as one, socket.create_server((HOST, 0)) as other:
        return one.getsockname()[1], other.getsockname()[1]


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0
