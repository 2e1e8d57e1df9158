"""Making a parametric voice from recordings, from nothing or from another such voice."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import torch
from platformdirs import user_cache_path

from crainic._core.errors import CrainicError
from crainic._core.phones import PhoneSet
from crainic._core.storage import damaged
from crainic._core.translation import tr
from crainic.synthesis._acoustic.contexts import PHONE
from crainic.synthesis._acoustic.delivery import usual_lengths
from crainic.synthesis._acoustic.reader import Reader, shipped_reader
from crainic.synthesis._acoustic.stack import Floats
from crainic.synthesis._catalogue import SHIPPED_VOICES, shipped_voice
from crainic.synthesis._manifest import Manifest, packed, save_voice
from crainic.synthesis._parametric.filters import ENVELOPE
from crainic.synthesis._parametric.voice import BACK_END, NETWORK, READER, read_weights
from crainic.training._voice.aligned import AlignedVoice, align_voice, shard_measures
from crainic.training._voice.builder import files_of, remove_replaced
from crainic.training._voice.corpora import Corpus
from crainic.training._voice.parametric.examples import Example, make_batch, read_examples
from crainic.training._voice.parametric.network import Network
from crainic.training._voice.parametric.trainer import Schedule, Trainer
from crainic.training._voice.shards import fingerprint, list_shards
from crainic.training._voice.stack import as_arrays
from crainic.training._voice.takes import median_pitch
from crainic.training._voice.unit_index import heard_phrases

_SAMPLED_TAKES = 60
_FIRST_RATE, _FURTHER_RATE = 0.004, 0.0015


class Rows:
    """Where the network keeps each speaker and each language's phones. The first speaker is its own."""

    def __init__(self, corpora: Sequence[Corpus]) -> None:
        self.speakers = list(dict.fromkeys(corpus.speaker for corpus in corpora))
        counts = {corpus.language: corpus.phone_set.count for corpus in corpora}
        starts = np.cumsum([0, *counts.values()]).tolist()
        self.phones = dict(zip(counts, map(slice, starts, starts[1:]), strict=True))
        self.phone_count = starts[-1]

    def of(self, corpus: Corpus) -> tuple[int, int]:
        return self.speakers.index(corpus.speaker), self.phones[corpus.language].start


def train_voice(
    voice: Path,
    corpora: Sequence[Corpus],
    base: Path | None,
    minutes: float,
    tell: Callable[[str], None],
    *,
    adversarial: bool = False,
) -> list[str]:
    """It speaks as the first corpus does. Returns the lines of a report."""
    torch.manual_seed(0)
    rows = Rows(corpora)
    network = Network(rows.phone_count, len(rows.speakers))
    origin = _start_from(Manifest.read(base), network, rows) if base else ""
    aligned = {corpus: align_voice(corpus.folder, corpus.phone_set, tell) for corpus in corpora}
    examples = [example for corpus in corpora for example in read_examples(corpus, aligned[corpus])]
    schedule = Schedule(minutes, _FURTHER_RATE if base else _FIRST_RATE, adversarial)
    shards = [shard.stem for own in aligned.values() for shard in own.shards]
    checkpoint = (
        user_cache_path("crainic") / "measures" / f"{fingerprint(origin, str(adversarial), *shards)}.pt"
    )
    Trainer(network, rows.of).run(examples, schedule, checkpoint, tell)
    save_parametric(voice, network, rows, aligned, examples)
    checkpoint.unlink(missing_ok=True)
    return [line for own in aligned.values() for line in own.report()]


def adapt_voice(voice: Path, phone_set: PhoneSet, tell: Callable[[str], None], minutes: float) -> list[str]:
    """From the recordings in the voice's own folder, and the shipped voice whose pitch is nearest."""
    pitches = [shard_measures(shard).pitch for shard in list_shards(voice)]
    pitch = median_pitch(np.concatenate([np.zeros(1, np.float32), *pitches]))
    bases = (Manifest.read(shipped_voice(name)) for name in SHIPPED_VOICES[1:])
    base = min(bases, key=lambda base: abs(np.log(base.fields["median_pitch"] / pitch)))
    return train_voice(voice, [Corpus(voice, "own", "ro", phone_set)], base.folder, minutes, tell)


def _start_from(base: Manifest, network: Network, rows: Rows) -> str:
    """Returns what tells this base from another."""
    if base.back_end != BACK_END:
        raise CrainicError(
            tr("{voice} is not a compact voice, so training cannot start from it", voice=base.folder)
        )
    try:
        weights, known = dict(read_weights(base, NETWORK)), list(base.fields["speakers"])
        phones = as_arrays(network)["phones"]
        for language, own in rows.phones.items():
            phones[own] = weights.get(f"phones.{language}", phones[own])
        speakers = weights["speakers"][[known.index(name) if name in known else 0 for name in rows.speakers]]
        weights |= {"phones": phones, "speakers": speakers}
        network.load_state_dict({name: torch.from_numpy(weights[name]) for name in network.state_dict()})
    except (ValueError, LookupError, TypeError, RuntimeError) as error:
        raise damaged(base.folder / NETWORK, tr("it is not a model of this kind")) from error
    return str(base.files[NETWORK])


def save_parametric(
    voice: Path,
    network: Network,
    rows: Rows,
    aligned: dict[Corpus, AlignedVoice],
    examples: Sequence[Example],
) -> None:
    weights = as_arrays(network) | {"usual_envelope": _usual_envelope(network, rows, examples)}
    phones = weights.pop("phones")
    weights |= {f"phones.{language}": phones[own] for language, own in rows.phones.items()}
    own_corpora = {
        corpus.language: corpus for corpus in reversed(aligned) if corpus.speaker == rows.speakers[0]
    }
    reader: dict[str, np.ndarray] = {
        name: array.astype(np.float16) for name, array in shipped_reader()[0].items()
    }
    for corpus in own_corpora.values():
        reader |= _habits(corpus, aligned[corpus])
    before = files_of(voice)
    save_voice(
        voice,
        BACK_END,
        {language: corpus.phone_set for language, corpus in reversed(own_corpora.items())},
        {
            NETWORK: packed(
                {name: array.astype(np.float16) for name, array in weights.items()}, compressed=False
            ),
            READER: packed(reader, compressed=False),
        },
        speakers=rows.speakers,
        median_pitch=round(median_pitch(next(iter(aligned.values())).acoustics.pitch), 1),
    )
    remove_replaced(voice, before)


@torch.no_grad()
def _usual_envelope(network: Network, rows: Rows, examples: Sequence[Example]) -> Floats:
    """Of the voiced frames of the voice's own speaker."""
    own = [example for example in examples if example.corpus == examples[0].corpus]
    batch = make_batch(own[:: len(own) // _SAMPLED_TAKES + 1], rows.of)
    return (batch.voiced.T @ network(batch)[:, :ENVELOPE] / batch.voiced.sum().clamp(min=1))[0].numpy()


def _habits(corpus: Corpus, aligned: AlignedVoice) -> dict[str, Floats]:
    reader, phrases = Reader(shipped_reader()[0], corpus.language), heard_phrases(aligned, corpus.phone_set)
    predicted, phones = (
        reader.learn(phrases),
        np.concatenate([phrase.contexts[:, PHONE] for phrase in phrases]),
    )
    return {
        f"head.{corpus.language}": reader.head,
        f"usual_lengths.{corpus.language}": usual_lengths(phones, predicted, corpus.phone_set),
    }
