"""A picture of an utterance: its waveform, spectrogram and pitch, with words and joins marked."""

from pathlib import Path

import numpy as np

from crainic._core.audio import SAMPLE_RATE
from crainic._core.errors import CrainicError
from crainic._core.options import SpeechOptions
from crainic._core.translation import tr
from crainic._diagnostics.trace import trace_speech
from crainic._synthesizer import Synthesizer

_LONGEST_TEXT = 1000
_INCHES_A_SECOND = 4
_WIDTHS = 8, 100


def plot_speech(synthesizer: Synthesizer, text: str, options: SpeechOptions, path: Path) -> None:
    try:
        from matplotlib.figure import Figure

        from crainic._diagnostics.pitch import HOP, track_pitch
    except ModuleNotFoundError as error:
        remedy = tr("in a clone of crainic, run: pip install '.[plot]'")
        raise CrainicError(tr("--plot needs {name}; {remedy}", name=error.name, remedy=remedy)) from error
    if len(text) > _LONGEST_TEXT:
        raise CrainicError(
            tr(
                "--plot draws at most {limit} characters, and the text has {count}",
                limit=_LONGEST_TEXT,
                count=len(text),
            )
        )
    trace = trace_speech(synthesizer, text, options)
    if not trace.words:
        raise CrainicError(tr("the text has nothing to say, so there is nothing to draw"))
    samples = np.pad(trace.samples, (0, SAMPLE_RATE // 10))
    seconds = len(samples) / SAMPLE_RATE
    figure = Figure((np.clip(_INCHES_A_SECOND * seconds, *_WIDTHS), 7), layout="constrained")
    wave, spectrum, tune = figure.subplots(3, sharex=True, height_ratios=(1, 2.2, 1))
    wave.plot(np.arange(len(samples)) / SAMPLE_RATE, samples, linewidth=0.4)
    wave.vlines(trace.boundaries[trace.joined] / SAMPLE_RATE, -1, -0.7, color="red", linewidth=0.8)
    wave.set(ylim=(-1, 1), ylabel=tr("wave; joins in red"))
    # A little noise, since silence has no logarithm.
    floor = np.random.default_rng(0).normal(0, 1e-6, len(samples))
    spectrum.specgram(
        samples + floor, NFFT=192, Fs=SAMPLE_RATE, noverlap=144, cmap="Greys", vmin=-105, vmax=-45
    )
    spectrum.set(ylim=(0, 8000), ylabel="hertz")
    pitch = track_pitch(samples)
    tune.plot(np.arange(len(pitch)) * HOP / SAMPLE_RATE, np.where(pitch > 0, pitch, np.nan))
    tune.set(xlim=(0, seconds), xlabel="seconds", ylabel=tr("pitch, hertz"))
    for start, word in trace.words:
        wave.text(start / SAMPLE_RATE, 1.05, word, parse_math=False)
        for axes in (wave, spectrum, tune):
            axes.axvline(start / SAMPLE_RATE, color="green", linewidth=0.6)
    figure.savefig(path, format="png", dpi=90)
