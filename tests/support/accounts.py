"""Waiting on an inbox that reads from a Dovecot."""

from support.delivery import mail
from support.ear import wait_until


def await_state(inbox, words):
    wait_until(lambda: words in inbox.states()[0], f"state with {words!r}", 60)


def hears_only(inbox, server, *texts):
    """A last mail shows that nothing else was on its way."""
    server.deliver(mail("Gata."))
    heard = []
    while (text := inbox.hears_text()) != "Gata.":
        heard.append(text)
    assert heard == list(texts)
