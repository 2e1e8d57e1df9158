"""docs/dbus.md is true."""

import re
import sys
from pathlib import Path
from xml.etree import ElementTree

from jeepney import Introspectable

from crainicd._service.arguments import OPTIONS
from support.daemon import NAME, SPEECH

REFERENCE = (Path(__file__).parents[3] / "docs" / "dbus.md").read_text("utf-8")


def run_example(service, language, number):
    code = re.findall(rf"```{language}\n(.*?)```", REFERENCE, re.DOTALL)[number]
    result = service.desktop.run(*(("sh", "-ec") if language == "sh" else (sys.executable, "-c")), code)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def test_the_gdbus_example(service):
    _, important = map(int, re.findall(r"uint32 (\d+)", run_example(service, "sh", 0)))
    assert service.outcome(important) == "done"


def test_the_busctl_example(service):
    assert re.fullmatch(r'u \d+\ns "Ajung m.+ine"\ns "(speaking|idle)"\n', run_example(service, "sh", 1))
    assert service.get("Volume") == 0.8


def test_the_python_example(service):
    assert run_example(service, "python", 0).split() == ["Trenul", "pleacă", "la", "8:15", "done"]


def test_every_member_and_option_is_described(service):
    node = ElementTree.fromstring(service.ask(Introspectable(SPEECH.object_path, NAME).Introspect()))
    members = [member.get("name") for member in node.find(f"interface[@name='{NAME}']")]
    assert "Say" in members
    assert [name for name in (*members, *OPTIONS) if f"`{name}`" not in REFERENCE] == []
