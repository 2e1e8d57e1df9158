"""What is made of the signs that desktops give of a locked screen."""

import asyncio

from crainicd._bus.screen_lock import follow_screen_lock, lock_is_seen
from support.delivery import mail, to_maildir
from support.services import Logind, ScreenSaver, StandIn


async def _states(*steps):
    """Each step is something to do, and the state that must follow."""
    told = asyncio.Queue()
    following = asyncio.create_task(follow_screen_lock(told.put_nowait))
    try:
        async with asyncio.timeout(60):
            for act, expected in steps:
                act()
                assert await told.get() is expected
    finally:
        following.cancel()
        await asyncio.wait([following])


def test_under_a_locker_that_tells_nobody_the_lock_is_known_to_be_unseen(address):
    assert not lock_is_seen()
    with Logind(address, locked=False):
        assert not lock_is_seen()
        asyncio.run(_states((lambda: None, None)))
        with ScreenSaver(address):
            assert lock_is_seen()


def test_logind_s_hint_is_trusted_once_it_has_been_set(address):
    with Logind(address, locked=False) as logind:
        steps = (lambda: None, None), (lambda: logind.lock(True), True), (lambda: logind.lock(False), False)
        asyncio.run(_states(*steps))


def test_a_screen_that_gnome_has_only_blanked_holds_nothing_back(start, address, maildir):
    with StandIn(address, "org.gnome.Shell"), ScreenSaver(address), Logind(address, locked=False) as logind:
        to_maildir(maildir, mail("Unu."))
        inbox = start(maildir)
        assert inbox.hears_text() == "Unu."
        logind.lock(True)
        inbox.await_status(held="screen locked")


def test_where_the_hint_may_be_unkept_an_active_screen_saver_is_a_lock(address):
    with ScreenSaver(address):
        with Logind(address, locked=False):
            asyncio.run(_states((lambda: None, True)))
        with StandIn(address, "org.gnome.Shell"):
            asyncio.run(_states((lambda: None, True)))
