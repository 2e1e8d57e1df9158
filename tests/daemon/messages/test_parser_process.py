import signal

import pytest

from crainicd._config import MessagesConfig
from crainicd._messages import parser_process as module
from crainicd._messages.message import Stored, text_of
from support.delivery import mail

MAIL = Stored("mail", (mail("Da."),))
SETTINGS = MessagesConfig(contacts=())


def pages(parser):
    return [text_of(page) for page in parser.script(MAIL, SETTINGS).pages]


@pytest.fixture
def parser():
    parser = module.ParserProcess()
    parser.warm_up(SETTINGS)
    yield parser
    parser.close()


@pytest.mark.parametrize(
    ("death", "text"), [(signal.SIGKILL, "Da."), (signal.SIGPROF, "Mesajul nu poate fi citit.")]
)
def test_a_parser_that_dies_or_runs_out_of_time_is_replaced(parser, death, text):
    parser._child.send_signal(death)
    assert pages(parser) == [f"E-mail de la Ana Pop.\n{text}"]
    assert pages(parser) == ["E-mail de la Ana Pop.\nDa."]


def test_with_no_child_process_mail_is_still_read(monkeypatch):
    monkeypatch.setattr(module.sys, "executable", "/no/python")
    assert pages(module.ParserProcess()) == ["E-mail de la Ana Pop.\nDa."]
