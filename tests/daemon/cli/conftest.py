import io
import sys
from typing import NamedTuple

import pytest

from crainicd._cli import main


class Done(NamedTuple):
    status: int
    out: str
    err: str

    def refused(self, *words):
        """It failed with one line that holds these words."""
        assert self.status in (1, 2)
        assert self.err.startswith("crainic: ") and self.err.count("\n") == 1, self.err
        assert "internal error" not in self.err
        assert all(word in self.err for word in words), self.err


@pytest.fixture
def crainic(tmp_path, monkeypatch, capfdbinary):
    """Runs a command in this process, in an empty folder, so that the models load once for all tests."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")

    def run(*arguments, stdin=b""):
        path = tmp_path / ".stdin"
        path.write_bytes(stdin.encode() if isinstance(stdin, str) else stdin)
        with io.TextIOWrapper(path.open("rb")) as file:
            monkeypatch.setattr(sys, "stdin", file)
            try:
                status = main(arguments)
            except SystemExit as exit:
                status = exit.code
        out, err = capfdbinary.readouterr()
        return Done(status, out.decode(errors="surrogateescape"), err.decode())

    return run
