"""The module's protocol and settings, with no server and no daemon."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crainic import SpeechOptions
from crainicd._speechd.protocol import Cancel, Module, Quit, Speak

VOICES = ["ana", "radu"]


def send(module, *lines):
    return [action for line in lines for action in module.receive(line)]


def spoken(kind, *text, **settings):
    module = Module(VOICES)
    send(module, "SET", *(f"{name}={value}" for name, value in settings.items()), ".")
    *replies, speak = send(module, kind, *text, ".")
    assert replies == ["202 OK RECEIVING MESSAGE", "200 OK SPEAKING"]
    return speak


@pytest.fixture
def speaking():
    module = Module(VOICES)
    send(module, "SPEAK", "<speak>Bună</speak>", ".")
    return module


@pytest.mark.parametrize(
    ("lines", "last_reply"),
    [
        (["INIT"], "299 OK LOADED SUCCESSFULLY"),
        (["AUDIO", "audio_output_method=server", "."], "303 ERR THE DAEMON PLAYS THE SOUND"),
        (["AUDIO", "audio_output_method=pulse", "."], "203 OK AUDIO INITIALIZED"),
        (["LOGLEVEL", "log_level=3", "."], "203 OK LOGLEVEL SET"),
        (["SET", "no equals sign", "unknown=1", "."], "203 OK SETTINGS RECEIVED"),
        (["LIST VOICES ro-RO"], "200 OK VOICE LIST SENT"),
        (["LIST VOICES en"], "200 OK VOICE LIST SENT"),
        (["LIST VOICES de"], "304 CANT LIST VOICES"),
        (["DEBUG ON /tmp/a file"], "200 OK DEBUGGING ON"),
        (["CHAR", "a", "b", "."], "305 DATA MORE THAN ONE LINE"),
        (["SING"], "300 ERR UNKNOWN COMMAND"),
        ([""], "300 ERR UNKNOWN COMMAND"),
    ],
)
def test_replies(lines, last_reply):
    assert send(Module(VOICES), *lines)[-1] == last_reply


def test_voices_are_listed_in_both_languages():
    romanian, english = (
        ["200-ana\tro\tnone", "200-radu\tro\tnone"],
        ["200-ana-en\ten\tnone", "200-radu-en\ten\tnone"],
    )
    assert send(Module(VOICES), "LIST VOICES")[:-1] == romanian + english
    assert send(Module(VOICES), "LIST VOICES en-GB")[:-1] == english


def test_a_doubled_dot_is_one_dot():
    assert spoken("SPEAK", "<speak>Unu", "..", "...doi</speak>").text == "<speak>Unu\n.\n..doi</speak>"
    assert spoken("CHAR", "..").text == "."


@pytest.mark.parametrize(
    ("kind", "line", "text", "switches"),
    [
        ("SPEAK", "<speak>Bună</speak>", "<speak>Bună</speak>", {"ssml"}),
        ("CHAR", "<", "<", {"spell"}),
        ("CHAR", "space", " ", {"spell"}),
        ("SPEAK", "<speak>space</speak>", " ", {"spell"}),
        ("KEY", "shift_a", "shift_a", {"key"}),
        ("SOUND_ICON", "mesaj_nou", "mesaj nou", set()),
    ],
)
def test_kinds_of_message(kind, line, text, switches):
    speak = spoken(kind, line)
    assert (speak.text, {name for name, value in speak.options.items() if value is True}) == (text, switches)


@pytest.mark.parametrize(
    ("setting", "value", "option", "expected"),
    [
        ("rate", -100, "rate", 80),
        ("rate", 0, "rate", 160),
        ("rate", 90, "rate", 525.712),
        ("rate", 100, "rate", 700),
        ("rate", "fast", "rate", 160),
        ("pitch", -100, "pitch", 0.5),
        ("pitch", 100, "pitch", 2),
        ("volume", 100, "volume", 1),
        ("volume", -100, "volume", 0),
        ("punctuation_mode", "most", "punctuation", "most"),
        ("spelling_mode", "on", "spell", True),
        ("cap_let_recogn", "spell", "capitals", "spell"),
        ("cap_let_recogn", "icon", "capitals", "pitch"),
        ("synthesis_voice", "radu", "voice", "radu"),
        ("synthesis_voice", "NULL", "voice", None),
        ("synthesis_voice", "radu-en", "voice", "radu"),
        ("synthesis_voice", "radu-en", "language_hint", "en"),
        ("language", "en-GB", "language_hint", "en-GB"),
    ],
)
def test_settings(setting, value, option, expected):
    assert spoken("SPEAK", "<speak>a</speak>", **{setting: value}).options.get(option) == expected


@pytest.mark.parametrize(
    ("received", "meant"),
    [
        ("2 punct 005 ,50 lei", "2.005,50 lei"),
        ("14 .03 .2026.", "14.03.2026."),
        ("ora 10 două puncte 30", "ora 10:30"),
        ("1 bară oblică 2, 12 procent , 5  grade C", "1/2, 12% , 5°C"),
        ("2 procente, 1 punct  și 3, 4", "2 procente, 1 punct  și 3, 4"),
        ('<mark name="1 ,2"/>1 ,2', '<mark name="1 ,2"/>1,2'),
    ],
)
def test_numbers_that_the_server_took_apart_are_put_together(received, meant):
    assert spoken("SPEAK", f"<speak>{received}</speak>").text == f"<speak>{meant}</speak>"


@pytest.mark.parametrize(
    ("received", "meant"),
    [
        ("S a dus într un 2 .005,50", "S-a dus într-un 2.005,50"),
        ("S dash a dus, spune dash mi", "S-a dus, spune-mi"),
        ("2 .005 comma,50 lei, 19 percent  la 10 colon 30", "2.005,50 lei, 19%  la 10:30"),
        ("1 slash 2, 20 degrees C, a well dash known", "1/2, 20°C, a well dash known"),
    ],
)
def test_so_is_what_it_took_apart_in_english(received, meant):
    assert spoken("SPEAK", f"<speak>{received}</speak>", language="en-us").text == f"<speak>{meant}</speak>"


def test_text_that_came_whole_is_left_alone():
    text = "<speak>s a 1 ,2</speak>"
    assert spoken("SPEAK", text, language="en-us", punctuation_mode="most").text == text


@given(st.integers(-300, 300), st.integers(-300, 300), st.integers(-300, 300))
def test_any_level_gives_options_that_the_engine_takes(rate, pitch, volume):
    options = spoken("CHAR", "a", rate=rate, pitch=pitch, volume=volume).options
    assert SpeechOptions(**options).spell


@pytest.mark.parametrize(("command", "event"), [("STOP", "703 STOP"), ("PAUSE", "704 PAUSE")])
def test_an_interruption_is_answered_at_once_and_only_once(speaking, command, event):
    assert send(speaking, command) == [Cancel(), "701 BEGIN", event]
    assert send(speaking, command) == speaking.mark("late") == speaking.finished(heard=True) == []


def test_a_line_end_in_a_mark_cannot_forge_an_event(speaking):
    assert speaking.mark("a\n702 END") == ["701 BEGIN", "700-a 702 END", "700 INDEX MARK"]


def test_quit_silences_the_message(speaking):
    assert send(speaking, "QUIT") == [Cancel(), "701 BEGIN", "703 STOP", "210 OK QUIT", Quit()]


@given(
    st.lists(st.sampled_from(["speak", "STOP", "PAUSE", "started", "mark", "done", "failed"]), max_size=40)
)
def test_every_message_has_one_beginning_and_one_closing_event(steps):
    module = Module(VOICES)
    happenings = {
        "speak": lambda: send(module, "CHAR", "a", "."),
        "STOP": lambda: send(module, "STOP"),
        "PAUSE": lambda: send(module, "PAUSE"),
        "started": module.started,
        "mark": lambda: module.mark("m"),
        "done": lambda: module.finished(heard=True),
        "failed": lambda: module.finished(heard=False),
    }
    actions = [action for step in [*steps, "done"] for action in happenings[step]()]
    codes = "".join(action[:4] for action in actions if isinstance(action, str))
    assert re.fullmatch(r"(202 200 701 (700-700 )*70[234] )*", codes)
    assert sum(isinstance(action, Speak) for action in actions) == steps.count("speak")
