"""A script tells the sender's text from our own wording."""

from crainicd._config import MessagesConfig
from crainicd._messages.message import STRUCK_END, STRUCK_START, Stored
from crainicd._messages.parsing import parse
from crainicd._messages.script.compose import compose
from crainicd._messages.script.contacts import Contacts

HEAD = "From: Ana Pop <ana@example.org>\nSubject: Fwd: Acte\n"


def parts(mail, page=0):
    script = compose(parse(Stored("mail", (mail.encode(),))), MessagesConfig(contacts=()), Contacts(), 1500)
    assert all((part.language == "ro") == (part.role == "wording") for part in script.pages[page])
    return [(part.role, part.text) for part in script.pages[page]]


def test_each_part_has_its_role():
    body = "Codul este 408215\n\n---------- Forwarded message ---------\nFrom: Ion <i@example.org>\n\nVezi."
    assert parts(f"{HEAD}\n{body}") == [
        ("wording", "E-mail redirecționat de la "),
        ("sender", "Ana Pop"),
        ("wording", ".\nSubiect: "),
        ("subject", "Acte.\n"),
        ("paragraph", "Codul este 408215.\n"),
        ("wording", "Mesaj redirecționat de la "),
        ("sender", "Ion"),
        ("wording", ".\n"),
        ("paragraph", "Vezi.\n"),
        ("wording", "Repet, codul este "),
        ("code", "408215"),
        ("wording", "."),
    ]


def test_what_is_left_out_keeps_its_role():
    assert parts("From: a@example.org\n\nDa.\n\n> Vii?", page=1) == [
        ("wording", "Mesaj citat:\n"),
        ("quote", "Vii?"),
    ]


def test_struck_words_are_the_senders_and_the_notice_is_ours():
    assert parts(f"{HEAD}Content-Type: text/html\n\n<p>Azi <s>60</s> 40 lei")[-5:] == [
        ("paragraph", "Azi "),
        ("wording", "(text tăiat: "),
        ("paragraph", "60"),
        ("wording", ")"),
        ("paragraph", " 40 lei."),
    ]


def test_a_sender_cannot_write_our_wording():
    forged = f"Subiect: {STRUCK_START}nu{STRUCK_END} plăti"
    for kind in ("plain", "html"):
        assert parts(f"{HEAD}Content-Type: text/{kind}\n\n{forged}")[-1] == (
            "paragraph",
            "Subiect: nu plăti.",
        )


def test_a_page_has_few_parts_however_short_its_lines():
    assert len(parts(HEAD + "\n" + "Da.\n\n" * 300)) == 5
