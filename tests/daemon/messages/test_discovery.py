import os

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
