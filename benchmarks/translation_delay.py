"""From the hotkey to the first translated word, and key echo meanwhile, at a recorded PulseAudio.

Needs what the tests need, and their models. Run it on a quiet machine.
"""

import statistics
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from jeepney import new_method_call

from support.daemon import SPEECH, Caller, Daemon
from support.ear import Ear
from support.models import SHARE

SENTENCES = (Path(__file__).parent / "sentences/en/messages.txt").read_text("utf-8").splitlines()


def echo(ear: Ear, daemon: Daemon) -> float:
    times = []
    for letter in "aeomurilnv" * 2:
        asked = time.monotonic()
        said = daemon.speak(letter, screen_reader=True)
        times.append(ear.first_sound(after=asked) - asked)
        daemon.outcome(said)
        ear.last_sound(quiet=0.15)
    return 1000 * statistics.median(times)


def main() -> None:
    with Ear() as ear:
        (notes := ear.home / "notes").mkdir()
        daemon = Daemon(ear, "--watch", notes, env={"XDG_DATA_HOME": str(SHARE)})
        daemon.call("Translate", "ss", "Good morning to you all.", "ro")
        times = []
        for number, sentence in enumerate(SENTENCES[:10]):
            daemon.signals.clear()
            (notes / f"{number}.txt").write_text(sentence)
            daemon.await_signal("Finished")
            daemon.signals.clear()
            asked = time.monotonic()
            daemon.call("Translation")
            daemon.await_signal("Finished")
            words = [each for each in daemon.signals if each.name == "Word"]
            heading = next(at for at, each in enumerate(words) if each.body[1] == each.body[2])
            first = next(each for each in words[heading:] if each.body[1] < each.body[2])
            times.append((words[0].time - asked, words[heading].time - asked, first.time - asked))
        for name, own in zip(
            ("first word", "announcement", "translation"), zip(*times, strict=True), strict=True
        ):
            print(f"{name}: median {statistics.median(own):.2f} s, worst {max(own):.2f} s")
        idle = echo(ear, daemon)
        Caller(ear).send(new_method_call(SPEECH, "Translate", "ss", ("\n".join(SENTENCES * 20), "ro")))
        print(f"key echo: {idle:.1f} ms, and {echo(ear, daemon):.1f} ms while it translates")


if __name__ == "__main__":
    main()
