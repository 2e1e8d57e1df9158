"""The training loop. It goes on from its checkpoint when it is run again."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor

from crainic._core.translation import tr
from crainic.training._common.machine import quick_arithmetic
from crainic.training._voice.corpora import Corpus
from crainic.training._voice.parametric.critic import Critic, contest
from crainic.training._voice.parametric.examples import Batch, Example, fill, make_batch
from crainic.training._voice.parametric.losses import Listener, Spectra, period_delay
from crainic.training._voice.parametric.network import Network
from crainic.training._voice.parametric.vocoder import Vocoder, windowed_spectra
from crainic.training._voice.stack import Optimizer

_BATCH_FRAMES = 2400
_WARM_UP_STEPS = 40
_DECAY = 0.04
_CRITIC_RATE = 4e-4
_CRITIC_HEAD_START = 60  # Steps.
_SECONDS_BETWEEN_SAVES = 180


@dataclass(frozen=True, slots=True)
class Schedule:
    minutes: float
    rate: float
    """The first learning rate. It falls in a straight line to nothing."""
    adversarial: bool


class Trainer:
    def __init__(self, network: Network, number: Callable[[Corpus], tuple[int, int]]) -> None:
        self._network, self._number = network, number
        self._vocoder, self._listener, self._critic = Vocoder(), Listener(), Critic()
        self._optimizer = Optimizer(network, _DECAY)
        self._critic_optimizer = torch.optim.AdamW(self._critic.parameters(), _CRITIC_RATE, (0.8, 0.99))
        self._seconds, self._steps = 0.0, 0

    @quick_arithmetic()
    def run(
        self, examples: Sequence[Example], schedule: Schedule, checkpoint: Path, tell: Callable[[str], None]
    ) -> None:
        self._resume(checkpoint)
        batches = self._batches([example for example in examples if not example.held_out])
        judged = [example for example in examples if example.held_out] or examples[:10]
        total = 60 * schedule.minutes
        while self._seconds < total:
            until, started = (
                min(self._seconds + _SECONDS_BETWEEN_SAVES, total),
                time.monotonic() - self._seconds,
            )
            while self._seconds < until:
                self._steps += 1
                share = min(self._steps / _WARM_UP_STEPS, 1) * (1 - self._seconds / total)
                self._step(next(batches), schedule.rate * share, schedule.adversarial)
                self._seconds = time.monotonic() - started
            self._save(checkpoint)
            tell(
                tr(
                    "Trained {done:.0f} of {total:.0f} minutes, {steps} steps; the loss is {loss:.3f}.",
                    done=self._seconds / 60,
                    total=schedule.minutes,
                    steps=self._steps,
                    loss=self._loss_on(judged),
                )
            )

    def _batches(self, examples: Sequence[Example]) -> Iterator[Batch]:
        chance = np.random.default_rng(self._steps)
        while True:
            for group in fill([examples[at] for at in chance.permutation(len(examples))], _BATCH_FRAMES):
                yield make_batch(group, self._number, chance)

    def _step(self, batch: Batch, rate: float, adversarial: bool) -> None:
        loss, made, real = self._compare(batch)
        if adversarial:
            fooling = contest(self._critic, self._critic_optimizer, made, real)
            loss = loss + fooling * (self._steps > _CRITIC_HEAD_START)
        self._optimizer.step(loss, rate)

    def _compare(self, batch: Batch) -> tuple[Tensor, Spectra, Spectra]:
        frames, pulses = self._network(batch), windowed_spectra(batch.pulses)
        delay = period_delay(batch.periods)
        made = self._listener.spectra(self._vocoder(frames, pulses, batch.frame_mask), delay)
        real = self._listener.spectra(batch.sound, delay)
        losses = self._listener.losses(frames, made, real, batch.sound, pulses, batch.voiced)
        return torch.stack(list(losses.values())).sum(), made, real

    @torch.no_grad()
    def _loss_on(self, examples: Sequence[Example]) -> float:
        batches = [make_batch(group, self._number) for group in fill(examples, _BATCH_FRAMES)]
        losses = [self._compare(batch)[0].item() for batch in batches]
        return float(np.average(losses, weights=[len(batch.voiced) for batch in batches]))

    def _parts(self) -> dict[str, Any]:
        return {
            "network": self._network,
            "optimizer": self._optimizer,
            "critic": self._critic,
            "critic_optimizer": self._critic_optimizer,
        }

    def _save(self, checkpoint: Path) -> None:
        state = {name: part.state_dict() for name, part in self._parts().items()}
        partial = checkpoint.with_suffix(".partial")
        torch.save(state | {"progress": (self._seconds, self._steps)}, partial)
        partial.replace(checkpoint)

    def _resume(self, checkpoint: Path) -> None:
        if checkpoint.exists():
            state = torch.load(checkpoint, weights_only=True)
            for name, part in self._parts().items():
                part.load_state_dict(state[name])
            self._seconds, self._steps = state["progress"]
