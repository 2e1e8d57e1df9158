"""Running another commit's crainic beside this one."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[1]
_SOURCES = ("engine", "daemon", "models")


def unpack(commit: str, folder: Path) -> None:
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", commit, *_SOURCES])
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)


def importing_from(tree: Path) -> dict[str, str]:
    """The environment of a child that runs that tree's code."""
    paths = os.pathsep.join(str(tree / source) for source in _SOURCES)
    return os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"}
