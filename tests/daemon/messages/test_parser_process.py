import signal
import subprocess
import sys

import pytest

from crainicd._config import MessagesConfig
from crainicd._messages import parser_process as module
from crainicd._messages.message import DocumentError, Stored, text_of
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


def child_that_runs(monkeypatch, statement):
    """The real child, which runs the statement in place of each parser."""
    program = (
        "import socket\nfrom crainicd._messages import parser_child as child\n"
        f"def parse(stored):\n    {statement}\n"
        "child.parse = parse\nchild.Parser().serve()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    monkeypatch.setattr(
        module, "_start_child", lambda: subprocess.Popen([sys.executable, "-c", program], **pipes)
    )


def test_the_parser_cannot_make_a_socket(monkeypatch, caplog):
    child_that_runs(monkeypatch, "socket.socket()")
    parser = module.ParserProcess()
    parser.script(MAIL, SETTINGS)
    parser.close()
    assert "cannot be parsed: PermissionError" in caplog.text


@pytest.mark.parametrize(
    ("statement", "refusal"),
    [
        ("bytes(2 << 30); raise ValueError", "too_long"),
        ("child.signal.raise_signal(child.signal.SIGPROF)", "too_long"),
        ("child.signal.raise_signal(child.signal.SIGKILL)", "damaged"),
    ],
)
def test_a_document_that_exhausts_its_process_is_refused(monkeypatch, statement, refusal):
    child_that_runs(monkeypatch, statement)
    with pytest.raises(DocumentError, match=refusal):
        module.DocumentProcess().read(MAIL, SETTINGS, 0)
