"""`crainic attachment`, against the real daemon."""

import pytest

import crainic
from support.daemon import RefusedError
from support.delivery import to_maildir
from support.documents import PICTURE, docx, encoded, lines_drawn, mail_with, pdf
from support.models import SHARE

SENTENCES = [
    f"Aceasta este propoziția {ordinal}." for ordinal in ("întâi", "doua", "treia", "patra", "cincea")
]
_WAITING = "Deschid atașamentul. Durează puțin."


def gets(user, *files, **how):
    to_maildir(user.maildir, mail_with(*files, **how))
    return user.daemon.hears()["text"]


def opens(user, number="", patience=60):
    before = len(user.daemon.transcript())
    user.run(f"attachment {number}")
    user.daemon.wait(
        lambda: any(each["text"] != _WAITING for each in user.daemon.transcript()[before:]),
        "answer",
        patience,
    )
    return user.daemon.hears(lambda each: each["text"] != _WAITING)["text"]


def test_each_press_reads_the_next_attachment_or_says_why_not(user):
    assert opens(user) == "Nu este niciun mesaj."
    user.gets("Da.")
    assert opens(user) == "Mesajul nu are atașamente."
    user.run("stop")
    gets(
        user,
        ("act.pdf", pdf(lines_drawn("Vin joi."))),
        ("scan.pdf", pdf(PICTURE)),
        ("a.docx", docx(" " * (41 << 20))),
    )
    first = "Atașamentul 1 din 3: act, PDF.\nVin joi."
    assert opens(user) == first
    assert (
        opens(user)
        == "Atașamentul 2 din 3: scan, PDF.\nDocumentul este scanat sau are doar imagini. Nu conține text."
    )
    assert opens(user).endswith("Fișierul devine prea mare când este dezarhivat, așa că nu îl citesc.")
    assert opens(user) == opens(user, 1) == first
    with pytest.raises(RefusedError, match="from 1 to 3, not 4"):
        user.daemon.call("Attachment", "u", 4)
    assert user.daemon.hears()["text"] == "Nu există atașamentul 4. Mesajul are 3 atașamente."
    assert len(user.run("attachment 0", status=2).stderr.splitlines()) == 1


def test_moving_inside_an_attachment_and_back_to_its_message(user_with):
    user = user_with("[speech]\nrate = 80\n[messages]\nlength = 100\n")
    message = gets(user, ("a.txt", "\n\n".join(SENTENCES).encode()))
    page = "\n".join(["Atașament: a, TXT.", *SENTENCES[:3], "Mai sunt 8 cuvinte."])
    assert opens(user) == page
    user.daemon.call("Stop")
    assert user.presses("repeat") == page
    user.daemon.call("Back", "s", "paragraph")
    for _ in range(5):
        user.daemon.call("Forward", "s", "paragraph")
    user.daemon.hears(lambda each: each["text"] == "\n".join(SENTENCES[3:]))
    for _ in range(2):
        user.daemon.call("Forward", "s", "paragraph")
    user.daemon.hears(lambda each: each["text"] == "Sfârșitul atașamentului.")
    assert user.presses("back --by word") == "cincea"
    assert user.presses("previous") == message


def test_a_voice_note_is_written_down_and_a_foreign_one_translated(user):
    def spoken(text):
        synthesizer = crainic.Synthesizer()
        return b"".join(chunk.pcm for chunk in synthesizer.stream(text)), synthesizer.sample_rate

    romanian = encoded(*spoken("Bună ziua. Ajung mâine dimineață cu trenul."), "ogg", "libopus")
    english = encoded(*spoken("Good morning. The meeting is tomorrow at the office."), "mp4", "aac")
    announced = gets(user, ("a.opus", romanian), ("b.m4a", english), ("c.amr", b"#!AMR"))
    assert announced.endswith("mesaj vocal, a, OPUS; mesaj vocal, b, M4A; mesaj vocal, c, AMR.")
    assert opens(user).endswith("\nPentru mesajele vocale, rulați comanda: crainic download transcription.")
    (folder := user.desktop.home / ".local/share/crainic").mkdir(parents=True, exist_ok=True)
    (folder / "models").symlink_to(SHARE / "crainic/models")
    heard = opens(user, 1, patience=300)
    assert "trenul" in heard and "Traducere" not in heard
    heard = opens(user, 2, patience=300)
    assert heard.split("\n")[1] == "Traducere din engleză:" and "mâine" in heard
    assert opens(user, 3).endswith("Înregistrarea este deteriorată sau de un fel necunoscut.")
