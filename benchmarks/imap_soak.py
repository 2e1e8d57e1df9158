"""Deliver mail to a real Dovecot through kills and dropped connections: python benchmarks/imap_soak.py

The process that is killed runs the daemon's own inbox, ledger and parser, with a speaker that takes a few
milliseconds for a mail. Now and then the server is killed too, and once it comes back with a new UIDVALIDITY.
"""

import argparse
import asyncio
import os
import re
import subprocess
import sys
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from random import Random

from crainicd._config import load_config
from crainicd._messages.inbox import Inbox
from crainicd._speech.request import Listener, Outcome, Request

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

SERVER_KILLS = 4
TEXT = "Mesajul {} a ajuns cu bine. Gata."
WHOLE = re.compile(r"^end .*" + TEXT.format(r"(\d+)") + "$", re.MULTILINE)


class NotingSpeaker:
    def __init__(self, notes: Path) -> None:
        self._notes = os.open(notes, os.O_WRONLY | os.O_APPEND)

    def submit(self, request: Request, listener: Listener | None = None) -> int:
        def note(event: str) -> None:
            os.write(self._notes, f"{event} {' '.join(request.text.split())}\n".encode())

        def end() -> None:
            note("end")
            if listener:
                listener.finished(Outcome.DONE)

        note("begin")
        asyncio.get_running_loop().call_later(0.003, end)
        return 1

    def cancel(self, utterance: int) -> bool:
        return False


async def serve(home: Path) -> None:
    await Inbox(NotingSpeaker(home / "notes"), load_config()).start()
    await asyncio.Event().wait()


def soak(messages: int, kills: int, random: Random) -> bool:
    from support.daemon import configure
    from support.delivery import mail
    from support.dovecot import Dovecot
    from support.ear import Desktop, wait_until

    with Desktop() as desktop, Dovecot() as server:
        configure(desktop, f"[messages]\nburst = 0\n{server.table()}")
        (notes := desktop.home / "notes").touch()

        def start() -> subprocess.Popen[bytes]:
            return desktop.start(sys.executable, __file__, "--serve", str(desktop.home))

        def heard() -> Counter[str]:
            return Counter(WHOLE.findall(notes.read_text()))

        inbox = start()
        wait_until(lambda: "IDLE" in server.commands(), "first contact", 120)
        delivered, drops, in_progress = 0, 0, []
        for life in range(1, kills + 1):
            before, connections = notes.stat().st_size, server.relay.connections
            if life > 1:
                inbox = start()
                wait_until(lambda known=connections: server.relay.connections > known, "connection", 120)
            while delivered < messages * life // kills:
                server.deliver(mail(TEXT.format(delivered)))
                delivered += 1
                time.sleep(random.uniform(0, 0.15))
                if random.random() < 0.15:
                    server.relay.drop()
                    drops += 1
            if life % -(-kills // SERVER_KILLS) == 0:
                server.stop()
                if life < kills / 2:
                    server.renumber()
                server.start()
            # The kill falls somewhere in the fetching, recording and speaking of what is left.
            goal = random.randint(len(heard()), delivered)
            with suppress(TimeoutError):
                wait_until(lambda goal=goal: len(heard()) >= goal, "speech", 30)
            inbox.kill()
            inbox.wait()
            in_progress += re.findall(r"Mesajul (\d+)", notes.read_bytes()[before:].decode())[-1:]
        before_the_end = len(heard())
        start()
        with suppress(TimeoutError):
            wait_until(lambda: len(heard()) == messages, "last mail", 60)
        lost = messages - len(heard())
        begun = Counter(re.findall(r"(?m)^begin .*?Mesajul (\d+)", notes.read_text()))
        repeats = begun - Counter(set(begun))
        unexcused = repeats - Counter(in_progress)
        with server.client(readonly=True) as client:
            unchanged = len(client.search("UNSEEN UNDELETED UNFLAGGED")) == messages

    print(f"{messages} mails, {kills} SIGKILLs, {drops} drops of the connection: {lost} lost")
    print(f"heard before the last kill: {before_the_end}")
    print(f"begun again: {repeats.total()}; of these, not the one in progress at a kill: {unexcused.total()}")
    print(f"flags unchanged: {'yes' if unchanged else 'no'}")
    return unchanged and not (lost or unexcused)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--messages", type=int, default=500)
    parser.add_argument("--kills", type=int, default=25)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--serve", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.serve:
        asyncio.run(serve(args.serve))
    sys.exit(not soak(args.messages, args.kills, Random(args.seed)))
