import base64
import time
from email.message import EmailMessage

import pytest

from crainicd._messages.formats import files
from support.delivery import mail

FROM_ANA = "E-mail de la Ana Pop."
TEXT = "Ședința e marți, în Brașov. Să nu întârzii!"
CEDILLAS = TEXT.translate(str.maketrans("șțȘ", "şţŞ"))


def composed(subject="Acte"):
    message = EmailMessage()
    message["From"], message["Subject"] = "Ana Pop <ana@example.org>", subject
    message.set_content("Bună ziua!")
    return message


@pytest.mark.parametrize(
    ("subject", "opening"),
    [
        ("Prânz", [FROM_ANA, "Subiect: Prânz."]),
        ("Re: RE[2]: Fwd: Vii?", ["Răspuns de la Ana Pop.", "Subiect: Vii?"]),
        ("Redir.: Re: Acte", ["E-mail redirecționat de la Ana Pop.", "Subiect: Acte."]),
        ("[club] Re: [club] Șah", ["Răspuns de la Ana Pop.", "Subiect: [club] Șah."]),
        ("Rezultat: bun", [FROM_ANA, "Subiect: Rezultat: bun."]),
        ("Fw:", ["E-mail redirecționat de la Ana Pop."]),
        ("=?utf-8?q?=C8?=\n =?UTF-8?B?mGFo?= azi", [FROM_ANA, "Subiect: Șah azi."]),
        ("=?utf-8?Q?Vii_m=C3=A2ine??=", [FROM_ANA, "Subiect: Vii mâine?"]),
        ("Răsp.: Factur&#259; &amp; bon", ["Răspuns de la Ana Pop.", "Subiect: Factură & bon."]),
        ("=?x-unknown?Q?mar=FEi?=", [FROM_ANA, "Subiect: marți."]),
    ],
)
def test_the_sender_and_subject_come_first(said, subject, opening):
    assert said(mail("Da.", subject=subject)) == [*opening, "Da."]


@pytest.mark.parametrize(
    ("sender", "name"),
    [
        ('"Pop, Ana" <ana@example.org>', "Pop, Ana"),
        ("ana@example.org (Ana Pop)", "Ana Pop"),
        ("<ana@example.org>", "ana@example.org"),
        ("Ștefan Țiriac <s@example.org>", "Ștefan Țiriac"),
        ("=?iso-8859-2?Q?=AAtefan?= <s@example.org>", "Ștefan"),
        ("=?utf-8?q?Ana=0APop?= <a@example.org>", "Ana Pop"),
        ("Firma S.R.L. <a@example.org", "Firma S.R.L"),
        ("\"'Ana Pop' via Club\" <club@example.org>", "Ana Pop via Club"),
        ("a@", "a"),
        ("", "un expeditor necunoscut"),
    ],
)
def test_any_sender_is_named(said, sender, name):
    assert said(mail("Da.", sender=sender, message_id="<", to="a:;b")) == [f"E-mail de la {name}.", "Da."]


@pytest.mark.parametrize(
    "declared", ["utf-8", "us-ascii", "iso-8859-1", "unknown-8bit", "utf-16", "zlib", None]
)
@pytest.mark.parametrize("real", ["utf-8", "cp1250", "iso8859-2", "iso8859-16"])
def test_wrong_charsets_and_raw_headers_give_the_clean_text(said, declared, real):
    text = (CEDILLAS if real in ("cp1250", "iso8859-2") else TEXT).encode(real)
    content_type = f"Content-Type: text/plain; charset={declared}\n".encode() if declared else b""
    data = b"From: a@example.org\nSubject: " + text + b"\n" + content_type + b"\n" + text
    assert said(data)[1:] == [f"Subiect: {TEXT}", TEXT]


@pytest.mark.parametrize("codec", ["utf-16", "utf-16-le", "utf-16-be", "utf-8"])
def test_base64_bodies_in_any_unicode_form(said, codec):
    body = base64.encodebytes(TEXT.encode(codec)).decode().rstrip("=\n")
    assert said(mail(body, content_transfer_encoding="BASE64")) == [FROM_ANA, TEXT]


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: b"\n\n" + text.encode(),
        lambda text: text.replace("\n\n", "\n").encode(),
        lambda text: text.replace("\nDate", "\nstray line\nDate").encode(),
    ],
)
def test_a_mail_as_editors_and_faulty_programs_save_it(said, save):
    assert said(save(mail(TEXT).decode()), "saved") == [FROM_ANA, TEXT]


@pytest.mark.parametrize(
    ("parameters", "body", "lines"),
    [
        ("; format=flowed", "Vin \nMarți la\nPrânz", ["Vin Marți la Prânz."]),
        ("; format=flowed", "Vin \nMarți seara\nAna", ["Vin Marți seara.", "Ana."]),
        (
            "; format=flowed; delsp=yes",
            "Mul \nțumesc  \nmult!\n-- \nAna",
            ["Mulțumesc mult!", "Semnătură omisă."],
        ),
        (
            "",
            "Vă scriu pentru că ședința de săptămâna viitoare s-a mutat de la sediul din\nCluj.\n\nAna\nPop",
            [
                "Vă scriu pentru că ședința de săptămâna viitoare s-a mutat de la sediul din Cluj.",
                "Ana.",
                "Pop.",
            ],
        ),
        ("", "Mulțumim!\n" + "=" * 60 + "\nEchipa de suport", ["Mulțumim!", "Echipa de suport."]),
    ],
)
def test_wrapped_lines_are_joined_and_others_kept_apart(said, parameters, body, lines):
    assert said(mail(body, content_type="text/plain" + parameters))[1:] == lines


def test_attachments_come_last_by_count_and_name(said):
    message = composed()
    message.add_attachment(b"%PDF", "application", "pdf", filename="factură_" + "lungă " * 14 + "mai.pdf")
    assert said(message.as_bytes())[2:] == ["Bună ziua!", f"Un atașament: factură {'lungă ' * 14}mai, PDF."]
    message = composed()
    for number in range(20):
        message.add_attachment("secret", filename=f"{number}.txt")
    assert said(message.as_bytes())[3:] == [
        "20 de atașamente: 0, TXT; 1, TXT; 2, TXT; 3, TXT; 4, TXT și încă 15."
    ]


def test_one_alternative_is_read_without_its_logos(said):
    message = composed()
    message.add_alternative("<p>Bună <b>seara</b>!<img src='cid:a'>", subtype="html")
    message.get_payload()[1].add_related(b"PNG", "image", "png", cid="<a>")
    assert said(message.as_bytes())[2:] == ["Bună seara!"]
    message = composed()
    message.add_alternative("<div>" * 5000, subtype="html")
    assert said(message.as_bytes())[2:] == ["Bună ziua!"]


def test_the_plain_text_is_read_when_the_html_has_only_pictures(said):
    message = composed()
    message.add_alternative("<img src='cid:a' alt='logo'>", subtype="html")
    assert said(message.as_bytes())[2:] == ["Bună ziua!"]


def test_a_photograph_in_the_text_counts_as_an_attachment(said):
    message = composed()
    message.set_content("Uite!<img src='cid:a'>", subtype="html")
    message.add_related(bytes(300_000), "image", "jpeg", cid="<a>", filename="mare.jpg", disposition="inline")
    assert said(message.as_bytes())[2:] == ["Uite!", "Un atașament: mare, JPG."]


def test_a_text_with_a_name_is_the_message_only_if_it_comes_first(said):
    parts = "".join(f"--b\nContent-Disposition: inline; filename={name}.txt\n\nDa.\n" for name in "ab")
    message = mail(parts + "--b--", content_type="multipart/mixed; boundary=b")
    assert said(message)[1:] == ["Da.", "Un atașament: b, TXT."]


def test_a_mail_forwarded_as_an_attachment_is_read(said):
    message = composed("Fwd: Acte")
    message.add_attachment(composed("Vechi"))
    forwarded = ["Mesaj redirecționat de la Ana Pop.", "Subiect: Vechi.", "Bună ziua!"]
    assert said(message.as_bytes())[2:] == ["Bună ziua!", *forwarded]


@pytest.mark.parametrize(
    ("method", "times", "lines"),
    [
        (
            "REQUEST",
            "DTSTART;TZID=Romance Standard Time:20260303T090000\nDTEND:20260303T093000Z",
            ["Invitație: Ședință.", "Când: marți, 3 martie 2026, de la ora 10:00 până la ora 11:30."],
        ),
        (
            "CANCEL",
            "DTSTART;VALUE=DATE:20260303\nDTEND;VALUE=DATE:20260304",
            ["Eveniment anulat: Ședință.", "Când: marți, 3 martie 2026."],
        ),
        (
            "REPLY",
            "DTSTART;VALUE=DATE:20260303\nATTENDEE;PARTSTAT=DECLINED:mailto:ana@example.org",
            ["Invitație refuzată: Ședință.", "Când: marți, 3 martie 2026."],
        ),
        (
            "PUBLISH",
            "DTSTART:20260303T080000\nRRULE:FREQ=WEEKLY",
            ["Invitație: Ședință.", "Când: marți, 3 martie 2026, la ora 8:00.", "Se repetă."],
        ),
    ],
)
def test_an_invitation_gives_what_and_when_in_local_time(said, monkeypatch, method, times, lines):
    event = f"BEGIN:VEVENT\nSUMMARY:Ședință\nLOCATION:Sala 2\\, Iași\n{times}\nEND:VEVENT"
    calendar = f"BEGIN:VCALENDAR\nMETHOD:{method}\n{event}\nEND:VCALENDAR\n"
    message = composed()
    message.add_alternative(calendar, subtype="calendar")
    message.add_attachment(calendar.encode(), "application", "ics", filename="invite.ics")
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "EET-2")
        time.tzset()
        heard = said(message.as_bytes())
    time.tzset()
    assert heard[2:] == [*lines, "Unde: Sala 2, Iași.", "Bună ziua!"]


@pytest.mark.parametrize(
    ("content_type", "body"),
    [
        (
            "multipart/encrypted; boundary=b",
            "--b\nContent-Type: application/pgp-encrypted\n\nVersion: 1\n--b--",
        ),
        ("application/pkcs7-mime; smime-type=enveloped-data", "MIAGCSqG"),
        ("text/plain", "-----BEGIN PGP MESSAGE-----\n\nhQEMA\n-----END PGP MESSAGE-----"),
    ],
)
def test_encrypted_mail_is_announced_as_such(said, content_type, body):
    assert said(mail(body, content_type=content_type)) == [FROM_ANA, "Mesajul este criptat."]


@pytest.mark.parametrize(
    ("content_type", "body"),
    [
        (
            "multipart/signed; boundary=b",
            "--b\n\nDa.\n--b\nContent-Type: application/pgp-signature\n\niQ\n--b--",
        ),
        (
            "text/plain",
            "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\nDa.\n-----BEGIN PGP SIGNATURE-----\niQ",
        ),
        ("multipart/mixed; boundary=wrong", "--b\nContent-Type: text/plain\n\nDa.\n--b--"),
        ("multipart/mixed", "Da."),
        ("text", "Da."),
    ],
)
def test_signed_and_malformed_mail_gives_its_text(said, content_type, body):
    assert said(mail(body, content_type=content_type)) == [FROM_ANA, "Da."]


def test_a_mail_that_is_cut_short_binary_or_empty_says_so(said):
    cut = mail("--b\n\nDa", content_type="multipart/mixed; boundary=b")
    assert said(cut) == [FROM_ANA, "Da.", "O parte din mesaj lipsește."]
    assert said(mail("") + bytes(range(32)) * 9) == [FROM_ANA, "Mesajul nu poate fi citit."]
    assert said(mail("")) == [FROM_ANA, "Mesaj fără text."]


def nested(depth):
    body = "\nDa."
    for level in range(depth):
        body = f"Content-Type: multipart/mixed; boundary=b{level}\n\n--b{level}\n{body}\n--b{level}--"
    return f"From: Ana Pop <a@example.org>\nSubject: Mare\n{body}".encode()


def test_past_a_limit_the_headers_are_announced(said, monkeypatch):
    announced = [FROM_ANA, "Subiect: Mare.", "Mesajul este prea mare pentru a fi citit."]
    assert said(nested(100))[2:] == ["Da."]
    assert said(nested(101)) == announced
    assert said(mail("<div>" * 201 + "Da.", subject="Mare", content_type="text/html"))[2:] == ["Da."]
    assert said(mail("<br>" * 200_001 + "Da.", subject="Mare", content_type="text/html")) == announced
    monkeypatch.setattr(files, "MAX_MESSAGE_BYTES", 1000)
    assert said(mail("Da. " * 300, subject="Mare")) == announced


def test_a_one_time_code_is_said_twice(said):
    assert said(mail("Codul tau este 408215. Expira in 5 minute."))[-1] == "Repet, codul este 408215."
    assert said(mail("Am plătit 4082 de lei."))[1:] == ["Am plătit 4082 de lei."]
