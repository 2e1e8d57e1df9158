"""How attachments are named."""

import re
from collections.abc import Sequence

from crainicd._messages.formats.recognition import is_sound
from crainicd._messages.message import Message, Page
from crainicd._messages.script.parts import theirs, worded

_FILE_NAME = re.compile(r"(.+)\.([A-Za-z][A-Za-z0-9]{1,4}|3gp|7z)")
_KIND = re.compile(r"(?:image/|video/|text/(?=html|csv)|application/(?=pdf|zip))([a-z0-9]{3,4})\b")


def attachment_names(message: Message) -> list[Page]:
    return [
        _spoken_name(name, message.contents[at].type if at in message.contents else "")
        for at, name in enumerate(message.attachments)
    ]


def attachment_heading(names: Sequence[str], number: int) -> Page:
    key = "attachment" if len(names) == 1 else "numbered_attachment"
    return worded(key, name=theirs("attachment", names[number - 1]), number=number, count=len(names))


def _spoken_name(name: str, content_type: str) -> Page:
    """With the dot left in, "factura.pdf" would sound like a web address."""
    is_voice = is_sound(name, b"") or content_type.startswith("audio/")
    name = " ".join(re.split(r"[/\\]", name)[-1].replace("_", " ").split())[:100]
    if match := _FILE_NAME.fullmatch(name):
        stem, kind = theirs("attachment", match[1]), theirs("attachment", match[2].upper())
        spoken = worded("file", stem=stem, kind=kind)
    elif typed := _KIND.match(content_type):
        stem = theirs("attachment", name) or worded("unnamed")
        spoken = worded("file", stem=stem, kind=theirs("attachment", typed[1].upper()))
    else:
        spoken = theirs("attachment", name)
    if is_voice:
        return worded("named_voice_note", name=spoken) if spoken else worded("voice_note")
    return spoken or worded("unnamed")
