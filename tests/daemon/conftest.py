import pytest

from support.daemon import Daemon
from support.ear import Desktop, Ear


@pytest.fixture
def bus():
    """A private home and session bus, with no sound server."""
    with Desktop() as desktop:
        yield desktop


@pytest.fixture
def ear():
    """The same with a recorded PulseAudio."""
    with Ear() as desktop:
        yield desktop


@pytest.fixture
def daemon(ear):
    """The real daemon, speaking into `ear`."""
    running = Daemon(ear)
    yield running
    running.close()
    assert "Traceback" not in running.log
    assert "internal error" not in running.log
