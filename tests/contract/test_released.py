"""What has been released keeps working. `released.json` is only ever added to."""

import json
import subprocess
import sys
import tomllib
from importlib import import_module
from importlib.metadata import entry_points
from pathlib import Path

import pytest

import crainic
from crainicd._config import load_config
from support import interface
from support.daemon import COMMAND, NAME, SPEECH, Daemon, RefusedError
from support.ear import Desktop

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "released.json").read_text("utf-8"))
SPIEL = "org.crainic.Speech.Provider"


@pytest.fixture(scope="module")
def daemon():
    crainic.Synthesizer()
    with Desktop() as desktop:
        (notes := desktop.home / "notes").mkdir()
        running = Daemon(desktop, "--watch", notes, "--output", f"wav:{desktop.home}/out.wav")
        running.wait(lambda: running.status()["sources"], "source")
        yield running
        running.close()


def missing(released, present):
    return [each for each in released if each not in present]


def test_what_is_exported_is_pinned():
    signatures, attributes = interface.library()
    assert (sorted(signatures), attributes) == (sorted(RELEASED["signatures"]), RELEASED["attributes"])


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_a_released_call_still_fits(name):
    released, present = RELEASED["signatures"][name], interface.library()[0][name]
    by_place = [each for each in released if each[1] != "KEYWORD_ONLY"]
    assert present[: len(by_place)] == by_place
    assert missing(released, present) == []
    assert [added for added, _, default in missing(present, released) if default is None] == []


@pytest.mark.parametrize("module", RELEASED["modules"])
def test_a_released_path_is_importable(module):
    assert import_module(module).__name__ == module


def test_launchers_find_their_entry_points():
    scripts = {each.name: each for each in entry_points(group="console_scripts")}
    for name, target in RELEASED["entry points"].items():
        assert scripts[name].value == target
        assert callable(scripts[name].load())
    # A running sd_crainic starts the daemon so, also after an upgrade.
    assert subprocess.run([sys.executable, "-m", "crainicd._cli", "--version"], check=False).returncode == 0


def test_commands_keep_their_flags():
    present = interface.commands()
    assert missing(RELEASED["commands"], present) == []
    lost = {command: missing(flags, present[command]) for command, flags in RELEASED["commands"].items()}
    assert {command: flags for command, flags in lost.items() if flags} == {}


def test_every_configuration_key_takes_effect():
    document = tomllib.loads((HERE / "released.toml").read_text("utf-8"))
    config, defaults = load_config(HERE / "released.toml"), load_config(HERE / "none.toml")
    for table in ("speech", "audio", "messages"):
        for key in document[table]:
            assert getattr(getattr(config, table), key) != getattr(getattr(defaults, table), key), key
    wanted = [(source["kind"], source.get("read", "all")) for source in document["source"]]
    assert [(source.kind, source.read) for source in config.sources] == wanted
    assert config.sources[1].skip == ("Liste*",)


@pytest.mark.parametrize("command", RELEASED["json keys"])
def test_json_keeps_its_keys(daemon, command):
    printed = daemon.desktop.run(*COMMAND, *command.split()).stdout
    assert missing(RELEASED["json keys"][command], interface.json_keys(json.loads(printed))) == []


def test_the_bus_keeps_its_members(daemon):
    present = {
        NAME: interface.bus_members(daemon, NAME, SPEECH.object_path, NAME),
        SPIEL: interface.bus_members(
            daemon, SPIEL, "/org/crainic/Speech/Provider", "org.freedesktop.Speech.Provider"
        ),
    }
    for name, members in RELEASED["bus members"].items():
        assert missing(members, present[name]) == []


def test_speak_keeps_its_options(daemon):
    for name, values in RELEASED["speak options"].items():
        for value in values:
            assert daemon.outcome(daemon.speak("a", **{"rate": 600.0, name: value})) == "done", (name, value)


@pytest.mark.parametrize(
    ("error", "text", "options"),
    [
        ("UnknownOption", "da", {"loudness": 1.0}),
        ("InvalidOption", "da", {"rate": 1.0}),
        ("TextTooLong", "a" * (2**20 + 1), {}),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_the_bus_keeps_its_errors(daemon, error, text, options):
    with pytest.raises(RefusedError) as refusal:
        daemon.speak(text, **options)
    assert refusal.value.name == f"{NAME}.Error.{error}"
