import pytest

from support.daemon import Daemon
from support.ear import Desktop


@pytest.fixture(scope="session")
def shared_daemon(unpacked_voice):
    with Desktop() as desktop:
        (desktop.home / "notes").mkdir()
        daemon = Daemon(desktop, "--watch", desktop.home / "notes", "--output", f"wav:{desktop.home}/out.wav")
        yield daemon
        daemon.close()


@pytest.fixture
def service(shared_daemon):
    """One daemon for many tests, idle, and speaking fast into a file."""
    shared_daemon.call("Stop")
    for name, value in (("Rate", 500.0), ("Pitch", 1.0), ("Volume", 1.0)):
        shared_daemon.set(name, value)
    shared_daemon.status()
    shared_daemon.signals.clear()
    yield shared_daemon
    assert shared_daemon.process.poll() is None
    assert "Traceback" not in shared_daemon.log
    assert "internal error" not in shared_daemon.log
