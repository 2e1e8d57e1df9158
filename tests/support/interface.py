"""Describes what a program can rely on, by asking the product as such a program would."""

import contextlib
import dataclasses
import inspect
import io
import re
from xml.etree import ElementTree

from jeepney import Introspectable

import crainic
from crainicd._cli import main

_COMMAND_ROW = re.compile(r"^    ([a-z][\w-]*)(?:  .*)?$", re.MULTILINE)
_FLAG_ROW = re.compile(r"^  (-\S.*?)(?:  |$)", re.MULTILINE)


def parameters(function):
    """Each as its name, its kind, and its default or None."""
    return [
        [name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for name, each in inspect.signature(function).parameters.items()
        if name != "self"
    ]


def library():
    """The signature of every public function, class and method, and the other attributes of the classes."""
    signatures, attributes = {}, []
    for name in crainic.__all__:
        thing = getattr(crainic, name)
        if not inspect.isclass(thing):
            signatures[name] = parameters(thing)
        elif issubclass(thing, Exception):
            attributes += [f"{name} is {base.__name__}" for base in thing.__mro__[1:-2]]
        else:
            signatures[name] = parameters(thing)
            fields = (
                [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
            )
            for member in {*fields, *(each for each in dir(thing) if not each.startswith("_"))}:
                if inspect.isfunction(value := getattr(thing, member, None)):
                    signatures[f"{name}.{member}"] = parameters(value)
                else:
                    attributes.append(f"{name}.{member}")
    return signatures, sorted(attributes)


def commands(*path):
    """Every command with its flags, read from the help. A flag that takes a value ends in `=`."""
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
        main([*path, "--help"])
    text = printed.getvalue()
    flags = [
        form.split()[0] + "=" * (" " in row.rpartition(", ")[2])
        for row in _FLAG_ROW.findall(text)
        for form in row.split(", ")
    ]
    found = {" ".join(("crainic", *path)): sorted(set(flags) - {"-h", "--help"})}
    for name in _COMMAND_ROW.findall(re.split(r"\n(?:commands|models):\n", text + "\ncommands:\n")[1]):
        found |= commands(*path, name)
    return found


def json_keys(value, prefix=""):
    """The path of every key; `[]` stands for the items of a list."""
    if isinstance(value, list):
        return sorted({key for item in value for key in json_keys(item, f"{prefix}[]")})
    if not isinstance(value, dict):
        return []
    paths = ((f"{prefix}.{key}".lstrip("."), item) for key, item in value.items())
    return sorted(key for path, item in paths for key in (path, *json_keys(item, path)))


def bus_members(caller, name, path, interface):
    """Each member as one line, with the names, types and directions of its arguments."""
    node = ElementTree.fromstring(caller.ask(Introspectable(path, name).Introspect()))

    def described(element):
        return " ".join(
            element.get(key) for key in ("name", "type", "direction", "access") if element.get(key)
        )

    return sorted(
        f"{member.tag} {described(member)}({', '.join(map(described, member.iter('arg')))})"
        for member in node.find(f"interface[@name='{interface}']")
    )
