"""From a phrase's phones, lengths and pitch to the vocoder's frames."""

from copy import copy

import numpy as np

from crainic._kernels.layers import Dense, embed
from crainic.synthesis._acoustic.stack import Floats, Stack, Weights
from crainic.synthesis._parametric.filters import OUTPUTS
from crainic.synthesis._parametric.inputs import STATES, Inputs
from crainic.synthesis._parametric.sharpening import REACH, sharpened
from crainic.synthesis._parametric.tuning import Tuning


class Network:
    """Phones, then their states, then frames, each through a stack of its own."""

    def __init__(self, weights: Weights, language: str) -> None:
        # Only the small ones stay as floats.
        self._weights = {
            name: weights[name] for name in ("traits", "speakers", "state_measures", "frame_measures")
        }
        self.usual_envelope = weights["usual_envelope"]
        self._spread, self._head = Dense(weights["spread"]), Dense(weights["head"], weights["head_bias"])
        self._phones = _phone_rows(weights, language)
        self._phone_stack, self._state_stack, self._frame_stack = (
            Stack(weights, f"{level}_stack") for level in ("phone", "state", "frame")
        )

    def in_language(self, weights: Weights, language: str) -> "Network":
        """The same layers, with the phones of another language."""
        other = copy(self)
        other._phones = _phone_rows(weights, language)
        return other

    def states(self, inputs: Inputs, count: int) -> Floats:
        """At least the first so many. They depend on only a few phones more."""
        weights, needed = self._weights, count + self._state_stack.reach
        phones = slice(needed // STATES + 1 + self._phone_stack.reach)
        rows = self._phones[inputs.phones[phones]] + embed(weights["traits"], inputs.traits[phones])
        rows = self._spread(self._phone_stack(rows)).reshape(-1, rows.shape[1])[:needed]
        rows += inputs.state_measures[:needed] @ weights["state_measures"] + weights["speakers"][0, 1]
        return self._state_stack(rows)[:count]

    def outputs(self, inputs: Inputs, states: Floats, start: int, end: int) -> Floats:
        first = max(start - self.reach, 0)
        around = slice(first, end + self.reach)
        rows = (
            states[inputs.frame_states[around]]
            + inputs.frame_measures[around] @ self._weights["frame_measures"]
        )
        return self._head(self._frame_stack(rows)[start - first : end - first])

    @property
    def reach(self) -> int:
        """In frames."""
        return self._frame_stack.reach


def _phone_rows(weights: Weights, language: str) -> Floats:
    # The first speaker is the voice's own. Any other is there for training to start from.
    return weights[f"phones.{language}"] + weights["speakers"][0, 0]


class Frames:
    """A phrase's frames, computed as far as they are asked for."""

    def __init__(self, network: Network, inputs: Inputs, tuning: Tuning) -> None:
        self._network, self._inputs, self._tuning = network, inputs, tuning
        self._rows = np.empty((len(inputs.frame_states), OUTPUTS), np.float32)
        self._states = np.empty((0, 0), np.float32)
        self._done = 0

    def until(self, end: int) -> Floats:
        network, inputs, end = self._network, self._inputs, min(end, len(self._rows))
        if end > self._done:
            needed = int(inputs.frame_states[: end + REACH + network.reach][-1]) + 1
            if needed > len(self._states):
                # The first sound waits for no more than it needs.
                self._states = network.states(inputs, len(inputs.state_measures) if self._done else needed)
            first = max(self._done - REACH, 0)
            rows = network.outputs(inputs, self._states, first, end + REACH)
            rows = sharpened(rows, network.usual_envelope, self._tuning)
            self._rows[self._done : end] = rows[self._done - first : end - first]
            self._done = end
        return self._rows[:end]
