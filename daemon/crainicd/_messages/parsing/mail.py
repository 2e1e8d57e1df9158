"""A mail to what is worth hearing of it."""

import re
from dataclasses import dataclass, field

from crainic._core.decoding import looks_binary
from crainicd._messages.formats.headers import split_headers
from crainicd._messages.formats.recognition import as_delivered, is_html
from crainicd._messages.formats.visible_text import visible
from crainicd._messages.message import MAX_TEXT_CHARACTERS, Block, Content, Message, PastLimitError, Stored
from crainicd._messages.parsing import bounces
from crainicd._messages.parsing.calendar import parse_events
from crainicd._messages.parsing.fields import (
    addressees,
    field_text,
    name_and_address,
    parameter,
    split_subject,
)
from crainicd._messages.parsing.html import read_html
from crainicd._messages.parsing.lines import paragraphs, without_entities
from crainicd._messages.parsing.mime import Part, PartReader
from crainicd._messages.parsing.quotes import separate

_CALENDARS = {"text/calendar", "application/ics"}
_SIGNATURES = {"application/pgp-signature", "application/pkcs7-signature", "application/x-pkcs7-signature"}
_SEALED = {"application/pkcs7-mime", "application/x-pkcs7-mime", "multipart/encrypted"}
_STATUS = {"message/delivery-status", "message/global-delivery-status"}
_MAILS = {"message/rfc822", "message/global"}
_RETURNED = _MAILS | {"text/rfc822-headers", "message/global-headers"}
_TEXTS = {"text/plain", "text/html"}
_LINE_BREAK = re.compile(r"<br ?/?>", re.IGNORECASE)
# A picture of this size in the text is a photograph, and no logo.
_PHOTOGRAPH_BYTES = 150_000
_ARMOURED = re.compile(r"^-----BEGIN PGP MESSAGE-----", re.MULTILINE)
_CLEAR_SIGNED = re.compile(r"\s*-----BEGIN PGP SIGNED MESSAGE-----\n(?:.+\n)*+\n")
_PICTURE = re.compile(r"\[(?:cid|image):[^\]\n]{0,200}\]")
_PLACEHOLDER = re.compile(_PICTURE.pattern + r"|<mailto:[^>\s]{1,200}>")


def parse_mail(stored: Stored) -> Message:
    data = as_delivered(stored.parts[0])
    message = _from_headers(split_headers(data)[0])
    message.fault, message.incomplete = stored.fault, stored.incomplete
    if not message.fault:
        try:
            body = _Body(message)
            body.read(data, depth=0)
            if not (message.blocks or message.deliveries):
                message.pictures = max(len(body.pictures), body.small_pictures)
                message.blocks = [block for each in body.pictures for block in paragraphs([visible(each)])]
        except PastLimitError:
            message = _from_headers(split_headers(data)[0])
            message.fault = "too_large"
    return message


def _from_headers(fields: dict[str, bytes]) -> Message:
    charset = parameter(fields.get("content-type", b""), "charset")
    sender = next(filter(None, map(fields.get, ("from", "sender", "reply-to", "return-path"))), b"")
    name, address = name_and_address(field_text(sender, charset, limit=1000))
    relation, subject = split_subject(
        visible(without_entities(field_text(fields.get("subject", b""), charset)))
    )
    message = Message("mail", name=name, address=address, subject=subject, relation=relation)
    message.recipients, message.copies = (addressees(fields.get(key, b""), charset) for key in ("to", "cc"))
    return message


@dataclass(slots=True)
class _Body:
    message: Message
    reader: PartReader = field(default_factory=PartReader)
    room: int = MAX_TEXT_CHARACTERS
    forwarded: bool = False
    replied: bool = False
    from_list: bool = False
    pictures: list[str] = field(default_factory=list)
    small_pictures: int = 0
    attached: set[tuple[str, int]] = field(default_factory=set)
    """The name and size of each file."""

    def read(self, data: bytes, depth: int) -> None:
        mail = self.reader.read(data, depth)
        heading = _from_headers(mail.fields)
        if depth:
            self.message.blocks.append(Block(heading.name or heading.address, "forwarded_from"))
            if heading.subject:
                self.message.blocks.append(Block(heading.subject, "subject"))
        outer = self.forwarded
        self.forwarded = heading.relation == "forward"
        self.replied = self.replied or heading.relation == "reply" or "in-reply-to" in mail.fields
        self.from_list = self.from_list or bool(mail.fields.keys() & {"list-id", "list-unsubscribe"})
        self.message.incomplete = self.message.incomplete or mail.cut_short
        if depth or not self._written_bounce(mail):
            self._part(mail, depth)
        self.forwarded = outer

    def _part(self, part: Part, depth: int) -> None:
        if part.type in _SEALED:
            self._sealed(part, depth)
        elif part.type == "multipart/alternative":
            self._alternatives(part.children, depth + 1)
        elif part.type == "multipart/report" or any(child.type in _STATUS for child in part.children):
            self._report(part.children, depth + 1)
        elif part.children:
            for child in part.children:
                if _is_decoration(child, part):
                    self.small_pictures += 1
                else:
                    self._part(child, depth + 1)
        elif part.type in _MAILS:
            self.read(part.content().lstrip(), depth + 1)
        elif part.type in _CALENDARS or part.filename.lower().endswith(".ics"):
            events = parse_events(part.text())
            self.message.events += [event for event in events if event not in self.message.events]
            if not events:
                self._attach(part)
        elif part.type in _TEXTS and not self._is_text_file(part):
            self._text(part)
        elif part.type not in _SIGNATURES:
            self._attach(part)

    def _attach(self, part: Part) -> None:
        self.attached.add((part.filename, len(part.body)))
        self.message.contents[len(self.message.attachments)] = Content(part.content_type, part.content)
        self.message.attachments.append(part.filename)

    def _report(self, parts: list[Part], depth: int) -> None:
        """A bounce or a read receipt: a text, the same for programs, and the mail that it is about."""
        message, before = self.message, len(self.message.blocks)
        for part in parts:
            if part.type in _STATUS:
                message.deliveries += bounces.reported(part.content())
            elif part.type in _RETURNED:
                message.returned_subject = _from_headers(split_headers(part.content().lstrip())[0]).subject
            elif not part.type.startswith("message/"):
                self._part(part, depth)
        if message.deliveries and message.blocks[before:]:
            message.omitted.setdefault("report", []).extend(message.blocks[before:])
            del message.blocks[before:]

    def _written_bounce(self, mail: Part) -> bool:
        message, failed = self.message, field_text(mail.fields.get("x-failed-recipients", b""), limit=2000)
        if mail.type != "text/plain" or not (failed or bounces.is_server(message.address)):
            return False
        text = visible(mail.text()[:MAX_TEXT_CHARACTERS])
        message.deliveries = bounces.written(failed, text)
        if message.deliveries:
            message.returned_subject = bounces.returned_subject(text)
            message.omitted["report"] = paragraphs(text.split("\n"))
        return bool(message.deliveries)

    def _is_text_file(self, part: Part) -> bool:
        """Some programs give a name to the message's own text."""
        return part.is_attached or bool(self.message.blocks and part.filename)

    def _sealed(self, part: Part, depth: int) -> None:
        # Opaque signing wraps the clear mail in a binary envelope.
        signed = part.content() if part.parameter("smime-type").lower() == "signed-data" else b""
        if inner := re.search(rb"Content-Type:[^\0]*?(?=[\0-\x08]|\Z)", signed, re.IGNORECASE):
            self._part(self.reader.read(inner[0], depth + 1), depth + 1)
        else:
            self.message.fault = "encrypted"

    def _alternatives(self, parts: list[Part], depth: int) -> None:
        """The HTML is what a sighted reader gets; the plain part of a newsletter is often a stub."""
        past_limit = None
        before = len(self.message.blocks)
        for part in sorted(parts, key=lambda part: not (part.children or part.type == "text/html")):
            is_version = bool(part.children) or (part.type in _TEXTS and not part.is_attached)
            if is_version and len(self.message.blocks) == before:
                try:
                    self._part(part, depth)
                except PastLimitError as error:
                    past_limit = error
            else:
                self._files_in(part, depth)
        if past_limit and len(self.message.blocks) == before:
            raise past_limit

    def _files_in(self, part: Part, depth: int) -> None:
        """Programs also put attachments among the versions of the text, or in only one of them."""
        is_version = part.type.startswith("text/") and not (part.is_attached or part.type in _CALENDARS)
        if part.children:
            for child in part.children:
                if not _is_decoration(child, part):
                    self._files_in(child, depth + 1)
        elif is_version and (part.type in _TEXTS or not part.filename):
            pass
        elif (part.filename, len(part.body)) not in self.attached:
            self._part(part, depth)

    def _text(self, part: Part) -> None:
        if self.room <= 0:
            self.message.incomplete = True
            return
        text = part.text()
        as_html = part.type == "text/html" or is_html(text)
        if looks_binary(text):
            self.message.fault = self.message.fault or "unreadable"
            return
        if as_html:
            text, pictures, links = read_html(text, "reply" if self.replied else "mail")
            self.message.links += links
            self.pictures += pictures
        else:
            text = without_entities(_LINE_BREAK.sub("\n", text))
        self.message.incomplete = self.message.incomplete or len(text) > self.room
        text, self.room = text[: self.room], self.room - len(text)
        if _ARMOURED.search(text):
            self.message.fault = "encrypted"
            text = _ARMOURED.split(text, maxsplit=1)[0]
        if signed := _CLEAR_SIGNED.match(text):
            text = text[signed.end() :].partition("-----BEGIN PGP SIGNATURE")[0].replace("\n- -", "\n-")
        is_flowed = not as_html and part.parameter("format").lower() == "flowed"
        if is_flowed:
            text = _unflow(text, part.parameter("delsp").lower() == "yes")
        self.pictures += [""] * len(_PICTURE.findall(text))
        kept, omitted = separate(
            _PLACEHOLDER.sub("", visible(text, keep_struck=as_html)),
            wrapped=not (as_html or is_flowed),
            forwarded=self.forwarded,
            replied=self.replied,
            from_list=self.from_list,
        )
        self.message.blocks += kept
        for role, left_out in omitted.items():
            self.message.omitted.setdefault(role, []).extend(left_out)


def _is_decoration(part: Part, parent: Part) -> bool:
    """A logo or an icon that the HTML shows."""
    is_shown = bool(part.fields.keys() & {"content-id", "content-location"}) or not part.is_attached
    is_picture = parent.type == "multipart/related" and part.type.startswith("image/")
    return is_picture and is_shown and len(part.body) <= _PHOTOGRAPH_BYTES


def _unflow(text: str, delete_space: bool) -> str:
    """RFC 3676: a line that ends in a space goes on in the next one of the same quote depth."""
    pieces: list[str] = []
    open_depth = None
    for line in text.split("\n"):
        content = line.lstrip(">")
        depth = len(line) - len(content)
        content = content.removeprefix(" ")
        if depth != open_depth or content == "-- ":
            pieces.append("\n" + "> " * depth)
        flows = content.endswith(" ") and content != "-- "
        pieces.append(content[:-1] if flows and delete_space else content)
        open_depth = depth if flows else None
    return "".join(pieces)
