"""Where the CPU of `crainic say -o` goes, on seven minutes of text.

python benchmarks/stages.py [VOICE] [COUNT]

It samples the stack. With a count, it lists that many of the costliest functions too.
"""

import signal
import sys
import tempfile
import time
from collections import Counter
from types import FrameType

from seven_minutes import seven_minutes

STAGES = {
    "<frozen importlib": "imports",
    "_back_ends": "loading the voice",
    "detection/": "finding the language",
    "repair/": "repair",
    "grammar/": "tags",
    "loans/": "pronunciation",
    "pronunciation/": "pronunciation",
    "intonation/": "breaks and tunes",
    "_acoustic/delivery": "lengths and pitch",
    "_units/targets": "unit targets",
    "_units/search": "unit search",
    "_units/psola": "joining",
    "_parametric/network": "the frame network",
    "_parametric/vocoder": "the vocoder",
    "pipeline": "other text stages",
    "synthesis/": "other synthesis",
}


def main() -> None:
    voice, count = (*sys.argv[1:], *["standard", "0"][len(sys.argv) - 1 :])
    text, stages, functions = seven_minutes(), Counter({"imports": time.process_time()}), Counter()
    last = time.process_time()

    def sample(_: int, frame: FrameType | None) -> None:
        nonlocal last
        spent, codes = time.process_time() - last, []
        while frame:
            codes.append(frame.f_code)
            frame = frame.f_back
        files = " ".join(code.co_filename for code in codes)
        stages[
            next((name for part, name in STAGES.items() if part in files), "the command and the file")
        ] += spent
        own = next((code for code in codes if "crainic" in code.co_filename), codes[0])
        functions["/".join(own.co_filename.split("/")[-2:]), own.co_name] += spent
        last = time.process_time()

    signal.signal(signal.SIGPROF, sample)
    signal.setitimer(signal.ITIMER_PROF, 0.001, 0.001)
    from crainicd._cli import main as command

    with tempfile.TemporaryDirectory() as folder:
        command(["say", text, "--voice", voice, "-o", f"{folder}/speech.wav"])
    signal.setitimer(signal.ITIMER_PROF, 0)
    total = stages.total()
    for name, seconds in (("all", total), *stages.most_common(), *functions.most_common(int(count))):
        print(f"{1000 * seconds:5.0f} ms {100 * seconds / total:3.0f}%  {name}")


if __name__ == "__main__":
    main()
