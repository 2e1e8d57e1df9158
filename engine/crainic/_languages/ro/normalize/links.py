"""Romanian's words for links, e-mail addresses, paths and the names of files."""

from crainic._languages.common.addresses import Addresses
from crainic._languages.ro.normalize.acronyms import read_label
from crainic._languages.ro.numbers import read_number
from crainic._languages.ro.symbols.characters import character_name
from crainic._languages.ro.wording import find_phrase


def _number(digits: str) -> tuple[str, ...]:
    return said.words if (said := read_number(digits, 0)) else ()


ADDRESSES = Addresses(read_label, _number, character_name, find_phrase)
