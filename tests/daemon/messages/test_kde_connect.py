"""Debian's KDE Connect daemon, paired with a stand-in phone in a network namespace of its own."""

import pytest

from crainicd._bus.exporting import Variant
from crainicd._bus.kde_connect import Notification, _sms
from crainicd._config import KdeConnectConfig, ModemConfig, NotificationsConfig
from crainicd._messages.sources import discover_sources, kdeconnect, source_problem
from crainicd._messages.sources.notices import flood, intake
from support.ear import wait_until
from support.kde_connect import DEVICE_NAME, Phone, message
from support.notifications import start_dunst
from support.services import ModemManager, ScreenSaver, sms

PHONE = KdeConnectConfig()
MESSAGES = ("com.google.android.apps.messaging", "Mesaje")
WHATSAPP = ("com.whatsapp", "WhatsApp")


@pytest.fixture
def phone(bus, address, monkeypatch):
    monkeypatch.setattr(flood, "QUIET_SECONDS", 0.0)
    with Phone(bus) as phone:
        yield phone


def connected(start, phone, *sources, **messages):
    phone.connect()
    inbox = start(*sources or (PHONE,), **messages)
    assert phone.was_asked.wait(60)
    return inbox


def test_what_is_lacking_is_named_until_a_phone_is_paired(start, bus, address):
    inbox = start(PHONE)
    assert "not running" in inbox.states()[0]
    assert "not running" in source_problem(PHONE)
    assert PHONE not in discover_sources()
    with Phone(bus, [message(1, "Bună!", age=60)]) as phone:
        wait_until(lambda: "no phone is paired" in inbox.states()[0], "daemon", 90)
        phone.connect()
        assert inbox.hears() == "SMS de la numărul 0722 123 456.\nBună!"
        phone.leave()
        assert (inbox.states(), source_problem(PHONE)) == (["ok"], None)
        assert PHONE in discover_sources()
        assert source_problem(KdeConnectConfig(devices=("Altul",))).endswith(f"(paired: {DEVICE_NAME})")
    wait_until(lambda: "not running" in inbox.states()[0], "loss of the daemon")


def test_each_unread_sms_is_read_once_and_in_order(start, phone):
    phone.messages += [
        message(1, "Citit.", thread=2, age=50, read=1),
        message(2, "Trimis.", thread=3, age=40, type_=2),
        message(3, "Vechi.", thread=4, age=30 * 86_400),
    ]
    inbox = connected(start, phone)
    phone.receive_sms(message(4, "Unu."))
    assert inbox.hears_text() == "Unu."
    phone.leave()
    phone.messages += [message(5, "Doi."), message(6, "Trei.", age=-0.002), message(7, "Patru.", age=-0.004)]
    phone.connect()
    assert [inbox.hears_text() for _ in range(3)] == ["Doi.", "Trei.", "Patru."]
    inbox.await_status(unheard=0)
    inbox.close()
    picture = {"part_id": 1, "mime_type": "image/jpeg", "encoded_thumbnail": "", "unique_identifier": "a"}
    phone.receive_sms(message(8, "Cinci.", number="BANCA", thread=5, attachments=[picture]))
    assert start(PHONE).hears() == "SMS de la BANCA.\nCinci.\nUn atașament: imagine."


def test_chats_say_what_is_new_in_them(start, phone):
    inbox = connected(start, phone, KdeConnectConfig(skip=("com.example.*",)), mute=("Ion",))
    phone.notify(*WHATSAPP, "Ana", "De ieri.", silent=True)
    phone.notify("com.example.joc", "Joc", "Premiu", "Vino!")
    phone.notify("org.example.vorbe", "Vorbe", "Ion", "Hei!", requestReplyId="1")
    phone.notify(*WHATSAPP, "Maria", "A <b>venit</b> & a plecat.", id="0|com.whatsapp|2|null|1")
    assert inbox.hears() == "Mesaj pe WhatsApp de la Maria.\nA <b>venit</b> & a plecat."
    for _ in range(2):
        phone.notify(*WHATSAPP, "Ana", "De ieri.\nVii?")
    assert inbox.hears() == "Mesaj pe WhatsApp de la Ana.\nVii?"
    phone.notify(*WHATSAPP, "", "", isCancel=True)
    phone.notify(*WHATSAPP, "Ana", "Vii?")
    assert inbox.hears_text() == "Vii?"
    phone.notify("ro.banca", "Banca", "Plată", "45 de lei")
    assert inbox.hears() == "Notificare de la Banca.\nPlată.\n45 de lei."


def test_a_message_that_comes_by_four_ways_is_said_once(start, bus, address, phone):
    start_dunst(bus)
    with ModemManager(address) as manager:
        inbox = connected(start, phone, PHONE, NotificationsConfig(), ModemConfig())
        phone.notify(*MESSAGES, "Ana", "Da")
        phone.receive_sms(message(1, "Da"))
        manager.add(1, sms("Da"))
        assert inbox.hears() == "SMS de la numărul 0722 123 456.\nDa."
        phone.receive_sms(message(2, "Da", number="+40733000111", thread=2))
        assert inbox.hears() == "SMS de la numărul 0733 000 111.\nDa."
        # A chat by RCS is in no conversation.
        phone.notify(*MESSAGES, "Maria", "Pe RCS.", id=f"0|{MESSAGES[0]}|2|null|1")
        assert inbox.hears() == "SMS de la Maria.\nPe RCS."


def test_without_its_own_source_the_phone_is_heard_by_its_notifications(start, bus, phone):
    start_dunst(bus)
    phone.connect()
    inbox = start(NotificationsConfig())
    phone.notify(*WHATSAPP, "Ana", "Vii: da sau nu?")
    assert inbox.hears() == "Mesaj pe WhatsApp de la Ana.\nVii: da sau nu?"


def test_a_call_goes_before_a_message_and_a_missed_one_is_said_once(start, phone):
    inbox = connected(start, phone, slow=True)
    phone.receive_sms(message(1, "Un mesaj lung."))
    inbox.hears()
    caller = {"phoneNumber": "+40722123456", "contactName": "Ana"}
    phone.send("kdeconnect.telephony", event="ringing", **caller)
    assert inbox.hears() == "Te sună Ana."
    inbox.slow = False
    inbox.finish()
    assert inbox.hears().endswith("Un mesaj lung.")
    phone.notify("com.android.dialer", "Telefon", "Apel nepreluat", "Ana", id="0|a.dialer|1|MissedCall_1|1")
    phone.send("kdeconnect.telephony", event="missedCall", **caller)
    assert inbox.hears() == "Apel pierdut de la Ana."
    phone.send("kdeconnect.telephony", event="ringing")
    assert inbox.hears() == "Te sună un număr ascuns."
    phone.notify(*MESSAGES, "Maria", "Gata.")
    assert inbox.hears_text() == "Gata."


def test_a_call_that_rang_at_a_locked_screen_is_told_only_as_missed(start, address, phone, monkeypatch):
    with ScreenSaver(address) as screen:
        inbox = connected(start, phone)
        for event in ("ringing", "missedCall"):
            phone.send("kdeconnect.telephony", event=event, phoneNumber="0722123456")
        inbox.await_status(held="screen locked", waiting=2)
        monkeypatch.setattr(intake, "RING_SECONDS", 0.0)
        screen.lock(False)
        assert inbox.hears() == "Apel pierdut de la numărul 0722 123 456."


def test_only_what_is_asked_for_is_read(start, phone):
    phone.connect()
    phone.was_asked.set()
    inbox = start(KdeConnectConfig(sms=False, calls=False, devices=("telefonul MEU",), read="sender"))
    phone.receive_sms(message(1, "Nu."))
    phone.notify(*MESSAGES, "Ana", "Nu.")
    phone.send("kdeconnect.telephony", event="ringing", phoneNumber="0722123456")
    phone.notify(*WHATSAPP, "Ana", "Secret.")
    assert inbox.hears() == "Mesaj pe WhatsApp de la Ana."


@pytest.mark.parametrize(
    ("signature", "more"), [("", []), ("x", [1]), ("xa(xsss)", [1, []]), ("xa(xsss)s", [1, [], "new"])]
)
def test_the_messages_of_other_versions_are_understood(signature, more):
    variant = Variant(f"(isa(s)xiixi{signature})", [1, "Da.", [["0722"]], 5000, 1, 0, 3, 4, *more])
    assert _sms("a", variant) == ("a", 3, 4, 5.0, "0722", "Da.", (), True)


def test_a_conversation_with_markup_is_plain_text():
    text = "<b>Ana</b><br>1 &lt; 2<br><b>Ion</b><br>Da"
    post = kdeconnect._notification_post(
        Notification("a", "1", "x", "Vorbe", "Ana", text, False, True, False)
    )
    assert (post.notice.kind, post.notice.text) == ("chat", "1 < 2\nIon: Da")
