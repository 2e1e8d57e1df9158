"""Registering `sd_crainic` with Speech Dispatcher, beside the user's other voices.

Speech Dispatcher finds modules by itself only while its configuration has no `AddModule` line. So we add
such a line only where there are others, and we never change which module is the default.

The server also names or drops symbols before any module sees them. With the user's consent, we turn that off
for Orca.
"""

import glob
import re
from collections.abc import Iterator
from pathlib import Path

from platformdirs import user_config_path, user_data_path

from crainic._core.translation import tr
from crainicd._desktop.paths import delete, installed_program, link

SYSTEM_CONFIG = Path("/etc/speech-dispatcher/speechd.conf")
_PROGRAM = "sd_crainic"
_COMMENT = "# Added by `crainic setup`; `crainic setup --remove` takes it out."
_OUR_MODULE = re.compile(rf'\n{re.escape(_COMMENT)}\r?\nAddModule "crainic" .*(\n|\Z)')
_FOR_ORCA = f'{_COMMENT}\nBeginClient "*:[Oo]rca:*"\nSymbolsPreproc "no"\nEndClient'
_OUR_CLIENT = re.compile("\n" + "\r?\n".join(map(re.escape, _FOR_ORCA.split("\n"))) + r"(\r?\n|\Z)")
_PREPROCESSING = re.compile(r'^[ \t]*SymbolsPreproc[ \t]+"?(\w+)', re.IGNORECASE | re.MULTILINE)
_FOR_LANGUAGE = re.compile(
    r'^[ \t]*LanguageDefaultModule[ \t]+\S+[ \t]+"?([\w-]+)', re.IGNORECASE | re.MULTILINE
)
_DEFAULT = re.compile(r'^[ \t]*DefaultModule[ \t]+"?crainic\b', re.IGNORECASE | re.MULTILINE)
_DIRECTIVE = re.compile(
    r'^[ \t]*(AddModule|Include)[ \t]+(?:"([^"\n]*)"|(\S+))', re.IGNORECASE | re.MULTILINE
)


def link_path() -> Path:
    # The server looks in `$XDG_DATA_HOME/../libexec`, so links are followed before the `..`.
    return user_data_path().resolve().parent / "libexec" / "speech-dispatcher-modules" / _PROGRAM


def user_config() -> Path:
    return user_config_path() / "speech-dispatcher" / "speechd.conf"


def install(*, whole_text: bool = False) -> None:
    """`whole_text` turns the naming of symbols off for Orca. Once off, it stays so until `remove`."""
    user_data_path().mkdir(parents=True, exist_ok=True)
    link(link_path(), installed_program(_PROGRAM))
    _write_config(_wanted_config(whole_text and not sends_whole_text()))


def remove() -> bool:
    _write_config(_users_own_config())
    return delete(link_path())


def fault() -> str | None:
    if link_path().resolve() != installed_program(_PROGRAM):
        return tr("{path} is missing, or is not that of this installation", path=link_path())
    if _read(user_config()) != _wanted_config():
        return tr("{path} does not list crainic beside the other modules", path=user_config())
    return None


def sends_whole_text() -> bool:
    """Whether Orca's text reaches a module as it was written."""
    text = _config_in_force()
    return bool(_OUR_CLIENT.search(text)) or _PREPROCESSING.findall(text)[-1:] == ["no"]


def takes_every_language() -> bool:
    """The server stays with a language's module until another language has a line of its own."""
    text = _config_in_force()
    return set(_FOR_LANGUAGE.findall(text)) == {"crainic"} and not _DEFAULT.search(text)


def _config_in_force() -> str:
    return _read(user_config()) or _read(SYSTEM_CONFIG) or ""


def _wanted_config(add_client: bool = False) -> str | None:
    """The text of the user's file, or None if there should be none."""
    own, text = _users_own_config(), _read(user_config())
    modules = set(_modules(_stand_in_for_system() if own is None else own, set()))
    added = [_FOR_ORCA] * add_client
    if not modules or "crainic" in modules:
        text = _without(text, _OUR_MODULE)
    elif not _OUR_MODULE.search(text or ""):
        added.insert(0, f'{_COMMENT}\nAddModule "crainic" "{_PROGRAM}" "crainic.conf"')
    if not added:
        return text
    return "".join([_stand_in_for_system() if text is None else text, *(f"\n{lines}\n" for lines in added)])


def _users_own_config() -> str | None:
    return _without(_read(user_config()), _OUR_CLIENT, _OUR_MODULE)


def _without(text: str | None, *ours: re.Pattern[str]) -> str | None:
    if text is None:
        return None
    # The last was added last, and only what ends the file takes its line end with it.
    for lines in sorted(
        ours, key=lambda lines: max((m.end() for m in lines.finditer(text or "")), default=0), reverse=True
    ):
        text = lines.sub(lambda found: "" if found.end() == len(found.string) else "\n", text)
    return None if text == _stand_in_for_system() else text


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
