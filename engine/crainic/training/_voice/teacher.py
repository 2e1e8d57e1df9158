"""Kokoro-82M, the neural voice that reads our phones aloud for our voices to learn from."""

import json
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray
from onnx.utils import Extractor
from scipy import signal

from crainic._core.audio import SAMPLE_RATE
from crainic.training._voice import teacher_vocoder
from crainic.training._voice.prompt_choice import PromptLanguage
from crainic.training._voice.teacher_input import teacher_spelling
from crainic.training._voice.transcript import Transcript

_REPOSITORY = "onnx-community/Kokoro-82M-v1.0-ONNX"
_SPEED = 0.94
_WHISTLES_HZ = 4800, 9600  # Left by the hop of its inverse transform.
_LOUDNESS = "/decoder/decoder/Unsqueeze_1_output_0"  # One value for each frame of 12.5 ms.
_SILENT_BELOW = -4.0
_MARGIN_FRAMES = 10


class Teacher:
    def __init__(self, styles: NDArray[np.float32], language: PromptLanguage) -> None:
        """`styles` has a row for each length of input."""
        self._styles, self._language = styles, language
        tokenizer = json.loads(Path(hf_hub_download(_REPOSITORY, "tokenizer.json")).read_bytes())
        self._ids: dict[str, int] = tokenizer["model"]["vocab"]
        model = onnx.load(hf_hub_download(_REPOSITORY, "onnx/model.onnx"))
        del model.graph.value_info[:]
        for name in (*teacher_vocoder.INPUTS, teacher_vocoder.OUTPUT, _LOUDNESS):
            model.graph.value_info.append(
                onnx.helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, None)
            )
        self._vocoder = teacher_vocoder.Vocoder(model.graph)
        self._encoder = _part(model, ["input_ids", "style", "speed"], [*teacher_vocoder.INPUTS, _LOUDNESS])
        self._inverse_transform = _part(model, [teacher_vocoder.OUTPUT], ["waveform"])

    def read(self, transcript: Transcript) -> NDArray[np.float32]:
        """Speech at 24 kHz."""
        ids = [self._ids[symbol] for symbol in teacher_spelling(transcript, self._language)]
        inputs = {
            "input_ids": np.array([[0, *ids, 0]]),
            "style": self._styles[len(ids)][None],
            "speed": np.array([_SPEED], np.float32),
        }
        frames, source, style, loudness = self._encoder.run(None, inputs)
        # The teacher adds half a second of silence at each end, which need not be computed.
        spoken = np.flatnonzero(loudness > _SILENT_BELOW)
        first, last = max(spoken[0] - _MARGIN_FRAMES, 0), spoken[-1] + _MARGIN_FRAMES
        steps = source.shape[2] // frames.shape[2]
        spectra = self._vocoder(frames[..., first:last], source[..., first * steps : last * steps + 1], style)
        samples = self._inverse_transform.run(None, {teacher_vocoder.OUTPUT: spectra})[0].ravel()
        for hertz in _WHISTLES_HZ:
            samples = signal.lfilter(*signal.iirnotch(hertz, hertz / 40, SAMPLE_RATE), samples)
        return samples.astype(np.float32)


def _part(model: onnx.ModelProto, inputs: list[str], outputs: list[str]) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    part = Extractor(model).extract_model(inputs, outputs)
    return onnxruntime.InferenceSession(part.SerializeToString(), options)
