"""The real daemon, which also writes down the words of each utterance that it begins to play."""

import json
import os
import sys
from dataclasses import replace
from pathlib import Path

from support.daemon import Daemon

_FILE = "CRAINIC_TRANSCRIPT"


class TranscribedDaemon(Daemon):
    command = (sys.executable, "-m", "support.transcript")

    def __init__(self, desktop, *arguments, env=None):
        self._file = desktop.home / "transcript"
        self._file.write_text("")
        self._taken = 0
        own = {_FILE: str(self._file), "PYTHONPATH": str(Path(__file__).parents[1])}
        super().__init__(desktop, *arguments, env=own | (env or {}))

    def transcript(self):
        """Each has `id`, `text`, `words`, `rate` and `priority`."""
        return [json.loads(line) for line in self._file.read_text().split("\n")[:-1]]

    def hears(self, wanted=lambda _: True):
        """The next utterance that is wanted."""

        def found():
            return next(
                (at for at, each in enumerate(self.transcript()) if at >= self._taken and wanted(each)), None
            )

        try:
            self.wait(lambda: found() is not None, "such speech", 30)
        except TimeoutError:
            raise AssertionError([each["words"] for each in self.transcript()[self._taken :]]) from None
        self._taken = found() + 1
        return self.transcript()[self._taken - 1]

    def words_heard(self, utterance):
        """Each word as it is written, as often as its sound was reached."""
        return [utterance["text"][start:end] for start, end in self.seen("Word", utterance["id"])]

    def await_word(self, utterance, word):
        self.wait(lambda: word in self.words_heard(utterance), f"word {word}")


def _serve():
    import crainic
    from crainicd._cli import main
    from crainicd._speech.speaker import Speaker

    make_track = Speaker._track

    def noting(speaker, utterance):
        if utterance.track is None:
            request = utterance.request
            options = replace(request.options or speaker.options, **request.changes)
            words = crainic.normalize(request.text, options)
            row = {"id": utterance.id, "text": request.text, "words": words, "rate": options.rate}
            with Path(os.environ[_FILE]).open("a") as file:
                print(json.dumps(row | {"priority": request.priority}), file=file)
        return make_track(speaker, utterance)

    Speaker._track = noting
    return main()


if __name__ == "__main__":
    raise SystemExit(_serve())
