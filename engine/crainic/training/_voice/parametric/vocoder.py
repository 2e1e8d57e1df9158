"""The torch twin of `synthesis/_parametric/vocoder.py`, through which the loss reaches the network."""

import torch
from torch import Tensor
from torch.nn import functional

from crainic.synthesis._parametric.filters import ENVELOPE, FFT_SIZE, HOP, LEAD, PHASES, bases, window

_NOISE_FRAMES = 8000


def windowed_spectra(samples: Tensor) -> Tensor:
    """Of each frame's window, placed as the vocoder places it."""
    frames = torch.zeros(len(samples) // HOP, FFT_SIZE)
    pieces = functional.pad(samples, (HOP, 0)).unfold(0, 2 * HOP, HOP)
    torch.mul(pieces, torch.from_numpy(window(HOP)), out=frames[:, LEAD : LEAD + 2 * HOP])
    return torch.fft.rfft(frames)


class Vocoder:
    def __init__(self) -> None:
        self._log_gain, self._phase, self._bands = map(torch.from_numpy, bases())
        self._noise = windowed_spectra(torch.randn(_NOISE_FRAMES * HOP))

    def __call__(self, frames: Tensor, pulses: Tensor, mask: Tensor) -> Tensor:
        """`pulses` are windowed spectra."""
        first = int(torch.randint(_NOISE_FRAMES - len(frames), ()))
        odds = frames[:, ENVELOPE + PHASES :]
        shares = (0.5 * functional.logsigmoid(torch.stack([odds, -odds]))).exp() * mask
        spectra = _Filter.apply(
            frames[:, :ENVELOPE] @ self._log_gain,
            frames[:, : ENVELOPE + PHASES] @ self._phase,
            shares[0] @ self._bands,
            shares[1] @ self._bands,
            pulses,
            self._noise[first : first + len(frames)],
        )
        return _OverlapAdd.apply(spectra)


class _Filter(torch.autograd.Function):
    """With its gradient written out, since torch's own for complex numbers is several times slower."""

    @staticmethod
    def forward(ctx: torch.autograd.function.FunctionCtx, *inputs: Tensor) -> Tensor:
        log_gain, phase, periodic, aperiodic, pulses, noise = inputs
        gain = log_gain.clamp(max=6).exp_()
        response = torch.complex(phase.cos().mul_(gain), phase.sin().mul_(gain))
        pulses, noise = pulses * response, response.mul_(noise)
        spectra = torch.complex(
            (pulses.real * periodic).addcmul_(noise.real, aperiodic),
            (pulses.imag * periodic).addcmul_(noise.imag, aperiodic),
        )
        ctx.save_for_backward(spectra, pulses, noise)
        return spectra

    @staticmethod
    def backward(ctx: torch.autograd.function.FunctionCtx, *grads: Tensor) -> tuple[Tensor | None, ...]:
        back = grads[0].conj_physical()
        whole, pulses, noise = (back * part for part in ctx.saved_tensors)  # type: ignore[attr-defined]
        return *(part.contiguous() for part in (whole.real, -whole.imag, pulses.real, noise.real)), None, None


class _OverlapAdd(torch.autograd.Function):
    @staticmethod
    def forward(ctx: torch.autograd.function.FunctionCtx, spectra: Tensor) -> Tensor:
        pieces = torch.fft.irfft(spectra).split(HOP, dim=1)
        samples = torch.zeros(len(spectra) + len(pieces), HOP)
        for at, piece in enumerate(pieces):
            samples[at : at + len(spectra), : piece.shape[1]] += piece
        return samples.view(-1)[HOP + LEAD :][: len(spectra) * HOP]

    @staticmethod
    def backward(ctx: torch.autograd.function.FunctionCtx, *grads: Tensor) -> Tensor:
        padded = functional.pad(grads[0] * (2 / FFT_SIZE), (HOP + LEAD, FFT_SIZE - 2 * HOP - LEAD))
        return torch.fft.rfft(padded.unfold(0, FFT_SIZE, HOP))
