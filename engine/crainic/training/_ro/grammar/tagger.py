"""The part-of-speech tagger: a feed-forward net over five words, with MSD tags encoded by attribute."""

from collections.abc import Sequence
from pathlib import Path

import marisa_trie

from crainic._core.storage import save_model
from crainic._languages.ro.grammar.tagger import shipped_network
from crainic._languages.ro.grammar.tagger_network import FORMAT, Network
from crainic._languages.ro.grammar.word_features import Guesser
from crainic.training._common.figures import Figure, share
from crainic.training._ro.grammar.guessers import learn_guessers
from crainic.training._ro.grammar.tagger_examples import Encoder
from crainic.training._ro.grammar.treebank import Treebank, add_messages, read_part, read_training

_LARGEST_COUNT = 0xFFFF
_PUBLISHED = "published: 97.5 at best on this set; the thesis has 98.41 on one novel"


def train(data: Path, out: Path, *, epochs: int = 12, generations: int = 0) -> None:
    """With `generations`, a genetic search first chooses which groups of neurons to link."""
    training, development = add_messages(read_training(data)), read_part(data, "dev")
    train_on(training, development, learn_guessers(data), out / "tagger", epochs, generations)


def train_on(
    training: Treebank,
    development: Treebank,
    guessers: Sequence[Guesser],
    folder: Path,
    epochs: int,
    generations: int,
) -> None:
    # Imported here, so that evaluation does without torch.
    from crainic.training._ro.grammar.tagger_network import Net, Topology, fit, search_topology

    encoder = Encoder(training, guessers)
    examples = encoder.encode_training(training)
    topology = Topology.full(encoder)
    if generations:
        topology = search_topology(encoder, examples, encoder.encode(development), generations)
    net = fit(Net(encoder, topology), examples, epochs)
    counts = (
        (form, (tag, min(n, _LARGEST_COUNT)))
        for form, own in encoder.counts.items()
        for tag, n in own.items()
    )
    save_model(
        folder,
        FORMAT,
        arrays=net.export(),
        tries={
            "counts": marisa_trie.RecordTrie("<HH", counts),
            "features": encoder.features,
            **{f"endings{at}": guesser.endings for at, guesser in enumerate(guessers)},
        },
        settings={
            "tags": " ".join(encoder.tags),
            "classes": ["|".join(guesser.classes) for guesser in guessers],
            "trust": net.trust.tolist(),
        },
    )


def evaluate(data: Path) -> list[Figure]:
    return score(shipped_network(), read_part(data, "test"))


def score(network: Network, treebank: Treebank) -> list[Figure]:
    tokens = [
        (form, tag, guess)
        for sentence in treebank
        for (form, _, tag), guess in zip(
            sentence, network.tag([form for form, _, _ in sentence]), strict=True
        )
    ]
    unseen = [tag == guess for form, tag, guess in tokens if not network.frequency(form)]
    return [
        share("MSD", [tag == guess for _, tag, guess in tokens], _PUBLISHED),
        share("MSD, punctuation left out", [tag == guess for _, tag, guess in tokens if tag[0] != "Z"]),
        share("MSD of unseen words", unseen),
        share("part of speech", [tag[0] == guess[0] for _, tag, guess in tokens]),
    ]
