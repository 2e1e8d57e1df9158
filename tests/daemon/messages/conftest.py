import pytest

from crainicd._messages.navigation import backlog
from crainicd._messages.read_file import script_of_file
from support.delivery import mail, make_maildir
from support.inbox import RunningInbox, config_of


@pytest.fixture
def start(caplog, monkeypatch):
    """Starts an inbox on sources, with the keys of [messages]."""
    monkeypatch.setattr(backlog, "WAIT_AFTER_SEVERAL_OLD", (0.2, 15.0))
    running = []

    def start(*sources, slow=False, **messages):
        running.append(RunningInbox(config_of(*sources, **messages), slow=slow))
        return running[-1]

    yield start
    for inbox in running:
        inbox.close()
    assert not [record for record in caplog.get_records("call") if record.levelname == "ERROR"]


@pytest.fixture
def address(bus, monkeypatch):
    """Of a private bus, which is both the session's and the system's."""
    for kind in ("SESSION", "SYSTEM"):
        monkeypatch.setenv(f"DBUS_{kind}_BUS_ADDRESS", bus.address)
    return bus.address


@pytest.fixture
def maildir(tmp_path):
    return make_maildir(tmp_path / "Maildir")


@pytest.fixture
def spool(tmp_path):
    (path := tmp_path / "spool").mkdir()
    return path


@pytest.fixture
def said(tmp_path):
    """The lines that are said of a file with these bytes."""

    def said(data, name="message.eml", **messages):
        (path := tmp_path / name).write_bytes(data)
        return script_of_file(path, config_of(**messages)).split("\n")

    return said


@pytest.fixture
def lines(said):
    return lambda body, **fields: said(mail(body, **fields))[1:]


@pytest.fixture
def seen(lines):
    return lambda html, **fields: lines(html, content_type="text/html", **fields)
