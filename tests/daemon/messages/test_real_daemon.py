"""The inbox in the real daemon, through SIGKILL and a lost sound server."""

import sqlite3
from contextlib import closing

from support.daemon import Daemon, configure
from support.delivery import mail, to_maildir


def states(desktop):
    with closing(sqlite3.connect(desktop.home / ".local/state/crainic/ledger.sqlite3")) as ledger:
        return [state for (state,) in ledger.execute("SELECT state FROM messages ORDER BY rowid")]


def test_a_message_outlives_sigkill_and_the_sound_server(ear, maildir):
    configure(ear, "[speech]\nrate = 500")
    daemon = Daemon(ear, "--watch", maildir)
    to_maildir(maildir, mail("Unu."))
    assert daemon.await_signal("Finished")[0][1] == "done"
    to_maildir(maildir, mail("Acesta este un mesaj ceva mai lung. " * 2))
    daemon.await_signal("Started", count=2)
    daemon.process.kill()
    daemon.close()
    assert states(ear) == ["heard", "unheard"]

    ear.sound_server.kill()
    ear.sound_server.wait()
    to_maildir(maildir, mail("Trei."))
    daemon = Daemon(ear, "--watch", maildir)
    daemon.wait(lambda: states(ear) == ["heard", "unheard", "unheard"], "record")
    assert not daemon.seen("Finished")
    ear.start_sound_server()
    daemon.wait(lambda: states(ear) == ["heard"] * 3, "marks")
    assert [outcome for _, outcome in daemon.await_signal("Finished", count=2)] == ["done", "done"]
    daemon.close()
    assert "mesaj" not in daemon.log
