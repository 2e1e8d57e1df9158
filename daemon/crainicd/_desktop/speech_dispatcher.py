"""Registering `sd_crainic` with Speech Dispatcher, beside the user's other voices.

Speech Dispatcher finds modules by itself only while its configuration has no `AddModule` line. So we add
such a line only where there are others, and we never change which module is the default.
"""

import glob
import re
from collections.abc import Iterator
from pathlib import Path

from platformdirs import user_config_path, user_data_path

from crainicd._desktop.paths import delete, installed_program, link

SYSTEM_CONFIG = Path("/etc/speech-dispatcher/speechd.conf")
_PROGRAM = "sd_crainic"
_COMMENT = "# Added by `crainic setup`; `crainic setup --remove` takes it out."
_OUR_LINES = re.compile(rf'\n{re.escape(_COMMENT)}\r?\nAddModule "crainic" .*(\n|\Z)')
_DIRECTIVE = re.compile(
    r'^[ \t]*(AddModule|Include)[ \t]+(?:"([^"\n]*)"|(\S+))', re.IGNORECASE | re.MULTILINE
)


def link_path() -> Path:
    # The server looks in `$XDG_DATA_HOME/../libexec`, so links are followed before the `..`.
    return user_data_path().resolve().parent / "libexec" / "speech-dispatcher-modules" / _PROGRAM


def user_config() -> Path:
    return user_config_path() / "speech-dispatcher" / "speechd.conf"


def install() -> None:
    user_data_path().mkdir(parents=True, exist_ok=True)
    link(link_path(), installed_program(_PROGRAM))
    _write_config(_wanted_config())


def remove() -> bool:
    _write_config(_users_own_config())
    return delete(link_path())


def fault() -> str | None:
    if link_path().resolve() != installed_program(_PROGRAM):
        return f"{link_path()} is missing, or is not that of this installation"
    if _read(user_config()) != _wanted_config():
        return f"{user_config()} does not list crainic beside the other modules"
    return None


def _wanted_config() -> str | None:
    """The text of the user's file, or None if there should be none."""
    own = _users_own_config()
    base = _stand_in_for_system() if own is None else own
    modules = set(_modules(base, set()))
    if not modules or "crainic" in modules:
        return own
    if _OUR_LINES.search(present := _read(user_config()) or ""):
        return present
    return f'{base}\n{_COMMENT}\nAddModule "crainic" "{_PROGRAM}" "crainic.conf"\n'


def _users_own_config() -> str | None:
    text = _read(user_config())
    if text is None:
        return None
    own = _OUR_LINES.sub(lambda ours: "" if ours.end() == len(text) else "\n", text)
    return None if own == _stand_in_for_system() else own


def _stand_in_for_system() -> str:
    """A user's file replaces the system's, and relative includes then start from the user's folder."""
    included = [name for kind, name in _directives(_read(SYSTEM_CONFIG) or "") if kind == "include"]
    paths = [SYSTEM_CONFIG, *(SYSTEM_CONFIG.parent / name for name in included if not name.startswith("/"))]
    return "".join(f'Include "{path}"\n' for path in paths)


def _modules(text: str, seen: set[str]) -> Iterator[str]:
    for kind, name in _directives(text):
        if kind == "addmodule":
            yield name
            continue
        for path in glob.glob(str(user_config().parent / name)):  # noqa: PTH207 (the pattern may be absolute)
            if path not in seen:
                seen.add(path)
                yield from _modules(_read(Path(path)) or "", seen)


def _directives(text: str) -> list[tuple[str, str]]:
    return [(kind.lower(), quoted or bare) for kind, quoted, bare in _DIRECTIVE.findall(text)]


def _read(path: Path) -> str | None:
    """Every byte survives a round trip, whatever the file's encoding and line ends."""
    return path.read_bytes().decode(errors="surrogateescape") if path.is_file() else None


def _write_config(text: str | None) -> None:
    path = user_config()
    if text == _read(path):
        return
    if text is None:
        delete(path)
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode(errors="surrogateescape"))
