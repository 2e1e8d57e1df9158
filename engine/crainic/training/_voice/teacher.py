"""Kokoro-82M, the neural voice that reads our phones aloud for the default voice to be cut from."""

import json
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray
from onnx.utils import Extractor
from scipy import signal

from crainic._errors import CrainicError
from crainic._phones import VOWELS
from crainic.synthesis._segments import ACCENTED, STRESSED
from crainic.synthesis._sound import SAMPLE_RATE
from crainic.training._voice import vocoder
from crainic.training._voice.transcript import Transcript

_REPOSITORY = "onnx-community/Kokoro-82M-v1.0-ONNX"
_STYLE_WIDTH = 256
# The blend and the speed that the recognizer made out best.
_STYLE_SHARES = {"hm_omega": 0.55, "em_alex": 0.25, "im_nicola": 0.1, "hf_alpha": 0.1}
_SPEED = 0.94
_WHISTLES_HZ = 4800, 9600  # Left by the hop of its inverse transform.
_LOUDNESS = "/decoder/decoder/Unsqueeze_1_output_0"  # One value for each frame of 12.5 ms.
_SILENT_BELOW = -4.0
_MARGIN_FRAMES = 10
# The teacher has no non-syllabic e or o; these spellings made it easiest to understand.
SYMBOLS = {"t͡s": "ʦ", "t͡ʃ": "ʧ", "d͡ʒ": "ʤ", "e̯": "e", "o̯": "w"}
MARKS = {ACCENTED: "ˈ", STRESSED: "ˌ"}


def teacher_spelling(transcript: Transcript) -> str:
    words = []
    for word in transcript:
        symbols = (
            (MARKS.get(stress, "") if phone in VOWELS else "") + SYMBOLS.get(phone, phone)
            for phones, stress in word.syllables
            for phone in phones
        )
        words.append("".join(symbols) + word.punctuation)
    return " ".join(words)


def _blend_styles(folder: Path) -> NDArray[np.float32]:
    """The weighted mean of the style files `folder/<name>.bin`."""
    try:
        styles = [
            np.fromfile(folder / f"{name}.bin", "<f4").reshape(-1, _STYLE_WIDTH) for name in _STYLE_SHARES
        ]
    except (OSError, ValueError) as error:
        raise CrainicError(f"cannot read the teacher's styles in {folder}: {error}") from error
    return np.average(styles, axis=0, weights=list(_STYLE_SHARES.values())).astype(np.float32)


class Teacher:
    def __init__(self, styles: Path) -> None:
        self._styles = _blend_styles(styles)
        tokenizer = json.loads(Path(hf_hub_download(_REPOSITORY, "tokenizer.json")).read_bytes())
        self._ids: dict[str, int] = tokenizer["model"]["vocab"]
        model = onnx.load(hf_hub_download(_REPOSITORY, "onnx/model.onnx"))
        del model.graph.value_info[:]
        for name in (*vocoder.INPUTS, vocoder.OUTPUT, _LOUDNESS):
            model.graph.value_info.append(
                onnx.helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, None)
            )
        self._vocoder = vocoder.Vocoder(model.graph)
        self._encoder = _part(model, ["input_ids", "style", "speed"], [*vocoder.INPUTS, _LOUDNESS])
        self._inverse_transform = _part(model, [vocoder.OUTPUT], ["waveform"])

    def read(self, transcript: Transcript) -> NDArray[np.float32]:
        """Speech at 24 kHz."""
        ids = [self._ids[symbol] for symbol in teacher_spelling(transcript)]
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
        samples = self._inverse_transform.run(None, {vocoder.OUTPUT: spectra})[0].ravel()
        for hertz in _WHISTLES_HZ:
            samples = signal.lfilter(*signal.iirnotch(hertz, hertz / 40, SAMPLE_RATE), samples)
        return samples.astype(np.float32)


def _part(model: onnx.ModelProto, inputs: list[str], outputs: list[str]) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    part = Extractor(model).extract_model(inputs, outputs)
    return onnxruntime.InferenceSession(part.SerializeToString(), options)
