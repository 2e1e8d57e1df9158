"""Logging in to a real Dovecot: secrets, certificates, and what is said when it fails."""

import re
import subprocess
import sys
from imaplib import IMAP4

import pytest

from crainicd._config import state_folder
from crainicd._messages.sources import source_problem
from support.accounts import await_state, hears_only
from support.dovecot import PASSWORD, TOKEN, USER, Dovecot
from support.ear import wait_until
from support.inbox import config_of


@pytest.fixture
def server():
    with Dovecot() as running:
        yield running


def test_a_wrong_password_is_said_once_and_sent_once(start, server, caplog):
    caplog.set_level("DEBUG")
    server.maildir("Banca")
    (server.home / "password").write_text("gresita-rau\n")
    script = f"echo >>{server.home}/runs; cat {server.home}/password"
    inbox = start(server.config(folders=("INBOX", "Banca"), password_command=("sh", "-c", script)))
    assert inbox.hears().startswith(f"Serverul a refuzat autentificarea contului {USER}.")
    assert "the password was refused ([AUTHENTICATIONFAILED]" in inbox.states()[0]
    wait_until(lambda: len((server.home / "runs").read_text()) >= 3, "further looks at the password")
    assert (server.relay.connections, inbox.has_said_no_more) == (1, True)
    (server.home / "password").write_text(f"{PASSWORD}\nlogin: ana\n")
    await_state(inbox, "ok")
    stored = b"".join(file.read_bytes() for file in state_folder().iterdir()).decode("latin-1")
    assert not re.search(f"gresita-rau|{PASSWORD}", caplog.text + stored)


def test_a_reload_tries_a_refused_password_again(start, server):
    server.set_password("alta")
    inbox = start(server.config())
    assert "refused" in inbox.states()[0]
    server.stop()
    server.set_password(PASSWORD)
    server.start()
    inbox.do("reload", config_of(server.config()))
    await_state(inbox, "ok")


def test_a_busy_server_has_not_refused_the_password(start):
    with Dovecot(more="mail_max_userip_connections = 1") as server:
        with server.client():
            inbox = start(server.config())
            assert "lets nobody in just now" in inbox.states()[0]
        await_state(inbox, "ok")
        assert inbox.has_said_no_more


@pytest.mark.parametrize(
    ("certificate", "trusted", "cause"),
    [
        ("good", False, "issuer is not known"),
        ("expired", True, "out of date"),
        ("other name", True, "another name"),
    ],
)
def test_a_bad_certificate_gets_no_password(start, certificate, trusted, cause):
    with Dovecot(certificate=certificate) as server:
        keys = {} if trusted else {"ca_file": None}
        inbox = start(server.config(**keys))
        assert inbox.hears().startswith("Certificatul serverului")
        assert cause in inbox.states()[0]
        assert cause in source_problem(server.config(port=server.plain_port, security="starttls", **keys))
        assert USER not in server.log


def test_starttls(start, server):
    inbox = start(server.config(port=server.plain_port, security="starttls"))
    hears_only(inbox, server)
    wait_until(lambda: re.search("Login: .*, TLS", server.log), "log-in under TLS")


def test_a_server_without_encryption_gets_no_password():
    with Dovecot(more="protocol imap {\n ssl = no\n}") as server:
        assert "offers no STARTTLS" in source_problem(
            server.config(port=server.plain_port, security="starttls")
        )
        assert USER not in server.log


def test_xoauth2(start, server):
    hears_only(start(server.config(token_command=("echo", TOKEN))), server)
    wait_until(lambda: "method=XOAUTH2" in server.log, "log-in by token")
    assert "the token was refused" in source_problem(server.config(token_command=("echo", "vechi")))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"password_command": ("/no/such/program",)}, "password_command has failed (No such file"),
        ({"password_command": ("sh", "-c", "echo taina; echo taina >&2; exit 3")}, "exit status is 3"),
        ({"password_command": ("true",)}, "first line is empty"),
        ({"token_command": ("yes", "taina")}, "more than 64 kB"),
        ({"password_command": None}, "no keyring answers"),
        ({"ca_file": "/no/such.pem"}, "no file of PEM certificates"),
        ({"port": "plain"}, 'set security = "starttls"'),
    ],
)
def test_doctor_is_told_the_cause(server, keys, cause):
    problem = source_problem(server.config(**keys | ({"port": server.plain_port} if "port" in keys else {})))
    assert problem.startswith(f"{USER}: ") and cause in problem and "taina" not in problem


@pytest.mark.parametrize(("password", "offers_plain"), [(' "a\\b c" șț', True), (' "a\\b c" ', False)])
def test_a_password_may_have_any_characters(server, monkeypatch, password, offers_plain):
    if not offers_plain:  # Dovecot cannot take LOGIN without offering PLAIN as well.
        monkeypatch.setattr(
            IMAP4, "_get_capabilities", lambda imap: setattr(imap, "capabilities", ("IMAP4REV1",))
        )
    server.set_password(password)
    assert source_problem(server.config(password_command=("printf", "%s\r\n", password))) is None


def test_a_daemon_with_no_leave_to_use_the_network_says_so():
    script = """
from crainicd._common.sandbox import forbid_sockets
from crainicd._config import ImapConfig
from crainicd._messages.sources import source_problem
assert forbid_sockets()
print(source_problem(ImapConfig(host="127.0.0.1", user="ana", password_command=("echo", "a"))))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "not yet allowed to use the network; run `crainic setup`" in done.stdout
