"""Compiles the kernels as crainic is built. Where that fails, crainic is built without them."""

import os
import platform
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SOURCES = Path(__file__).parent / "engine/crainic/_kernels"
LIBRARY = "_compiled" + sysconfig.get_config_var("EXT_SUFFIX")
# Without errno and traps the compiler can vectorize square roots and comparisons. No result changes.
_LOOP_FLAGS = ("-O3", "-fno-math-errno", "-fno-trapping-math", "-ffp-contract=fast", "-Wno-psabi")


def compile_kernels(folder: Path, flags: Sequence[str] = ("-O2", "-s")) -> Path:
    """Raises `OSError` or `subprocess.CalledProcessError`."""
    compiler = [*shlex.split(os.environ.get("CC", "cc")), "-fPIC", "-fwrapv", "-fvisibility=hidden", *flags]
    tables = {"plain_loops": []} | (
        {"wide_loops": ["-mavx2", "-mfma"]} if platform.machine() == "x86_64" else {}
    )
    with tempfile.TemporaryDirectory() as scratch:

        def run(*command: object) -> None:
            subprocess.run(list(map(str, command)), cwd=scratch, check=True)

        for table, own in tables.items():
            run(
                *compiler,
                *_LOOP_FLAGS,
                *own,
                f"-DTABLE={table}",
                "-c",
                SOURCES / "loops.c",
                "-o",
                f"{table}.o",
            )
        run(sys.executable, "-m", "cython", SOURCES / "_compiled.pyx", "-o", "binding.c")
        includes = f"-I{SOURCES}", f"-I{sysconfig.get_path('include')}"
        objects = (f"{table}.o" for table in tables)
        # A new file, since a running daemon has the old one mapped.
        partial = folder.resolve() / f"{LIBRARY}.partial"
        run(*compiler, *includes, "-shared", "binding.c", *objects, "-lm", "-o", partial)
    return partial.replace(folder / LIBRARY)


class KernelsHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        try:
            library = compile_kernels(SOURCES if version == "editable" else Path(self._scratch.name))
        except (OSError, subprocess.CalledProcessError) as error:
            self.app.display_warning(f"The kernels were not compiled, so speech will cost more: {error}")
            return
        if version != "editable":
            build_data["force_include"][str(library)] = f"crainic/_kernels/{LIBRARY}"
            build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
