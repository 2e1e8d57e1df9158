"""`crainic doctor`: one line for each part, with the remedy for each fault. It changes nothing."""

import json
import shutil
from collections.abc import Callable, Iterator
from importlib.metadata import version

import crainic
from crainic._core.translation import tr
from crainicd._bus.client import NOT_RUNNING, Client, running_daemon
from crainicd._common.errors import explain_to_user
from crainicd._config import Config, config_path, load_config_leniently
from crainicd._desktop import hotkeys, speech_dispatcher, systemd
from crainicd._messages.sources import source_problem

_RUN_SETUP = "run `crainic setup`"
_TRIAL = "Proba de sunet are 2 cuvinte noi."


class _Fault(str):
    """A finding that needs mending; any other is a plain string."""


class _Note(str):
    """A limit that the user should know of, and that is no fault of the installation."""


_Findings = Iterator[str]


def examine() -> int:
    config, problems = load_config_leniently()
    checks: dict[str, Callable[[], _Findings]] = {
        "bus": _bus,
        "daemon": _daemon,
        "configuration": lambda: _configuration(problems),
        "device": lambda: _device(config),
        "voice": lambda: _voice(config),
        "sources": lambda: _sources(config),
        "service": _service,
        "module": _module,
        "orca": _orca,
        "ctrl": _ctrl,
        "hotkeys": _hotkeys,
    }
    faulty = []
    for part, check in checks.items():
        for finding in _run(check):
            is_fault = isinstance(finding, _Fault)
            verdict = tr("fault") if is_fault else tr("note") if isinstance(finding, _Note) else tr("ok")
            print(f"{part}: {verdict},", *finding.split(), flush=True)
            if is_fault and part not in faulty:
                faulty.append(part)
    print(f"To mend: {', '.join(faulty)}." if faulty else "No fault found.")
    return 1 if faulty else 0


def _run(check: Callable[[], _Findings]) -> _Findings:
    """One broken part must not hide the others."""
    try:
        yield from check()
    except Exception as error:
        yield _Fault(explain_to_user(error))


def _bus() -> _Findings:
    with Client():
        yield "the session bus answers"


def _daemon() -> _Findings:
    if (client := running_daemon()) is None:
        failed = systemd.systemctl("is-failed", systemd.UNIT)
        yield _Fault("its service has failed; see `journalctl --user -u crainic`" if failed else NOT_RUNNING)
        return
    with client:
        status = json.loads(client.call("Status")[0])
    if (running := status["version"]) != (installed := version("crainic")):
        yield _Fault(f"{running} runs, but {installed} is installed; run `systemctl --user restart crainic`")
    elif status["state"] == "paused":
        yield _Fault("it is paused; run `crainic resume`")
    elif status["state"] == "waiting":
        yield _Fault(f"its speech waits for the sound device: {status['device']['error']}")
    else:
        yield f"version {running} is {status['state']}"
    if status.get("held") == "quiet":
        yield _Fault("it is quiet, so messages wait; run `crainic quiet off`")


def _configuration(problems: list[str]) -> _Findings:
    yield from map(_Fault, problems)
    if not problems:
        yield str(config_path()) if config_path().exists() else "there is no file, so the defaults hold"


def _device(config: Config) -> _Findings:
    from crainicd._player import device_fault

    fault = device_fault(config.audio)
    yield _Fault(fault) if fault else f"the {config.audio.device or 'default'} output opens"


def _voice(config: Config) -> _Findings:
    synthesizer = crainic.Synthesizer(config.speech.voice)
    yield from map(_Fault, synthesizer.dictionary_problems)
    if config.speech.volume == 0:
        yield _Fault(f"its volume is 0; raise it in {config_path()}")
    elif any(any(chunk.pcm) for chunk in list(synthesizer.stream(_TRIAL))):
        yield f"the {config.speech.voice or 'default'} voice makes speech"
    else:
        yield _Fault("it makes no sound; install crainic again")


def _sources(config: Config) -> _Findings:
    for source in config.sources:
        problem = source_problem(source)
        yield _Fault(problem) if problem else str(source)
    if not config.sources:
        yield "none is configured, so no mail or SMS is read; `crainic setup` looks for them"


def _service() -> _Findings:
    if fault := systemd.fault():
        yield _Fault(f"{fault}; {_RUN_SETUP}")
    elif systemd.systemctl("show-environment"):
        yield "it starts at login"
    else:
        yield "it is installed, but no systemd runs; the desktop's autostart must run `crainic daemon`"


def _module() -> _Findings:
    if fault := speech_dispatcher.fault():
        yield _Fault(f"{fault}; {_RUN_SETUP}")
    elif shutil.which("speech-dispatcher"):
        yield "Speech Dispatcher can find it"
    else:
        yield "it is installed; Orca and Firefox also need the package speech-dispatcher, which is not"


def _orca() -> _Findings:
    """Until there is a module, its own line says what to do."""
    if speech_dispatcher.fault():
        return
    if speech_dispatcher.sends_whole_text():
        yield "its text comes whole through Speech Dispatcher"
    else:
        kind = _Fault if shutil.which("orca") else _Note
        yield kind("Speech Dispatcher breaks up its numbers and hyphens; run `crainic setup`, and answer yes")
    if speech_dispatcher.takes_every_language():
        yield _Fault(
            "after one Romanian text, crainic reads every language; "
            f"give each a LanguageDefaultModule line in {speech_dispatcher.user_config()}"
        )


def _ctrl() -> _Findings:
    if (client := running_daemon()) is None:
        return
    with client:
        sight = json.loads(client.call("Status")[0]).get("ctrl")
    match sight:
        case "seen":
            yield "it silences a message"
        case "off":
            yield "it is not watched, as the configuration asks"
        case "no library":
            yield _Fault("it cannot be seen; install the package libxcb-xkb1")
        case "wayland":
            yield _Note(
                "Wayland lets no program see it, so it silences a message only if Orca echoes modifier keys; "
                "use the hotkey for `crainic stop`"
            )
        case "no display":
            yield _Note(
                "it cannot be seen, since the daemon has no X display; use the hotkey for `crainic stop`"
            )


def _hotkeys() -> _Findings:
    if desktop := hotkeys.desktop():
        count = hotkeys.bound(desktop)
        yield f"{count} are bound" if count else _Note("none is bound; run `crainic setup`")
