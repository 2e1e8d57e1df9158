"""Abbreviations, initials and message shorthand."""

from crainic._core.folding import bare_lower
from crainic._core.patterns import compiled
from crainic._languages.ro.normalize.acronyms import as_it_stands, read_dotted, with_ending
from crainic._languages.ro.normalize.context_rules import Rule, Rules, holds
from crainic._languages.ro.repair import word_frequency
from crainic._languages.ro.symbols.letter_names import spell
from crainic._languages.ro.wording import word_list
from crainic.text._cleaning import LATIN
from crainic.text._tokens import Kind, Token

ABBREVIATIONS, SHORTHAND = Rules("abbreviations"), Rules("shorthand")
_FORMS = ABBREVIATIONS.forms | SHORTHAND.forms
# Occurrences in a million words.
_RARE, _COMMON = 1.0, 40.0
_CLOSING_ACRONYMS = word_list("closing_acronym")
_DOTTED = rf"[{LATIN}]{{1,3}}(?:\.[{LATIN}]{{1,4}}\b){{1,4}}"
_DOTTED_CAPITALS = r"[A-ZĂÂÎȘȚ](?:\.[A-ZĂÂÎȘȚ]\b){1,7}"
_SLASHED = r"\w\w?/[A-Za-z]{1,3}\b"
_DOTTED_ENDING = r"\.?-(u[a-z]{0,5})\b"
_DOT_BEFORE_SMALL = r"\.(?:[,;)]| [a-zăâîșț])"
_LEADING_DOT = r"\.(?!\.)(?= *[^\s\ufffc]| *\n[a-z\d])"
# After a form that may close a sentence, only a capitalised word shows that it does.
_INNER_DOT = r"\.(?!\.)(?= *(?:[,;:?!)/a-zăâîșț\d(–—-]|[A-ZĂÂÎȘȚ][A-ZĂÂÎȘȚ\d]))"


def may_be_short_form(word: str) -> bool:
    return (word.lower() if word.isascii() else bare_lower(word)) in _FORMS or "k" in word


def read_short_form(text: str, start: int, end: int) -> Token | None:
    """`end` is where the word at `start` ends. The token has the dot too, unless that ends a sentence."""
    if text[end : end + 1] == "." and (token := _read_dotted(text, start)):
        return token
    slashed = compiled(_SLASHED).match(text, start) if text[end : end + 1] == "/" else None
    if slashed and (rule := ABBREVIATIONS.find(text, start, slashed.end())):
        return _abbreviation(rule, text, start, slashed.end())
    key = bare_lower(text[start:end])
    if key in ABBREVIATIONS.forms and (rule := ABBREVIATIONS.find(text, start, end)):
        return _abbreviation(rule, text, start, end)
    glued = text[end : end + 1].isdigit()
    if key in SHORTHAND.forms and not glued and (rule := SHORTHAND.find(text, start, end)):
        if rule.written.endswith("."):
            return _abbreviation(rule, text, start, end)
        return _token(Kind.PHRASE, rule.words, text, start, end)
    return _read_k_for_c(text, start, end) if "k" in key and not glued else None


def read_unexpanded(text: str, start: int, end: int) -> Token | None:
    """An abbreviation as it is written. Only its dot is understood, which then ends no sentence."""
    token = read_short_form(text, start, end) if text[end : end + 1] == "." else None
    if token is None or token.kind is not Kind.PHRASE:
        return token if token and token.kind is Kind.NAME else None
    pieces = compiled(f"[{LATIN}]+").findall(token.text)
    return token._replace(
        kind=Kind.NAME, words=tuple([word for piece in pieces for word in as_it_stands(piece)])
    )


def read_initial(text: str, start: int, end: int) -> Token | None:
    """The I. of I. Creangă, whose dot ends nothing."""
    letter = text[start:end]
    if (
        letter.isupper()
        and compiled(_DOT_BEFORE_SMALL).match(text, end)
        and holds("after_name", text, start, end)
    ):
        return _token(Kind.NAME, spell(letter), text, start, end + 1)
    if (
        letter.isupper()
        and holds("before_initial", text, start, end)
        and holds("after_name", text, start, end)
    ):
        return (
            None
            if holds("after_label", text, start, end)
            else _token(Kind.NAME, spell(letter), text, start, end + 1)
        )
    return None


def past_inner_dot(text: str, end: int) -> int:
    """Past the dot at `end`, if the sentence goes on after it."""
    return end + bool(compiled(_INNER_DOT).match(text, end))


def _read_k_for_c(text: str, start: int, end: int) -> Token | None:
    """A k that stands for c or că: "akolo", "munk". The word is then repaired like any other."""
    word = text[start:end]
    if len(word) < 3 or not word.islower() or word_frequency(word) > _RARE:
        return None
    meant = max((word.replace("k", sound) for sound in ("c", "ca", "ch")), key=word_frequency)
    return Token(Kind.WORD, meant, start, end) if word_frequency(meant) > _COMMON else None


def _read_dotted(text: str, start: int) -> Token | None:
    if (dotted := compiled(_DOTTED).match(text, start)) and (
        rule := ABBREVIATIONS.find(text, start, dotted.end())
    ):
        return _abbreviation(rule, text, start, dotted.end())
    if capitals := compiled(_DOTTED_CAPITALS).match(text, start):
        end, letters = capitals.end(), capitals[0].replace(".", "")
        if ending := compiled(_DOTTED_ENDING).match(text, end):
            return Token(
                Kind.NAME, letters, start, ending.end(), with_ending(read_dotted(letters), ending[1])
            )
        leads = holds("before_initial", text, start, end) and letters.lower() not in _CLOSING_ACRONYMS
        return _token(
            Kind.NAME, read_dotted(letters), text, start, end + 1 if leads else past_inner_dot(text, end)
        )
    return None


def _abbreviation(rule: Rule, text: str, start: int, end: int) -> Token:
    leads = rule.written.endswith(".") and compiled(_LEADING_DOT).match(text, end)
    return _token(Kind.PHRASE, rule.words, text, start, end + 1 if leads else past_inner_dot(text, end))


def _token(kind: Kind, words: tuple[str, ...], text: str, start: int, end: int) -> Token:
    if words and text[start].isupper() and not text[start:end].isupper():
        words = (words[0][0].upper() + words[0][1:], *words[1:])
    return Token(kind, text[start:end], start, end, words)
