import signal

import pytest

from crainicd._config import MessagesConfig
from crainicd._inbox import scribe as module
from crainicd._inbox.message import Stored
from support.post import mail

MAIL = Stored("mail", (mail("Da."),))
SETTINGS = MessagesConfig(contacts=())


@pytest.fixture
def scribe():
    scribe = module.Scribe()
    scribe.warm_up(SETTINGS)
    yield scribe
    scribe.close()


@pytest.mark.parametrize(
    ("death", "text"), [(signal.SIGKILL, "Da."), (signal.SIGPROF, "Mesajul nu poate fi citit.")]
)
def test_a_parser_that_dies_or_runs_out_of_time_is_replaced(scribe, death, text):
    scribe._child.send_signal(death)
    assert scribe.write(MAIL, SETTINGS).pages == [f"E-mail de la Ana Pop.\n{text}"]
    assert scribe.write(MAIL, SETTINGS).pages == ["E-mail de la Ana Pop.\nDa."]


def test_with_no_child_process_mail_is_still_read(monkeypatch):
    monkeypatch.setattr(module.sys, "executable", "/no/python")
    assert module.Scribe().write(MAIL, SETTINGS).pages == ["E-mail de la Ana Pop.\nDa."]
