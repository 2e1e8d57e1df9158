"""A hyphen typed as a dot (site.ul, m.am), as an apostrophe (să'mi), or with a space beside it (l -am)."""

from crainic._core.folding import bare_lower
from crainic._core.patterns import compiled
from crainic._languages.ro.clitics import CLITICS
from crainic._languages.ro.repair import is_hyphenated
from crainic._languages.ro.repair.doubts import LEADING, TRAILING
from crainic._languages.ro.wording import word_list
from crainic.text._tokens import Kind, Token

_SECOND = r"(?:\.| -|- |--)([a-zșț]{1,6})(?![\w@/-]|\.\w)(?: (\w+))?"
_CUT_SHORT = frozenset(("dom", "don", "domn"))
_NO_WORDS = frozenset(("l", "m", "n", "s", "v", "intr", "dintr", "printr"))
_TAKES_O = r".{2,}(?:[aiupr]t|[aeiuorn]s|nd)"


def read_broken_hyphen(text: str, start: int, end: int) -> Token | None:
    """The word that ends at `end`, with what a mistyped hyphen joins to it."""
    if not (found := compiled(_SECOND).match(text, end)):
        return None
    first, second, following = bare_lower(text[start:end]), bare_lower(found[1]), bare_lower(found[2] or "")
    if text[end] != ".":
        # A dash between two words looks the same, so one of them must be unable to stand alone.
        joins = (first in _NO_WORDS or second in _NO_WORDS) and is_hyphenated(first, second)
    elif second == "o" and len(first) > 2 and not first.endswith("ntr"):
        # Otherwise a sentence starts: "am văzut.o capodoperă", "am plecat.o să revin".
        is_object = not following or (following in word_list("never-counted") and following != "sa")
        joins = is_object and bool(compiled(_TAKES_O).fullmatch(first))
    else:
        joins = second in CLITICS["ending"] or is_hyphenated(first, second)
    return Token(Kind.WORD, f"{text[start:end]}-{found[1]}", start, found.end(1)) if joins else None


def with_hyphens(word: str) -> str:
    """The apostrophes of "don't", "O'Neil" and "dom'le" stay."""
    if word.isalpha() or len(parts := compiled("['’]").split(word)) != 2:
        return word
    first, second = map(bare_lower, parts)
    is_clitic = second in TRAILING - {"n"} or (first in LEADING and second in word_list("auxiliary"))
    return (
        "-".join(parts) if (is_clitic and first not in _CUT_SHORT) or is_hyphenated(first, second) else word
    )
