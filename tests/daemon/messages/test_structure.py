"""What a mail's parts and links tell: hidden attachments, no text, a bounce, a wrapped address."""

from email.message import EmailMessage
from urllib.parse import quote

import pytest

from crainicd._messages.links import destination


def multipart(kind, *parts):
    return f"Content-Type: multipart/{kind}; boundary={kind[0]}\n\n" + "".join(
        [*(f"--{kind[0]}\n{part}\n" for part in parts), f"--{kind[0]}--"]
    )


PDF = "Content-Type: application/pdf; name=act.pdf\n\n%PDF"
PLAIN, HTML = "\nVezi.", "Content-Type: text/html\n\n<p>Vezi."
NAMED = "Un atașament: act, PDF."


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ([PLAIN, HTML, PDF], ["Vezi.", NAMED]),
        ([PDF], ["Mesaj fără text.", NAMED]),
        ([PLAIN, "Content-Type: application/pdf\n\n%PDF"], ["Vezi.", "Un atașament: fără nume, PDF."]),
        ([HTML, multipart("mixed", PLAIN, PDF)], ["Vezi.", NAMED]),
        ([multipart("related", HTML, PDF), multipart("mixed", PLAIN, PDF)], ["Vezi.", NAMED]),
        (
            [HTML, "Content-Disposition: attachment; filename=a.txt\n\nNu."],
            ["Vezi.", "Un atașament: a, TXT."],
        ),
        ([PLAIN, "Content-Type: text/x-amp-html\n\n<p>Nu.", HTML], ["Vezi."]),
    ],
)
def test_an_attachment_among_the_alternatives_is_announced(said, parts, expected):
    assert said(f"From: a@example.org\n{multipart('alternative', *parts)}".encode())[1:] == expected


def test_a_mail_with_no_text_says_so(said, lines, seen):
    assert (
        lines("", subject="Acte")
        == seen("<p>&nbsp;", subject="Acte")
        == ["Subiect: Acte.", "Mesaj fără text."]
    )
    pixel = "<img src=https://example.org/p width=1 height=1>"
    assert seen(f"<img src=https://example.org/a>{pixel}") == ["Mesajul conține doar o imagine."]
    assert seen("<img src=a><img src=b>") == ["Mesajul conține doar imagini."]
    message = EmailMessage()
    message.set_content("[cid:a]")
    message.add_related(b"PNG", "image", "png", cid="<a>")
    assert said(message.as_bytes())[1:] == ["Mesajul conține doar o imagine."]


def bounce(*recipients, returned="message/rfc822"):
    status = "Content-Type: message/delivery-status\n\nReporting-MTA: dns; mx.example.org\n" + "".join(
        f"\nFinal-Recipient: rfc822; {to}\nAction: {action}\nStatus: {code}\nDiagnostic-Code: smtp; {text}\n"
        for to, action, code, text in recipients
    )
    original = f"Content-Type: {returned}\n\nSubject: =?utf-8?q?=C8=98ah?=\n{multipart('mixed', PLAIN, PDF)}"
    report = multipart("report", "\nThis is the mail system at host mx.example.org.", status, original)
    return f"From: MAILER-DAEMON@example.org\n{report}".encode()


FAILED = "Mesajul către ion@example.org nu a putut fi livrat."
BOUNCE_END = ["Subiectul mesajului trimis: Șah.", "Raportul serverului omis."]


@pytest.mark.parametrize(
    ("code", "text", "cause"),
    [
        ("5.1.1", "550 Rejected", "Adresa nu există."),
        ("5.0.0", "550 Sorry, no such\n user here", "Adresa nu există."),
        ("5.2.2", "552 Rejected", "Căsuța destinatarului este plină."),
        ("5.4.4", "Name service error", "Domeniul adresei nu există."),
        ("5.7.1", "550 Message looks like spam", "A fost respins ca mesaj nedorit."),
        ("5.0.0", "550 Go away", "Serverul spune: 550 Go away."),
    ],
)
def test_a_bounce_tells_to_whom_and_why(said, code, text, cause):
    data = bounce(("ion@example.org", "failed", code, text))
    assert said(data)[1:] == said(data.replace(b"\n", b"\r\n"))[1:] == [f"{FAILED} {cause}", *BOUNCE_END]


def test_a_delay_is_no_failure(said):
    delayed, delivered = (
        ("a@example.org", "delayed", "4.4.1", ""),
        ("b@example.org", "relayed", "2.0.0", "Ok"),
    )
    assert said(bounce(delayed, delivered, returned="text/rfc822-headers"))[1:] == [
        "Mesajul către a@example.org întârzie; serverul mai încearcă. Serverul destinatarului nu răspunde.",
        "Mesajul către b@example.org a fost livrat.",
        *BOUNCE_END,
    ]


@pytest.mark.parametrize(
    ("body", "fields"),
    [
        ("It failed:\n\n  ion@example.org\n    550 User unknown", {"x_failed_recipients": "ion@example.org"}),
        ("We were unable to deliver it.\n\n<ion@example.org>:\n550: no mailbox by that name", {}),
    ],
)
def test_a_bounce_in_plain_text(lines, body, fields):
    body += "\n\n--- Below is a copy of the message.\n\nTo: <x@example.org>\nSubject: Șah\n\nVii?"
    heard = lines(body, sender="Mailer-Daemon@example.org", **fields)
    assert heard == [f"{FAILED} Adresa nu există.", *BOUNCE_END]


REAL = "https://banca.example/a?b=1#c"
CODED = quote(REAL, safe="")


@pytest.mark.parametrize(
    "wrapped",
    [
        f"https://eur01.safelinks.protection.outlook.com/?url={CODED}&data=05%7C02&reserved=0",
        f"https://www.google.com/url?sa=t&q={CODED}&usg=A",
        f"https://l.facebook.com/l.php?u={CODED}&h=AT",
        "https://urldefense.proofpoint.com/v2/url?u=https-3A__banca.example_a-3Fb-3D1-23c&d=Dw&e=",
        "https://urldefense.com/v3/__https://banca.example/a?b=1*c__;Iw!!Ab$",
        f"https://linkprotect.cudasvc.com/url?a={CODED}&c=E",
        f"https://abc.r.eu-west-1.awstrack.me/L0/{CODED}/1/0102",
        "https://a.safelinks.protection.outlook.com/?url=" + quote(f"https://google.ro/url?q={CODED}"),
    ],
)
def test_a_wrapped_link_gives_its_real_host(lines, seen, wrapped):
    assert destination(wrapped) == REAL
    assert lines(f"Vezi {wrapped}.") == seen(f"Vezi <a href='{wrapped}'>{wrapped}</a>.") == [f"Vezi {REAL}."]
    assert lines(f"Vezi <{wrapped[:50]}\n{wrapped[50:]}>.") == [f"Vezi <{REAL}>."]


@pytest.mark.parametrize("host", ["hoti.example", "google.com.hoti.example", "google.com@hoti.example"])
def test_no_other_site_can_pass_for_a_wrapper(lines, host):
    assert lines(f"https://{host}/url?q={CODED}") == [f"https://{host}/url?q={CODED}."]
