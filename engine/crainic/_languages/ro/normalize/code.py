"""Commands, source code and a terminal's output: no word of them is changed, and their signs are named."""

from collections.abc import Iterator

from crainic._core.patterns import compiled, lazy
from crainic._languages.ro.normalize.acronyms import as_it_stands
from crainic._languages.ro.numbers import as_written
from crainic._languages.ro.repair import word_frequency
from crainic._languages.ro.symbols.characters import character_name
from crainic._languages.ro.symbols.letter_names import spell
from crainic._languages.ro.wording import word_list
from crainic.text._cleaning import LATIN
from crainic.text._source import PLACEHOLDER
from crainic.text._tokens import Kind, Token

LONGEST_LINE = 300
_COMMANDS, _SHORT_COMMANDS = word_list("command"), word_list("short_command")
# Every pattern of `_SYNTAX` needs one of these, and most lines of prose have none.
_HINT = lazy(r"[=(\[{}$#&|;]|--|-r|>>>|^ *(?:import|from) ")
_SYNTAX = r"""(?x)
      ^\ *(?:[\w.-]+@[\w.-]+:[^\s$\#]*[$\#]|\$|>>>)(?:\ +[a-z./]|\ *$)  # A prompt.
    | ^\ *[-dlbcps](?:[-r][-w][-xsStT]){3}[.+@]?\ +\d  # A file's mode.
    | ^\ *(?:\#include\ ?[<"]|\#!/|import\ [a-z_][\w.]*(?:\ as\ \w+)?;?$|from\ [\w.]+\ import\ )
    | ^\ *(?:def|class|function|fn)\ \w+\(
    | ^\ *(?:if|for|while|switch)\ ?\(.*\)\ ?\{\ *$
    | ^\ *(?:(?:const|let|var|int)\ [a-z_]\w*|[a-z_]\w*[._\[][\w.\[\]]+)\ [-+*]?=\ \S
    | ^\ *[a-z_][\w.]*(?:\ =\ [a-z_][\w.]*)?\((?!\ )[^\ ()]*(?:[,=<>+*/-]?\ [^()]*)?\)[;:]?\ *$(?<![a-z]{3}\))
    | ^\ *print[a-z]{0,2}\(
    | \b[a-z_]\w*\(\)(?:[.;)]|\ *$)
    | \b[a-z_]\w*\[[a-z0-9_]{1,12}\]\ ?(?:[!=<>+-]?=|\.\w|[\[)])
    | [\w)\]]\ (?:===?|!==?|&&|\|\||:=)\ [\w("'!].*[):;{]\ *$
    | ^\ *[a-z][\w.-]*(?:\ [\w./-]+){0,3}\ --[a-z]{2,}[a-z-]*(?:=|\ *$|\ -)
"""
_ARGUMENT = r"(?:^| )(?:--?[a-zA-Z]|[~.]{0,2}/[\w.]|\w+\.[a-z]{1,4}(?: |$)|\.\.?(?: |$)|[|>] )"
_PIECE = rf"([{LATIN}][a-zß-öø-ɏ]{{1,39}}|[A-Z]{{1,40}}(?![a-z])|[{LATIN}])|([0-9]{{1,40}})|(\S)"
_EVERYDAY = 20.0  # Occurrences in a million words.
_LONGEST_NUMBER = 9


def is_code(line: str) -> bool:
    if len(line) > LONGEST_LINE or PLACEHOLDER in line:
        return False
    command, _, rest = line.strip().partition(" ")
    if command in _COMMANDS or command in _SHORT_COMMANDS:
        everyday = sum(
            len(word) > 1 and word_frequency(word.strip(".,!?")) > _EVERYDAY for word in rest.split()
        )
        if command in _COMMANDS and everyday < 3:
            return True
        # "cp a b" is a command, and "cp draga" is "cu plăcere, dragă".
        if rest and everyday < 3 and compiled(_ARGUMENT).search(rest) and not rest.endswith("?"):
            return True
        if not everyday and compiled(r"[a-z]{1,4}(?: [a-z]{1,4})?").fullmatch(rest) and _is_rare(rest):
            return True
    return bool(_HINT.search(line) and compiled(_SYNTAX).search(line))


def _is_rare(arguments: str) -> bool:
    return all(len(word) == 1 or word_frequency(word) < 1 for word in arguments.split())


def read_code_line(text: str, start: int, end: int, *, every_mark: bool) -> Iterator[Token]:
    """Each word, number and sign. A comma or a prompt's colon is only a pause, unless `every_mark`."""
    # Small letters in a file's mode are flags, not a word.
    mode = compiled(r" *[-dlbcps][-rwxsStT]{9}").match(text, start, end)
    prompt = compiled(r" *[\w.-]+@[\w.-]+:").match(text, start, end)
    for piece in compiled(_PIECE).finditer(text, start, end):
        letters, digits, sign = piece.groups()
        is_pause = sign == "," or (prompt and piece.end() == prompt.end())
        if letters:
            is_flags = (mode and piece.start() < mode.end()) or _is_option(text, piece.start(), letters)
            words = spell(letters) if is_flags else as_it_stands(letters)
        elif digits:
            words = tuple(as_written(digits, _LONGEST_NUMBER))
        else:
            words = character_name(sign) if not is_pause or every_mark else ()
        # A pause keeps two numbers from being heard as one.
        pauses = is_pause or (digits and compiled(r" +\d").match(text, piece.end()))
        yield Token(
            Kind.ADDRESS if letters else Kind.NAME, piece[0], *piece.span(), words, "," if pauses else ""
        )


def _is_option(text: str, start: int, letters: str) -> bool:
    """The "la" of "ls -la"."""
    return len(letters) <= 4 and text[max(start - 2, 0) : start] == " -"
