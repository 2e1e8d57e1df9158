"""Where a link really leads, and what its text claims."""

import binascii
import re
from base64 import urlsafe_b64decode
from collections.abc import Iterator
from functools import cache
from itertools import islice
from urllib.parse import unquote, urlsplit

from crainic._core.tables import table_beside
from crainicd._messages.message import MARKS

_LONGEST = 4000
_WRITTEN = re.compile(rf"(?:https?://|(?<![\w@.-])www\.)[^\s<>\"„”{MARKS}]+", re.IGNORECASE)
_BARE_HOST = re.compile(r"((?:[\w-]{1,63}\.){1,8}[^\W\d_]{2,24})(?:/\S*)?")
_FILE = re.compile(
    r".*\.(?:pdf|docx?|xlsx?|pptx?|od[tsp]|txt|csv|zip|rar|jpe?g|png|gif|mp[34]|xml|ics|js|py)"
)
_BASE64_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"


def destination(address: str) -> str | None:
    """The address as a browser would take it. None unless it is of the web or of mail."""
    # A browser drops line ends and tabs, and takes a backslash for a slash.
    address = re.sub(rf"[\x00-\x1f\x7f{MARKS}]", "", address).strip().replace("\\", "/").replace(" ", "%20")
    if len(address) > _LONGEST or not re.match(r"https?://|mailto:[^?@]+@", address, re.IGNORECASE):
        return None
    if not host_of(address):
        return None
    return destination(_inside(address)) or address


def host_of(address: str) -> str:
    """Of a mail link, the mail address. Empty if it has none."""
    try:
        parts = urlsplit(address)
        host = parts.path if parts.scheme == "mailto" else parts.hostname or ""
    except ValueError:
        return ""
    return host.rstrip(".").removeprefix("www.")[:253]


def unwrapped(text: str) -> str:
    """With the real address in the place of each one that a mail filter or a site has wrapped."""

    def replace(found: re.Match[str]) -> str:
        written = _without_punctuation(found[0])
        real = destination(_inside(written[:_LONGEST]))
        return real + found[0][len(written) :] if real else found[0]

    return _WRITTEN.sub(replace, text) if "://" in text else text


def written_links(text: str) -> Iterator[str]:
    for found in _WRITTEN.finditer(text):
        written = _without_punctuation(found[0])
        if address := destination(written if "://" in written[:8] else f"https://{written}"):
            yield address


def false_host(address: str, text: str) -> str | None:
    """The host that a link's text names, if the link leads to another."""
    text = text.strip()[:_LONGEST]
    named = list(map(host_of, written_links(text)))
    if not named and (bare := _BARE_HOST.fullmatch(text.lower())) and not _FILE.fullmatch(bare[1]):
        named = [bare[1]]
    real = host_of(address)
    return next((host for host in named if host != real and not real.endswith(f".{host}")), None)


def _without_punctuation(written: str) -> str:
    written = written.rstrip(".,;:!?…]'’*»")
    return written if "(" in written else written.rstrip(")")


@cache
def _wrappers() -> list[tuple[re.Pattern[str], re.Pattern[str], str]]:
    rows = table_beside(__file__, "link_wrappers")
    return [(re.compile(host), re.compile(rest), coding) for host, rest, coding in rows]


def _inside(address: str) -> str:
    """Empty unless the host is a known wrapper: any site can put a bank's address after `?url=`."""
    host, rest = host_of(address), "".join(address.split("/", 3)[3:])
    for hosts, pattern, coding in _wrappers():
        if hosts.fullmatch(host) and (found := pattern.match(rest)):
            if coding == "stars":
                return _without_stars(found[1], found[2])
            return unquote(found[1].replace("-", "%").replace("_", "/") if coding == "dashes" else found[1])
    return ""


def _without_stars(address: str, coded: str) -> str:
    """Proofpoint leaves a star for each sign that it moves to the end; two stars and a digit count a run."""
    try:
        signs = iter(urlsafe_b64decode(coded + "==").decode(errors="replace"))
    except binascii.Error:
        return ""

    def restore(stars: re.Match[str]) -> str:
        return "".join(islice(signs, _BASE64_DIGITS.find(stars[1]) + 2 if stars[1] else 1))

    return re.sub(r"^(https?:)/(?!/)", r"\1//", re.sub(r"\*(?:\*([\w-]))?", restore, address))
