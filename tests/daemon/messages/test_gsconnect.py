"""A stand-in for GSConnect, which posts what the code of its version 54 does."""

import uuid

import pytest

from crainicd._config import GsConnectConfig, NotificationsConfig
from crainicd._messages.sources import discover_sources, source_problem
from crainicd._messages.sources.notices import flood
from support.ear import wait_until
from support.notifications import Notifier
from support.services import GSCONNECT, GsConnect

PHONE = GsConnectConfig()


class Posts(Notifier):
    def show(self, id_, title, body, action=None, parameter=("s", ""), device="pixel"):
        target = {"default_action_target": ("(ssbv)", (device, action, True, parameter))} if action else {}
        self.add(GSCONNECT, f"{device}|{id_}", title=title, body=body, **target)

    def sms(self, sender, text, package="com.google.android.apps.messaging"):
        self.show(f"0|{package}|1|null|1|{uuid.uuid4()}", sender, text, "replySms", ("s", sender))

    def chat(self, sender, text, device="pixel"):
        reply = str(uuid.uuid4())
        parameter = ("(ssa{ss})", (reply, "", {"appName": "Vorbe", "title": sender, "text": text}))
        id_ = f"0|org.example.vorbe|1|null|1|{reply}"
        self.show(id_, "Vorbe", f"{sender}: {text}", "replyNotification", parameter, device)


@pytest.fixture
def posts(address, monkeypatch):
    monkeypatch.setattr(flood, "QUIET_SECONDS", 0.0)
    with (
        GsConnect(address, {"pixel": "Telefonul meu", "tab": "Tableta"}),
        Posts(address, serves=True) as posts,
    ):
        yield posts


def test_what_is_lacking_is_named(start, address):
    inbox = start(PHONE)
    assert "not running" in inbox.states()[0]
    with GsConnect(address, {}) as gsconnect:
        wait_until(lambda: "no phone is paired" in inbox.states()[0], "GSConnect")
        assert "no phone is paired" in source_problem(PHONE)
        assert PHONE not in discover_sources()
        gsconnect.pair("pixel", "Telefonul meu")
        wait_until(lambda: inbox.states() == ["ok"], "phone")
        assert PHONE in discover_sources()


def test_each_kind_is_read_and_only_by_this_source(start, posts):
    inbox = start(PHONE, NotificationsConfig())
    posts.sms("\u202a+40 722 123 456\u202c", "Ajung: la 5.")
    assert inbox.hears() == "SMS de la numărul 0722 123 456.\nAjung: la 5."
    posts.sms("Ana", "Hei!", "com.viber.voip")
    assert inbox.hears() == "Mesaj pe Viber de la Ana.\nHei!"
    posts.chat("Grup: Familia", "Unu.")
    assert inbox.hears() == "Mesaj pe Vorbe de la Grup: Familia.\nUnu."
    posts.show("0|ro.banca|1|null|1", "Banca", "Plată: 45 de lei")
    assert inbox.hears() == "Notificare de la Banca.\nPlată.\n45 de lei."
    for _ in range(2):
        posts.show("ringing|Ana", "Ana", "Apel primit")
        assert inbox.hears() == "Te sună Ana."
        posts.remove(GSCONNECT, "pixel|ringing|Ana")
        posts.show("talking|Ana", "Ana", "Apel în curs")
    posts.show("0|com.google.android.dialer|1|MissedCall_1|1", "Ana", "Missed call")
    assert inbox.hears() == "Apel pierdut de la Ana."
    posts.show("0|com.google.android.dialer|1|MissedCall_1|1", "Ana", "2 apeluri nepreluate")
    assert inbox.hears() == "Notificare de la telefon.\nAna.\n2 apeluri nepreluate."


def test_what_is_shown_again_after_a_reconnection_is_not_read_again(start, posts):
    inbox = start(GsConnectConfig(devices=("Telefonul meu",), sms=False))
    posts.notify("Al calculatorului")
    posts.chat("Ion", "De pe tabletă.", device="tab")
    posts.sms("Ana", "Nu.")
    for text in ("Da", "Da", "Da\nVin."):
        posts.chat("Ana", text)
    assert [inbox.hears_text(), inbox.hears_text()] == ["Da.", "Vin."]
    posts.remove(GSCONNECT, "pixel|0|org.example.vorbe|1|null|1")
    posts.chat("Ana", "Da\nVin.")
    assert inbox.hears_text() == "Da.\nVin."
