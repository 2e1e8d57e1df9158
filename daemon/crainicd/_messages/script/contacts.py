"""Names for addresses and phone numbers, from the user's vCard files."""

# A `Path` for each of many thousand files costs more than listing them.
# ruff: noqa: PTH113, PTH116

import binascii
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import phonenumbers
from platformdirs import user_data_path

from crainic._core.decoding import decode_text
from crainicd._messages.formats.files import read_start
from crainicd._messages.formats.visible_text import one_line

MAX_FILE_BYTES = 100 << 20
_TAIL = 7
_PROPERTY = re.compile(
    r"^[ \t]*(?:[\w-]{1,40}\.)?(BEGIN|END|FN|N|ORG|TEL|EMAIL)((?:;[^:\n]*)?):(.*)",
    re.IGNORECASE | re.MULTILINE,
)
_SOFT_BREAKS = re.compile(r"QUOTED-PRINTABLE[^:\n]{0,100}:(?:.*=\n)++", re.IGNORECASE)
_NUMBER = re.compile(r"\+?[\d ()./\-\u2010-\u2015]{3,40}")


def is_number(address: str) -> bool:
    return bool(_NUMBER.fullmatch(address)) and any(letter.isdigit() for letter in address)


def canonical(address: str, country: str) -> str:
    """The same for every notation of one phone number or mail address."""
    if not is_number(address):
        return address.casefold()
    number = _parsed(address, country)
    return f"+{number.country_code}{number.national_number}" if number else re.sub(r"\D", "", address)


def spoken_number(address: str, country: str) -> str:
    """In the groups that people say, and without the prefix of the user's own country."""
    number = _parsed(address, country)
    if number is None:
        return address
    at_home = number.country_code == phonenumbers.country_code_for_region(country)
    formats = phonenumbers.PhoneNumberFormat
    return phonenumbers.format_number(number, formats.NATIONAL if at_home else formats.INTERNATIONAL)


def _parsed(address: str, country: str) -> phonenumbers.PhoneNumber | None:
    # Some modems and address books drop the plus.
    for notation in (address, "+" + address):
        try:
            number = phonenumbers.parse(notation, country)
        except phonenumbers.NumberParseException:
            continue
        if len(str(number.national_number)) >= _TAIL and phonenumbers.is_possible_number(number):
            return number
    return None


class Contacts:
    """A file is read again only when it has changed."""

    def __init__(self) -> None:
        self._files: dict[str, tuple[tuple[int, int], dict[str, list[tuple[str, str]]]]] = {}

    def name_of(self, address: str, places: Sequence[Path] | None, country: str) -> str:
        self._refresh(_usual_places() if places is None else places)
        return self.as_last_read(address, country)

    def as_last_read(self, address: str, country: str) -> str:
        """By the files as `name_of` last saw them: a mail may have hundreds of recipients."""
        wanted, key = canonical(address, country), _index_key(address)
        for _, index in self._files.values():
            for known, name in index.get(key, ()):
                if canonical(known, country) == wanted:
                    return name
        return ""

    def _refresh(self, places: Sequence[Path]) -> None:
        known, self._files = self._files, {}
        for path in _card_files(places):
            try:
                status = os.stat(path)
                stamp = (status.st_mtime_ns, status.st_size)
                if path not in known or known[path][0] != stamp:
                    known[path] = (stamp, _index(read_start(path, MAX_FILE_BYTES)))
            except OSError:
                continue  # The sender is then said by number or address.
            self._files[path] = known[path]


def _usual_places() -> list[Path]:
    return [Path.home() / ".contacts", user_data_path("contacts"), user_data_path("kpeoplevcard")]


def _card_files(places: Sequence[Path]) -> Iterator[str]:
    for place in places:
        if os.path.isfile(place):
            yield str(place)
        for folder, _, names in os.walk(place):
            yield from (
                f"{folder}/{name}" for name in sorted(names) if name.lower().endswith((".vcf", ".vcard"))
            )


def _index_key(address: str) -> str:
    """Parsing every number of a large address book is slow; the last digits find the few to try."""
    return re.sub(r"\D", "", address)[-_TAIL:] if is_number(address) else address.casefold()


def _index(data: bytes) -> dict[str, list[tuple[str, str]]]:
    index: dict[str, list[tuple[str, str]]] = {}
    for name, address in parse_cards(data):
        index.setdefault(_index_key(address), []).append((address, name))
    return index


def parse_cards(data: bytes) -> Iterator[tuple[str, str]]:
    """Each name with each of its addresses, from vCard 2.1, 3 or 4. A damaged card spoils no other."""
    text = decode_text(re.sub(rb"\r?\n[ \t]", b"", data) if b"\0" not in data[:100] else data)
    text = _SOFT_BREAKS.sub(lambda lines: lines[0].replace("=\n", ""), re.sub(r"\n[ \t]", "", text))
    names: dict[str, str] = {}
    addresses: list[str] = []
    for key, parameters, value in _PROPERTY.findall(text + "\nEND:"):
        key = key.upper()
        if "QUOTED-PRINTABLE" in parameters.upper():
            charset = re.search(r"CHARSET=([\w-]+)", parameters, re.IGNORECASE)
            value = decode_text(binascii.a2b_qp(value.encode(errors="replace")), charset and charset[1])
        if key in ("BEGIN", "END"):
            if name := names.get("FN") or names.get("N") or names.get("ORG"):
                yield from ((name, address) for address in addresses if address)
            names, addresses = {}, []
        elif key in ("TEL", "EMAIL"):
            addresses.append(re.sub("(?i)^(tel|mailto):|;.*", "", one_line(value, 200)))
        else:
            pieces = [value] if key == "FN" else re.split(r"(?<!\\);", value)
            if key == "N":
                pieces = [*pieces[1:3], pieces[0]]
            names[key] = one_line(re.sub(r"\\(?:[nN]|(.))", lambda m: m[1] or " ", " ".join(pieces)), 100)
