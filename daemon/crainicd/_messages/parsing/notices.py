"""A phone's SMS, chats and calls, and the desktop's notifications."""

from crainicd._common.wording import say
from crainicd._messages.formats.notice import Notice
from crainicd._messages.formats.visible_text import one_line
from crainicd._messages.message import Message, Stored
from crainicd._messages.parsing.sms import parse_modem

_NAMELESS = {
    "notification": "unnamed_application",
    "flood": "several_applications",
    "call": "hidden_number",
    "past_call": "hidden_number",
    "missed_call": "hidden_number",
}


def parse_notice(stored: Stored) -> Message:
    if (notice := Notice.from_json(stored.parts[0])) is None:
        return Message("text", fault="unreadable")
    title = notice.name if notice.kind == "notification" else ""
    if title:  # It is no sender.
        notice = notice._replace(name="", text=f"{title}\n\n{notice.text}")
    text = notice.text.encode(errors="replace")
    message = parse_modem(Stored("modem", (text,), fault=stored.fault, incomplete=notice.incomplete))
    message.kind, message.count, message.title = notice.kind, notice.total, one_line(title, 100)
    message.application, message.name = one_line(notice.application, 100), one_line(notice.name, 100)
    message.attachments = [one_line(name, 200) for name in notice.attachments]
    # The address is what `crainic mute` silences.
    message.address = one_line(notice.number, 100) or message.name or message.application
    if not message.address and notice.kind in _NAMELESS:
        message.name = say(_NAMELESS[notice.kind])
    if notice.kind == "flood" and message.blocks:
        message.omitted["summed_up"], message.blocks = message.blocks, []
    return message
