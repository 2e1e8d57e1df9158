"""Learning from the lexicons which readings a word's ending allows."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import groupby
from pathlib import Path

import marisa_trie

from crainic._languages.ro.grammar.word_features import Guesser, backwards
from crainic.training._common.data import read_rows
from crainic.training._common.hunspell import Inflection, read_hunspell

# The paradigms of hunspell-ro by their flags. They tell gender, which the reduced tags leave out.
_PARADIGMS = {
    flag: name
    for name, flags in {
        "verb": "KBEHGINO",
        "feminine": "AFfRrsua",
        "neuter": "CcMPzn",
        "masculine": "Ll",
        "adjective": "DQSetq",
        "name": "UT",
    }.items()
    for flag in flags
}
_LEAST_SHARE = 0.06
_Rule = tuple[str, str]
_NAME = ("name", "")


def learn_guessers(data: Path) -> list[Guesser]:
    """One guesser for inflections, and one for parts of speech."""
    parts_of_speech = defaultdict(set)
    for form, part, _ in read_rows(data / "lexicon/stress-racai-train.tsv.xz"):
        parts_of_speech[form].add(part)
    return [prune_to_endings(_inflections(data)), prune_to_endings(parts_of_speech)]


def _inflections(data: Path) -> dict[str, set[str]]:
    """The reduced tags and paradigms of every form that is in use."""
    in_use = {
        form.lower() for form, level in read_rows(data / "lists/aosp-ro.tsv.xz", header=False) if int(level)
    }
    listed = defaultdict(set)
    for form, _, tag in read_rows(data / "lexicon/lemmas-racai.tsv.xz"):
        listed[form].add(tag)
    rules: dict[str, set[_Rule]] = defaultdict(set)
    for inflection in read_hunspell():
        if (form := inflection.form.lower()) in in_use or form in listed:
            rules[form].add(_rule(inflection))
    meanings = _meanings(rules, listed)
    readings = {
        form: {reading for rule in own for reading in (_PARADIGMS.get(rule[0], rule[0]), *meanings[rule])}
        - {""}
        for form, own in rules.items()
        if form in in_use
    }
    for form in listed.keys() & in_use:
        readings.setdefault(form, set()).update(listed[form])
    return readings


def _rule(inflection: Inflection) -> _Rule:
    if inflection.stem[0].isupper():
        return _NAME
    # An irregular form is listed whole, so only its last letters say what it is.
    if inflection.flag in ("", "O"):
        return inflection.flag, inflection.form[-3:]
    return inflection.flag, inflection.ending


def _meanings(rules: Mapping[str, set[_Rule]], listed: Mapping[str, set[str]]) -> dict[_Rule, list[str]]:
    """The tags that each hunspell rule makes. Most forms have several rules, so EM shares the credit."""
    examples = Counter(
        (frozenset(rules[form]), tag) for form, tags in listed.items() if form in rules for tag in tags
    )
    shares: dict[tuple[_Rule, str], float] = defaultdict(lambda: 1.0)
    for _ in range(12):
        counts: dict[tuple[_Rule, str], float] = defaultdict(float)
        totals: dict[_Rule, float] = defaultdict(lambda: 1.0)
        for (candidates, tag), times in examples.items():
            total = sum(shares[rule, tag] for rule in candidates)
            for rule in candidates:
                credit = times * shares[rule, tag] / total
                counts[rule, tag] += credit
                totals[rule] += credit
        shares = {key: count / totals[key[0]] for key, count in counts.items()}
    meanings = defaultdict(list)
    for (rule, tag), share in shares.items():
        if share >= _LEAST_SHARE and rule != _NAME:
            meanings[rule].append(tag)
    return meanings


def prune_to_endings(readings: Mapping[str, set[str]]) -> Guesser:
    """Keep an ending only where the commonest class under it differs from what a shorter ending gives."""
    named = {backwards(form): " ".join(sorted(own)) for form, own in readings.items()}
    classes = {name: at for at, (name, _) in enumerate(Counter(sorted(named.values())).most_common())}
    kept = []

    def descend(entries: list[tuple[str, int]], depth: int, inherited: int) -> None:
        for ending, group in groupby(entries, lambda entry: entry[0][:depth]):
            members = list(group)
            votes = Counter(kind for _, kind in members)
            best = max(votes, key=lambda kind: (votes[kind], kind == inherited))
            if best != inherited:
                kept.append((ending, (best,)))
            if len(votes) > 1:
                descend(members, depth + 1, best)

    descend(sorted((key, classes[name]) for key, name in named.items()), 1, -1)
    return Guesser(marisa_trie.RecordTrie("<H", kept), list(classes))
