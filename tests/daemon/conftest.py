import pytest

import crainic
from support.daemon import Daemon
from support.ear import Desktop, Ear


@pytest.fixture(scope="session")
def unpacked_voice():
    """So that the slow first load falls within no test's patience, and into no daemon's log."""
    crainic.Synthesizer()


@pytest.fixture
def bus(unpacked_voice):
    """A private home and session bus, with no sound server."""
    with Desktop() as desktop:
        yield desktop


@pytest.fixture
def ear(unpacked_voice):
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
