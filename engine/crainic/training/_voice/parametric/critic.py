"""The adversarial loss: a second network learns to tell the vocoder's spectrograms from the recordings'."""

import torch
from torch import Tensor, nn

from crainic.training._voice.parametric.losses import LONG_BANDS, SHORT_BANDS, SHORT_HOPS, Spectra

_WIDTH = 96
_WEIGHT, _MATCHING = 0.25, 0.25


class Critic(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.layers = nn.ModuleList(
            [
                nn.Conv1d(LONG_BANDS + SHORT_BANDS * SHORT_HOPS, _WIDTH, 3, padding=1),
                nn.Conv1d(_WIDTH, _WIDTH, 4, stride=2, padding=1),
                nn.Conv1d(_WIDTH, _WIDTH, 4, stride=2, padding=1),
            ]
        )
        self._long = _contrast(LONG_BANDS, 5.0)
        self._short = torch.block_diag(*[_contrast(SHORT_BANDS, 2.0)] * SHORT_HOPS)
        self.verdicts = nn.ModuleList(nn.Conv1d(_WIDTH, 1, 3) for _ in self.layers)

    def forward(self, spectra: Spectra) -> list[tuple[Tensor, Tensor]]:
        """Each layer's features, and its verdict: 1 for a recording."""
        rows, found = torch.cat([spectra.long @ self._long, spectra.short @ self._short], 1).T[None], []
        for layer, verdict in zip(self.layers, self.verdicts, strict=True):
            rows = nn.functional.leaky_relu(layer(rows), 0.2)
            found.append((rows, verdict(rows)))
        return found


def _contrast(bands: int, width: float) -> Tensor:
    """Beside a spectrum's slope its peaks are small, and it is they that a mean blurs."""
    places = torch.arange(bands)
    blur = (-0.5 * ((places[:, None] - places) / width) ** 2).softmax(0)
    return (torch.eye(bands) - 0.85 * blur) * (1 - places / bands).clamp(max=0.4) * 2


def contest(critic: Critic, optimizer: torch.optim.Optimizer, made: Spectra, real: Spectra) -> Tensor:
    """Teach the critic one step. Return a loss with the slope of its verdict on `made`."""
    shown = Spectra(*(part.detach().requires_grad_() for part in made))
    fooling, error = torch.zeros(()), torch.zeros(())
    for (fake, fake_verdict), (true, true_verdict) in zip(critic(shown), critic(real), strict=True):
        matching = (fake - true.detach()).abs().mean() / true.detach().abs().mean()
        fooling = fooling + (_WEIGHT * (1 - fake_verdict).square().mean() + _MATCHING * matching) / 3
        error = error + (fake_verdict.square().mean() + (1 - true_verdict).square().mean()) / 3
    long, short = torch.autograd.grad(fooling, shown[:2], retain_graph=True)
    error.backward(inputs=list(critic.parameters()))
    optimizer.step()
    optimizer.zero_grad()
    return (made.long * long).sum() + (made.short * short).sum()
