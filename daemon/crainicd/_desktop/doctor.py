"""`crainic doctor`: one line for each part, with the remedy for each fault. It changes nothing."""

import ctypes
import json
import shutil
import time
from collections.abc import Callable, Iterator
from importlib.metadata import version
from typing import Any

import crainic
from crainic._core.translation import tr
from crainicd._bus.client import NOT_RUNNING, Client, running_daemon
from crainicd._common.errors import explain_to_user
from crainicd._common.terminal import printable
from crainicd._config import Config, config_path, load_config_leniently, state_folder
from crainicd._desktop import hotkeys, speech_dispatcher, systemd
from crainicd._messages.sources import source_problem

_RUN_SETUP = tr("run `crainic setup`")
_TRIAL = "Proba de sunet are 2 cuvinte noi."
_TEST_SECONDS = 60.0
_ESPEAK = "libespeak-ng.so.1"


class _Fault(str):
    """A finding that needs mending; any other is a plain string."""


class _Note(str):
    """A limit that the user should know of, and that is no fault of the installation."""


_Findings = Iterator[str]


def examine(*, test_message: bool = False) -> int:
    config, problems = load_config_leniently()
    faulty: list[str] = []
    checks: dict[str, Callable[[], _Findings]] = {
        tr("bus"): _bus,
        tr("daemon"): _daemon,
        tr("configuration"): lambda: _configuration(problems),
        tr("device"): lambda: _device(config),
        tr("voice"): lambda: _voice(config),
        # With no voice, what else could be said is of no interest.
        tr("languages"): lambda: iter(()) if tr("voice") in faulty else _languages(),
        tr("translation"): lambda: iter(()) if tr("voice") in faulty else _models(),
        tr("sources"): lambda: _sources(config),
        tr("ledger"): _ledger,
        tr("screen lock"): _screen_lock,
        tr("service"): _service,
        tr("module"): _module,
        tr("orca"): _orca,
        tr("ctrl"): _ctrl,
        tr("hotkeys"): _hotkeys,
    }
    if test_message:
        checks[tr("test message")] = _test_message
    for part, check in checks.items():
        for finding in _run(check):
            is_fault = isinstance(finding, _Fault)
            verdict = tr("fault") if is_fault else tr("note") if isinstance(finding, _Note) else tr("ok")
            print(f"{part}: {verdict},", printable(" ".join(finding.split())), flush=True)
            if is_fault and part not in faulty:
                faulty.append(part)
    print(tr("To mend: {parts}.", parts=", ".join(faulty)) if faulty else tr("No fault found."))
    return 1 if faulty else 0


def _run(check: Callable[[], _Findings]) -> _Findings:
    """One broken part must not hide the others."""
    try:
        yield from check()
    except Exception as error:
        yield _Fault(explain_to_user(error))


def _status() -> dict[str, Any]:
    """Empty if no daemon runs."""
    if (client := running_daemon()) is None:
        return {}
    with client:
        return dict(json.loads(client.call("Status")[0]))


def _bus() -> _Findings:
    with Client():
        yield tr("the session bus answers")


def _daemon() -> _Findings:
    if not (status := _status()):
        failed = systemd.systemctl("is-failed", systemd.UNIT)
        yield _Fault(
            tr("its service has failed; see `journalctl --user -u crainic`") if failed else NOT_RUNNING
        )
        return
    if (running := status["version"]) != (installed := version("crainic")):
        yield _Fault(
            tr(
                "{running} runs, but {installed} is installed; run `systemctl --user restart crainic`",
                running=running,
                installed=installed,
            )
        )
    elif status["state"] == "paused":
        yield _Fault(tr("it is paused; run `crainic resume`"))
    elif status["state"] == "waiting":
        yield _Fault(tr("its speech waits for the sound device: {error}", error=status["device"]["error"]))
    else:
        yield tr("version {running} is {state}", running=running, state=tr(status["state"]))
    yield from map(_Fault, status.get("voice_errors", ()))
    if status.get("held") == "quiet":
        yield _Fault(tr("it is quiet, so messages wait; run `crainic quiet off`"))
    of_sources = {source["state"] for source in status["sources"]}
    for part in status.get("parts", ()):
        if part["state"] not in ("ok", "starting", status["ledger"], *of_sources):
            yield _Fault(f"{part['name']}: {part['state']}")


def _configuration(problems: list[str]) -> _Findings:
    yield from map(_Fault, problems)
    if not problems:
        yield str(config_path()) if config_path().exists() else tr("there is no file, so the defaults hold")


def _device(config: Config) -> _Findings:
    from crainicd._player import device_fault

    fault = device_fault(config.audio)
    name = config.audio.device
    yield (
        _Fault(fault)
        if fault
        else tr("the {name} output opens", name=name)
        if name
        else tr("the default output opens")
    )


def _voice(config: Config) -> _Findings:
    synthesizer = crainic.Synthesizer(config.speech.voice)
    yield from map(_Fault, synthesizer.dictionary_problems)
    if config.speech.volume == 0:
        yield _Fault(tr("its volume is 0; raise it in {path}", path=config_path()))
    elif any(any(chunk.pcm) for chunk in list(synthesizer.stream(_TRIAL))):
        name = config.speech.voice
        yield tr("the {name} voice makes speech", name=name) if name else tr("the default voice makes speech")
    else:
        yield _Fault(tr("it makes no sound; install crainic again"))
    from crainic._kernels import compiled

    if compiled is None:
        yield _Note(
            tr(
                "the compiled kernels are missing, so speech costs more CPU; "
                "install a C compiler and Python's headers, then install crainic again"
            )
        )


def _languages() -> _Findings:
    try:
        ctypes.CDLL(_ESPEAK)
    except OSError:
        yield _Note(tr("only Romanian and English are read; for others, install the package libespeak-ng1"))
    else:
        yield tr("eSpeak NG reads those besides Romanian and English")


def _models() -> _Findings:
    from crainicd._translation import models

    jobs: dict[models.Job, str] = {
        "ro": tr("into Romanian"),
        "en": tr("into English"),
        "speech": tr("from speech to text"),
    }
    there = []
    for job, name in jobs.items():
        try:
            models.installed(job)
            there.append(name)
        except models.NotReadyError as error:
            if error.lacking == "extra":
                yield _Note(tr("it is not installed; it needs crainic's extra `translate`"))
                return
    if len(there) == len(jobs):
        yield tr("every model is there")
    else:
        lacking = ", ".join(name for name in jobs.values() if name not in there)
        yield _Note(tr("there is no model {jobs}; `crainic download` fetches them", jobs=lacking))


def _sources(config: Config) -> _Findings:
    """What the daemon last saw comes first: a source may look sound from here, and yet not be read."""
    status = _status()
    states = {part["name"]: part["state"] for part in status.get("parts", ())}
    for source in config.sources:
        state = states.get(name := printable(str(source)))
        # One more log-in with a refused password could lock the account.
        problem = None if state and hasattr(source, "user") else source_problem(source)
        if problem or state not in (None, "ok", "starting"):
            yield _Fault(problem or f"{name}: {state}")
        elif state is None and states:
            yield _Note(tr("{source} is not read yet; run `systemctl --user reload crainic`", source=name))
        else:
            yield _Note(tr("{source} is starting", source=name)) if state == "starting" else name
    configured = {printable(str(getattr(source, "path", ""))) for source in config.sources}
    watched = [each for each in status.get("sources", ()) if each["path"] and each["path"] not in configured]
    for each in watched:
        yield (
            each["path"]
            if each["state"] in ("ok", "starting")
            else _Fault(f"{each['path']}: {each['state']}")
        )
    if not (config.sources or watched):
        yield tr("none is configured, so no mail or SMS is read; `crainic setup` looks for them")


def _ledger() -> _Findings:
    if (status := _status()) and status["ledger"] != "ok":
        yield _Fault(tr("{problem}; check {path}", problem=status["ledger"], path=state_folder()))
    elif status and status["sources"]:
        yield tr("it is checked, and on the disk")


def _screen_lock() -> _Findings:
    status = _status()
    if status.get("held") == "screen locked":
        yield _Note(tr("messages wait for it; if the screen is not locked, run `crainic unlock`"))
        return
    match status.get("screen_lock"):
        case "seen":
            yield tr("the desktop tells of it, and messages wait")
        case "told":
            yield tr("the locker tells of it, and messages wait")
        case "not seen":
            yield _Note(
                tr(
                    "it cannot be seen here, so messages are read at a locked screen; "
                    "have your locker run `crainic lock` before it and `crainic unlock` after"
                )
            )


def _test_message() -> _Findings:
    if (client := running_daemon()) is None:
        yield _Fault(NOT_RUNNING)
        return
    with client:
        if held := _status()["held"]:
            yield _Fault(tr("it is not sent, since messages wait: {reason}", reason=tr(held)))
            return
        client.call("TestMessage")
    deadline = time.monotonic() + _TEST_SECONDS
    while (status := _status()).get("test_message") == "waiting" and time.monotonic() < deadline:
        if status["state"] in ("waiting", "paused"):
            break
        time.sleep(0.2)
    if status.get("test_message") == "heard":
        yield tr("it was played to its end; if you heard nothing, check the volume and the output")
    else:
        yield _Fault(tr("it was not played to its end; mend the faults above, and try again"))


def _service() -> _Findings:
    if fault := systemd.fault():
        yield _Fault(f"{fault}; {_RUN_SETUP}")
    elif systemd.systemctl("show-environment"):
        yield tr("it starts at login")
    else:
        yield tr("it is installed, but no systemd runs; the desktop's autostart must run `crainic daemon`")


def _module() -> _Findings:
    if fault := speech_dispatcher.fault():
        yield _Fault(f"{fault}; {_RUN_SETUP}")
    elif shutil.which("speech-dispatcher"):
        yield tr("Speech Dispatcher can find it")
    else:
        yield tr("it is installed; Orca and Firefox also need the package speech-dispatcher, which is not")


def _orca() -> _Findings:
    """Until there is a module, its own line says what to do."""
    if speech_dispatcher.fault():
        return
    if speech_dispatcher.sends_whole_text():
        yield tr("its text comes whole through Speech Dispatcher")
    else:
        kind = _Fault if shutil.which("orca") else _Note
        yield kind(
            tr("Speech Dispatcher breaks up its numbers and hyphens; run `crainic setup`, and answer yes")
        )
    if speech_dispatcher.takes_every_language():
        yield _Fault(
            tr(
                "after one Romanian text, crainic reads every language; "
                "give each a LanguageDefaultModule line in {path}",
                path=speech_dispatcher.user_config(),
            )
        )


def _ctrl() -> _Findings:
    match _status().get("ctrl"):
        case "seen":
            yield tr("it silences a message")
        case "off":
            yield tr("it is not watched, as the configuration asks")
        case "no library":
            yield _Fault(tr("it cannot be seen; install the package libxcb-xkb1"))
        case "in some programs":
            yield _Note(
                tr(
                    "on Wayland it is seen only in programs that report their keys to the screen reader; "
                    "elsewhere, use the hotkey for `crainic stop`"
                )
            )
        case "wayland":
            yield _Note(
                tr(
                    "Wayland lets no program see it, "
                    "so it silences a message only if Orca echoes modifier keys; "
                    "use the hotkey for `crainic stop`"
                )
            )
        case "no display":
            yield _Note(
                tr("it cannot be seen, since the daemon has no X display; use the hotkey for `crainic stop`")
            )


def _hotkeys() -> _Findings:
    if desktop := hotkeys.desktop():
        count = hotkeys.bound(desktop)
        yield (
            tr("{count} are bound", count=count) if count else _Note(tr("none is bound; run `crainic setup`"))
        )
