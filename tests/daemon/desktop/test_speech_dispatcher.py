"""The module is registered so that the real Speech Dispatcher keeps its other voices and its default."""

from contextlib import closing

import pytest

from crainicd._desktop import speech_dispatcher
from support.ssip import Ssip, start_server

ESPEAK = b'AddModule "espeak-ng" "sd_espeak-ng" "espeak-ng.conf"'


@pytest.fixture
def system(tmp_path, monkeypatch):
    monkeypatch.setattr(speech_dispatcher, "SYSTEM_CONFIG", tmp_path / "speechd.conf")
    speech_dispatcher.SYSTEM_CONFIG.write_bytes(b"DefaultVolume 100\n#" + ESPEAK + b"\n")
    return speech_dispatcher.SYSTEM_CONFIG


def write_users(text):
    speech_dispatcher.user_config().parent.mkdir(parents=True)
    speech_dispatcher.user_config().write_bytes(text)


@pytest.mark.parametrize("listed_by", ["nobody", "user", "system"])
def test_speech_dispatcher_finds_it_beside_espeak(ear, system, monkeypatch, listed_by):
    for name in ("XDG_CONFIG_HOME", "XDG_DATA_HOME"):
        monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(ear.home))
    if listed_by == "user":
        write_users(ESPEAK)
    elif listed_by == "system":
        system.write_bytes(ESPEAK + b"\n")
    speech_dispatcher.install()
    assert speech_dispatcher.user_config().exists() == (listed_by != "nobody")
    with closing(Ssip(start_server(ear)[1])) as client:
        assert {"espeak-ng", "crainic"} <= set(client.send("LIST OUTPUT_MODULES"))
        assert client.send("GET OUTPUT_MODULE") != ["crainic"]
        # If crainic were the default, this would start a daemon, which makes its state folder.
        assert client.finish(client.speak("a")) == ["BEGIN", "END"]
    assert not (ear.home / ".local" / "state" / "crainic").exists()


@pytest.mark.parametrize(
    "own", [ESPEAK, ESPEAK + b"\n", b"# Set\xe3ri\r\n" + ESPEAK + b"\r\n", b"DefaultRate 20\n", b""]
)
def test_the_user_s_file_comes_back_byte_for_byte(system, own):
    write_users(own)
    speech_dispatcher.install()
    once = speech_dispatcher.user_config().read_bytes()
    assert once.startswith(own)
    assert (b'"crainic"' in once) == (ESPEAK in own)
    speech_dispatcher.install()
    assert (speech_dispatcher.user_config().read_bytes(), speech_dispatcher.fault()) == (once, None)
    assert speech_dispatcher.remove()
    assert speech_dispatcher.user_config().read_bytes() == own


def test_lines_added_after_ours_stay(system):
    write_users(ESPEAK + b"\n")
    speech_dispatcher.install()
    speech_dispatcher.user_config().write_bytes(
        speech_dispatcher.user_config().read_bytes() + b"DefaultRate 20\n"
    )
    assert speech_dispatcher.fault() is None
    speech_dispatcher.remove()
    assert speech_dispatcher.user_config().read_bytes().split() == [*ESPEAK.split(), b"DefaultRate", b"20"]


def test_a_file_made_to_stand_in_for_the_system_s_is_deleted(system):
    system.write_bytes(ESPEAK)
    speech_dispatcher.install()
    speech_dispatcher.remove()
    assert not speech_dispatcher.user_config().exists()


def test_a_module_listed_later_in_an_included_file_is_a_fault(system):
    write_users(b'Include "more/*.conf"\n')
    speech_dispatcher.install()
    (more := speech_dispatcher.user_config().with_name("more")).mkdir()
    (more / "a.conf").write_bytes(ESPEAK + b'\nInclude "more/a.conf"\n')
    assert "does not list crainic" in speech_dispatcher.fault()


@pytest.mark.parametrize("own", [None, ESPEAK, b"DefaultRate 20\r\n", b""])
def test_whole_text_for_orca_is_kept_by_a_later_setup_and_undone_by_removal(system, own):
    if own is not None:
        write_users(own)
    assert not speech_dispatcher.sends_whole_text()
    speech_dispatcher.install(whole_text=True)
    once = speech_dispatcher.user_config().read_bytes()
    for whole_text in (False, True):
        speech_dispatcher.install(whole_text=whole_text)
        assert speech_dispatcher.user_config().read_bytes() == once
    assert speech_dispatcher.sends_whole_text() and speech_dispatcher.fault() is None
    speech_dispatcher.remove()
    path = speech_dispatcher.user_config()
    assert (path.read_bytes() if path.exists() else None) == own


@pytest.mark.parametrize(
    ("more", "sticks"), [(b"", True), (b'LanguageDefaultModule "en" "espeak-ng"', False)]
)
def test_a_line_for_romanian_alone_is_noticed(system, more, sticks):
    write_users(b'LanguageDefaultModule "ro" "crainic"\n' + more)
    assert speech_dispatcher.takes_every_language() == sticks
