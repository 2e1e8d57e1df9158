"""The whole product: a real daemon, a real bus, and a recorded speaker."""

import mailbox
import time
import wave
from email.message import EmailMessage
from email.utils import formatdate

import crainic
from crainicd._messages.read_file import script_of_file
from support.daemon import COMMAND, NAME, Daemon, configure

TYPED = b"Ajung maine la pranz, sa ma astepti. Am 2 bagaje."
SMS = "IN{}_00_+40700000001_00.txt"


def drop_sms(spool, content):
    path = spool / SMS.format(time.strftime("%Y%m%d_%H%M%S"))
    path.write_bytes(content)
    return path


def hear_next(ear, daemon, deliver):
    """Seconds of sound from `deliver` to the end of the utterance that it causes."""
    ended, asked = len(daemon.seen("Finished")), time.monotonic()
    deliver()
    assert daemon.await_signal("Finished", count=ended + 1)[-1][1] == "done"
    ear.last_sound(quiet=0.1)
    return ear.seconds_of_sound(after=asked)


def test_an_sms_a_mail_and_a_call_are_heard_and_stop_cuts_the_sound(ear, tmp_path):
    spool, maildir = tmp_path / "sms", mailbox.Maildir(tmp_path / "mail")
    spool.mkdir()
    configure(ear, "[speech]\nrate = 400\n")
    daemon = Daemon(ear, "--watch", spool, "--watch", tmp_path / "mail")

    assert hear_next(ear, daemon, lambda: drop_sms(spool, TYPED)) > 1

    mail = EmailMessage()
    mail["From"], mail["Subject"], mail["Date"] = "Ana Pop <ana@example.org>", "Bilete", formatdate()
    mail.set_content("Am luat biletele de tren.")
    assert hear_next(ear, daemon, lambda: maildir.add(mail)) > 0.6

    gdbus = ("gdbus", "call", "-e", "-d", NAME, "-o", "/org/crainic/Speech1", "-m", f"{NAME}.Say")
    assert hear_next(ear, daemon, lambda: ear.run(*gdbus, "Ai 2 mesaje noi.")) > 0.2

    asked, utterance = time.monotonic(), daemon.say("Aceasta este o scrisoare lungă. " * 200)
    ear.first_sound(after=asked)
    assert ear.run(*COMMAND, "stop").returncode == 0
    assert daemon.outcome(utterance) == "cancelled"
    assert ear.last_sound(quiet=0.8)

    daemon.process.terminate()
    assert daemon.process.wait(30) == 0
    assert [path.read_bytes() for path in spool.iterdir()] == [TYPED]
    assert "Traceback" not in daemon.log
    assert "bagaje" not in daemon.log


def test_an_sms_typed_without_diacritics_is_said_with_them(bus, tmp_path):
    configure(bus, "[speech]\nrate = 600\n")
    daemon = Daemon(bus, "--watch", tmp_path, "--output", f"wav:{bus.home}/out.wav")
    script = script_of_file(drop_sms(tmp_path, TYPED))
    assert daemon.await_signal("Finished")[0][1] == "done"
    assert crainic.normalize(script).endswith("Ajung mâine la prânz, să mă aștepți. Am două bagaje.")
    chunks = crainic.Synthesizer().stream(script, crainic.SpeechOptions(rate=600))
    with wave.open(str(bus.home / "out.wav")) as wav:
        assert wav.readframes(wav.getnframes()) == b"".join(chunk.pcm for chunk in chunks)


def test_a_screen_readers_cancels_never_drop_a_message(bus, tmp_path):
    configure(bus, "[speech]\nrate = 400\n")
    daemon = Daemon(bus, "--watch", tmp_path, "--output", f"wav:{bus.home}/out.wav")
    reading = daemon.say("Aceasta este o pagină lungă. " * 200)
    drop_sms(tmp_path, b"Ajung maine. Trenul pleaca din gara mare la ora opt fix, ca de obicei.")
    daemon.wait(lambda: daemon.get("QueueLength") == 1, "message")
    assert daemon.seen("Started") in ([], [(reading,)])
    daemon.call("Cancel", "u", reading)

    message = reading + 1
    daemon.await_signal("Word", message, count=2)
    for _ in range(20):
        daemon.call("Cancel", "u", daemon.say("a"))
    assert daemon.outcome(message) == "done"
    words = daemon.seen("Word", message)
    assert len(words) > len(set(words)), "the sentence that was cut is said again"
    assert daemon.status()["unheard"] == 0


def test_a_stopped_message_stays_reachable_with_next(bus, tmp_path):
    configure(bus, "[speech]\nrate = 80\n")
    daemon = Daemon(bus, "--watch", tmp_path, "--output", f"wav:{bus.home}/out.wav")
    drop_sms(tmp_path, b"Ajung maine la pranz, sa ma astepti.")
    (stopped,) = daemon.await_signal("Started")[0]
    daemon.call("Stop")
    assert daemon.outcome(stopped) == "cancelled"
    assert daemon.status()["unheard"] == 1
    daemon.set("Rate", 600.0)
    daemon.call("Next")
    assert daemon.outcome(stopped + 1) == "done"
    assert daemon.status()["unheard"] == 0


def test_a_binary_or_empty_file_in_the_spool_does_not_stop_the_daemon(bus, tmp_path):
    configure(bus, "[speech]\nrate = 600\n")
    daemon = Daemon(bus, "--watch", tmp_path, "--output", f"wav:{bus.home}/out.wav")
    (tmp_path / "IN20260105_093000_00_+40700000002_00.txt").write_bytes(bytes(range(256)))
    (tmp_path / "IN20260105_093000_00_+40700000003_00.txt").touch()
    drop_sms(tmp_path, b"Am ajuns.")
    assert daemon.await_signal("Finished")[0][1] == "done"
    assert daemon.process.poll() is None
    assert "Traceback" not in daemon.log
