"""The inbox when a source, the navigator, the voice or the watch of the screen lock fails."""

import logging
import threading

import pytest

from crainicd._common import health, supervision
from crainicd._config import state_folder
from crainicd._messages import inbox as shell
from crainicd._messages import lock, store
from crainicd._messages.ledger import database
from crainicd._messages.navigation.machine import Navigator
from crainicd._messages.sources import running
from crainicd._messages.sources.files import monitor
from crainicd._messages.sources.files.maildir import Maildir
from crainicd._speech.request import Outcome
from support.delivery import mail, make_maildir, to_maildir
from support.ear import wait_until
from support.inbox import PATIENCE, config_of

DOWN = "Atenție: citirea mesajelor din Maildir nu funcționează. Comanda crainic doctor arată cauza."


@pytest.fixture(autouse=True)
def hurry(monkeypatch, tmp_path):
    monkeypatch.setattr(health, "LOOK_SECONDS", 0.02)
    monkeypatch.setattr(health, "STEADY_SECONDS", 0)
    monkeypatch.setattr(running, "PATIENCE_SECONDS", 0)
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))


@pytest.fixture
def deaths(monkeypatch):
    """What is logged of them, which would otherwise fail the test."""
    logged = []
    monkeypatch.setattr(supervision.log, "error", lambda text, *values: logged.append(text % values))
    monkeypatch.setattr(logging.getLogger("asyncio"), "disabled", True)
    return logged


def fail_once(monkeypatch, owner, name):
    sound = getattr(owner, name)

    def failing(*_):
        monkeypatch.setattr(owner, name, sound)
        raise KeyError

    monkeypatch.setattr(owner, name, failing)


def test_a_source_that_dies_is_started_again(start, maildir, monkeypatch, deaths):
    fail_once(monkeypatch, monitor.FileSource, "_follow")
    inbox = start(maildir)
    assert [inbox.hears(), inbox.hears()] == [DOWN, "Funcționează din nou citirea mesajelor din Maildir."]
    to_maildir(maildir, mail("Unu."))
    assert inbox.hears_text() == "Unu."
    assert len(deaths) == 1 and "died: internal error (KeyError" in deaths[0]


def test_a_source_whose_disk_hangs_is_not_called_sound(start, maildir, monkeypatch):
    inbox, answers, step = start(maildir), threading.Event(), Maildir.step
    monkeypatch.setattr(monitor, "STUCK_SECONDS", 0.05)
    monkeypatch.setattr(Maildir, "step", lambda *arguments: answers.wait(PATIENCE) and step(*arguments))
    to_maildir(maildir, mail("Unu."))
    try:
        assert inbox.hears() == DOWN
        assert "does not answer" in inbox.states()[0]
    finally:
        answers.set()


def test_a_fault_waits_to_be_said_while_the_user_wants_quiet(start, maildir):
    inbox = start(maildir)
    inbox.do("set_quiet", True)
    maildir.rename(maildir.with_name("away"))
    wait_until(lambda: inbox.states() != ["ok"], "fault", PATIENCE)
    assert inbox.has_said_no_more
    inbox.do("set_quiet", False)
    assert inbox.hears() == DOWN


@pytest.mark.parametrize("event", ["fetched", "spoken", "deliver"])
def test_a_fault_in_the_navigator_loses_no_message(start, maildir, monkeypatch, deaths, event):
    monkeypatch.setattr(running, "PATIENCE_SECONDS", 600)
    inbox = start(make_maildir(maildir.with_name("other")), maildir)
    fail_once(monkeypatch, Navigator, event)
    to_maildir(maildir, mail("Unu."))
    wait_until(lambda: deaths, "death", PATIENCE)
    to_maildir(maildir, mail("Doi."))
    heard = set()
    while heard != {"Unu.", "Doi."}:
        heard.add(inbox.hears_text())
    inbox.await_status(unheard=0)


def test_a_message_that_made_no_sound_is_read_when_the_voice_is_back(start, maildir, monkeypatch):
    monkeypatch.setattr(shell, "RETRY_SECONDS", 0.05)
    inbox = start(maildir, slow=True)
    to_maildir(maildir, mail("Unu."))
    for text in 2 * ["Unu.", "Mesajul nu poate fi citit."]:
        assert inbox.hears_text() == text
        inbox.finish(Outcome.ERROR)
    assert inbox.hears_text() == "Unu."
    assert inbox.do("status")["unheard"] == 1
    inbox.finish()
    inbox.await_status(unheard=0)


def test_a_message_outlasts_its_source_s_absence_from_the_configuration(start, maildir, spool):
    inbox = start(maildir, slow=True)
    to_maildir(maildir, mail("Unu."))
    inbox.hears()
    inbox.do("reload", config_of(spool))
    wait_until(
        lambda: inbox.do("status")["sources"][:1] and "Maildir" not in str(inbox.do("status")), "reload"
    )
    assert inbox.answer_to("repeat") == "Mesajul nu este disponibil acum."
    inbox.finish()
    inbox.do("reload", config_of(maildir))
    assert inbox.hears_text() == "Unu."


def test_a_lock_that_cannot_be_seen_is_warned_of_once_for_good(start, maildir, monkeypatch):
    monkeypatch.setattr(lock, "WARN_AFTER_SECONDS", 0)
    inbox = start(maildir)
    inbox.report_on_every_part()
    assert "nu pot afla când este blocat ecranul" in inbox.hears()
    assert inbox.do("status")["screen_lock"] == "not seen"
    inbox.close()
    (inbox := start(maildir)).report_on_every_part()
    to_maildir(maildir, mail("Unu."))
    assert inbox.hears_text() == "Unu."


def test_a_ledger_that_cannot_be_saved_is_said_and_so_is_its_return(start, maildir, monkeypatch):
    monkeypatch.setattr(health, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(store, "TEND_SECONDS", 0.02)
    monkeypatch.setattr(database, "RETRY_SECONDS", 0)
    state_folder().parent.mkdir()
    state_folder().touch()
    (inbox := start(maildir)).report_on_every_part()
    assert inbox.hears().startswith("Atenție: salvarea evidenței mesajelor nu funcționează.")
    state_folder().unlink()
    assert inbox.hears() == "Funcționează din nou salvarea evidenței mesajelor."
