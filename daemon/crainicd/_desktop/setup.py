"""`crainic setup`. It asks its questions before it changes anything, and can be run again at any time."""

import signal
from collections.abc import Callable, Sequence
from contextlib import suppress

import crainic
from crainic import CrainicError
from crainic._core.translation import later, tr
from crainicd._bus.client import Client
from crainicd._common.errors import BusError
from crainicd._common.terminal import complain, printable
from crainicd._common.wording import say
from crainicd._config import (
    ImapConfig,
    SourceConfig,
    config_path,
    load_config,
    state_folder,
    write_config,
)
from crainicd._config.file import is_as_first_written
from crainicd._desktop import accounts, hotkeys, launcher, speech_dispatcher, systemd
from crainicd._desktop.dialogue import has_terminal, yes_or_no
from crainicd._desktop.paths import delete
from crainicd._desktop.starting import signal_daemon, start_daemon
from crainicd._messages.sources import discover_sources

_WHOLE_TEXT = later(
    "Speech Dispatcher breaks up Orca's numbers and hyphens before any voice gets them. "
    "Turn that off for Orca, with all its voices?"
)
_HOTKEYS = later("Bind the hotkeys, on Super+Alt and a letter?")


def install(ask: bool, speak: Callable[[str], None], addresses: Sequence[str] = ()) -> int:
    config = load_config()
    known = {source.identity for source in config.sources}
    found = [source for source in discover_sources() if source.identity not in known]
    wanted = [source for source in found if not ask or _agrees_to_read(source)]
    whole_text = speech_dispatcher.sends_whole_text() or not ask or bool(yes_or_no(tr(_WHOLE_TEXT)))
    desktop = hotkeys.desktop()
    binds = desktop and (not ask or yes_or_no(tr(_HOTKEYS)))
    tried = [accounts.try_out(address, {}, converse=ask and has_terminal()) for address in addresses]
    if ask and not tried:
        tried = accounts.ask_for_accounts()
    print(tr("Preparing the voice. The first time, this takes a few seconds."), flush=True)
    crainic.Synthesizer(config.speech.voice)

    write_config(wanted)
    for account in tried:
        accounts.save(account)
    print(tr("The configuration is {path}.", path=config_path()))
    for source in load_config().sources:
        print(tr("New messages are read from {source}.", source=printable(str(source))))
    if not (known or found or tried):
        print(tr("No mailbox or SMS spool was found. Add yours to the configuration."))
        print(tr("There is no mail account. Add one with `crainic account add ADDRESS`."))
    launcher.install()
    print(tr("The command for terminals and hotkeys is {path}.", path=launcher.path()))
    has_new_sandbox = systemd.install()
    print(tr("The service is {path}.", path=systemd.unit_path()))
    speech_dispatcher.install(whole_text=whole_text)
    print(tr("Speech Dispatcher has the module crainic from your next login. Your other voices stay."))
    if desktop and binds:
        _bind_hotkeys(desktop)
    elif not desktop:
        print(tr("No hotkeys were bound: that needs GNOME, Plasma, MATE or Xfce. See docs/desktop.md."))
    print(start_daemon(anew=has_new_sandbox), flush=True)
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
        signal_daemon(signal.SIGTERM)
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
    if (agreed := yes_or_no(tr("Read new messages aloud from {source}?", source=source))) is None:
        raise CrainicError(tr("no answer came, so nothing was changed; use `crainic setup --yes`"))
    return agreed


def _remove_unedited_config() -> bool:
    """Delete the configuration only if setup could write the very same again."""
    try:
        sources = [source.as_discovered() for source in load_config().sources]
        text = config_path().read_bytes()
    except (CrainicError, OSError):
        return False
    if any(isinstance(source, ImapConfig) and not source.online_account for source in sources):
        return False
    return is_as_first_written(text, sources) and delete(config_path())
