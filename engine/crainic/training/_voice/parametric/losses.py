"""How far the vocoder's sound is from the recording."""

from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

from crainic._core.audio import SAMPLE_RATE
from crainic.synthesis._parametric.filters import BANDS, ENVELOPE, HOP, PHASE_BINS, PHASES, bases
from crainic.training._voice.parametric.vocoder import windowed_spectra

LONG_BANDS, SHORT_BANDS, SHORT_HOPS = 90, 28, 3
_TEXTURE_BANDS = 14
_VALLEY_BANDS = 7  # Above them, the holes that Vorbis leaves would pass for valleys.
_FLOOR = 3e-8  # Against the power of unit noise.
_LOUD = 0.15  # The exponent on power by which the peaks count for more than the valleys.
_WEIGHTS = {
    "long": 0.5,
    "short": 0.5,
    "loud": 4.0,
    "valleys": 0.08,
    "echoes": 1.2,
    "voicing": 0.05,
    "phase": 0.15,
    "phase bends": 0.004,
}
_VOICED_BANDS = 3


class Spectra(NamedTuple):
    """Log powers, a row for each frame."""

    long: Tensor
    short: Tensor
    valleys: Tensor
    """How deep they are in each low band. With the next, it tells noise from harmonics wherever those lie."""
    echoes: Tensor
    """How like itself each band is, one period later."""


class Listener:
    def __init__(self) -> None:
        self._long, self._short = _mel_bands(1024, LONG_BANDS), _mel_bands(256, SHORT_BANDS)
        self._texture = _mel_bands(1024, _TEXTURE_BANDS)
        self._low = self._texture[
            : int(self._texture[:, _VALLEY_BANDS - 1].nonzero()[-1]) + 1, :_VALLEY_BANDS
        ]
        self._phase = torch.from_numpy(bases().phase[:, :PHASE_BINS])

    def spectra(self, samples: Tensor, delay: tuple[Tensor, Tensor]) -> Spectra:
        """`delay` is what `period_delay` gives."""
        long, short = _Power.apply(samples, 1024, HOP), _Power.apply(samples, 256, HOP // SHORT_HOPS)
        bands, low = long @ self._texture, self._low
        real, imaginary = ((long * part) @ self._texture / bands for part in delay)
        return Spectra(
            (long @ self._long).log(),
            (short @ self._short).log().view(len(long), -1),
            bands[:, :_VALLEY_BANDS].log() - long[:, : len(low)].log() @ low,
            (real.square() + imaginary.square() + 1e-4).sqrt(),
        )

    def losses(
        self, frames: Tensor, made: Spectra, real: Spectra, sound: Tensor, pulses: Tensor, voiced: Tensor
    ) -> dict[str, Tensor]:
        # Left alone, the pulses die out where the pitch was measured badly, and noise takes their place.
        told = torch.maximum(1 - voiced, (torch.arange(BANDS) < _VOICED_BANDS).float())
        glottal, odds = frames[:, ENVELOPE : ENVELOPE + PHASES], frames[:, ENVELOPE + PHASES :]
        losses = {
            "long": functional.l1_loss(made.long, real.long),
            "short": functional.l1_loss(made.short, real.short),
            "loud": functional.l1_loss((_LOUD * made.long).exp(), (_LOUD * real.long).exp()),
            "valleys": functional.mse_loss(made.valleys, real.valleys),
            "echoes": functional.mse_loss(made.echoes, real.echoes),
            "voicing": functional.binary_cross_entropy_with_logits(odds, voiced.expand_as(odds), told),
            "phase": self._phase_loss(frames, sound, pulses, voiced),
            # A phase that jumps by a turn fits as well, but smears the pulse.
            "phase bends": glottal.diff(dim=1).square().mean() + 4 * glottal.diff(dim=0).square().mean(),
        }
        return {name: _WEIGHTS[name] * loss for name, loss in losses.items()}

    def _phase_loss(self, frames: Tensor, sound: Tensor, pulses: Tensor, voiced: Tensor) -> Tensor:
        """Only the glottal phase learns from it, so that an unforeseeable phase costs no loudness."""
        wanted = windowed_spectra(sound)[:, :PHASE_BINS] * pulses[:, :PHASE_BINS].conj()
        power = wanted.real.square() + wanted.imag.square() + 1e-12
        weights = (0.25 * power.log()).exp() * voiced
        phase = torch.cat([frames[:, :ENVELOPE].detach(), frames[:, ENVELOPE : ENVELOPE + PHASES]], 1)
        phase = phase @ self._phase
        agreement = (phase.cos() * wanted.real + phase.sin() * wanted.imag) * (weights * power.rsqrt())
        return 1 - agreement.sum() / (weights.sum() + 1e-6)


def period_delay(periods: Tensor) -> tuple[Tensor, Tensor]:
    angles = periods * torch.linspace(0, torch.pi, 1024 // 2 + 1)
    return angles.cos(), angles.sin()


class _Power(torch.autograd.Function):
    """A spectrogram, with its gradient written out for speed."""

    @staticmethod
    def forward(ctx: torch.autograd.function.FunctionCtx, samples: Tensor, size: int, hop: int) -> Tensor:
        window = torch.hann_window(size) / (0.375 * size) ** 0.5
        padded = functional.pad(samples, (size // 2, size // 2 - hop))
        spectra = torch.fft.rfft(padded.unfold(0, size, hop) * window)
        ctx.save_for_backward(spectra, window, torch.tensor(hop))
        return (spectra.real * spectra.real).addcmul_(spectra.imag, spectra.imag).add_(_FLOOR)

    @staticmethod
    def backward(ctx: torch.autograd.function.FunctionCtx, *grads: Tensor) -> tuple[Tensor | None, ...]:
        spectra, window, hop = ctx.saved_tensors  # type: ignore[attr-defined]
        count, hop = len(spectra), int(hop)
        pieces = torch.fft.irfft(spectra * grads[0], norm="forward").mul_(window).split(hop, dim=1)
        samples = torch.zeros(count + len(pieces), hop)
        for at, piece in enumerate(pieces):
            samples[at : at + count, : piece.shape[1]] += piece
        return samples.view(-1)[len(window) // 2 :][: count * hop], None, None


def _mel_bands(size: int, count: int) -> Tensor:
    """Each column takes a band's mean."""
    mels = torch.log1p(torch.fft.rfftfreq(size, 1 / SAMPLE_RATE) / 900)
    places = mels / mels[-1] * (count + 1) - 1
    bands = (1 - (places[:, None] - torch.arange(count)).abs()).clamp(min=0)
    return bands / bands.sum(0)
