"""The user's commands, privacy and calm."""

from datetime import datetime, timedelta

import pytest

from crainicd._config import FileSourceConfig
from crainicd._config.schema import Hours
from crainicd._speech.request import Outcome
from support.delivery import mail, to_gammu, to_maildir
from support.inbox import config_of

FROM_ANA = "E-mail de la Ana Pop."


def deliver(inbox, maildir, *texts):
    unheard = inbox.do("status")["unheard"]
    for count, text in enumerate(texts, 1):
        to_maildir(maildir, mail(text))
        inbox.await_status(unheard=unheard + count)


def test_repeat_next_and_previous_move_through_recent_messages(start, maildir):
    inbox = start(maildir)
    assert inbox.answer_to("repeat") == "Nu este niciun mesaj."
    files = []
    for text in ("Unu.", "Doi.", "Trei.", "Patru."):
        files.append(to_maildir(maildir, mail(text)))
        inbox.hears()
    files[1].unlink()
    files[2].rename(maildir / "cur" / f"{files[2].name}:2,S")
    for command, ending in [
        ("repeat", "Patru."),
        ("previous", "Trei."),
        ("previous", "Unu."),
        ("previous", "Nu sunt mesaje mai vechi."),
        ("repeat", "Unu."),
        ("next", "Trei."),
        ("next", "Patru."),
        ("next", "Nu mai sunt mesaje."),
    ]:
        assert inbox.answer_to(command).endswith(ending)
    inbox.close()
    assert start(maildir).answer_to("previous").endswith("Patru.")


def test_a_long_mail_is_read_in_pages_and_its_quote_on_request(start, maildir):
    inbox = start(maildir, length=100)
    ordinals = ["întâi", "doua", "treia", "patra", "cincea", "șasea", "șaptea"]
    sentences = [f"Aceasta este propoziția {ordinal}." for ordinal in ordinals]
    to_maildir(maildir, mail(" ".join(sentences) + "\n\n> Vii?"))
    # In a mail that answers none, the marked line may be the sender's own.
    assert inbox.hears_text() == " ".join(sentences[:3]) + "\nMai sunt 17 cuvinte."
    assert inbox.answer_to("resume") == " ".join(sentences[3:6]) + "\nMai sunt 5 cuvinte."
    assert inbox.answer_to("resume") == sentences[6] + "\nVii?"
    to_maildir(maildir, mail(" ".join(sentences) + "\n\n> Vii?", in_reply_to="<1@example.org>"))
    assert inbox.hears_text() == " ".join(sentences[:3]) + "\nMesaj citat omis.\nMai sunt 16 cuvinte."
    assert inbox.answer_to("resume") == " ".join(sentences[3:6]) + "\nMai sunt 4 cuvinte."
    assert inbox.answer_to("resume") == sentences[6]
    assert inbox.answer_to("resume") == "Mesaj citat:\nVii?"
    inbox.await_status(unheard=0)
    assert inbox.do("resume") is False


def test_stop_keeps_the_unheard_for_next_and_for_the_next_run(start, maildir):
    inbox = start(maildir, slow=True)
    deliver(inbox, maildir, "Unu.", "Doi.", "Trei.")
    inbox.hears()
    inbox.do("stop")
    assert not inbox.is_speaking
    inbox.await_status(unheard=3, waiting=0)
    assert inbox.answer_to("next").endswith("Unu.")
    assert inbox.answer_to("next").endswith("Doi.")
    inbox.finish()
    inbox.await_status(unheard=1, waiting=0)
    inbox.close()
    again = start(maildir)
    assert again.hears_text() == "Trei."
    assert again.answer_to("next") == "Nu mai sunt mesaje."


def test_resume_after_stop_goes_on_at_the_sentence(start, maildir):
    inbox = start(maildir, slow=True)
    deliver(inbox, maildir, "Unu. Doi. Trei.", "Altul.")
    inbox.hears()
    for rest in ("Doi. Trei.", "Trei."):
        inbox.reach(rest)
        inbox.do("stop")
        assert inbox.answer_to("resume") == rest
    inbox.finish()
    assert inbox.hears_text() == "Altul."


def test_a_message_that_is_cancelled_or_fails_is_not_lost(start, maildir):
    inbox = start(maildir, slow=True)
    deliver(inbox, maildir, "Unu.", "Doi.")
    inbox.hears()
    inbox.finish(Outcome.CANCELLED)
    assert inbox.hears_text() == "Doi."
    inbox.finish(Outcome.ERROR)
    assert inbox.hears_text() == "Mesajul nu poate fi citit."
    inbox.finish(Outcome.ERROR)
    inbox.await_status(unheard=2, waiting=0)


@pytest.mark.parametrize(("read", "text", "chime"), [("sender", FROM_ANA, False), ("chime", "", True)])
def test_a_private_source_gives_its_text_only_on_request(start, maildir, read, text, chime):
    inbox = start(FileSourceConfig(maildir, read=read))
    to_maildir(maildir, mail("Secret.", subject="Analize"))
    assert (inbox.hears(), inbox.requests[0].chime) == (text, chime)
    inbox.await_status(announced=1)
    inbox.close()
    again = start(FileSourceConfig(maildir, read=read))
    assert again.answer_to("next") == f"{FROM_ANA}\nSubiect: Analize.\nSecret."
    again.await_status(announced=0, unheard=0)


def test_muted_senders(start, maildir, spool):
    inbox = start(maildir, spool, mute=("@reclame.example", "0733 000 111", "promotii*"))
    to_maildir(maildir, mail("Nu.", sender="Ana <a@Reclame.example>"))
    to_maildir(maildir, mail("Nu.", sender="Promoții de vară <a@example.org>"))
    to_gammu(spool, "Nu.", sender="+40733000111")
    to_gammu(spool, "Da.", sender="+40733000112")
    assert inbox.hears_text() == "Da."
    inbox.await_status(unheard=0)
    assert inbox.answer_to("previous") == "Nu sunt mesaje mai vechi."


def test_quiet_hours_hold_messages_until_they_end(start, maildir):
    now = datetime.now()
    inbox = start(maildir, quiet_hours=Hours(*((now + timedelta(hours=h)).time() for h in (-1, 1))))
    deliver(inbox, maildir, "Unu.", "Doi.")
    inbox.do("stop")
    inbox.await_status(held="quiet hours", waiting=2)
    assert inbox.has_said_no_more
    assert inbox.answer_to("next").endswith("Unu.")
    inbox.do("reload", config_of(maildir))
    assert inbox.hears_text() == "Doi."


def test_a_first_sync_becomes_a_count_and_spares_today_s_mail(start, maildir):
    inbox = start(maildir, slow=True)
    for number in range(300):
        (maildir / f"tmp/{number}").write_bytes(mail(f"Vechi {number}.", age=400 - number))
    for number in range(300):
        (maildir / f"tmp/{number}").rename(maildir / f"new/{number}")
    to_maildir(maildir, mail("De azi."))
    inbox.await_status(unheard=301)
    while (text := inbox.hears_text()) != "De azi.":
        assert text.startswith("Vechi")  # The first may begin before the others come, and is cut off.
    inbox.slow = False
    inbox.finish()
    assert inbox.hears() == "Ai 300 de mesaje necitite."
    assert inbox.answer_to("next").endswith("Vechi 299.")
    inbox.close()
    again = start(maildir)
    again.await_status(unheard=0, announced=299)
    assert again.has_said_no_more


def test_reload_adds_and_removes_sources(start, maildir, spool):
    inbox = start(maildir)
    (spool / "note.txt").write_text("Unu.")
    inbox.do("reload", config_of(spool))
    assert inbox.hears_text() == "Unu."
    to_maildir(maildir, mail("Doi."))
    assert inbox.do("status")["sources"] == [{"kind": "folder", "path": str(spool), "state": "ok"}]
    inbox.do("reload", config_of(spool, FileSourceConfig(maildir, read="sender")))
    assert inbox.hears() == FROM_ANA
