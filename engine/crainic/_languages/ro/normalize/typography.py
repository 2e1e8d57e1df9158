"""Signs that stand for a look: raised figures after a word, boxes to tick, and struck text."""

from crainic._core.patterns import compiled
from crainic._languages.ro.normalize.context_rules import holds
from crainic._languages.ro.numbers import as_written
from crainic._languages.ro.numbers.raised import RAISED, power
from crainic._languages.ro.wording import phrase
from crainic.text._tokens import Kind, Token

OPENERS = "^[~"
_REACH = 200
_BOX = r"(?<![\w\]])\[([ xX✓✔])\](?![\w(])"
# As chat programs write it. A tilde that means "about" has a space before it, or a digit after it.
_STRUCK = rf"(?<![\w~/])(~~?)(?![\s~/])([^~\n]{{1,{_REACH}}})(?<![\s(/-])\1(?![\w~/])"
_SHORT_STRUCK = 4  # In words. After more, a listener must be told where it ends.


def read_typography(text: str, start: int) -> Token | None:
    return {"^": _read_raised, "[": _read_box, "~": _read_tilde}[text[start]](text, start)


def _read_raised(text: str, start: int) -> Token | None:
    if not (mark := compiled(RAISED).match(text, start)):
        return None
    sign, figures, end = mark[2], mark[3], mark.end()
    if holds("line_start", text, start, end):
        return Token(Kind.NUMBER, mark[0], start, end, (*phrase("footnote"), *as_written(figures)), ":")
    if holds("after_legal_letter", text, start, end):
        return Token(Kind.NUMBER, mark[0], start, end, (*phrase("index"), *as_written(figures)))
    if sign or holds("after_variable", text, start, end):
        return Token(Kind.NUMBER, mark[0], start, end, tuple(power(sign, figures)))
    # Like an asterisk, a footnote's mark is silent in running text.
    return Token(Kind.GAP, "", start, end) if text[start - 1] != " " else None


def _read_box(text: str, start: int) -> Token | None:
    if not (box := compiled(_BOX).match(text, start)):
        return None
    near = compiled(_BOX).findall(text, max(start - _REACH, 0), start + _REACH)
    # Alone in a sentence, [X] is the button that closes a window.
    if box[1] in "xX" and len(near) == 1 and not holds("item_start", text, start, box.end()):
        return None
    return Token(
        Kind.SIGN, box[0], start, box.end(), tuple(phrase("unticked" if box[1] == " " else "ticked"))
    )


def _read_tilde(text: str, start: int) -> Token | None:
    if struck := compiled(_STRUCK).match(text, start):
        return Token(Kind.SIGN, struck[1], start, struck.end(1), tuple(phrase("struck")), ":")
    opening = text.rfind("~", max(start - _REACH - 1, 0), start)
    opening -= opening > 0 and text[opening - 1] == "~"
    if opening >= 0 and (struck := compiled(_STRUCK).match(text, opening)) and struck.end(2) == start:
        words = phrase("struck_end") if len(struck[2].split()) > _SHORT_STRUCK else []
        return Token(Kind.SIGN, struck[1], start, struck.end(), tuple(words), "—")
    return None
