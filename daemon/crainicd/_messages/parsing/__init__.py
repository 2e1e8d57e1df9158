"""Stored bytes to a `Message`. Nothing here touches a file, and no input raises."""

from crainicd._messages.message import Message, Stored
from crainicd._messages.parsing.mail import parse_mail
from crainicd._messages.parsing.notices import parse_notice
from crainicd._messages.parsing.sms import parse_gammu, parse_modem, parse_smstools, parse_text

_PARSERS = {
    "mail": parse_mail,
    "gammu": parse_gammu,
    "smstools": parse_smstools,
    "modem": parse_modem,
    "notice": parse_notice,
    "text": parse_text,
}


def parse(stored: Stored) -> Message:
    return _PARSERS[stored.format](stored)
