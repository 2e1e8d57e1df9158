"""Training the diacritics network with torch. The pack's `repair/network.py` describes and runs it."""

import logging
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from crainic._core.storage import save_model
from crainic._languages.ro.repair.doubts import Doubt
from crainic._languages.ro.repair.network import FORMAT
from crainic.training._common.machine import quick_arithmetic
from crainic.training._ro.repair.network_examples import ENDINGS, Batch, Examples

TOKENS_A_ROUND = 1_500_000
# Half-length rounds at the end, at this share of the rate, in which all the drills are seen.
_DRILL_ROUNDS, _DRILL_PACE = 10, 0.2
_WORD, _STATE, _HIDDEN, _QUERY = 96, 144, 256, 48
_CONVOLUTIONS = 3
_RATE, _TABLE_RATE = 3e-3, 0.06
_DROPOUT, _WORD_DROPOUT, _FEATURE_DROPOUT = 0.15, 0.3, 0.1
_BLANKED_WEIGHT, _DOUBT_WEIGHT = 0.25, 0.5
_ASKED_A_BATCH = 400

_log = logging.getLogger(__name__)


class _Table(nn.Module):
    """Vectors of features. A step touches few rows, so they have their own AdaGrad, one rate a row."""

    vectors: Tensor
    squares: Tensor

    def __init__(self, rows: int, width: int) -> None:
        super().__init__()
        self.register_buffer("vectors", torch.randn(rows + 1, width) * 0.02)
        self.register_buffer("squares", torch.full((rows + 1, 1), 1e-9))
        self.vectors[0] = 0

    def forward(self, rows: NDArray[Any]) -> Tensor:
        """The sum of the vectors that each line of `rows` names."""
        used, numbers = np.unique(rows, return_inverse=True)
        self._used = torch.from_numpy(used.astype(np.int64))
        self._taken = self.vectors[self._used].requires_grad_()
        return functional.embedding_bag(
            torch.from_numpy(numbers.reshape(rows.shape)), self._taken, mode="sum"
        )

    def step(self, rate: float) -> None:
        slope = self._taken.grad
        assert slope is not None
        squares = self.squares[self._used] * 0.999 + slope.square().mean(1, keepdim=True)
        self.squares[self._used] = squares
        self.vectors.index_add_(0, self._used, slope * (squares + 1e-12).rsqrt(), alpha=-rate)
        self.vectors[0] = 0

    def quantized(self) -> tuple[NDArray[np.int8], float]:
        vectors = self.vectors.numpy()
        step = float(np.quantile(np.abs(vectors), 0.99999)) / 127
        return np.clip(np.rint(vectors / step), -127, 127).astype(np.int8), step


class Net(nn.Module):
    def __init__(self, examples: Examples) -> None:
        super().__init__()
        self._examples = examples
        self.words = _Table(len(examples.word_names), _WORD)
        self.spellings = _Table(len(examples.spelling_names), _QUERY)
        self.convolutions = nn.ModuleList(nn.Linear(3 * _WORD, _WORD) for _ in range(_CONVOLUTIONS))
        self.lstm = nn.LSTM(_WORD, _STATE, bidirectional=True)
        self.hidden = nn.Linear(2 * _STATE + 3 * _WORD, _HIDDEN)
        self.query = nn.Linear(_HIDDEN, _QUERY + 1)
        self.doubts = nn.Linear(_HIDDEN, len(Doubt))
        # These two serve only in training.
        self.blank = nn.Parameter(torch.randn(_WORD) * 0.1)
        self.ending = nn.Linear(_HIDDEN, ENDINGS)
        with torch.no_grad():
            self.query.bias[-1] = 0.7
            self.doubts.bias[:] = -4

    def forward(self, batch: Batch, random: np.random.Generator) -> Tensor:
        """The batch's loss."""
        places = [batch.places, batch.blanked, batch.doubted]
        hidden = self._read(self._embed(batch, random), np.concatenate(places))
        of_asked, of_blanked, of_doubted = hidden.split([len(each) for each in places])
        doubt_loss = functional.binary_cross_entropy_with_logits(
            self.doubts(of_doubted).gather(1, torch.from_numpy(batch.doubts)[:, None])[:, 0],
            torch.from_numpy(batch.answers),
            torch.from_numpy(batch.answer_weights),
            reduction="sum",
        )
        endings = torch.from_numpy(self._examples.endings[batch.kinds.ravel()[batch.blanked]])
        ending_loss = functional.cross_entropy(self.ending(of_blanked), endings, reduction="sum")
        spelling_loss = self._spelling_loss(self.query(of_asked), batch, random)
        return (spelling_loss + _BLANKED_WEIGHT * ending_loss + _DOUBT_WEIGHT * doubt_loss) / _ASKED_A_BATCH

    def _embed(self, batch: Batch, random: np.random.Generator) -> Tensor:
        """Laid out as words, sentences, width."""
        marked = 2 * batch.kinds
        marked.flat[batch.blanked] += 1
        distinct, numbers = np.unique(marked.T, return_inverse=True)
        rows, blanked = self._examples.word_rows[distinct // 2], distinct % 2 == 1
        # Without its own vector a word looks like one that training never met; words of grammar are all met.
        common = np.bincount(numbers.ravel()) > 2
        rows[:, 0] *= (random.random(len(rows)) > _WORD_DROPOUT) | common
        rows[:, 3:] *= (random.random(rows[:, 3:].shape) > _FEATURE_DROPOUT) | common[:, None]
        rows[blanked] *= self._examples.survives_blanking[rows[blanked]]
        vectors = self.words(rows) + torch.from_numpy(blanked[:, None]) * self.blank
        return _drop(functional.embedding(torch.from_numpy(numbers.reshape(marked.T.shape)), vectors))

    def _read(self, vectors: Tensor, places: NDArray[np.intp]) -> Tensor:
        """The hidden layer at each of the places."""
        length, count, _ = vectors.shape
        for convolution in self.convolutions:
            vectors = vectors + convolution(_windows(vectors)).relu()
        states = _drop(self.lstm(vectors)[0])
        asked = torch.from_numpy(places % length * count + places // length)
        padded = functional.pad(vectors.flatten(0, 1), (0, 0, count, count))
        around = padded.index_select(0, (asked[:, None] + count * torch.arange(3)).flatten())
        context = torch.cat([states.flatten(0, 1).index_select(0, asked), around.view(len(asked), -1)], 1)
        return self.hidden(context).relu()

    def _spelling_loss(self, queries: Tensor, batch: Batch, random: np.random.Generator) -> Tensor:
        examples = self._examples
        asked_kinds = batch.kinds.ravel()[batch.places]
        owners, ranks = np.nonzero(np.isfinite(batch.priors))
        rows = examples.spelling_rows[asked_kinds[owners], ranks]
        rows[:, 0] *= (random.random(len(queries)) > _WORD_DROPOUT)[owners]
        answers = self.spellings(rows)
        answers = torch.cat([answers, torch.from_numpy(batch.priors[owners, ranks, None])], 1)
        found = (answers * queries.index_select(0, torch.from_numpy(owners))).sum(1)
        scores = torch.full(batch.priors.shape, -1e4).index_put(
            (torch.from_numpy(owners), torch.from_numpy(ranks)), found
        )
        losses = functional.cross_entropy(
            scores, torch.from_numpy(examples.labels[asked_kinds]), reduction="none"
        )
        return losses @ torch.from_numpy(batch.weights)

    def save(self, folder: Path) -> None:
        weights = {name: tensor.numpy() for name, tensor in self.state_dict().items()}

        def gates(name: str) -> NDArray[Any]:
            """Both directions, in the order and scale in which `Network` reads the gates."""
            both = np.stack([weights[f"lstm.{name}_l0{way}"] for way in ("", "_reverse")]).reshape(
                2, 4, _STATE, -1
            )
            return (both[:, [0, 1, 3, 2]] * np.array([0.5, 0.5, 0.5, 1])[:, None, None]).reshape(
                2, 4 * _STATE, -1
            )

        layers = range(_CONVOLUTIONS)
        dense = {
            "convolutions": np.stack([weights[f"convolutions.{layer}.weight"].T for layer in layers]),
            "convolutions_bias": np.stack([weights[f"convolutions.{layer}.bias"] for layer in layers]),
            "gates": gates("weight_ih").reshape(-1, _WORD).T,
            "gates_bias": (gates("bias_ih") + gates("bias_hh")).ravel(),
            "recurrent": gates("weight_hh").transpose(0, 2, 1),
        }
        for name in ("hidden", "query", "doubts"):
            dense |= {name: weights[f"{name}.weight"].T, f"{name}_bias": weights[f"{name}.bias"]}
        (words, word_step), (spellings, spelling_step) = self.words.quantized(), self.spellings.quantized()
        save_model(
            folder,
            FORMAT,
            arrays={
                name: np.ascontiguousarray(array, np.float32 if "bias" in name else np.float16)
                for name, array in dense.items()
            }
            | {"words": words, "spellings": spellings},
            tries={"words": self._examples.word_names, "spellings": self._examples.spelling_names},
            settings={"steps": [word_step, spelling_step]},
        )


def _windows(vectors: Tensor) -> Tensor:
    padded = functional.pad(vectors, (0, 0, 0, 0, 1, 1))
    return torch.cat([padded[:-2], vectors, padded[2:]], 2)


def _drop(vectors: Tensor) -> Tensor:
    """Dropout with one mask a sentence, which costs next to nothing."""
    return vectors * functional.dropout(torch.ones(vectors.shape[1:]), _DROPOUT)


def _pace(done: float, rounds: int) -> float:
    """The share of the learning rate after so many rounds."""
    if done >= rounds:
        return _DRILL_PACE * (1 - (done - rounds) / _DRILL_ROUNDS)
    return min(1.0, 0.05 + done / rounds * 60, (1 - done / rounds) / 0.7)


@quick_arithmetic()
def train_network(examples: Examples, folder: Path, rounds: int, checkpoint: Path | None = None) -> None:
    """Train, and go on from `checkpoint` if a run that was cut short left it."""
    torch.manual_seed(0)
    net = Net(examples)
    optimizer = torch.optim.AdamW(net.parameters(), _RATE, betas=(0.9, 0.99), weight_decay=0.05, fused=True)
    done = 0
    if checkpoint and checkpoint.exists():
        state = torch.load(checkpoint, weights_only=True)
        net.load_state_dict(state["net"])
        optimizer.load_state_dict(state["optimizer"])
        done = state["done"]
    for number in range(done, rounds + _DRILL_ROUNDS):
        random = np.random.default_rng(number)
        torch.manual_seed(number)
        drilling = number >= rounds
        drawn = examples.draw(TOKENS_A_ROUND // (1 + drilling), random, drilling=drilling)
        batches = [batch for batch in drawn if len(batch.places)]
        total = 0.0
        for step, batch in enumerate(batches):
            pace = _pace(number + step / len(batches), rounds)
            optimizer.param_groups[0]["lr"] = _RATE * pace
            optimizer.zero_grad()
            loss = net(batch, random)
            loss.backward()
            nn.utils.clip_grad_norm_(net.parameters(), 1.0)
            optimizer.step()
            net.words.step(_TABLE_RATE * pace)
            net.spellings.step(_TABLE_RATE * pace)
            total += loss.item()
        _log.info("round %d of %d: loss %.4f", number + 1, rounds + _DRILL_ROUNDS, total / len(batches))
        if checkpoint:
            partial = checkpoint.with_suffix(".partial")
            torch.save(
                {"net": net.state_dict(), "optimizer": optimizer.state_dict(), "done": number + 1}, partial
            )
            partial.replace(checkpoint)
    net.save(folder)
