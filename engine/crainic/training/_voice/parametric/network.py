"""The torch twin of `synthesis/_parametric/network.py`, for several speakers and languages at once."""

import torch
from torch import Tensor, nn

from crainic.synthesis._parametric.filters import OUTPUTS
from crainic.synthesis._parametric.inputs import FRAME_MEASURES, STATE_MEASURES, STATES, TRAITS
from crainic.training._voice.parametric.examples import Batch
from crainic.training._voice.stack import Stack, normalized

_WIDTH = 192
_LOG_LEVEL = -4.0


class Network(nn.Module):
    """Phones, then their states, then frames, each through a stack of its own."""

    def __init__(self, phones: int, speakers: int) -> None:
        super().__init__()
        self.phones = nn.Parameter(torch.randn(phones, _WIDTH) * 0.7)
        self.traits = nn.Parameter(torch.randn(TRAITS, _WIDTH) * 0.15)
        self.speakers = nn.Parameter(torch.randn(speakers, 2, _WIDTH) * 0.3)
        self.phone_stack = Stack(3, _WIDTH, 2 * _WIDTH, 5)
        self.spread = nn.Parameter(torch.randn(_WIDTH, STATES * _WIDTH) / _WIDTH**0.5)
        self.state_measures = nn.Parameter(torch.randn(STATE_MEASURES, _WIDTH) * 0.3)
        self.state_stack = Stack(3, _WIDTH, 2 * _WIDTH, 5)
        self.frame_measures = nn.Parameter(torch.randn(FRAME_MEASURES, _WIDTH) * 0.3)
        self.frame_stack = Stack(4, _WIDTH, 2 * _WIDTH, 7)
        self.head = nn.Parameter(torch.zeros(_WIDTH, OUTPUTS))
        self.head_bias = nn.Parameter(_LOG_LEVEL * (torch.arange(OUTPUTS) == 0))

    def forward(self, batch: Batch) -> Tensor:
        speakers = self.speakers.index_select(0, batch.speakers)
        traits = nn.functional.one_hot(batch.traits, TRAITS).sum(1).float() @ self.traits
        rows = self.phones.index_select(0, batch.phones) + traits + speakers[:, 0]
        rows = normalized(self.phone_stack(rows, batch.phone_mask)) @ self.spread
        rows = (rows.view(-1, STATES, _WIDTH) + speakers[:, 1:]).view(-1, _WIDTH)
        rows = torch.addmm(rows, batch.state_measures, self.state_measures)
        rows = normalized(self.state_stack(rows, batch.phone_mask.repeat_interleave(STATES, 0)))
        rows = torch.addmm(
            rows.index_select(0, batch.frame_states), batch.frame_measures, self.frame_measures
        )
        return torch.addmm(self.head_bias, normalized(self.frame_stack(rows, batch.frame_mask)), self.head)
