"""Damaged messages for the parsers, shared by the property tests and the fuzzing benchmark."""

import base64
from random import Random

from crainicd._config import MessagesConfig
from crainicd._messages.formats.recognition import format_of
from crainicd._messages.message import Format, Script, Stored, text_of
from crainicd._messages.parsing import parse
from crainicd._messages.script.compose import compose
from crainicd._messages.script.contacts import Contacts, parse_cards
from crainicd._messages.sources.files.envelope import START_BYTES, read_envelope
from support.delivery import smstools

_HEAD = (
    'From: "Pop, Ana" =?iso-8859-2?Q?=AAtefan?= <ana@example.org>\nSubject: Fwd: Re: =?utf-8?B?yJhhaA==?=\n'
    "Date: Mon, 2 Mar 2026 09:10:00 +0200\nMessage-ID: <1@example.org>\n"
    "List-Id: <a>\nX-Mozilla-Status: 0000\n"
)
_TEXT = (
    "Codul tău este 408215. \nDa.\n-- \nAna\n\nÎn lun., 2 mar. 2026, Ion <i@a.org>\na scris:\n> Vii?\n\n"
    "----- Mesaj redirecționat -----\nDe la: Ion <i@example.org>\nTrimis: luni\nSubiect: Acte\n\nVezi.\n"
    "-----BEGIN PGP SIGNED MESSAGE-----\nHash: a\n\nPentru dezabonare scrie-ne. [cid:a]\n"
)
_HTML = (
    "<html><style>/* a */.a,#b{display:none}@media x{.c{top:-9999px}}</style><div class=a>Nu</div><table><tr>"
    "<th>De la:<td style='font-size:0;height:0px'>Da&zwnj;<br></table><pre>a\n\nb</pre><img alt='👍'>"
    "<div class=gmail_signature>Ana</div><blockquote type=cite><ul><li>Vii?</ul></blockquote><!-- a -->"
    "<style>td .d,[id=e]>p{display:none!important;background:#fff}</style>"
    "<p style='color:rgb(1,2,3);font:0/0 a'><ol start=2><li><s>6</s>4<sup>99</sup></ol>"
    "<table bgcolor=red><tr><td>4<td>0<td class=d>8<td>2<td>1</table>"
)
_CALENDAR = (
    "BEGIN:VCALENDAR\nMETHOD:REQUEST\nBEGIN:VEVENT\nSUMMARY:Ședință\n"
    "DTSTART;TZID=Europe/Bucharest:20260303T100000\n"
    "DURATION:PT1H\nRRULE:FREQ=DAILY\nEND:VEVENT\nBEGIN:VEVENT\nDTSTART;VALUE=DATE:20260303\n"
    "DTEND;VALUE=DATE:20260306\nEND:VEVENT\nEND:VCALENDAR\n"
)
_PARTS = (
    f"Content-Type: multipart/alternative; boundary=c\n\n--c\n\n{_TEXT}--c\n"
    f"Content-Type: text/html\n\n{_HTML}\n--c--",
    f"Content-Transfer-Encoding: base64\n\n{base64.encodebytes(_TEXT.encode('utf-16')).decode()}",
    "Content-Transfer-Encoding: quoted-printable\n\nmar=C8=9B=\ni",
    "Content-Type: image/png\nContent-Disposition: attachment; "
    "filename*0*=utf-8''%C8%98; filename*1=\"a.png\"\n\nx",
    f"Content-Type: message/rfc822\n\n{_HEAD}\nVechi.",
    "Content-Type: application/pkcs7-mime; smime-type=signed-data\n\n\1Content-Type: text/plain\n\nDa.\4",
)
_MIXED = (
    'Content-Type: multipart/mixed; boundary="b"\n\n' + "".join(f"--b\n{part}\n" for part in _PARTS) + "--b--"
)
_DETAIL = '; This file format\n[SMSBackup000]\nNumber = "1877"\nUDH = 050003310201\nText00 = 00420103D83D\n'
_CARD = "BEGIN:VCARD\nN;ENCODING=QUOTED-PRINTABLE:=50=\n=6F;Ana\nFN:A\\, \n B\na.TEL;TYPE=a:0722 123456\n"

SEEDS: list[tuple[Format, bytes]] = [
    ("mail", f"{_HEAD}\n{_TEXT}".encode()),
    ("mail", f"{_HEAD}Content-Type: text/plain; charset=utf-8; format=flowed; delsp=yes\n\n{_TEXT}".encode()),
    ("mail", f"{_HEAD}Content-Type: text/html\n\n{_HTML}".encode()),
    ("mail", f"{_HEAD}Content-Type: text/calendar\n\n{_CALENDAR}".encode()),
    ("mail", f"{_HEAD}{_MIXED}".encode()),
    ("gammu", _DETAIL.encode()),
    ("gammu", b"\xfe\xff" + "Bună 👍\0\0".encode("utf-16-be")),
    (
        "smstools",
        smstools("Bună".encode("utf-16-be"), "UCS2", Sent="26-03-02 09:10:00", Received="26-03-02 09:10:00"),
    ),
    ("smstools", smstools(b"a\x00\x1be", "GSM", Sent="26-03-02 09:10:00", Received="26-03-02 09:10:00")),
    ("modem", _TEXT.encode()),
    ("text", _CARD.encode()),
]
_ODD = [
    b"\0",
    b"\xff",
    b"\r",
    b"\n\n",
    b"\xed\xa0\xbd",
    b"=?",
    b"?=",
    b'"',
    b"\\",
    b"<",
    b"{",
    b"9" * 20,
    b"+2AA-",
]
_CHARSETS = [
    b"; charset=" + name for name in (b"utf-7", b"utf-16", b"utf-32", b"gb2312", b"cp037", b"hz", b"idna")
]


def damaged(random: Random, most_repeats: int = 50) -> tuple[Format, bytes]:
    format_, seed = random.choice(SEEDS)
    data = bytearray(seed)
    for _ in range(random.choice((1, 1, 2, 4, 12))):
        start = random.randrange(len(data) + 1)
        end = start + random.choice((0, 1, 2, 5, 20, 80))
        other = random.choice(SEEDS)[1]
        at = random.randrange(len(other))
        piece = random.choice(
            [b"", random.randbytes(3), random.choice(_ODD + _CHARSETS), other[at : at + 60]]
        )
        data[start:end] = piece if random.random() < 0.8 else data[start:end] * random.randrange(most_repeats)
    return format_, bytes(data[: random.randrange(len(data) + 1)] if random.random() < 0.1 else data)


def through_every_parser(format_: Format, data: bytes) -> Script:
    read_envelope(data[:START_BYTES], "")
    format_of("file", data[:START_BYTES])
    if format_ == "text":
        list(parse_cards(data))
    settings = MessagesConfig(contacts=(), mute=("*@example.com", "0722000000"))
    script = compose(parse(Stored(format_, (data,), "+40722123456")), settings, Contacts(), settings.length)
    for page in map(text_of, script.pages):
        assert page.encode() and "\0" not in page
    return script
