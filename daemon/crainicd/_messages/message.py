"""A message on its way: as it is stored, as it is understood, and as it is said."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

MAX_MESSAGE_BYTES = 50 << 20
MAX_HEADER_BYTES = 256 << 10
MAX_TEXT_CHARACTERS = 500_000
MAX_DOCUMENT_BYTES = 30 << 20

Format = Literal["mail", "gammu", "smstools", "modem", "notice", "text"]
Fault = Literal["unreadable", "too_large", "encrypted", "binary"]
Refusal = Literal[
    "too_large",
    "too_long",
    "swollen",
    "encrypted",
    "damaged",
    "unknown",
    "picture",
    "scan",
    "empty",
    "absent",
]
Method = Literal["invitation", "cancellation", "answer", "accepted", "declined", "tentative"]
Omission = Literal["quote", "signature", "footer", "report", "summed_up"]
NoticeKind = Literal["sms", "chat", "notification", "call", "past_call", "missed_call", "flood"]
Role = Literal["wording", "sender", "subject", "paragraph", "attachment", "event", "code"] | Omission

STRUCK_START, STRUCK_END = "\ufdd0", "\ufdd1"
"""Around the words of a paragraph that are struck through. Unicode keeps them for a program's own use."""
DISGUISE_START = "\ufdd2"
"""Before the host that a link's text names in place of its own. `STRUCK_END` follows it."""
QUOTE_MARK = "\ufdd3"
"""Before a line that HTML marks as quoted, once for each level. A ">" may be the sender's own."""
MARKS = STRUCK_START + STRUCK_END + DISGUISE_START + QUOTE_MARK
MAX_LINKS = 100


class PastLimitError(Exception):
    """A message is larger or deeper than real ones are. It is announced from its headers."""


class DocumentError(Exception):
    """An attachment or a file gives no text."""

    def __init__(self, refusal: Refusal) -> None:
        super().__init__(refusal)
        self.refusal = refusal


@dataclass(frozen=True, slots=True)
class Stored:
    """The bytes of a message."""

    format: Format
    parts: tuple[bytes, ...]
    """One, but for an SMS that is kept in several files."""
    sender: str = ""
    """For the formats that keep it outside the bytes."""
    fault: Fault | None = None
    """Only the headers are to be read."""
    incomplete: bool = False
    seen: bool = False
    """The user has read or deleted it in another program."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Event:
    """A calendar entry. Times are local; a plain date is a whole day."""

    method: Method
    title: str
    start: date | None
    end: date | None
    place: str
    recurs: bool


class Block(NamedTuple):
    """A piece of a message. Its text is the sender's alone: what we say of it follows from its kind."""

    text: str
    kind: Literal[
        "paragraph", "forwarded_from", "subject", "quote_start", "sign", "picture_page", "picture_rest"
    ] = "paragraph"
    """The sender and subject are a forwarded mail's. A sign is a whole answer, such as "?".
    Of a document's page that is only a picture, the text is its number."""


class Link(NamedTuple):
    address: str
    text: str = ""


class Content(NamedTuple):
    """What an attachment holds. It is decoded only on request."""

    type: str
    read: Callable[[], bytes]


class Delivery(NamedTuple):
    """What a mail server reports of one recipient."""

    recipient: str
    outcome: Literal["failed", "delayed", "delivered"]
    cause: str = ""
    """A key of `bounces.tsv`, if one fits."""
    diagnosis: str = ""
    """The server's own words."""


@dataclass(slots=True)
class Message:
    kind: Literal["mail", "text"] | NoticeKind
    name: str = ""
    address: str = ""
    """A mail address, a phone number, or the name that an SMS was sent under."""
    subject: str = ""
    relation: Literal["reply", "forward"] | None = None
    blocks: list[Block] = field(default_factory=list)
    """The new text."""
    omitted: dict[Omission, list[Block]] = field(default_factory=dict)
    attachments: list[str] = field(default_factory=list)
    contents: dict[int, Content] = field(default_factory=dict)
    """By the place in `attachments`. A phone gives only the names."""
    pictures: int = 0
    """How many it shows, if it has no text."""
    deliveries: list[Delivery] = field(default_factory=list)
    returned_subject: str = ""
    """That of the mail which `deliveries` are about."""
    events: list[Event] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    """Those of its HTML. The links of plain text are in the blocks."""
    recipients: list[tuple[str, str]] = field(default_factory=list)
    copies: list[tuple[str, str]] = field(default_factory=list)
    """Each is a name and an address."""
    fault: Fault | None = None
    incomplete: bool = False
    application: str = ""
    """The program that a chat or a notification came from."""
    title: str = ""
    """A notification's. It is in the blocks too, and may be a muted sender's name."""
    count: int = 1
    """How many notifications a flood stands for."""


class Part(NamedTuple):
    """A run of spoken text. The role `wording` is ours; the text of every other came with the message."""

    role: Role
    text: str
    language: str | None = None
    """A BCP 47 tag, if it is known."""


Page = tuple[Part, ...]
"""What is said in one go. The texts of its parts join with nothing in between."""


def text_of(page: Page) -> str:
    return "".join([part.text for part in page])


class Facts(NamedTuple):
    """What a user may ask about a message."""

    sender: str = ""
    """As it is said."""
    address: str = ""
    """The sender's, in the one form by which it is muted."""
    subject: str = ""
    code: str = ""
    recipients: Sequence[str] = ()
    copies: Sequence[str] = ()
    links: Sequence[Link] = ()
    attachments: Sequence[str] = ()
    """Their names, as they are said."""


@dataclass(frozen=True, slots=True)
class Script:
    announcement: Page
    """Who wrote, and no more."""
    pages: list[Page]
    """The first is read on arrival, and each of the others on request."""
    muted: bool = False
    facts: Facts = field(default_factory=Facts)
