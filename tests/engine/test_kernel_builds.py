"""The kernels under AddressSanitizer, and speech without them."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import crainic

ROOT = Path(__file__).parents[2]
sys.path.insert(0, str(ROOT))

from hatch_build import compile_kernels  # noqa: E402

SANITIZED = """
import sys, pytest
from importlib import util
spec = util.spec_from_file_location("crainic._kernels._compiled", sys.argv[1])
sys.modules[spec.name] = module = util.module_from_spec(spec)
spec.loader.exec_module(module)
from crainic._kernels import compiled
assert compiled.__file__ == sys.argv[1]
sys.exit(pytest.main(["-q", "-s", "-p", "no:cacheprovider", "tests/engine/kernels"]))
"""
TEXT = "Trenul de Brașov pleacă la ora 8, de la linia doi."
ON_TWINS = f"""
import sys, crainic, crainic._kernels
assert crainic._kernels.compiled is None
sys.stdout.buffer.writelines(chunk.pcm for chunk in crainic.Synthesizer(sys.argv[1]).stream({TEXT!r}))
"""


def test_the_kernels_tests_pass_under_address_sanitizer(tmp_path, synthesizer):
    library = compile_kernels(tmp_path, ["-O0", "-fsanitize=address"])
    runtime = subprocess.check_output(["cc", "-print-file-name=libasan.so"], text=True).strip()
    env = os.environ | {"LD_PRELOAD": runtime, "ASAN_OPTIONS": "detect_leaks=0", "PYTHONMALLOC": "malloc"}
    done = subprocess.run(
        [sys.executable, "-c", SANITIZED, library], cwd=ROOT, env=env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[:3000]


@pytest.mark.parametrize("voice", ["standard", "compact"])
def test_the_twins_speak_as_long_and_as_loud(voice):
    ours = np.frombuffer(b"".join(chunk.pcm for chunk in crainic.Synthesizer(voice).stream(TEXT)), "<i2")
    env = os.environ | {"CRAINIC_NO_KERNELS": "1"}
    twins = np.frombuffer(subprocess.check_output([sys.executable, "-c", ON_TWINS, voice], env=env), "<i2")
    assert len(twins) == pytest.approx(len(ours), rel=0.02)
    assert twins.std() == pytest.approx(ours.std(), rel=0.05)
