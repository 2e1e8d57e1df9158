"""Running a Piper model that also tells how long each of its symbols lasts."""

import json
from collections.abc import Sequence
from itertools import accumulate

import numpy as np
import onnxruntime
from numpy.typing import NDArray

from crainic.synthesis._acoustic.stack import Floats

LENGTHS = "lengths"
"""The output that `crainic voice add` gives a model."""
_START, _END, _BLANK = "^", "$", "_"
_THREADS = 2


class Model:
    def __init__(self, model: bytes, config: bytes, speaker: int) -> None:
        settings = json.loads(config)
        self.sample_rate = int(settings["audio"]["sample_rate"])
        self._ids: dict[str, list[int]] = settings["phoneme_id_map"]
        inference = settings.get("inference", {})
        self._noises = float(inference.get("noise_scale", 0.667)), float(inference.get("noise_w", 0.8))
        self._speaker = {"sid": np.array([speaker])} if settings.get("num_speakers", 1) > 1 else {}
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.log_severity_level = _THREADS, 4
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        self._session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])

    def say(self, words: Sequence[str], mark: str, tempo: float) -> tuple[Floats, NDArray[np.intp]]:
        """The sound, and the samples at which each word starts and the last one ends."""
        ids, blank = self._ids, self._ids[_BLANK]
        pieces = [_START, *(f"{word} " for word in words[:-1]), words[-1], mark]
        numbers = [
            [n for symbol in piece if symbol in ids for n in (*ids[symbol], *blank)] for piece in pieces
        ]
        symbols = np.array([[*(n for piece in numbers for n in piece), *ids[_END]]])
        inputs = {
            "input": symbols,
            "input_lengths": np.array([symbols.size]),
            "scales": np.array([self._noises[0], tempo, self._noises[1]], np.float32),
        }
        sound, lengths = (
            part.ravel() for part in self._session.run(["output", LENGTHS], inputs | self._speaker)
        )
        places = np.concatenate([[0], np.cumsum(lengths)]) * (len(sound) / lengths.sum())
        return sound, places[list(accumulate(map(len, numbers[:-1])))].astype(np.intp)
