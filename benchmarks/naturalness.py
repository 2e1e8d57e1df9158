"""The opinion, from 1 to 5, that models predict for a voice. Needs the `judges` extra, and Distill-MOS.

They hear joins, buzz and roughness, and neither a foreign accent nor a wrong tune. Clips are laid end to end
and scored in windows of a model's own length, so that short clips are not padded with silence.
"""

import argparse
import contextlib
import io
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from types import ModuleType

import numpy as np
import torch
from intelligibility import spoken
from speechmos import dnsmos

from crainic import Synthesizer
from crainic.training._voice.recognizer import RATE
from crainic.training._voice.shards import Samples

_WINDOW = 122_880
_DNSMOS_WINDOW = int(9.01 * RATE)


def windows(clips: Sequence[Samples], length: int = _WINDOW) -> Samples:
    speech = np.concatenate([part for clip in clips for part in (clip, np.zeros(RATE // 4, np.float32))])
    return speech[: len(speech) // length * length].reshape(-1, length)


@cache
def _distill_mos() -> torch.nn.Module:
    # It imports torchaudio for its own command line alone, and that lags behind torch's releases.
    sys.modules.setdefault("torchaudio", ModuleType("torchaudio"))
    from distillmos import ConvTransformerSQAModel

    with contextlib.redirect_stdout(io.StringIO()):
        return ConvTransformerSQAModel().eval()


@torch.no_grad()
def distill_mos(clips: Sequence[Samples]) -> list[float]:
    return [float(_distill_mos()(torch.from_numpy(window)[None])) for window in windows(clips)]


def dns_mos(clips: Sequence[Samples]) -> list[float]:
    return [dnsmos.run(window, RATE)["ovrl_mos"] for window in windows(clips, _DNSMOS_WINDOW)]


def summary(scores: Sequence[float]) -> str:
    return f"{np.mean(scores):.2f} ± {np.std(scores) / len(scores) ** 0.5:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "sentences", type=Path, nargs="?", default=Path(__file__).parent / "sentences/test.txt"
    )
    parser.add_argument("--voice")
    args = parser.parse_args()
    clips = spoken(Synthesizer(args.voice), args.sentences.read_text(encoding="utf-8").splitlines())
    print(f"Distill-MOS {summary(distill_mos(clips))}, DNSMOS {summary(dns_mos(clips))}")


if __name__ == "__main__":
    main()
