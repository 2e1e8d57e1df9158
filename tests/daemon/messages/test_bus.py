"""ModemManager, logind and a screen saver, as stand-in services on a private bus."""

import pytest

from crainicd._config import ModemConfig, state_folder
from crainicd._messages.sources import modem, source_problem
from support.delivery import mail, to_maildir
from support.ear import wait_until
from support.services import ROOT, Logind, ModemManager, ScreenSaver, sms

MODEM = ModemConfig()


def test_modem_messages_are_read_when_whole_and_once(start, address):
    inbox = start(MODEM)
    assert "not running" in inbox.states()[0]
    assert "not running" in source_problem(MODEM)
    with ModemManager(address, {f"{ROOT}/SMS/0": sms("Păstrat.")}) as manager:
        assert inbox.hears() == "SMS de la numărul 0722 123 456.\nPăstrat."
        assert source_problem(MODEM) is None
        manager.add(1, sms("", state=2))
        manager.add(2, sms("Trimis.", state=5, pdu_type=2))
        manager.add(3, sms("Raport.", pdu_type=3))
        manager.add(4, sms("Scurt."))
        assert inbox.hears_text() == "Scurt."
        manager.change(1, sms("Lung."))
        assert inbox.hears_text() == "Lung."
    wait_until(lambda: "not running" in inbox.states()[0], "loss of the service")
    with ModemManager(address, {f"{ROOT}/SMS/7": sms("Păstrat."), f"{ROOT}/SMS/8": sms("Nou.")}):
        assert inbox.hears_text() == "Nou."
    assert inbox.answer_to("previous").endswith("Lung.")


def test_an_sms_that_leaves_the_modem_is_kept_until_it_is_heard(start, address):
    with ModemManager(address, {f"{ROOT}/SMS/0": sms("Secret.")}):
        inbox = start(MODEM, slow=True)
        inbox.hears()
        inbox.close()
    again = start(MODEM)
    assert again.hears_text() == "Secret."
    wait_until(
        lambda: not any(b"Secret" in file.read_bytes() for file in state_folder().iterdir()), "erasure"
    )


def test_a_modem_that_refuses_its_list_is_a_fault_until_it_is_enabled(start, address):
    with ModemManager(address, {f"{ROOT}/SMS/0": sms("Păstrat.")}, enabled=False) as manager:
        inbox = start(MODEM)
        assert "--enable" in inbox.states()[0]
        assert "--enable" in source_problem(MODEM)
        manager.enable()
        assert inbox.hears_text() == "Păstrat."
        assert inbox.states() == ["ok"]


def test_an_sms_whose_part_never_comes_is_announced(start, address, monkeypatch):
    monkeypatch.setattr(modem, "WAIT_FOR_PARTS", 0.2)
    with ModemManager(address, {f"{ROOT}/SMS/0": sms("", state=2)}) as manager:
        inbox = start(MODEM)
        said = inbox.hears().split("\n")
        assert (said[0], said[-1]) == ("SMS de la numărul 0722 123 456.", "O parte din mesaj lipsește.")
        inbox.await_status(unheard=0)
        inbox.close()
        again = start(MODEM)
        manager.change(0, sms("Întreg."))
        assert again.hears_text() == "Întreg."


def test_with_no_system_bus_the_modem_says_so(start):
    assert "no system bus" in start(MODEM).states()[0]


@pytest.mark.parametrize("service", [ScreenSaver, Logind])
def test_messages_are_held_while_the_screen_is_locked(start, address, maildir, service):
    to_maildir(maildir, mail("Unu. Doi."))
    with service(address) as screen:
        inbox = start(maildir, slow=True)
        inbox.await_status(held="screen locked", waiting=1)
        assert inbox.answer_to("next") == "Ecranul este blocat."
        inbox.finish()
        screen.lock(False)
        assert inbox.hears_text() == "Unu. Doi."
        inbox.reach("Doi.")
        screen.lock(True)
        inbox.await_status(held="screen locked", waiting=1)
        assert not inbox.is_speaking
        screen.lock(False)
        assert inbox.hears() == "Doi."


def test_a_screen_saver_that_ends_holds_nothing_back(start, address, maildir):
    to_maildir(maildir, mail("Unu."))
    with ScreenSaver(address):
        inbox = start(maildir)
        inbox.await_status(held="screen locked", waiting=1)
    assert inbox.hears_text() == "Unu."
