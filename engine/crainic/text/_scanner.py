"""From clean text to tokens."""

import re
from collections.abc import Iterator

from crainic.text._cleaning import LATIN
from crainic.text._numbers import read_number
from crainic.text._source import Source
from crainic.text._tokens import Kind, Token

_TOKEN = re.compile(rf"([{LATIN}]{{1,40}}(?:[-'’][{LATIN}]{{1,40}}){{0,5}})|.", re.DOTALL)
_NUMBER = re.compile(rf"[-+€$*]{{0,8}}[{LATIN}]{{0,40}}\d|[IVXLCDM]+(?:-lea|-a)?\b")


def scan(source: Source) -> Iterator[Token]:
    start = 0
    while match := _TOKEN.match(text := source.reach(start), start):
        end, left = match.end(), max(0, start - 200)
        if _NUMBER.match(text, start) and (number := read_number(text[left : start + 400], start - left)):
            end = left + number.end
            yield Token(Kind.NUMBER, text[start:end], start, end, number.words)
        elif match[1]:
            yield Token(Kind.WORD, match[1], start, end)
        elif match[0] in ",;:.?!…":
            yield Token(Kind.SIGN, match[0], start, end, (), match[0], match[0] in ".?!")
        start = end
