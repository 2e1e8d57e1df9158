"""The daemon's life: start, readiness, reload and exit."""

import asyncio
import gc
import logging
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from crainic import CrainicError
from crainic._core.audio import SAMPLE_RATE
from crainic._core.translation import tr
from crainicd._bus.connection import Connection
from crainicd._common.errors import explain_in_log
from crainicd._common.health import Health, Part
from crainicd._common.supervision import supervise
from crainicd._common.terminal import printable
from crainicd._common.threads import in_thread
from crainicd._common.wording import say
from crainicd._config import Config, load_config_leniently
from crainicd._messages.inbox import Inbox
from crainicd._player.outputs import WavFile
from crainicd._service import speech1, spiel
from crainicd._service.controls import Controls
from crainicd._service.surroundings import Surroundings
from crainicd._speech.key_echo import Keystroke
from crainicd._speech.request import Priority, Request
from crainicd._speech.speaker import Speaker
from crainicd._speech.synthesis import Engine

log = logging.getLogger(__name__)

# How long synthesis may keep the interpreter from the bus and the player. Python's own 5 ms would be heard.
_SWITCH_SECONDS = 0.0005
_COLLECTION_BATCH = 2000


class _OneLine(logging.Formatter):
    """The name of a file may hold anything."""

    def format(self, record: logging.LogRecord) -> str:
        return printable(super().format(record))


def run(watch: Sequence[Path], output: str) -> int:
    """Serve until SIGTERM or SIGINT. Raises `CrainicError` if the daemon cannot start or go on."""
    # sounddevice points standard error at /dev/null while PortAudio starts, so the log has its own copy.
    with os.fdopen(os.dup(2), "w", encoding="utf-8", errors="backslashreplace") as stream:
        (handler := logging.StreamHandler(stream)).setFormatter(_OneLine("crainic: %(message)s"))
        logging.basicConfig(handlers=[handler], level=logging.INFO)
        threading.excepthook = _log_death
        sys.setswitchinterval(_SWITCH_SECONDS)
        asyncio.run(_serve(watch, output))
    return 0


async def _serve(watch: Sequence[Path], output: str) -> None:
    loop = asyncio.get_running_loop()
    loop.set_exception_handler(_log_fault)
    leave, reload = asyncio.Event(), asyncio.Event()
    for number, event in ((signal.SIGTERM, leave), (signal.SIGINT, leave), (signal.SIGHUP, reload)):
        loop.add_signal_handler(number, event.set)

    connection = await Connection.to_session_bus(speech1.ERROR_NAMES)
    config, problems = load_config_leniently()

    def new_engine(config: Config) -> Engine:
        return Engine(config.speech.voice, lambda: loop.call_soon_threadsafe(_announce, "bad_voice", speaker))

    speaker: Speaker = Speaker(new_engine(config), config)
    inbox = Inbox(speaker, config, watch)
    inbox.health.add(*inbox.parts, *speaker.parts, inbox.worker.part)
    controls = Controls(speaker, inbox, config)
    service = speech1.SpeechService(connection, speaker, inbox, controls)
    provider = spiel.SpielProvider(connection, speaker)
    # The name comes first, so that a second daemon touches neither the ledger nor the WAV file.
    if not await connection.own(speech1.NAME):
        raise CrainicError(tr("a daemon is running already; `crainic status` shows what it does"))
    file = None if output == "device" else WavFile(Path(output.removeprefix("wav:")), SAMPLE_RATE)
    speaker.player.start(file)
    inbox.health.add(configuration := Part("configuration"))
    _report(problems, speaker, configuration)
    controls.remind()
    surroundings = Surroundings(speaker, controls, config.messages)
    inbox.health.add(*surroundings.parts)
    service.more_status = lambda: surroundings.status() | inbox.health.status()
    await inbox.start()
    if not await connection.own(spiel.NAME):
        log.warning("another program has the name %s, so Spiel clients will not find us", spiel.NAME)

    def apply(config: Config, problems: list[str]) -> None:
        _report(problems, speaker, configuration)
        controls.configure(config)
        speaker.player.configure(config.audio)
        surroundings.configure(config.messages)
        inbox.reload(config)

    lost = asyncio.create_task(connection.lost())
    inbox.health.add(reloading := Part("reload", say("part_reload")))
    work = asyncio.create_task(
        _load_and_reload(config, speaker, new_engine, apply, provider, reload, reloading)
    )
    tasks = [lost, work, asyncio.create_task(leave.wait()), asyncio.create_task(_feed_watchdog(inbox.health))]
    try:
        await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        _notify("STOPPING=1")
        await inbox.close()
        speaker.stop()
        await surroundings.close()
        controls.preferences.close()
        await connection.drain()
        if not speaker.player.close():
            # PortAudio's own clean-up would wait on the frozen sound server for ever.
            log.warning("the sound device does not answer; leaving without it")
            os._exit(0 if leave.is_set() else 1)
    if work.done():
        work.result()
    if not leave.is_set():
        raise CrainicError(
            tr("the session bus closed the connection; start the daemon again once there is one")
        )


async def _load_and_reload(
    config: Config,
    speaker: Speaker,
    new_engine: Callable[[Config], Engine],
    apply: Callable[[Config, list[str]], None],
    provider: spiel.SpielProvider,
    reload: asyncio.Event,
    part: Part,
) -> None:
    """Requests that come while the voice loads wait for it."""
    await in_thread(speaker.engine.load)
    speaker.player.open_early(SAMPLE_RATE)
    # A collection stalls every thread, so it must cover few objects: neither the models' nor a large batch.
    gc.freeze()
    gc.set_threshold(_COLLECTION_BATCH)
    _notify("READY=1")
    log.info("ready")
    part.worked()

    async def follow() -> None:
        nonlocal config
        while True:
            speaker.engine.prepare_keyboard(Keystroke("a", speaker.options, speaker.engine.default_voice))
            speaker.on_change()
            await reload.wait()
            reload.clear()
            config, problems = load_config_leniently(previous=config)
            apply(config, problems)
            try:
                engine = new_engine(config)
                await in_thread(engine.load)
            except Exception as error:
                log.error("%s; the voice stays as it was", explain_in_log(error))
            else:
                speaker.engine, speaker.voice = engine, None
                provider.announce_voices()
            part.worked()
            log.info("reloaded the configuration")

    await supervise(part, follow)


def _report(problems: list[str], speaker: Speaker, part: Part) -> None:
    """Aloud too: a slip in the configuration may mean that no mail is read."""
    if problems:
        part.failed("; ".join(problems))
        _announce("bad_configuration", speaker)
    else:
        part.worked()


def _announce(notice: str, speaker: Speaker) -> None:
    with suppress(CrainicError):
        speaker.submit(Request(text=say(notice), priority=Priority.INBOX))


async def _feed_watchdog(health: Health) -> None:
    """Only while the event loop turns and no vital part is stuck, so that a hang ends in a restart."""
    microseconds = os.environ.get("WATCHDOG_USEC", "")
    ours = os.environ.get("WATCHDOG_PID", str(os.getpid())) == str(os.getpid())
    if not (ours and microseconds.isdecimal() and int(microseconds)):
        await asyncio.Event().wait()
    while True:
        if not health.is_stuck:
            _notify("WATCHDOG=1")
        await asyncio.sleep(int(microseconds) / 2e6)


def _notify(state: str) -> None:
    """Tell systemd, if it started us."""
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
            target = "\0" + address[1:] if address.startswith("@") else address
            manager.sendto(state.encode(), socket.MSG_DONTWAIT, target)


def _log_death(death: threading.ExceptHookArgs) -> None:
    if death.exc_value and death.thread:
        log.error("the thread %s died: %s", death.thread.name, explain_in_log(death.exc_value))


def _log_fault(_: asyncio.AbstractEventLoop, context: dict[str, object]) -> None:
    error = context.get("exception")
    log.error("%s", explain_in_log(error) if isinstance(error, BaseException) else context["message"])
