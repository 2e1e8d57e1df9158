"""The judges that guide tuning. No figure of theirs is reported, and no judge that is reported guides."""

from collections.abc import Sequence
from pathlib import Path

import librosa
import numpy as np
import onnxruntime
import speechmos
from intelligibility import prepared
from naturalness import windows
from speechmos.plcmos import PLCMOS

from crainic._core.audio import SAMPLE_RATE
from crainic.training._voice.recognizer import RATE, Recognizer
from crainic.training._voice.shards import Samples

_WORST_WORD = 12.0  # Nats. A word that was missed is missed, by however much.
_P808_WINDOW = 9 * RATE


class Guides:
    def __init__(self) -> None:
        options, models = onnxruntime.SessionOptions(), Path(speechmos.__file__).parent
        options.intra_op_num_threads = 1
        self._glitches = onnxruntime.InferenceSession(models / "plcmos_models/plcmos_v2.onnx", options)
        self._quality = onnxruntime.InferenceSession(models / "dnsmos_models/model_v8.onnx", options)
        self._spectrogram, self._recognizer = PLCMOS().stft_transform, Recognizer(size="tiny")

    def surprise(self, lines: Sequence[str], clips: Sequence[Samples]) -> float:
        """Whisper-tiny's, at the right words: a mean, in nats."""
        surprises = self._recognizer.surprises(list(zip(lines, clips, strict=True)))
        return float(np.minimum(np.concatenate(surprises), _WORST_WORD).mean())

    def opinion(self, clips: Sequence[Samples]) -> float:
        """One part of PLCMOS, which hears glitches, to two of the P.808 model, which hears a dull sound."""
        clips = [prepared(clip, SAMPLE_RATE) for clip in clips]
        glitches = np.mean([self._glitch_score(window) for window in windows(clips)])
        quality = np.mean([self._quality_score(window) for window in windows(clips, _P808_WINDOW)])
        return float(glitches + 2 * quality) / 3

    def _glitch_score(self, window: Samples) -> float:
        heard = self._spectrogram(window).astype(np.float32)[None, None]
        inputs = {"degraded_audio": heard, "rater_embed": np.zeros((1, 64), np.float32)}
        return self._glitches.run(None, inputs)[0].item()

    def _quality_score(self, window: Samples) -> float:
        bands = librosa.feature.melspectrogram(y=window, sr=RATE, n_fft=321, hop_length=160, n_mels=120)
        heard = librosa.power_to_db(bands, ref=np.max).T / 40 + 1
        return self._quality.run(None, {"input_1": heard.astype(np.float32)[None]})[0].item()
