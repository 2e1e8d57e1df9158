"""Under a Romanian locale, what a user reads is Romanian."""

import ast
import re
import subprocess
from gettext import GNUTranslations
from pathlib import Path
from string import Formatter

import pytest

from crainic._core.translation import FOLDER
from crainicd import _config
from crainicd._cli import _GROUPS
from support.daemon import COMMAND, Daemon, configure

ROOT = Path(__file__).parents[2]
SOURCE = Path(FOLDER) / "ro" / "LC_MESSAGES" / "crainic.po"
ENGLISH = re.compile(
    r"\b(?:the|is|not|and|of|to|with|from|for|it|usage|options|fault|state|No|must|FILE|DIR)\b"
)


@pytest.fixture(scope="module")
def catalogue():
    with SOURCE.with_suffix(".mo").open("rb") as file:
        return {message: text for message, text in GNUTranslations(file)._catalog.items() if message}


@pytest.fixture
def romanian(bus):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES"):
        bus.env.pop(name, None)
    bus.env["LANG"] = "ro_RO.UTF-8"
    return bus


def printed(desktop, *arguments):
    done = desktop.run(*COMMAND, *arguments)
    text = done.stdout + done.stderr
    assert text and ENGLISH.findall(re.sub(r"\S*/\S*|--to\b|--from\b|\(Error [^)]*\)", "", text)) == [], text
    return text


def test_the_compiled_catalogue_is_that_of_its_source():
    compiled = subprocess.run(["msgfmt", "--output-file", "-", SOURCE], capture_output=True, check=True)
    assert compiled.stdout == SOURCE.with_suffix(".mo").read_bytes(), "run `make translations`"


def test_every_message_is_translated_and_none_is_left_over(catalogue):
    files = [*(ROOT / "engine").rglob("*.py"), *(ROOT / "daemon").rglob("*.py")]
    calls = [
        node
        for file in files
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.Call)
    ]
    marked = [call for call in calls if getattr(call.func, "id", "") in ("tr", "later")]
    written = {call.args[0].value: call for call in marked if isinstance(call.args[0], ast.Constant)}
    by_value = re.findall(r"^#\. Looked up by value.*\nmsgid (.*)", SOURCE.read_text("utf-8"), re.MULTILINE)
    assert written.keys() == catalogue.keys() - set(map(ast.literal_eval, by_value))
    for message, call in written.items():
        fields = [
            {name for _, name, _, _ in Formatter().parse(text) if name}
            for text in (message, catalogue[message])
        ]
        assert fields == [{keyword.arg for keyword in call.keywords}] * 2, message


def test_help(romanian):
    commands = [name for names in _GROUPS.values() for name in names]
    for command in ["", *commands, "voice build", "train tagger"]:
        assert printed(romanian, *command.split(), "--help").startswith("utilizare: crainic")


def test_errors(romanian):
    for command, cause in {
        "stop": "serviciul nu rulează",
        "spune": "valoare greșită: 'spune'",
        "say Da --rate 9": "de la 80 la 700, nu 9",
        "read lipsa.txt": "fișierul sau dosarul nu există",
    }.items():
        assert cause in printed(romanian, *command.split())
    configure(romanian, "[speech]\nrate = repede\n")
    assert "poate lipsesc ghilimelele (la rândul 2, coloana 8)" in printed(romanian, "doctor")


def test_setup_status_doctor_and_removal_in_another_language(romanian):
    (notes := romanian.home / "notes").mkdir()
    daemon = Daemon(romanian, "--watch", notes, "--output", f"wav:{romanian.home}/out.wav")
    daemon.set("Rate", 600.0)
    assert "stare: în repaus" in printed(romanian, "status")
    assert daemon.status()["state"] == "idle"
    assert "Configurația este în" in printed(romanian, "setup", "--yes")
    assert "magistrală: bine" in printed(romanian, "doctor")
    config = romanian.home / ".config/crainic/config.toml"
    assert "# Cuvinte pe minut" in config.read_text()
    romanian.env["LANG"] = "C.UTF-8"
    assert "undone" in romanian.run(*COMMAND, "setup", "--remove").stdout and not config.exists()


def test_the_templates_differ_only_in_their_comments():
    english, romanian = (
        re.sub(r"(?m)^# .*", "#", Path(_config.__file__).with_name(name).read_text("utf-8"))
        for name in ("template.toml", "template-ro.toml")
    )
    assert english == romanian
