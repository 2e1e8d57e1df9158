import os
import wave
from importlib.metadata import version

import pytest
from jeepney import new_method_call

import crainic
from support.daemon import SPEECH, Caller, RefusedError

LONG = "Aceasta este o scrisoare lungă. " * 50
ERROR = "org.crainic.Speech1.Error."


def story(service, utterance):
    return [each.name for each in service.signals if each.body[:1] == (utterance,)]


def words(service, utterance, text):
    return [text[start:end] for start, end in service.seen("Word", utterance)]


def recorded(service):
    with wave.open(str(service.desktop.home / "out.wav")) as wav:
        return wav.readframes(wav.getnframes())


def sound_of(service, text, **options):
    before = len(recorded(service))
    assert service.outcome(service.speak(text, **options)) == "done"
    return recorded(service)[before:]


def test_signals_tell_of_the_callers_own_words(service):
    text = "Am 2 bagaje maine"
    utterance = service.say(text)
    assert service.outcome(utterance) == "done"
    assert story(service, utterance) == ["Started", "Word", "Word", "Word", "Word", "Finished"]
    assert words(service, utterance, text) == text.split()


def test_the_output_is_the_engines_sound_to_the_sample(service):
    options = {"rate": 450.0, "pitch": 1.2, "volume": 0.5}
    chunks = crainic.Synthesizer().stream("Nu plăti.", crainic.SpeechOptions(**options))
    assert sound_of(service, "Nu plăti.", **options) == b"".join(chunk.pcm for chunk in chunks)


def test_marks_come_once_in_order_and_change_no_sound(service):
    marked = sound_of(
        service, "<speak>Am ajuns.<mark name='a'/> Te sun.<mark name=\"b\"/></speak>", ssml=True
    )
    told = [each.body[1] for each in service.signals if each.name in ("Mark", "Finished")]
    assert told == ["a", "b", "done"]
    assert marked == sound_of(service, "Am ajuns. Te sun.")


def test_pause_resumes_at_the_word(service):
    text = "Trenul pleacă la ora opt. Biletul este la tine."
    utterance = service.speak(text, rate=200.0)
    service.await_signal("Word", utterance, count=2)
    service.call("Pause")
    assert service.get("State") == "paused"
    assert service.outcome(service.say("a")) == "done"
    before = words(service, utterance, text)
    service.call("Resume")
    assert service.outcome(utterance) == "done"
    after = words(service, utterance, text)[len(before) :]
    assert after[0] == before[-1]
    assert before + after[1:] == text.replace(".", "").split()
    assert story(service, utterance).count("Started") == 1


def test_priorities_act_across_clients(service):
    other = Caller(service.desktop, listen=False)
    message = service.say(LONG)
    text, notification = other.speak("unu", priority="text"), other.speak("doi", priority="notification")
    important = other.speak("trei", priority="important")
    other.close()
    service.outcome(text)
    ends = [(notification, "dropped"), (message, "cancelled"), (important, "done"), (text, "done")]
    assert service.seen("Finished") == ends


def test_cancel_ends_one_utterance_once(service):
    first, second = service.say(LONG), service.say("Gata.")
    assert [service.call("Cancel", "u", each) for each in (first, first, 0)] == [True, False, False]
    service.outcome(second)
    assert service.seen("Finished") == [(first, "cancelled"), (second, "done")]


def test_properties_announce_their_changes(service):
    def announced(name, value):
        changes = (body[1] for body in service.seen("PropertiesChanged"))
        return any(name in change and change[name][1] == value for change in changes)

    service.set("Pitch", 1.5)
    # Quick changes merge, so the idle state must be out before the daemon speaks again.
    service.wait(lambda: announced("Pitch", 1.5), "Pitch")
    service.say(LONG)
    service.say(LONG)
    for name, value in (("Pitch", 1.5), ("State", "speaking"), ("QueueLength", 1)):
        service.wait(lambda name=name, value=value: announced(name, value), name)
        assert service.get(name) == value
    service.signals.clear()
    service.call("Stop")
    service.wait(lambda: announced("State", "idle"), "idle state")
    assert service.get("Voice") in service.get("Voices")
    assert service.get("Version") == service.status()["version"] == version("crainic")


def test_text_methods(service):
    assert service.call("RestoreDiacritics", "s", "Ajung maine.") == "Ajung mâine."
    assert service.call("Normalize", "s", "Am 2 bagaje.") == "Am două bagaje."


@pytest.mark.parametrize("text", ["", "  \n", "\x01\x1b\x7f"])
def test_a_text_with_nothing_to_say_ends_with_a_logged_reason(service, text):
    utterance = service.say(text)
    assert service.outcome(utterance) == "done"
    assert f"utterance {utterance} is passed over: it has nothing to say" in service.log


@pytest.mark.parametrize("text", ["?!...", "Привет 你好", "=" * 60, "<speak><a>Da &x;", "\u202e\ufffd"])
@pytest.mark.parametrize("ssml", [False, True])
def test_odd_text_ends_well(service, text, ssml):
    assert service.outcome(service.speak(text, ssml=ssml, rate=600.0)) == "done"


@pytest.mark.parametrize(
    ("options", "error", "hint"),
    [
        ({"rat": 200.0}, "UnknownOption", "'rate'"),
        ({"rate": "fast"}, "InvalidOption", "type d"),
        ({"rate": True}, "InvalidOption", "type d"),
        ({"rate": 5}, "InvalidOption", "from 80 to 700"),
        ({"pitch": float("nan")}, "InvalidOption", "pitch"),
        ({"priority": "inbox"}, "InvalidOption", "important"),
        ({"punctuation": "lots"}, "InvalidOption", "most"),
        ({"voice": "/tmp"}, "InvalidOption", "standard"),
    ],
)
def test_a_wrong_option_gets_a_named_error(service, options, error, hint):
    with pytest.raises(RefusedError) as refusal:
        service.speak("da", **options)
    assert refusal.value.name == ERROR + error
    assert hint in refusal.value.text


@pytest.mark.parametrize(("name", "value"), [("Rate", 0.0), ("Volume", float("inf")), ("Voice", "nobody")])
def test_a_wrong_property_value_changes_nothing(service, name, value):
    before = service.get(name)
    with pytest.raises(RefusedError, match="InvalidOption"):
        service.set(name, value)
    assert service.get(name) == before


def test_a_wrong_signature_is_refused(service):
    with pytest.raises(RefusedError, match="UnknownMethod"):
        service.call("Say", "u", 1)


@pytest.mark.parametrize("member", ["Say", "Normalize", "RestoreDiacritics"])
@pytest.mark.parametrize("size", [(1 << 20) + 1, 5 << 20])
def test_a_text_past_the_limit_is_refused(service, member, size):
    with pytest.raises(RefusedError, match="TextTooLong"):
        service.call(member, "s", "a" * size)


@pytest.mark.parametrize("text", ["Factura a fost emisă. " * 2000, "Factura a fost emisă " * 2000], ids=len)
def test_a_long_text_starts_and_stops(service, text):
    utterance = service.say(text)
    service.await_signal("Word", utterance, count=2)
    service.call("Stop")
    assert service.outcome(utterance) == "cancelled"


def test_a_descriptor_sent_to_the_wrong_method_is_closed(service):
    reader, writer = os.pipe()
    with pytest.raises(RefusedError):
        service.ask(new_method_call(SPEECH, "Say", "h", (writer,)))
    os.close(writer)
    assert os.read(reader, 1) == b""
    os.close(reader)
