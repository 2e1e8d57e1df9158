"""`make run`: a daemon of its own reads a sample SMS and a sample mail, and ends.

It takes the user's rate and sound device, and sees none of their mail.
"""

import json
import mailbox
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import datetime
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from pathlib import Path
from tempfile import TemporaryDirectory

import crainic
from crainic import CrainicError
from crainic._core.translation import tr
from crainicd._bus.client import Client, Signal
from crainicd._common.errors import BusError
from crainicd._common.terminal import guarded
from crainicd._config import Config, config_path, load_config_leniently
from crainicd._messages.read_file import script_of_file
from crainicd._player import device_fault

_SMS = "Ajung maine la pranz, sa ma astepti. Am 2 bagaje."
_MAIL = "Buna ziua! Sedinta se muta pe 14.03, la ora 10:30. Factura de 2.005,50 lei a fost platita."
_WAV = Path("build", "demo.wav")
_PATIENCE = 120.0


def main() -> int:
    config, _ = load_config_leniently()
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="crainic-")))
        for kind in ("CONFIG", "STATE"):
            os.environ[f"XDG_{kind}_HOME"] = str(folder / kind.lower())
        _copy_settings(config)
        if reason := _why_not_the_session_bus():
            print(tr("{reason}, so the demo starts a private bus.", reason=reason))
            stack.enter_context(_private_bus(folder))
        if fault := device_fault(config.audio):
            print(tr("The speech goes to a WAV file, since it cannot be played: {fault}", fault=fault))
            _WAV.parent.mkdir(exist_ok=True)
        _show(folder, f"wav:{_WAV}" if fault else "device")
    if fault:
        print(tr("\nThe speech is in {wav}", wav=_WAV.resolve()))
    print(
        tr(
            "To have your own messages read, run: {program} setup",
            program=Path(sys.executable).with_name("crainic"),
        )
    )
    return 0


def _copy_settings(config: Config) -> None:
    device = json.dumps(config.audio.device or "", ensure_ascii=False)
    config_path().parent.mkdir(parents=True)
    config_path().write_text(f"[speech]\nrate = {config.speech.rate}\n[audio]\ndevice = {device}\n", "utf-8")


def _show(folder: Path, output: str) -> None:
    spool, maildir = folder / "sms", folder / "Maildir"
    spool.mkdir()
    mailbox.Maildir(maildir)
    command = [sys.executable, "-P", "-m", "crainicd._cli", "daemon", "--output", output]
    command += ["--watch", str(spool), "--watch", str(maildir)]
    # The daemon's log would come between our own lines, so it is shown only after a failure.
    with (
        _shown_on_failure(folder / "log") as log,
        Client() as client,
        _running(command, stderr=log) as daemon,
    ):
        client.subscribe()
        _wait(
            client, daemon, lambda _: client.daemon_runs() and json.loads(client.call("Status")[0])["ready"]
        )
        print(tr("The daemon is ready."))
        for kind, text, deliver, place in (
            (tr("An SMS"), _SMS, _deliver_sms, spool),
            (tr("A mail"), _MAIL, _deliver_mail, maildir),
        ):
            print(tr("\n{kind} arrives: {text}", kind=kind, text=text), flush=True)
            script = script_of_file(deliver(place))
            print(tr("crainic says: {script}", script=crainic.normalize(script)), flush=True)
            _wait(client, daemon, _heard)


@contextmanager
def _shown_on_failure(log: Path) -> Iterator[int]:
    with log.open("wb") as file:
        try:
            yield file.fileno()
        except Exception:
            print(log.read_text("utf-8", "replace"), end="", file=sys.stderr)
            raise


def _deliver_sms(spool: Path) -> Path:
    """As gammu-smsd does."""
    path = spool / f"IN{datetime.now():%Y%m%d_%H%M%S}_00_+40700000001_00.txt"
    path.write_text(_SMS, "utf-8")
    return path


def _deliver_mail(maildir: Path) -> Path:
    mail = EmailMessage()
    mail["From"] = "Secretariat <secretariat@example.org>"
    mail["Subject"] = "Sedinta de saptamana viitoare"
    mail["Date"] = formatdate(localtime=True)
    mail["Message-ID"] = make_msgid(domain="example.org")
    mail.set_content(_MAIL)
    return maildir / "new" / mailbox.Maildir(maildir).add(mail)


def _heard(event: object) -> bool:
    if not (isinstance(event, Signal) and event.name == "Finished"):
        return False
    if event.detail == "error":
        raise CrainicError(tr("the daemon could not speak the message; `crainic doctor` may say why"))
    return True


def _wait(client: Client, daemon: subprocess.Popen[bytes], is_over: Callable[[object], bool]) -> None:
    deadline = time.monotonic() + _PATIENCE
    while not is_over(client.receive(timeout=0.05)):
        if daemon.poll() is not None or time.monotonic() > deadline:
            raise CrainicError(tr("the daemon ended or fell silent; `crainic doctor` may say why"))


def _why_not_the_session_bus() -> str | None:
    try:
        with Client() as client:
            return tr("Your own daemon is on the session bus") if client.daemon_runs() else None
    except BusError:
        return tr("There is no session bus")


@contextmanager
def _private_bus(folder: Path) -> Iterator[None]:
    command = ["dbus-daemon", "--session", "--nofork", "--print-address", f"--address=unix:dir={folder}"]
    with _running(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as bus:
        if not (address := bus.stdout and bus.stdout.readline().decode().strip()):
            raise CrainicError(tr("dbus-daemon does not start; install the package dbus again"))
        os.environ["DBUS_SESSION_BUS_ADDRESS"] = address
        yield


@contextmanager
def _running(
    command: list[str], stdout: int | None = None, stderr: int | None = None
) -> Iterator[subprocess.Popen[bytes]]:
    try:
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr)
    except FileNotFoundError as error:
        raise CrainicError(
            tr("{command} is missing; `make install` installs it", command=command[0])
        ) from error
    with child:
        try:
            yield child
        finally:
            child.terminate()


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    raise SystemExit(guarded(main))
