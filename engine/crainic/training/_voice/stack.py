"""The torch twin of `synthesis/_acoustic/stack.py`, and the optimizer for its matrices."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional


def normalized(rows: Tensor) -> Tensor:
    return rows * torch.rsqrt(rows.square().mean(-1, keepdim=True) + 1e-6)


class Stack(nn.Module):
    """ConvNeXt blocks. Rows whose mask is 0 look like the nothing beyond a phrase's ends."""

    def __init__(self, blocks: int, width: int, hidden: int, taps: int, dropout: float = 0.0) -> None:
        super().__init__()
        centre = torch.arange(taps)[:, None] == taps // 2
        self.taps = nn.Parameter(torch.randn(blocks, taps, width) * 0.35 + 0.5 * centre)
        self.up = nn.Parameter(torch.randn(blocks, width, hidden) / width**0.5)
        self.bias = nn.Parameter(torch.zeros(blocks, hidden))
        self.down = nn.Parameter(torch.randn(blocks, hidden, width) * 0.5 / hidden**0.5)
        self._dropout = dropout

    def forward(self, rows: Tensor, mask: Tensor) -> Tensor:
        for taps, up, bias, down in zip(*(weights.unbind() for weights in self.parameters()), strict=True):
            picture = (rows * mask)[None, None].permute(0, 3, 1, 2)
            kernel, reach = taps.T[:, None, None], len(taps) // 2
            mixed = functional.conv2d(picture, kernel, padding=(0, reach), groups=len(kernel))
            hidden = torch.addmm(bias, normalized(mixed.permute(0, 2, 3, 1)[0, 0]), up).relu_()
            rows = torch.addmm(rows, functional.dropout(hidden, self._dropout, self.training), down)
        return rows


class Muon:
    """Momentum, with each matrix's step made orthogonal (Jordan et al., 2024).

    torch's own works in bfloat16, which most processors do slowly.
    """

    def __init__(self, matrices: Iterable[nn.Parameter], decay: float) -> None:
        self._matrices, self._decay = list(matrices), decay
        self.momenta = [torch.zeros_like(matrix) for matrix in self._matrices]

    @torch.no_grad()
    def step(self, rate: float) -> None:
        for matrix, momentum in zip(self._matrices, self.momenta, strict=True):
            assert matrix.grad is not None
            momentum.lerp_(matrix.grad, 0.07)
            step = _orthogonal(matrix.grad.lerp_(momentum, 0.93))
            matrix.mul_(1 - rate * self._decay).sub_(step, alpha=rate * 0.2 * max(matrix.shape[1:]) ** 0.5)
            matrix.grad = None


def _orthogonal(steps: Tensor) -> Tensor:
    """By Newton-Schulz iteration."""
    if steps.shape[1] > steps.shape[2]:
        return _orthogonal(steps.mT).mT
    for round_ in range(3):
        gram = steps @ steps.mT
        if not round_:
            size = gram.norm(dim=(1, 2), keepdim=True) + 1e-20
            steps, gram = steps * size.rsqrt(), gram / size
        steps = torch.baddbmm(
            steps, torch.baddbmm(gram, gram, gram, beta=-4.775, alpha=2.0315), steps, beta=3.4445
        )
    return steps


class Optimizer:
    """Muon for the stacks' matrices, and AdamW for the rest."""

    def __init__(self, network: nn.Module, decay: float) -> None:
        stacks = [module for module in network.modules() if isinstance(module, Stack)]
        matrices = {id(matrix): matrix for stack in stacks for matrix in (stack.up, stack.down)}
        others = [weights for weights in network.parameters() if id(weights) not in matrices]
        self._network, self._muon = network, Muon(matrices.values(), decay)
        self._adam = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0.01, fused=True)

    def step(self, loss: Tensor, rate: float) -> None:
        loss.backward()
        if nn.utils.clip_grad_norm_(self._network.parameters(), 2.0).isfinite():
            self._adam.param_groups[0]["lr"] = rate
            self._adam.step()
            self._muon.step(rate)
        self._network.zero_grad()

    def state_dict(self) -> dict[str, Any]:
        return {"adam": self._adam.state_dict(), "muon": self._muon.momenta}

    def load_state_dict(self, state: dict[str, Any]) -> None:
        self._adam.load_state_dict(state["adam"])
        self._muon.momenta = state["muon"]


def as_arrays(network: nn.Module) -> dict[str, NDArray[np.float32]]:
    return {name: weights.detach().numpy().copy() for name, weights in network.named_parameters()}


def with_gap(rows: NDArray[Any], count: int) -> NDArray[Any]:
    return np.concatenate([rows, np.zeros((count, *rows.shape[1:]), rows.dtype)])
