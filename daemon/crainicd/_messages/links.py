"""Where a link really leads, and what its text claims."""

import re
from collections.abc import Iterator
from urllib.parse import parse_qs, urlsplit

from crainicd._messages.message import MARKS

_LONGEST = 4000
_WRITTEN = re.compile(rf"(?:https?://|(?<![\w@.-])www\.)[^\s<>\"„”{MARKS}]+", re.IGNORECASE)
_BARE_HOST = re.compile(r"((?:[\w-]{1,63}\.){1,8}[^\W\d_]{2,24})(?:/\S*)?")
_FILE = re.compile(
    r".*\.(?:pdf|docx?|xlsx?|pptx?|od[tsp]|txt|csv|zip|rar|jpe?g|png|gif|mp[34]|xml|ics|js|py)"
)
_WRAPPER = ".safelinks.protection.outlook.com"


def destination(address: str) -> str | None:
    """The address as a browser would take it. None unless it is of the web or of mail."""
    # A browser drops line ends and tabs, and takes a backslash for a slash.
    address = re.sub(rf"[\x00-\x1f\x7f{MARKS}]", "", address).strip().replace("\\", "/").replace(" ", "%20")
    if len(address) > _LONGEST or not re.match(r"https?://|mailto:[^?@]+@", address, re.IGNORECASE):
        return None
    if not (host := host_of(address)):
        return None
    if host.endswith(_WRAPPER) and (wrapped := parse_qs(urlsplit(address).query).get("url")):
        return destination(wrapped[0])
    return address


def host_of(address: str) -> str:
    """Of a mail link, the mail address. Empty if it has none."""
    try:
        parts = urlsplit(address)
        host = parts.path if parts.scheme == "mailto" else parts.hostname or ""
    except ValueError:
        return ""
    return host.rstrip(".").removeprefix("www.")[:253]


def written_links(text: str) -> Iterator[str]:
    for found in _WRITTEN.finditer(text):
        written = found[0].rstrip(".,;:!?…]'’*»")
        written = written if "(" in written else written.rstrip(")")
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
