"""`crainic account` and the accounts of `crainic setup`, with a real Dovecot and a real keyring."""

import json
import os
import pty
import select
import subprocess
import sys

import pytest

from crainicd._bus import keyring
from crainicd._config import ImapConfig, config_path, load_config
from crainicd._config.file import replace_source
from crainicd._desktop.providers import provider_of
from crainicd._messages.sources import source_problem
from crainicd._messages.sources.imap import discover
from crainicd._messages.sources.imap.secrets import keyring_attributes
from support.daemon import Daemon, configure
from support.delivery import mail
from support.dovecot import HOST, PASSWORD, TOKEN, USER, Dovecot
from support.ear import Desktop, wait_until
from support.secrets import OnlineAccounts, lock_keyring, start_keyring

# No name is looked up, so no real provider can be reached; and the machine's own spools are out of sight.
CRAINIC = """
import pathlib, socket, crainicd._cli, crainicd._messages.sources.files.discovery as discovery
discovery.SYSTEM_ROOT = pathlib.Path.home() / "root"
def loopback_only(host, *rest, look_up=socket.getaddrinfo):
    if host != "127.0.0.1":
        raise socket.gaierror
    return look_up(host, *rest)
socket.getaddrinfo = loopback_only
raise SystemExit(crainicd._cli.main())
"""
CONFIG, UNIT = ".config/crainic/config.toml", ".config/systemd/user/crainic.service"


def crainic(desktop, *arguments, typed=""):
    command = [sys.executable, "-c", CRAINIC, *map(str, arguments)]
    env = desktop.env | {"MAIL": ""}
    done = subprocess.run(command, env=env, input=typed, capture_output=True, text=True, timeout=120)
    assert "internal error" not in done.stderr and PASSWORD not in done.stdout + done.stderr
    return done


def add(desktop, server, *more, typed=f"{PASSWORD}\n"):
    where = ("--host", HOST, "--port", server.relay.port, "--ca-file", server.ca_file)
    return crainic(desktop, "account", "add", USER, *where, *more, typed=typed)


@pytest.fixture
def server():
    with Dovecot() as running:
        yield running


@pytest.fixture
def desktop(monkeypatch):
    with Desktop() as desktop:
        monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", desktop.address)
        start_keyring(desktop)
        yield desktop


def states(daemon):
    return [source["state"] for source in daemon.status()["sources"]]


def test_an_account_is_added_read_given_a_new_password_and_removed(desktop, server, unpacked_voice):
    configure(desktop, own := "[speech]\nrate = 600  # mine\n")
    daemon = Daemon(desktop, "--output", f"wav:{desktop.home}/out.wav")
    done = add(desktop, server)
    assert (done.returncode, done.stderr) == (0, "") and "The log-in works." in done.stdout
    daemon.wait(lambda: states(daemon) == ["ok"], "account")
    server.deliver(mail("Vin."))
    assert daemon.await_signal("Finished")
    [listed] = json.loads(crainic(desktop, "account", "list", "--json").stdout)
    assert (listed["account"], listed["login"], listed["folders"]) == (USER, "keyring", ["INBOX"])

    server.stop()
    server.set_password("cea-nouă")
    server.start()
    daemon.wait(lambda: f"`crainic account add {USER}`" in states(daemon)[0], "refusal")
    configured = (desktop.home / CONFIG).read_text()
    assert crainic(desktop, "account", "add", USER.upper(), typed="cea-nouă\r\n").returncode == 0
    daemon.wait(lambda: states(daemon) == ["ok"], "recovery")
    assert (desktop.home / CONFIG).read_text() == configured
    assert server.log.count("auth failed") == 1
    files = b"".join(path.read_bytes() for path in desktop.home.rglob("*") if path.is_file())
    assert PASSWORD.encode() not in files and "cea-nouă".encode() not in files

    assert keyring.look_up(keyring_attributes(server.config())) == "cea-nouă"
    assert crainic(desktop, "account", "remove", USER).returncode == 0
    daemon.wait(lambda: states(daemon) == [], "removal")
    assert keyring.look_up(keyring_attributes(server.config())) is None
    assert (desktop.home / CONFIG).read_text() == own
    assert "no mail account" in crainic(desktop, "account", "list").stdout
    daemon.close()


def test_what_is_wrong_is_said_in_a_line_and_nothing_is_saved(desktop, server):
    failures = {
        "the password was refused": add(desktop, server, typed="gresita\n"),
        "no password came": add(desktop, server, typed=""),
        "no folder 'Banca'": add(desktop, server, "--folder", "Banca"),
        "issuer is not known": crainic(
            desktop, "account", "add", USER, "--host", HOST, "--port", server.tls_port, typed="a\n"
        ),
        "no mail address": crainic(desktop, "account", "add", "ana"),
        "--host imap.example.org": crainic(desktop, "account", "add", USER, typed=f"{PASSWORD}\n"),
        "registered OAuth client": crainic(desktop, "account", "add", "ana@hotmail.com"),
        "has no IMAP": crainic(desktop, "setup", "--yes", "--account", "ana@tuta.com"),
        "there is no account": crainic(desktop, "account", "remove", USER),
    }
    for cause, done in failures.items():
        assert (done.returncode, done.stderr.count("\n")) == (1, 1) and cause in done.stderr, cause
    assert not (desktop.home / CONFIG).exists()
    assert keyring.look_up(keyring_attributes(server.config())) is None


def test_a_common_provider_needs_only_the_address(desktop):
    done = crainic(desktop, "account", "add", "Ana@Gmail.com")
    assert "app password" in done.stdout and "myaccount.google.com/apppasswords" in done.stdout
    assert "no password came" in done.stderr
    gmail = provider_of("ana@firma.example", "imap.gmail.com")
    assert [gmail.as_meant(text) for text in ("abcd efgh ijkl mnop ", "a b")] == ["abcdefghijklmnop", "a b"]
    assert provider_of("ana@yahoo.ro", None).host == "imap.mail.yahoo.com"


def test_a_terminal_shows_no_password_and_allows_another_try(desktop, server):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-c", CRAINIC, "account", "add", USER, "--ca-file", server.ca_file]
    ends = {"stdin": theirs, "stdout": theirs, "stderr": theirs}
    child = desktop.adopt(subprocess.Popen(command, env=desktop.env, start_new_session=True, **ends))
    shown = bytearray()

    def shows(words, times):
        while select.select([ours], [], [], 0)[0]:
            shown.extend(os.read(ours, 4096))
        return shown.count(words) >= times

    for words, times, answer in (
        (b"IMAP server?", 1, f"{HOST}:{server.tls_port}"),
        (b"not shown", 1, "gresita"),
        (b"not shown", 2, PASSWORD),
        (b"read aloud", 1, ""),
    ):
        wait_until(lambda: shows(words, times), f"{words}", 60)  # noqa: B023
        os.write(ours, f"{answer}\n".encode())
    assert child.wait(60) == 0 and PASSWORD.encode() not in shown
    os.close(ours)
    os.close(theirs)


def test_a_command_in_place_of_the_keyring(bus, server):
    assert add(bus, server, "--token-command", f"echo '{TOKEN}'", typed="").returncode == 0
    assert "a token from a command" in crainic(bus, "account", "list").stdout
    command = f"cat {server.home}/password"
    assert crainic(bus, "account", "add", USER, "--password-command", command).returncode == 0
    [account] = load_config(bus.home / CONFIG).sources
    assert (account.token_command, account.password_command[1:]) == (None, (f"{server.home}/password",))


def test_a_locked_or_empty_keyring_is_told(desktop, server):
    account = server.config(password_command=None)
    assert "has no password" in source_problem(account)
    keyring.store("crainic", keyring_attributes(account), PASSWORD)
    assert source_problem(account) is None
    assert "has no password" in source_problem(server.config(password_command=None, host="localhost"))
    lock_keyring(desktop)
    assert "is locked" in source_problem(account)
    # With no display, the keyring's dialog ends as if it were dismissed.
    assert "stays locked" in add(desktop, server).stderr
    assert server.relay.connections == 1


@pytest.mark.parametrize("secret", [PASSWORD, TOKEN])
def test_gnome_online_accounts(bus, server, monkeypatch, secret):
    monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", bus.address)
    assert discover() == []
    with OnlineAccounts(
        bus.address, USER, f"{HOST}:{server.tls_port}", secret, token=secret == TOKEN
    ) as gnome:
        assert discover() == [
            ImapConfig(host=HOST, port=server.tls_port, user=USER, online_account="account_1")
        ]
        assert crainic(bus, "account", "add", USER, "--ca-file", server.ca_file).returncode == 0
        [account] = load_config(bus.home / CONFIG).sources
        assert source_problem(account) is None
        gnome.secret = None
        assert "check the account in Settings" in source_problem(account)
        assert "is gone" in source_problem(server.config(password_command=None, online_account="account_2"))


def test_setup_takes_an_address_and_only_then_has_the_service_a_network(desktop, server, unpacked_voice):
    desktop.env["SSL_CERT_FILE"] = str(server.ca_file)
    answers = f"da\nana@hotmail.com\n{USER}\n{HOST}:{server.tls_port}\n{PASSWORD}\n\n"
    done = crainic(desktop, "setup", typed=answers)
    assert done.returncode == 0 and "OAuth" in done.stderr
    assert f"New messages are read from {USER}." in done.stdout
    assert "AF_INET" in (desktop.home / UNIT).read_text()
    assert crainic(desktop, "account", "remove", USER).returncode == 0
    assert "AF_INET" not in (desktop.home / UNIT).read_text()
    assert add(desktop, server).returncode == 0
    assert "AF_INET" in (desktop.home / UNIT).read_text()
    assert CONFIG in crainic(desktop, "setup", "--remove").stdout


def test_only_the_account_s_table_leaves_the_user_s_text():
    table = "[[source]]  # poșta\r\nkind = 'imap'\r\nhost = 'a.example'\r\nuser = 'ana'\r\n"
    table += "folders = [\r\n'[Gmail]/Tot',\r\n]\r\n"
    before, after = (
        "# Ale mele\r\n[[source]]\r\nkind = 'modem'\r\n\r\n",
        "# Vocea\r\n[speech]\r\nrate = 200\r\n",
    )
    config_path().parent.mkdir(parents=True)
    config_path().write_bytes(f"{before}{table}\r\n{after}".encode())
    replace_source(ImapConfig(host="a.example", user="Ana"), None)
    assert config_path().read_text() == (before + after).replace("\r", "")


def test_nothing_is_promised_while_no_daemon_runs(desktop, server):
    for _ in ("with no service", "with one that is stopped"):
        said = add(desktop, server).stdout
        assert "does not run" in said and "from now on" not in said
        (desktop.home / UNIT).parent.mkdir(parents=True, exist_ok=True)
        (desktop.home / UNIT).touch()


def test_a_slip_in_the_configuration_is_not_taken_for_having_no_account(bus, server):
    configure(bus, server.table() + "folders = [INBOX]\n")
    done = crainic(bus, "account", "list")
    assert "not valid TOML" in done.stderr and "no mail account" not in done.stdout


def test_the_same_user_name_on_another_server_is_another_account(desktop, server):
    configure(desktop, '[[source]]\nkind = "imap"\nhost = "imap.example.org"\nuser = "ana"\n')
    with (server.home / "passwords").open("a") as passwords:
        passwords.write(f"ana:{{PLAIN}}{PASSWORD}\n")
    where = ("--host", HOST, "--port", server.tls_port, "--ca-file", server.ca_file)
    assert crainic(desktop, "account", "add", "ana", *where, typed=f"{PASSWORD}\n").returncode == 0
    assert [each.host for each in load_config(desktop.home / CONFIG).sources] == ["imap.example.org", HOST]
