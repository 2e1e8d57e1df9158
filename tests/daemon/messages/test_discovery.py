import os

import pytest

from crainicd._config import FileSourceConfig
from crainicd._messages.sources import discover_sources, source_problem
from crainicd._messages.sources.files import discovery
from support.delivery import mail, make_maildir, to_mbox


def test_mailboxes_and_spools_are_found(tmp_path, monkeypatch):
    home, system = tmp_path / "home", tmp_path / "system"
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.delenv("MAIL", raising=False)
    monkeypatch.setattr(discovery, "SYSTEM_ROOT", system)
    account = home / ".thunderbird/abc.default/ImapMail/imap.example.org"
    for folder in (account, home / "mail", system / "var/spool/gammu/inbox"):
        folder.mkdir(parents=True)
    make_maildir(home / "Maildir")
    make_maildir(home / "Poșta mea/INBOX")
    (home / ".mbsyncrc").write_text('MaildirStore a\nPath "~/Poșta mea/"\nInbox "~/Poșta mea/INBOX"\n')
    (home / ".thunderbird/profiles.ini").write_text("[Profile0]\nIsRelative=1\nPath=abc.default\n")
    for name in ("INBOX", "Sent"):
        to_mbox(account / name, mail("Da."))
    assert discover_sources() == [
        FileSourceConfig(home / "Maildir", "maildir"),
        FileSourceConfig(home / "Poșta mea", "maildir"),
        FileSourceConfig(account / "INBOX", "mbox"),
        FileSourceConfig(system / "var/spool/gammu/inbox", "gammu"),
    ]


@pytest.mark.parametrize(
    "folder",
    [
        ".var/app/net.thunderbird.Thunderbird/.thunderbird",
        ".var/app/eu.betterbird.Betterbird/.thunderbird",
        ".config/thunderbird",
    ],
)
def test_thunderbird_s_live_inbox_is_found_wherever_it_is_installed(tmp_path, monkeypatch, folder):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / ".config"))
    monkeypatch.delenv("MAIL", raising=False)
    monkeypatch.setattr(discovery, "SYSTEM_ROOT", tmp_path)
    for account, names in (("a", ("INBOX", "INBOX-1", "INBOX-2")), ("b", ("INBOX-1",))):
        (path := tmp_path / folder / "abc.default/ImapMail" / account).mkdir(parents=True)
        for name in names:
            to_mbox(path / name, mail("Da."))
            (path / f"{name}.msf").touch()
            os.utime(path / name, (0, 2000 if name == "INBOX-1" else 1000))
    assert discovery.discover() == [FileSourceConfig(path.parent / name / "INBOX-1", "mbox") for name in "ab"]
    assert discovery.resolve(FileSourceConfig(path)).path == path / "INBOX-1"


def test_a_configured_inbox_that_thunderbird_has_left_is_followed(start, tmp_path):
    (account := tmp_path / "ImapMail/imap.example.org").mkdir(parents=True)
    to_mbox(account / "INBOX", old := mail("Citit.", x_mozilla_status="0008"))
    inbox = start(account / "INBOX")
    to_mbox(account / "INBOX", first := mail("Unu."))
    assert inbox.hears_text() == "Unu."
    inbox.await_status(unheard=0)
    inbox.close()
    to_mbox(account / "INBOX-1", old, first, mail("Doi."))
    assert start(account / "INBOX").hears_text() == "Doi."


def test_evolution_s_cache_is_not_taken_for_a_maildir(tmp_path):
    inbox = tmp_path / ".cache/evolution/mail/1a2b/folders/INBOX"
    (inbox / "cur/0b").mkdir(parents=True)
    (inbox / "cur/0b/17").write_bytes(mail("Da."))
    for path in (inbox, *inbox.parents[:3]):
        assert "crainic account add" in source_problem(FileSourceConfig(path))
    assert source_problem(FileSourceConfig(make_maildir(tmp_path / "evolution/mail/local"))) is None


def test_the_folder_beside_the_one_that_was_meant_will_do(tmp_path, maildir):
    for name in ("inbox", "outbox"):
        (tmp_path / "gammu" / name).mkdir(parents=True)
    assert discovery.resolve(FileSourceConfig(tmp_path / "gammu")).path == tmp_path / "gammu/inbox"
    assert discovery.resolve(FileSourceConfig(maildir / "new")) == FileSourceConfig(maildir, "maildir")


def test_a_source_s_problem_is_named(tmp_path, maildir):
    (tmp_path / "note").write_text("Bună ziua!")
    os.mkfifo(tmp_path / "fifo")
    assert source_problem(FileSourceConfig(maildir)) is None
    for name, cause in (("nothing", "missing"), ("note", "not an mbox"), ("fifo", "not a regular file")):
        assert source_problem(FileSourceConfig(tmp_path / name)).startswith(f"{tmp_path / name}: {cause}")
