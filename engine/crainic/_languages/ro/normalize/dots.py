"""A dot typed for a hyphen, which a phone's keyboard hides on another page: site.ul, m.am, sunat.o."""

from crainic._core.folding import bare_lower
from crainic._core.patterns import compiled
from crainic._languages.ro.clitics import CLITICS
from crainic._languages.ro.repair import is_hyphenated
from crainic._languages.ro.wording import word_list
from crainic.text._tokens import Kind, Token

_SECOND = r"\.([a-zșț]{1,6})(?![\w@/-]|\.\w)(?: (\w+))?"
_TAKES_O = r".{2,}(?:[aiupr]t|[aeiuorn]s|nd)"


def read_dot_for_hyphen(text: str, start: int, end: int) -> Token | None:
    """The word that ends at `end`, with what the dot after it joins to it."""
    if not (found := compiled(_SECOND).match(text, end)):
        return None
    first, second, following = bare_lower(text[start:end]), bare_lower(found[1]), bare_lower(found[2] or "")
    if second == "o" and len(first) > 2 and not first.endswith("ntr"):
        # Otherwise a sentence starts: "am văzut.o capodoperă", "am plecat.o să revin".
        is_object = not following or (following in word_list("never-counted") and following != "sa")
        joins = is_object and bool(compiled(_TAKES_O).fullmatch(first))
    else:
        joins = second in CLITICS["ending"] or is_hyphenated(first, second)
    return Token(Kind.WORD, f"{text[start:end]}-{found[1]}", start, found.end(1)) if joins else None
