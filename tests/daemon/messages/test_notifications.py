"""Desktop notifications, from `notify-send` through dunst, and from programs that post in other ways."""

import os
import subprocess
import sys

import pytest

from crainicd._bus.screen_reader import OrcaLookout
from crainicd._config import ModemConfig, NotificationsConfig
from crainicd._messages.sources import discover_sources, source_problem
from crainicd._messages.sources.notices import flood, post, updates
from support.delivery import mail, to_maildir
from support.ear import end, wait_until
from support.notifications import Notifier, notify_send, start_dunst
from support.services import ModemManager, ScreenSaver, sms

ALL = NotificationsConfig()
# Orca 43 does no more than this to be known.
OLD_ORCA = """
import ctypes, time, jeepney.io.blocking as bus
connection = bus.open_dbus_connection(auth_timeout=30)
ctypes.CDLL(None).prctl(15, b"orca", 0, 0, 0)
print(flush=True)
time.sleep(600)
"""


@pytest.fixture
def notifier(address):
    with Notifier(address, serves=True) as notifier:
        yield notifier


@pytest.fixture
def quick(monkeypatch):
    """What follows closely does not wait."""
    monkeypatch.setattr(flood, "QUIET_SECONDS", 0.0)


def test_what_notify_send_shows_is_read(start, bus, address, quick):
    start_dunst(bus)
    inbox = start(ALL)
    assert inbox.states() == ["ok"]
    assert source_problem(ALL) is None
    assert ALL not in discover_sources()
    notify_send(bus, "-a", "Calendar", "Ședință <b>", "La <b>ora 10</b> &amp; <3<br>Sala 2")
    assert inbox.hears() == "Notificare de la Calendar.\nȘedință <b>.\nLa ora 10 & <3.\nSala 2."
    first = notify_send(bus, "-a", "Vorbe", "-c", "im.received", "Ana", "Vii?")
    assert inbox.hears() == "Mesaj pe Vorbe de la Ana.\nVii?"
    notify_send(bus, "-a", "Vorbe", "-c", "im.received", "-r", first, "Ana", "Vii?\nTe aștept.")
    assert inbox.hears() == "Mesaj pe Vorbe de la Ana.\nTe aștept."
    assert inbox.answer_to("previous").endswith("Vii?")
    assert "Te aștept." in bus.run("sh", "-c", "dunstctl close-all; dunstctl history").stdout


def test_a_flood_is_summed_up_and_another_program_is_heard_through_it(start, notifier):
    inbox = start(ALL)
    for number in range(1000):
        notifier.notify("Eroare", f"Fișierul {number}", "Copiere")
        if number == 500:
            notifier.notify("Ana", "Vii?", "Signal")
    assert inbox.hears() == "Notificare de la Copiere.\nEroare.\nFișierul 0."
    assert inbox.hears() == "Mesaj pe Signal de la Ana.\nVii?"
    assert inbox.hears().startswith("Încă 999 de notificări de la Copiere.\nUltimele se citesc la cerere.")
    inbox.await_status(unheard=0)
    assert inbox.has_said_no_more
    assert inbox.answer_to("resume").endswith("Eroare: Fișierul 998.\nEroare: Fișierul 999.")


def test_each_application_has_its_rule(start, notifier, quick):
    rules = {"b*": "never", "BANCĂ": "sender", "org.example.Vreme": "chime", "Joc": "all"}
    inbox = start(NotificationsConfig(skip=("Joc", "Muzic?"), applications=rules), mute=("Ion", "Reclame"))
    for title, application in (("x", "Browser"), ("x", "Muzică"), ("Ion", "Signal"), ("x", "Reclame")):
        notifier.notify(title, "Nu.", application)
    notifier.notify("Sold", "100 lei", "Banca")
    assert inbox.hears() == "Notificare de la Banca."
    assert inbox.answer_to("next") == "Notificare de la Banca.\nSold.\n100 lei."
    notifier.notify("Ploaie", application="", hints={"desktop-entry": "org.example.Vreme"})
    assert (inbox.hears(), inbox.requests[-1].chime) == ("", True)
    notifier.notify("Ai câștigat", application="Joc")
    assert inbox.hears_text() == "Ai câștigat."


def test_only_some_applications_may_be_read(start, notifier):
    inbox = start(NotificationsConfig(only=("calendar",)))
    notifier.notify("Nu", application="Joc")
    notifier.add("org.gnome.Calendar", "1", title="Ședință", body="Text <b>simplu</b>")
    assert inbox.hears() == "Notificare de la Calendar.\nȘedință.\nText <b>simplu</b>."


def test_copies_and_idle_updates_are_silent(start, notifier, quick, monkeypatch):
    monkeypatch.setattr(updates, "SETTLE_SECONDS", 1.0)
    inbox = start(ALL)
    notifier.notify("Unu")
    notifier.notify("Unu", hints={"sender-pid": ("u", 7)})
    notifier.notify("Copie târzie", hints={"x-shell-sender-pid": ("u", 7)})
    assert inbox.hears_text() == "Unu."
    for _ in range(2):
        notifier.add("org.example.Ceas", "alarmă", title="Doi")
    assert inbox.hears_text() == "Doi."
    notifier.remove("org.example.Ceas", "alarmă")
    notifier.add("org.example.Ceas", "alarmă", title="Doi")
    assert inbox.hears_text() == "Doi."
    for percent in range(101):
        notifier.notify("Descărcare", f"{percent}%", replaces=9 if percent else 0)
    assert [inbox.hears_text(), inbox.hears_text()] == ["Descărcare.\n0%.", "Descărcare.\n100%."]


@pytest.mark.parametrize("version", ["old", "new"])
def test_they_are_left_to_orca_while_it_runs(start, bus, address, notifier, monkeypatch, version):
    async def runs(lookout, look=OrcaLookout.runs):
        answers.append(await look(lookout))
        return answers[-1]

    answers = []
    monkeypatch.setattr(OrcaLookout, "runs", runs)
    inbox = start(ALL)
    with Notifier(address) as new_orca:
        if version == "old":
            old_orca = bus.start(sys.executable, "-c", OLD_ORCA, stdout=subprocess.PIPE)
            old_orca.stdout.readline()
        else:
            new_orca.own("org.gnome.Orca1.Service")
        notifier.notify("Spusă de Orca")
        wait_until(lambda: True in answers, "look for Orca")
        assert inbox.states() == ["ok"]
    if version == "old":
        end(old_orca)
    wait_until(lambda: not notifier.has_owner("org.gnome.Orca1.Service"), "end of Orca")
    notifier.notify("A noastră")
    assert inbox.hears_text() == "A noastră."


def test_they_may_be_read_beside_orca(start, notifier):
    notifier.own("org.gnome.Orca1.Service")
    inbox = start(NotificationsConfig(with_orca=True))
    notifier.notify("A noastră")
    assert inbox.hears_text() == "A noastră."


def test_they_wait_at_a_locked_screen_and_over_a_restart(start, address, notifier):
    with ScreenSaver(address):
        inbox = start(ALL)
        notifier.notify("Secret")
        inbox.await_status(held="screen locked", waiting=1)
        inbox.close()
        assert inbox.has_said_no_more
    assert start(ALL).hears_text() == "Secret."


def test_an_sms_and_its_notification_are_said_once(start, address, notifier, quick):
    with ModemManager(address) as manager:
        inbox = start(ModemConfig(), ALL)
        manager.add(1, sms("Da"))
        assert inbox.hears() == "SMS de la numărul 0722 123 456.\nDa."
        notifier.notify("Ana", "Da", "Chatty")
        notifier.notify("Ion", "Da", "Signal")
        assert inbox.hears() == "Mesaj pe Signal de la Ion.\nDa."


def test_odd_calls_do_no_harm(start, notifier, quick):
    inbox = start(ALL)
    reading, writing = os.pipe()
    notifier.post(None, "Notify", "s", ("Prea scurt",))
    notifier.notify("", " ")
    notifier.add("org.example.Ceas", "1", title=("i", 5), default_action_target=("ai", [1]))
    picture = ("(iiibiiay)", (1000, 1000, 4000, True, 8, 4, bytes(4 << 20)))
    notifier.notify("Poză\x1b[31m", "{0} %s", "", hints={"image-data": picture, "fd": ("h", writing)})
    os.close(writing)
    assert inbox.hears() == "Notificare de la o aplicație.\nPoză.\n{0} %s."
    notifier.notify("Lung", "vorbă " * 500_000)
    assert "O parte din mesaj lipsește." in inbox.hears()
    notifier.close()
    os.close(reading)


def test_a_lost_bus_is_a_fault(start, bus, address):
    inbox = start(ALL)
    end(bus.bus)
    wait_until(lambda: "no session bus" in inbox.states()[0], "fault")
    assert "no session bus" in source_problem(ALL)


@pytest.mark.parametrize(
    ("application", "body"),
    [
        ("Thunderbird", "Vești de la țară from Ana Pop"),
        ("Evolution", "From: Ana Pop\nSubject: Vești de la țară"),
        ("Geary", "Vești de la țară"),
    ],
)
def test_a_mail_s_notification_gives_way_to_the_mail(
    start, maildir, notifier, quick, monkeypatch, application, body
):
    monkeypatch.setattr(post, "MAIL_WAIT_SECONDS", 0.1)
    inbox = start(maildir, ALL)
    to_maildir(maildir, mail("Unu.", subject="=?utf-8?q?Ve=C8=99ti_de_la_=C8=9Bar=C4=83?="))
    assert inbox.hears().endswith("Unu.")
    notifier.notify("Un mesaj nou", body, application)
    notifier.notify("Alt cont", "Factura", application)
    assert inbox.hears_text() == "Alt cont.\nFactura."
    to_maildir(maildir, mail("Doi.", subject="Factura"))
    assert inbox.hears().endswith("Doi.")
