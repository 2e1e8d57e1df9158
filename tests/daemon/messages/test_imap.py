"""The IMAP source in the real inbox, against a real Dovecot."""

import os
import re
import time
from email.message import EmailMessage
from email.utils import formatdate, make_msgid

import pytest

from crainicd._config import state_folder
from crainicd._messages.ledger import Ledger
from crainicd._messages.sources.imap import account, connection, download, watcher
from crainicd._messages.sources.imap.folder import Place
from support.accounts import await_state, hears_only
from support.delivery import mail, to_maildir
from support.dovecot import OTHER_USER, Dovecot
from support.ear import wait_until


@pytest.fixture
def server():
    with Dovecot() as running:
        yield running


def source_of(inbox):
    [running] = inbox._inbox._store.sources.values()
    return running._source


def test_new_mail_is_read_and_nothing_is_changed(start, server):
    server.deliver(mail("Vechi și necitit.", age=3), age=3)
    server.deliver(mail("Vechi și citit."), seen=True)
    inbox = start(server.config())
    assert not [command for command in server.commands() if "BODY" in command]
    server.deliver(mail("Ajung mâine.", subject="Sosire"))
    assert inbox.hears() == "E-mail de la Ana Pop.\nSubiect: Sosire.\nAjung mâine."
    assert inbox.answer_to("repeat").endswith("Ajung mâine.")
    inbox.close()
    commands = server.commands()
    verbs = {re.match(r"(UID )?\S+", command)[0] for command in commands}
    assert verbs == {"CAPABILITY", "EXAMINE", "IDLE", "DONE", "UID SEARCH", "UID FETCH"}
    assert not [command for command in commands if "BODY[" in command]
    with server.client(readonly=True) as client:
        flags = client.get_flags(client.search())
    # Even \Recent stays, which a folder that is opened for writing would lose.
    assert sorted(flags.values()) == [(b"\\Recent",), (b"\\Recent",), (b"\\Seen", b"\\Recent")]


def test_what_came_meanwhile_is_read_once(start, server):
    start(server.config()).close()
    for number in range(5):
        server.deliver(mail(f"Al {number}-lea."), seen=number == 2)
    server.deliver(mail("Reclamă.", x_spam_flag="YES"))
    inbox = start(server.config())
    assert sorted(inbox.hears_text() for _ in range(4)) == [f"Al {number}-lea." for number in (0, 1, 3, 4)]
    inbox.await_status(unheard=0)
    hears_only(inbox, server)
    inbox.await_status(unheard=0)
    inbox.close()
    hears_only(start(server.config()), server)


def test_mail_that_was_read_or_deleted_elsewhere_is_not_announced(start, server):
    inbox = start(server.config())
    inbox.do("set_quiet", True)
    with server.client() as client:
        for text in ("Citit.", "Șters.", "Rămas."):
            client.append("INBOX", mail(text))
        inbox.await_status(waiting=3)
        client.add_flags([1], [b"\\Seen"])
        client.delete_messages([2])
        client.expunge()
    wait_until(
        lambda: account.now() - source_of(inbox)._shelf.get(place(inbox, 3)).checked > 0.1, "stale flags"
    )
    inbox.do("set_quiet", False)
    hears_only(inbox, server, "Rămas.")


@pytest.mark.parametrize("poll_seconds", [1500, None])
def test_a_burst_that_was_read_elsewhere_is_not_counted(start, poll_seconds):
    with Dovecot(idle=bool(poll_seconds)) as server:
        server.maildir("Banca")
        inbox = start(server.config(folders=("INBOX", "Banca"), poll_seconds=poll_seconds or 1), burst=3)
        inbox.do("set_quiet", True)
        with server.client() as client:
            for number in range(1, 9):
                client.append("INBOX", mail(f"Numărul {number}."))
            inbox.await_status(waiting=8)
            client.add_flags([1, 2, 3, 4, 5], [b"\\Seen"])
            client.copy([7], "Banca")
            client.delete_messages([6, 7])
            client.expunge()
        wait_until(lambda: source_of(inbox)._positions["Banca"].next_uid == 2, "moved mail")
        inbox.await_status(waiting=2)
        inbox.do("set_quiet", False)
        assert {inbox.hears_text(), inbox.hears_text()} == {"Numărul 7.", "Numărul 8."}
        hears_only(inbox, server)


def place(inbox, uid):
    return Place("INBOX", source_of(inbox)._positions["INBOX"].validity, uid)


def test_a_restart_of_the_server_and_dropped_connections_lose_nothing(start, server):
    inbox = start(server.config())
    server.relay.drop()
    server.deliver(mail("Unu."))
    assert inbox.hears_text() == "Unu."
    server.stop()
    server.deliver(mail("Doi."))
    await_state(inbox, "has closed the connection")
    server.start()
    assert inbox.hears_text() == "Doi."
    await_state(inbox, "ok")


def test_an_unheard_mail_waits_for_its_server(start, server):
    inbox = start(server.config())
    inbox.do("set_quiet", True)
    server.deliver(mail("Așteaptă."))
    inbox.await_status(waiting=1)
    inbox.close()
    server.stop()
    inbox = start(server.config())
    inbox.await_status(waiting=1)
    server.start()
    assert inbox.hears_text() == "Așteaptă."


def test_a_new_uidvalidity_repeats_nothing_and_loses_nothing(start, server):
    server.deliver(mail("Dinainte."), age=0.01)
    inbox = start(server.config())
    server.deliver(mail("Auzit."))
    assert inbox.hears_text() == "Auzit."
    inbox.await_status(unheard=0)
    inbox.do("set_quiet", True)
    server.deliver(mail("Neauzit."))
    inbox.await_status(waiting=1)
    before = place(inbox, 1).validity
    server.stop()
    server.renumber()
    server.deliver(mail("Venit între timp."))
    server.start()
    inbox.await_status(waiting=2)
    wait_until(lambda: place(inbox, 1).validity != before, "new validity")
    inbox.do("set_quiet", False)
    hears_only(inbox, server, "Neauzit.", "Venit între timp.")


def test_a_server_that_stalls_holds_up_no_other_source(start, server, maildir, monkeypatch):
    monkeypatch.setattr(connection, "TIMEOUT", 2)
    inbox = start(server.config(poll_seconds=1), maildir)
    await_state(inbox, "ok")
    server.relay.stall()
    server.deliver(mail("De pe server."))
    to_maildir(maildir, mail("De pe disc."))
    assert inbox.hears_text() == "De pe disc."
    await_state(inbox, "does not answer")
    server.relay.flow()
    assert inbox.hears_text() == "De pe server."


def test_a_server_without_idle_is_polled(start):
    with Dovecot(idle=False) as server:
        hears_only(start(server.config(poll_seconds=1)), server)
        assert "IDLE" not in server.commands()


def test_idle_is_renewed_on_the_same_connection(start, server):
    start(server.config(poll_seconds=0.1))
    wait_until(lambda: server.commands().count("IDLE") >= 3, "renewals")
    assert server.relay.connections == 1


def test_a_suspend_is_followed_by_a_new_connection(start, server, monkeypatch):
    monkeypatch.setattr(watcher, "NAP_SECONDS", 0.05)
    inbox = start(server.config(poll_seconds=1500))
    later = watcher.seconds_suspended() + 600
    monkeypatch.setattr(watcher, "seconds_suspended", lambda: later)
    wait_until(lambda: server.relay.connections == 2, "new connection")
    hears_only(inbox, server)


def test_no_notice_is_missed_in_a_quick_run_of_mails(start, server):
    inbox = start(server.config(poll_seconds=1500), burst=0)
    with server.client() as client:
        for number in range(60):
            client.append("INBOX", mail(f"Numărul {number}."))
            server.relay.drop() if number == 30 else time.sleep(number % 7 / 500)
    assert [inbox.hears_text() for _ in range(60)] == [f"Numărul {number}." for number in range(60)]


def test_several_accounts_and_folders(start, server):
    on_disk = {"scoala": "&Ahg-coal&AQM-", "liste.linux": "Liste/Linux", **{name: name for name in "ABCD"}}
    for folder in ("Liste", "Spam", *on_disk.values()):
        server.maildir(folder)
    server.maildir(user=OTHER_USER)
    inbox = start(
        server.config(folders=("inbox", *on_disk), poll_seconds=1),
        server.config(user=OTHER_USER, read="sender"),
    )
    server.deliver(mail("Nu."), "Spam")
    for name, folder in on_disk.items():
        server.deliver(mail(f"În {name}."), folder)
    assert {inbox.hears_text() for _ in on_disk} == {f"În {name}." for name in on_disk}
    server.deliver(mail("Secret."), user=OTHER_USER)
    assert inbox.hears() == "E-mail de la Ana Pop."
    assert server.relay.connections == account.MAX_CONNECTIONS + 1


def test_a_missing_folder_is_named_and_stops_no_other(start, server):
    server.maildir("Banca")
    inbox = start(server.config(folders=("INBOX", "Bnca"), poll_seconds=1))
    assert "lipsește" in inbox.hears()
    assert re.search("no folder 'Bnca'.*nearest are 'Banca'", inbox.states()[0])
    wait_until(lambda: len(source_of(inbox)._positions) == 2, "first look")
    hears_only(inbox, server)
    server.deliver(mail("Primul."), "Bnca")
    while inbox.hears_text() != "Primul.":
        pass  # The recovery may be told first.
    await_state(inbox, "ok")


def test_a_mail_that_also_comes_to_a_maildir_is_said_once(start, server, maildir):
    inbox = start(server.config(), maildir)
    for message in (
        mail("Cu număr."),
        b"From: ana@example.org\nDate: %s\n\nFara\nnumar.\n" % formatdate().encode(),
    ):
        to_maildir(maildir, message)
        inbox.hears()
        server.deliver(message)
    hears_only(inbox, server)


def big_mail():
    inner = EmailMessage()
    inner["From"], inner["Subject"] = "Ion <ion@example.org>", "Acte"
    inner.set_content("Textul din interior.")
    inner.add_attachment(os.urandom(1 << 20), "application", "pdf", filename="act.pdf")
    message = EmailMessage()
    message["From"], message["Date"] = "Ana Pop <ana@example.org>", formatdate()
    message["Message-ID"] = make_msgid(domain="example.org")
    message.add_attachment(os.urandom(3 << 20), "application", "zip", filename="poze și filme.zip")
    message.add_attachment("rând\n" * 100_000, filename="jurnal.txt")
    body = EmailMessage()
    body.set_content("Text simplu.")
    body.add_alternative("<p>Îți trimit <b>pozele</b>.</p>", "html", charset="iso-8859-16")
    body.get_payload(1).add_related(
        os.urandom(300_000), "image", "jpeg", filename="mare.jpg", disposition="inline"
    )
    body.get_payload(1).add_related(
        os.urandom(50_000), "image", "png", filename="siglă.png", disposition="inline"
    )
    message.attach(body)
    message.add_attachment(inner)
    return message.as_bytes()


def test_a_big_mail_is_read_like_its_file_without_its_attachments(start, server, said):
    inbox, message = start(server.config()), big_mail()
    server.deliver(message)
    heard = inbox.hears()
    assert heard.split("\n") == said(message)
    assert "Îți trimit pozele." in heard and "Textul din interior." in heard
    assert server.relay.bytes_received < 200_000
    whole = source_of(inbox).fetch_whole(str(place(inbox, 1)))
    assert whole.parts[0].replace(b"\r\n", b"\n") == message
    sizes = [int(size) for command in server.commands() for size in re.findall(r"<\d+\.(\d+)>", command)]
    assert max(sizes) == download.PIECE_BYTES


def test_a_huge_text_is_read_from_its_start(start, server):
    inbox = start(server.config())
    server.deliver(mail("Începutul.\n\n" + "Un rând lung.\n" * 500_000))
    assert inbox.hears_text().startswith("Începutul.")
    assert server.relay.bytes_received < download.ABRIDGED_BYTES + 500_000


def test_a_mail_that_the_server_cannot_give_holds_up_no_other(start, server):
    start(server.config()).close()
    damaged = server.deliver(mail("Stricat."))
    server.deliver(mail("Bun."))
    damaged.chmod(0)
    inbox = start(server.config())
    heard = []
    while not ("Bun." in heard and any("nu poate fi citit" in text for text in heard)):
        heard.append(inbox.hears_text())
    assert len(heard) == 2


def test_the_ledger_keeps_a_bounded_number_of_places(start, server, monkeypatch):
    monkeypatch.setattr(account, "KEPT_PLACES", 10)
    inbox = start(server.config(), burst=0)
    for number in range(99):
        if number == 98:
            [inbox.hears() for _ in range(98)]
            inbox.await_status(unheard=0)
        server.deliver(mail(f"Numărul {number}."))
    inbox.hears()
    inbox.close()
    ledger = Ledger(state_folder() / "ledger.sqlite3")
    assert len(ledger.names(server.config().identity)) == 11
    ledger.database.close()


def test_a_stored_position_of_format_1_is_understood():
    cursor = '{"version": 1, "folders": {"INBOX": [1798165507, 42, 1798165000]}}'
    assert account._positions(cursor)["INBOX"]._asdict() == {
        "validity": 1798165507,
        "next_uid": 42,
        "since": 1798165000,
    }
    assert Place.of('["\\u0218coal\\u0103", 7, 41]') == Place(folder="Școală", validity=7, uid=41)
    assert (account._positions(None), account._positions("")) == ({}, None)


def test_only_the_server_tells_whether_a_mail_was_read(start, server):
    inbox = start(server.config())
    for name, value in {"status": "RO", "x_status": "D", "x_mozilla_status": "0001"}.items():
        server.deliver(mail("Trimis mai departe.", **{name: value}))
        assert inbox.hears_text() == "Trimis mai departe."


def test_mail_that_comes_before_the_first_connection_is_read(start, server):
    server.stop()
    server.deliver(mail("Dinainte."), age=0.01)
    start(server.config()).close()
    server.deliver(mail("Între timp."), age=-0.0001)
    server.start()
    inbox = start(server.config())
    assert inbox.hears_text() == "Între timp."
    hears_only(inbox, server)


def test_a_missing_folder_does_not_hide_a_lost_server(start, server, monkeypatch):
    monkeypatch.setattr("crainicd._messages.sources.running.PATIENCE_SECONDS", 0.5)
    inbox = start(server.config(folders=("Bnca", "INBOX", "Facturi")))
    assert "lipsește" in inbox.hears()
    server.stop()
    assert "nu funcționează" in inbox.hears()
    assert "no folder" not in inbox.states()[0]
