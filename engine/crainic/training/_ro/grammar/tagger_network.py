"""The tagger's net in torch, its training, and the genetic search for its topology."""

import logging
from dataclasses import dataclass
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from crainic._languages.ro.grammar.tagger_network import REACH
from crainic.training._ro.grammar.tagger_examples import EDGE, Encoder, Examples

_log = logging.getLogger(__name__)
_WIDTH = 96
_HIDDEN = 256
_HIDDEN_GROUPS = 8
_SLOTS = 2 * REACH + 1
_BATCH = 32
_HASTY_SHARE = 0.15
_POPULATION = 8
_PARENTS = 4
_MUTATION = 0.1


@dataclass(frozen=True, slots=True)
class Topology:
    """Which groups of neurons are linked: a row for each group of the hidden layer."""

    links: NDArray[np.bool_]
    """Columns: the words of the window, the two tags before, then the output's MSD positions."""

    @staticmethod
    def full(encoder: Encoder) -> "Topology":
        return Topology(np.ones((_HIDDEN_GROUPS, _SLOTS + 2 + len(set(encoder.attributes()[1]))), bool))


class Net(nn.Module):
    """A tag's score is the sum of its attributes' outputs, and of one output of its own."""

    attributes: Tensor
    input_mask: Tensor
    output_mask: Tensor

    def __init__(self, encoder: Encoder, topology: Topology) -> None:
        super().__init__()
        torch.manual_seed(0)
        table, positions = encoder.attributes()
        tags, values = table.shape
        self.blank = len(encoder.features)
        self.embeddings = nn.Parameter(torch.randn(self.blank + 1, _WIDTH) * 0.02)
        self.possible = nn.Linear(values, _WIDTH, bias=False)
        self.edge = nn.Parameter(torch.zeros(_WIDTH))
        self.hidden = nn.Linear(_SLOTS * _WIDTH + 2 * values, _HIDDEN)
        self.output = nn.Linear(_HIDDEN, values, bias=False)
        self.own_output = nn.Linear(_HIDDEN, tags)
        self.trust = nn.Parameter(torch.tensor([1.0, 0.5]))
        links = topology.links.repeat(_HIDDEN // _HIDDEN_GROUPS, axis=0).astype(np.float32)
        inputs = links[:, : _SLOTS + 2].repeat([_WIDTH] * _SLOTS + [values] * 2, axis=1)
        outputs = links[:, _SLOTS + 2 + np.unique(positions, return_inverse=True)[1]].T
        # The last row, which `EDGE` indexes, has no attributes.
        self.register_buffer("attributes", torch.from_numpy(np.vstack([table, np.zeros_like(table[:1])])))
        self.register_buffer("input_mask", torch.from_numpy(inputs))
        self.register_buffer("output_mask", torch.from_numpy(outputs))

    def forward(self, examples: Examples, rows: NDArray[np.int64]) -> tuple[Tensor, Tensor]:
        """The scores and the right tags of the tokens in `rows`, given the right tags before each."""
        features, tags = (
            torch.from_numpy(examples.features[rows]),
            torch.from_numpy(examples.tags[rows]).long(),
        )
        counts = torch.zeros(len(rows), len(self.attributes) - 1).scatter_add_(
            1, torch.from_numpy(examples.seen_tags[rows]).long(), torch.from_numpy(examples.seen_counts[rows])
        )
        if self.training:
            features = features.masked_fill(torch.rand(features.shape) < 0.12, self.blank)
            features[torch.rand(len(rows)) < 0.15, 0] = self.blank
        vectors = functional.embedding_bag(features, self.embeddings, mode="sum", padding_idx=self.blank)
        shares = counts / (counts.sum(1, keepdim=True) + 1)
        vectors = torch.tanh(vectors + shares @ self.possible(self.attributes[:-1]))
        vectors = functional.dropout(vectors, 0.25, self.training)
        # The padding before the first sentence also serves after the last, since indexes wrap around.
        vectors = torch.where((tags == EDGE)[:, None], self.edge, vectors)
        at = torch.nonzero(tags != EDGE)[:, 0]
        window = vectors.index_select(
            0, (at[:, None] + torch.arange(-REACH, REACH + 1)).flatten() % len(rows)
        )
        inputs = torch.cat(
            [window.view(len(at), -1), self.attributes[tags[at - 1]], self.attributes[tags[at - 2]]], 1
        )
        hidden = functional.linear(inputs, self.hidden.weight * self.input_mask, self.hidden.bias).relu()
        scores = functional.linear(
            functional.dropout(hidden, 0.25, self.training), self._by_tag(), self.own_output.bias
        )
        counts = counts[at]
        return scores + self.trust[0] * counts.clamp(max=1) + self.trust[1] * counts.clamp(min=1).log(), tags[
            at
        ]

    def _by_tag(self) -> Tensor:
        return self.attributes[:-1] @ (self.output.weight * self.output_mask) + self.own_output.weight

    @torch.no_grad()
    def export(self) -> dict[str, NDArray[Any]]:
        """The arrays that `Network` runs on."""
        values = self.attributes.shape[1]
        window, last, second_last = torch.split(
            (self.hidden.weight * self.input_mask).T, [_SLOTS * _WIDTH, values, values]
        )
        step = self.embeddings.abs().max() / 127
        tensors = {
            "embeddings": (self.embeddings[:-1] / step).round().to(torch.int8),
            "embedding_step": step[None],
            "possible": self.possible(self.attributes[:-1]),
            "edge": self.edge,
            "window": window,
            "bias": self.hidden.bias,
            "last": self.attributes @ last,
            "second_last": self.attributes @ second_last,
            "output": self._by_tag(),
            "output_bias": self.own_output.bias,
        }
        halved = {
            name: x.half() if x.ndim == 2 and x.is_floating_point() else x for name, x in tensors.items()
        }
        return {name: tensor.detach().contiguous().numpy() for name, tensor in halved.items()}


def fit(net: Net, examples: Examples, epochs: float) -> Net:
    """Train on examples from `encode_training`; part of an epoch is a sample."""
    random = np.random.default_rng(0)
    count = len(examples.sentences) // 2
    order = np.concatenate([random.permutation(count) for _ in range(int(epochs) + 1)])[: int(epochs * count)]
    order += count * (random.random(len(order)) < _HASTY_SHARE)
    batches = np.array_split(order, max(len(order) // _BATCH, 10))
    optimizer = torch.optim.AdamW(net.parameters(), betas=(0.9, 0.98), weight_decay=0.05, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimizer,
        4e-3,
        total_steps=len(batches),
        pct_start=0.15,
        anneal_strategy="linear",
        cycle_momentum=False,
    )
    net.train()
    for batch in batches:
        optimizer.zero_grad()
        rows = np.concatenate([examples.sentences[at] for at in batch])
        functional.cross_entropy(*net(examples, rows)).backward()
        optimizer.step()
        schedule.step()
    return net.eval()


@torch.no_grad()
def accuracy(net: Net, examples: Examples) -> float:
    scores, tags = net(examples, np.concatenate(examples.sentences))
    return float((scores.argmax(1) == tags).float().mean())


def search_topology(
    encoder: Encoder, training: Examples, development: Examples, generations: int
) -> Topology:
    """Breed topologies, starting from the full one. Fitness is development accuracy after one epoch."""
    random = np.random.default_rng(0)
    full = Topology.full(encoder).links
    ranked: list[tuple[float, Topology]] = []
    children = [full, *(random.random(full.shape) < 0.7 for _ in range(_POPULATION - 1))]
    for generation in range(generations):
        for topology in map(Topology, children):
            ranked.append((accuracy(fit(Net(encoder, topology), training, 1), development), topology))
        ranked = sorted(ranked, key=lambda entry: -entry[0])[:_PARENTS]
        _log.info("generation %d: %.2f%%", generation + 1, 100 * ranked[0][0])
        children = []
        for _ in range(_POPULATION):
            mother, father = (ranked[at][1].links for at in random.choice(_PARENTS, 2, replace=False))
            child = np.where(random.random(full.shape) < 0.5, mother, father)
            children.append(child ^ (random.random(full.shape) < _MUTATION))
    return ranked[0][1]
