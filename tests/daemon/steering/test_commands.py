"""The hotkey commands, against the real daemon."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.daemon import COMMAND, RefusedError, configure
from support.display import start_display
from support.ear import wait_until
from support.services import ScreenSaver

LETTER = "Trenul pleacă mâine dimineață devreme. Biletul este la Sanda.\n\nAdu umbrela. Vine ploaia."
HTML = "text/html; charset=utf-8"
PREFERENCES = ".local/state/crainic/preferences.json"


def test_each_answers_aloud_with_nothing_to_do(user):
    none = "Nu este niciun mesaj."
    for command, answer in {
        **dict.fromkeys(
            ("forward", "back --by word", "spell", "skim", "details", "links", "open", "mute"), none
        ),
        "toggle": "Nu se citește nimic.",
        "count": "Nu ai mesaje necitite.",
        "list": "Nu ai mesaje necitite.",
        "code": "Nu am găsit niciun cod.",
        "code --copy": "Nu am găsit niciun cod.",
        "unmute": "Niciun expeditor nu este ignorat.",
    }.items():
        assert (command, user.presses(command)) == (command, answer)
        user.daemon.call("Stop")


def test_they_import_no_numpy(user):
    commands = "forward back spell code list toggle faster slower quiet count skim links open mute repair"
    program = (
        "import sys, crainicd._cli as cli; "
        f"assert not any(cli.main([name]) for name in {commands!r}.split()); "
        "assert 'numpy' not in sys.modules"
    )
    assert user.desktop.run(sys.executable, "-c", program).stderr == ""


def test_moving_and_spelling_in_a_message(user_with):
    user = user_with("[speech]\nrate = 80\n")
    user.daemon.await_word(user.gets(LETTER), "Trenul")
    for command, start in (
        ("forward --by paragraph", "Adu"),
        ("back", "Biletul"),
        ("back --by paragraph", "E-mail"),
        ("back", "E-mail"),
        ("forward", "Trenul"),
    ):
        assert user.presses(command).startswith(start)
    for member in ("Forward", "Forward", "Back"):
        user.daemon.call(member, "s", "sentence")
    user.daemon.call("Forward", "s", "word")
    user.daemon.hears(lambda each: each["text"] == "este")
    assert [user.presses("forward --by word") for _ in range(3)] == ["la", "Sanda", "Adu"]
    assert user.presses("back --by word") == "Sanda"
    user.run("spell")
    assert user.daemon.hears()["words"].replace(",", "") == "majusculă es a en de a"
    user.daemon.wait(lambda: user.daemon.get("State") == "idle", "silence")
    assert user.daemon.status()["unheard"] == 1
    assert user.presses("toggle") == "Sanda.\nAdu umbrela. Vine ploaia."
    assert user.presses("forward --by paragraph").startswith("Adu")
    assert user.presses("forward --by paragraph") == "Sfârșitul mesajului."
    assert (user.presses("back --by word"), user.daemon.status()["unheard"]) == ("ploaia", 0)


def test_bad_input_is_named_and_loses_no_place(user):
    letter = user.gets(LETTER + " https://cfr.example/bilet " + LETTER * 3)
    user.daemon.await_word(letter, "pleacă")
    user.daemon.call("Pause")
    for member, signature, value, cause in (
        ("Forward", "s", "page", "by must be one of word, sentence, paragraph, not 'page'"),
        ("Back", "s", "", "by must be one of"),
        ("Quiet", "s", "maybe", "quiet must be on or off"),
        ("SetRepair", "s", "some", "repair must be one of all, diacritics, none"),
        ("ChooseLink", "u", 7, "from 1 to 1, not 7"),
        ("Unmute", "s", "nimeni", "'nimeni' is not muted"),
    ):
        with pytest.raises(RefusedError, match=cause) as refusal:
            user.daemon.call(member, signature, value)
        assert refusal.value.name.endswith("InvalidOption")
    for command in ("forward --by page", "open 0", "open x", "quiet maybe", "repair some", "spell now"):
        assert len(user.run(command, status=2).stderr.splitlines()) == 1
    user.run("resume")
    user.daemon.await_word(letter, "Biletul")
    assert user.daemon.words_heard(letter).count("Trenul") == 1


def test_toggle_pauses_and_goes_on_at_the_word(user):
    letter = user.gets(LETTER)
    user.daemon.await_word(letter, "pleacă")
    assert user.presses("toggle") == "Pauză."
    user.daemon.wait(lambda: user.daemon.get("State") == "paused", "pause")
    user.run("toggle")
    user.daemon.await_word(letter, "Biletul")
    assert user.daemon.words_heard(letter).count("Trenul") == 1


def test_a_new_rate_holds_at_once_and_after_a_restart(user):
    letter = user.gets(LETTER)
    user.daemon.await_word(letter, "pleacă")
    assert user.presses("faster") == "Viteza 180."
    rest = user.daemon.hears()
    assert rest["rate"] == 180 and letter["text"].endswith(rest["text"]) and "Trenul" not in rest["text"]
    user.restart()
    assert user.daemon.get("Rate") == 180
    assert [user.daemon.call("Slower") for _ in range(9)][-3:] == [80, 80, 80]
    user.daemon.hears(lambda each: each["text"] == "Viteza 80, cea mai mică.")
    configure(user.desktop, "[speech]\nrate = 300\n")
    user.restart()
    assert user.daemon.get("Rate") == 300


def test_quiet_holds_messages_and_says_so_after_a_restart(user):
    assert user.presses("quiet") == "Liniște. Mesajele așteaptă."
    user.deliver("Vin azi.")
    user.daemon.wait(lambda: user.daemon.status()["unheard"] == 1, "mail")
    user.restart()
    assert user.daemon.hears()["text"] == "Liniște. Mesajele așteaptă."
    assert user.daemon.status()["held"] == "quiet"
    assert "`crainic quiet off`" in user.run("doctor", status=1).stdout
    assert user.presses("quiet") == "Mesajele se citesc din nou."
    assert user.daemon.hears()["text"].endswith("Vin azi.")


def test_the_level_of_repair_is_the_screen_readers_alone(user):
    def words(**options):
        user.daemon.call("Stop")
        user.daemon.speak("sa vii pt masa", **options)
        return user.daemon.hears()["words"].split()[:3]

    assert words(screen_reader=True) == ["să", "vii", "pe"]
    assert user.presses("repair") == "Nu corectez nimic."
    assert (words(screen_reader=True), words()) == (["sa", "vii", "pe"], ["să", "vii", "pentru"])
    assert user.daemon.call("NormalizeWith", "sa{sv}", "sa vii", {"repair": ("s", "none")}) == "sa vii"
    user.restart()
    assert user.daemon.get("ScreenReaderRepair") == "none"


def test_the_last_code_is_said_slowly_and_copied(user):
    start_display(user.desktop)
    user.gets("Codul de autentificare este 481 205.", sender="Banca <cod@banca.example>")
    user.run("next")
    user.daemon.hears()
    user.gets(LETTER)
    assert user.run("code").stdout == "481 205\n"
    assert user.daemon.hears()["text"] == "Codul de la Banca:"
    code = user.daemon.hears()
    assert code["rate"] < 120
    assert [word for word in code["words"].replace(",", "").split() if word != "spațiu"] == [
        *("patru", "opt", "unu", "doi", "zero", "cinci")
    ]
    assert user.presses("code --copy") == "Codul a fost copiat."
    assert user.desktop.run("xclip", "-out", "-selection", "clipboard").stdout == "481205"


def test_a_failure_is_said_and_no_text_reaches_the_journal(user, tmp_path):
    user.gets("Codul de autentificare este 481205.")
    assert "there is no display" in user.run("code --copy", status=1).stderr
    assert user.daemon.hears()["text"] == "Codul nu a putut fi copiat."
    with (tmp_path / "journal").open("w") as journal:
        stream = os.fstat(journal.fileno())
        env = user.desktop.env | {"JOURNAL_STREAM": f"{stream.st_dev}:{stream.st_ino}"}
        subprocess.run([*COMMAND, "code"], env=env, stdout=journal, check=True)
    assert (tmp_path / "journal").read_text() == ""


def test_the_selection_is_read(user):
    start_display(user.desktop)
    assert user.presses("selection") == "Nu este selectat niciun text."
    user.desktop.start("sh", "-c", "printf 'Șapte mere' | xclip -selection primary")
    wait_until(lambda: user.desktop.run("xclip", "-out").stdout, "selection")
    assert user.presses("selection") == "Șapte mere"
    user.daemon.call("ReadSelection", "s", LETTER)
    selection = user.daemon.hears()
    user.daemon.speak("control", key=True, screen_reader=True, priority="notification")
    assert user.daemon.outcome(selection["id"]) == "cancelled"


def test_links_are_told_by_their_real_host_and_opened_only_on_request(user):
    home = user.desktop.home
    (home / "xdg-open").write_text('#!/bin/sh\nprintf %s "$1" > "$HOME/opened"\n')
    (home / "xdg-open").chmod(0o755)
    user.desktop.env["PATH"] = f"{home}:{user.desktop.env['PATH']}"
    body = (
        '<a href="https://hoti.example/x?a=$(id)">https://www.banca.example/login</a> sau '
        '<a href="file:///etc/passwd">aici</a> sau <a href="https://magazin.example/c">Comanda</a>'
    )
    assert "link către hoti punct example" in user.gets(body, content_type=HTML)["words"]
    assert user.run("links").stdout == "1: https://hoti.example/x?a=$(id)\n2: https://magazin.example/c\n"
    assert user.daemon.hears()["text"].splitlines() == [
        "Mesajul are 2 linkuri.",
        "Numărul 1, https://hoti.example (textul linkului arată altă adresă: banca.example).",
        "Numărul 2, https://magazin.example: Comanda.",
    ]
    assert user.presses("open").endswith("Alege mai întâi unul.") and not (home / "opened").exists()
    assert user.presses("links --next").startswith("Numărul 1")
    assert user.presses("open") == "Deschid https://hoti.example"
    assert (home / "opened").read_text() == "https://hoti.example/x?a=$(id)"


def test_details_tell_the_time_and_the_other_recipients(user):
    user.gets(
        "Vin.",
        to='"Pop, Ion" <ion@example.org>, eu@example.org',
        cc="=?utf-8?q?=C8=98tefan?= <s@example.org>",
    )
    sender, address, when, *others = user.presses("details").splitlines()
    assert (sender, address) == ("E-mail de la Ana Pop.", "Adresa: ana@example.org")
    assert when.startswith(("Trimis azi, la ora", "Trimis ieri, la ora 23:59"))
    assert others == ["Către: Pop, Ion; eu@example.org.", "În copie: Ștefan."]


def test_going_through_senders_and_subjects(user):
    user.presses("quiet on")
    for age, name in enumerate(("Ana", "Dan")):
        user.deliver(
            f"Scrie {name}.", sender=f"{name} <{name}@example.org>", subject=f"Acte {age}", age=age / 10
        )
    user.daemon.wait(lambda: user.daemon.status()["unheard"] == 2, "mails")
    first, second = "E-mail de la Ana. Subiect: Acte 0.", "E-mail de la Dan. Subiect: Acte 1."
    assert user.presses("count") == "Ai 2 mesaje necitite."
    assert user.presses("list") == f"Ai 2 mesaje necitite.\n{first}\n{second}"
    listing = json.loads(user.run("list --json").stdout)
    assert [(each["sender"], each["subject"], each["heard"]) for each in listing["messages"]] == [
        ("Ana", "Acte 0", False),
        ("Dan", "Acte 1", False),
    ]
    assert user.presses("skim") == f"{first}\nMesajul 1 din 2."
    assert user.presses("skim --back") == "Începutul listei."
    assert user.presses("skim") == f"{second}\nMesajul 2 din 2."
    assert user.presses("skim") == "Sfârșitul listei."
    assert user.daemon.status()["unheard"] == 2
    assert user.presses("repeat").endswith("Scrie Dan.")


def test_a_muted_sender_stays_muted_and_is_no_pattern(user):
    user.gets(LETTER, sender="Reclame <*@example.org>")
    assert user.presses("mute") == "Nu mai citesc mesajele de la Reclame."
    user.restart()
    user.deliver("Ofertă.", sender="Alt nume <*@example.org>")
    assert user.gets("Vin azi.")["text"].endswith("Vin azi.")
    assert user.daemon.status()["muted"] == ["*@example.org"]
    assert user.presses("unmute") == "Citesc din nou mesajele de la *@example.org"
    assert user.daemon.status()["muted"] == []


def test_a_locked_screen_tells_nothing(user):
    user.gets("Codul de autentificare este 481205. https://banca.example")
    with ScreenSaver(user.desktop.address):
        user.daemon.wait(lambda: user.daemon.status()["held"] == "screen locked", "lock")
        for command in ("code", "code --copy", "list", "skim", "details", "links", "open", "mute"):
            done = user.run(command, status=1)
            assert (done.stdout, user.daemon.hears()["text"]) == ("", "Ecranul este blocat.")
        assert user.presses("spell") == "Ecranul este blocat."


@pytest.mark.parametrize("stored", [None, b'{"version": 2}', b'{"version": 1, "rate": 9}', b"[1", b"7"])
def test_preferences_of_format_1_open_and_others_are_kept(user_with, bus, stored):
    (path := bus.home / PREFERENCES).parent.mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("preferences-1.json"), path)
    if stored:
        path.write_bytes(stored)
    status = user_with().daemon.status()
    found = [status[key] for key in ("rate", "screen_reader_repair", "held", "muted")]
    if stored:
        assert (found, path.with_suffix(".unreadable").read_bytes()) == (
            [160, "diacritics", None, []],
            stored,
        )
    else:
        assert found == [225, "none", "quiet", ["promo@example.org"]]
