"""From a stream of tokens to sentences, with overlong ones cut in pieces."""

from collections.abc import Iterable, Iterator

from crainic._core.folding import bare_lower
from crainic.text._tokens import Kind, Token

LONG = 32
"""From so many words on, a sentence is cut at its next comma."""
LONGER = 44
"""And from so many, before its next conjunction or preposition."""
LONGEST = 60
_CLOSING = frozenset("\"'”’»)]}")


def split_sentences(tokens: Iterable[Token], joints: frozenset[str]) -> Iterator[list[Token]]:
    """Each is given as soon as the token after it is seen. A long one is cut before a word of `joints`."""
    sentence: list[Token] = []
    size, ended = 0, False
    for token in tokens:
        if size >= 2 * LONGEST or (
            (ended or size >= LONG) and _starts_anew(sentence, token, size, ended, joints)
        ):
            if not ended:
                end = sentence[-1].end
                sentence.append(Token(Kind.GAP, "", end, end, punctuation=","))
            yield sentence
            sentence, size, ended = [], 0, False
        sentence.append(token)
        size += len(token.words) or 1
        ended = ended or token.final
    if sentence:
        yield sentence


def _starts_anew(sentence: list[Token], token: Token, size: int, ended: bool, joints: frozenset[str]) -> bool:
    last = sentence[-1]
    if token.kind is Kind.GAP or (
        token.kind is Kind.SIGN and token.start == last.end and (token.text[:1] in _CLOSING or token.final)
    ):
        return False
    if ended or last.punctuation:
        return True
    return token.kind is not Kind.SIGN and (
        size >= LONGEST or (size >= LONGER and bare_lower(token.text) in joints)
    )
