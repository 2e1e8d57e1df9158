"""A back-off trigram model, and the Viterbi search over each word's alternatives."""

from collections.abc import Sequence

from crainic._languages.ro.repair.pieces import END, START
from crainic._languages.ro.repair.spellings import STEPS_A_NAT, Spelling
from crainic.lexical._hashed import ALL_BITS, EMPTY, MULTIPLIER, ByteTable, code_of, extend

BACK_OFF = 1 << 32
"""In the place of a word's code, asks for the back-off weight of the words before it."""
OPENING = Spelling(START, 0.0, code_of(START))
CLOSING = Spelling(END, -3.0, code_of(END))


class Trigrams:
    """Holds bigrams and trigrams; a word brings its own probability."""

    def __init__(self, table: ByteTable) -> None:
        self._get = table.get

    def has_bigram(self, first: Spelling, second: Spelling) -> bool:
        return self._get(extend(extend(EMPTY, first.code), second.code)) is not None

    def log_p(self, first: Spelling, second: Spelling, word: Spelling) -> float:
        # The hashes of `extend`, written out: this is the inner loop of every search.
        get, cost = self._get, 0
        for history in (((EMPTY + first.code) * MULTIPLIER + second.code), EMPTY + second.code):
            history *= MULTIPLIER
            if (found := get((history + word.code) * MULTIPLIER & ALL_BITS)) is not None:
                return -(cost + found) / STEPS_A_NAT
            cost += get((history + BACK_OFF) * MULTIPLIER & ALL_BITS) or 0
        return word.log_p - cost / STEPS_A_NAT

    def log_p_between(self, words: Sequence[Spelling], place: int, filling: Sequence[Spelling]) -> float:
        """The part of a sentence's log probability that depends on what stands for `words[place]`."""
        before = [OPENING, OPENING, *words[max(place - 2, 0) : place]][-2:]
        after = [*words[place + 1 : place + 3], CLOSING][:2]
        window = [*before, *filling, *after]
        return sum([self.log_p(*window[start : start + 3]) for start in range(len(window) - 2)])

    def best_path(self, alternatives: Sequence[Sequence[Spelling]]) -> list[Spelling]:
        """The likeliest sentence that takes one of each word's alternatives."""
        scores = {(OPENING, OPENING): 0.0}
        history = []
        for choices in (*alternatives, (CLOSING,)):
            reached: dict[tuple[Spelling, Spelling], float] = {}
            came_from = {}
            for (first, second), so_far in scores.items():
                for word in choices:
                    score = so_far + self.log_p(first, second, word)
                    if (second, word) not in reached or score > reached[second, word]:
                        reached[second, word], came_from[second, word] = score, first
            scores = reached
            history.append(came_from)
        state = max(scores, key=scores.__getitem__)
        path = []
        for came_from in reversed(history[1:]):
            path.append(state[0])
            state = (came_from[state], state[0])
        return path[::-1]
