"""`crainic setup`. It asks its questions before it changes anything, and can be run again at any time."""

import os
import signal
from collections.abc import Callable
from contextlib import suppress

import crainic
from crainic import CrainicError
from crainic._core.translation import later, tr
from crainicd._bus.client import Client, running_daemon
from crainicd._common.errors import BusError
from crainicd._common.terminal import complain
from crainicd._common.wording import say
from crainicd._config import (
    SourceConfig,
    config_path,
    load_config,
    state_folder,
    write_config,
)
from crainicd._config.file import is_as_first_written
from crainicd._desktop import hotkeys, launcher, speech_dispatcher, systemd
from crainicd._desktop.paths import delete
from crainicd._messages.sources import discover_sources

_ANSWERS = dict.fromkeys(("", "y", "yes", "d", "da"), True) | dict.fromkeys(("n", "no", "nu"), False)
_WHOLE_TEXT = later(
    "Speech Dispatcher breaks up Orca's numbers and hyphens before any voice gets them. "
    "Turn that off for Orca, with all its voices?"
)
_HOTKEYS = later("Bind the hotkeys, on Super+Alt and a letter?")


def install(ask: bool, speak: Callable[[str], None]) -> int:
    config = load_config()
    known = {source.identity for source in config.sources}
    found = [source for source in discover_sources() if source.identity not in known]
    wanted = [source for source in found if not ask or _agrees_to_read(source)]
    whole_text = speech_dispatcher.sends_whole_text() or not ask or _agrees(tr(_WHOLE_TEXT))
    desktop = hotkeys.desktop()
    binds = desktop and (not ask or _agrees(tr(_HOTKEYS)))
    print(tr("Preparing the voice. The first time, this takes a few seconds."), flush=True)
    crainic.Synthesizer(config.speech.voice)

    write_config(wanted)
    print(tr("The configuration is {path}.", path=config_path()))
    for source in load_config().sources:
        print(tr("New messages are read from {source}.", source=source))
    if not known and not found:
        print(tr("No mailbox or SMS spool was found. Add yours to the configuration."))
    launcher.install()
    print(tr("The command for terminals and hotkeys is {path}.", path=launcher.path()))
    systemd.install()
    print(tr("The service is {path}.", path=systemd.unit_path()))
    speech_dispatcher.install(whole_text=whole_text)
    print(tr("Speech Dispatcher has the module crainic from your next login. Your other voices stay."))
    if desktop and binds:
        _bind_hotkeys(desktop)
    elif not desktop:
        print(tr("No hotkeys were bound: that needs GNOME, Plasma, MATE or Xfce. See docs/desktop.md."))
    print(_start_daemon(), flush=True)
    try:
        speak(say("installed"))
    except (CrainicError, BusError) as error:
        complain(tr("everything is installed, but nothing could be said: {error}", error=error))
    return 0


def remove() -> int:
    had_service = systemd.unit_path().exists()
    if had_service:
        systemd.systemctl("stop", systemd.UNIT)
    removed = [systemd.remove(), speech_dispatcher.remove(), launcher.remove(), _remove_unedited_config()]
    removed.append(hotkeys.remove())
    if had_service:
        systemd.systemctl("daemon-reload")
        _signal_daemon(signal.SIGTERM)
        with suppress(BusError), Client() as client:
            client.reload_activation_files()
    print(tr("The setup is undone.") if any(removed) else tr("There is no setup to undo."))
    if (path := config_path()).exists():
        print(tr("Your configuration stays in {path}.", path=path))
    if (path := state_folder()).exists():
        print(tr("The list of heard messages stays in {path}.", path=path))
    return 0


def _bind_hotkeys(desktop: str) -> None:
    try:
        print(*hotkeys.install(desktop), sep="\n")
    except CrainicError as error:
        complain(tr("the hotkeys are not bound: {error}", error=error))


def _agrees_to_read(source: SourceConfig) -> bool:
    if (agreed := _answer(tr("Read new messages aloud from {source}?", source=source))) is None:
        raise CrainicError(tr("no answer came, so nothing was changed; use `crainic setup --yes`"))
    return agreed


def _agrees(question: str) -> bool:
    return bool(_answer(question))


def _answer(question: str) -> bool | None:
    """None if the input has ended."""
    while True:
        try:
            answer = input(tr("{question} Type yes or no; Enter means yes: ", question=question))
        except (EOFError, RuntimeError):
            print()
            return None
        if (agreed := _ANSWERS.get(answer.strip().lower())) is not None:
            return agreed


def _start_daemon() -> str:
    """Leave a daemon running on the new configuration, and tell how that went."""
    has_systemd = systemd.systemctl("daemon-reload")
    with suppress(BusError), Client() as client:
        client.reload_activation_files()
    # Not a restart: the screen reader may be speaking through the daemon right now.
    reloaded = _signal_daemon(signal.SIGHUP)
    if has_systemd:
        if reloaded or systemd.systemctl("start", systemd.UNIT):
            return tr("The daemon runs now, and starts at each login.")
        raise CrainicError(
            tr("the service is installed but does not start; see `journalctl --user -u crainic`")
        )
    autostart = tr(
        "systemd is not running for this user, so add `crainic daemon` to your desktop's autostart."
    )
    try:
        with Client() as client:
            if not reloaded:
                client.start_daemon()
    except BusError:
        return tr("{autostart} Run it now, too: the session bus could not start it.", autostart=autostart)
    return tr("{autostart} The daemon runs now.", autostart=autostart)


def _signal_daemon(number: signal.Signals) -> bool:
    if (client := running_daemon()) is None:
        return False
    with client, suppress(BusError, ProcessLookupError):
        os.kill(client.daemon_process(), number)
        return True
    return False


def _remove_unedited_config() -> bool:
    """Delete the configuration only if setup could write the very same again."""
    try:
        sources = [source.as_discovered() for source in load_config().sources]
        text = config_path().read_bytes()
    except (CrainicError, OSError):
        return False
    return is_as_first_written(text, sources) and delete(config_path())
