import pytest

from support.daemon import COMMAND, configure
from support.delivery import mail, make_maildir, to_maildir
from support.transcript import TranscribedDaemon


class User:
    """Someone with a Maildir, who presses hotkeys and listens."""

    def __init__(self, desktop, settings=""):
        self.desktop, self.maildir = desktop, make_maildir(desktop.home / "Maildir")
        configure(desktop, settings)
        self.start()

    def start(self):
        output = f"wav:{self.desktop.home}/out.wav"
        self.daemon = daemon = TranscribedDaemon(self.desktop, "--watch", self.maildir, "--output", output)
        daemon.wait(lambda: [source["state"] for source in daemon.status()["sources"]] == ["ok"], "source")

    def restart(self):
        self.daemon.close()
        self.start()

    def deliver(self, text, **fields):
        to_maildir(self.maildir, mail(text, **fields))

    def gets(self, text, **fields):
        """A mail comes, and its reading begins."""
        self.deliver(text, **fields)
        return self.daemon.hears()

    def run(self, command, status=0):
        done = self.desktop.run(*COMMAND, *command.split())
        assert done.returncode == status, done.stderr
        return done

    def presses(self, command):
        """The text that answers it."""
        self.run(command)
        return self.daemon.hears()["text"]


@pytest.fixture
def user_with(bus):
    users = []
    yield lambda settings="": users.append(User(bus, settings)) or users[-1]
    for each in users:
        each.daemon.close()
        assert "internal error" not in each.daemon.log


@pytest.fixture
def user(user_with):
    return user_with()
