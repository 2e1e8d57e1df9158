import os

import pytest

from crainic import CrainicError
from crainicd._messages.read_file import script_of_file
from crainicd._messages.sources.files import spool as spool_source
from support.delivery import mail, smstools, through_gammu_smsd, to_gammu, to_mbox

FROM_NUMBER = "SMS de la numărul 0722 123 456."
LONG = (
    "Bună ziua! Coletul dumneavoastră a ajuns 👍 și vă așteaptă la sediul nostru din Brașov până marți. " * 2
)


@pytest.mark.parametrize("format_", ["standard", "unicode", "detail"])
def test_gammu_smsd_delivers_in_each_format(start, spool, tmp_path, format_, monkeypatch):
    monkeypatch.setattr(spool_source, "WAIT_FOR_PARTS", 1.5)  # A busy machine may stall gammu between parts.
    inbox = start(spool)
    messages = [("+40722123456", LONG), ("Banca_Mea", "Ajung maine."), ("+40722123456", "Și eu.")]
    through_gammu_smsd(tmp_path, spool, format_, messages)
    assert {inbox.hears() for _ in messages} == {
        f"{FROM_NUMBER}\n{LONG.strip()}",
        "SMS de la Banca_Mea.\nAjung maine.",
        f"{FROM_NUMBER}\nȘi eu.",
    }
    assert inbox.answer_to("next") == "Nu mai sunt mesaje."


def test_parts_out_of_order_with_their_own_times_and_a_split_emoji(start, spool):
    inbox = start(spool)
    for moment, part, text in ((2, 2, "\udc4d"), (0, 0, "Coletul a aj"), (1, 1, "uns \ud83d")):
        name = f"IN20260105_09300{moment}_00_+40722123456_0{part}.txt"
        (spool / name).write_bytes(b"\xfe\xff" + text.encode("utf-16-be", "surrogatepass") + b"\0\0\0x")
    assert inbox.hears() == f"{FROM_NUMBER}\nColetul a ajuns 👍."
    assert inbox.answer_to("next") == "Nu mai sunt mesaje."


def test_messages_of_one_sender_keep_their_own_parts(spool):
    parts = {
        "093000_00": "a" * 70,
        "093002_01": "1.",
        "093001_00": "Scurt.",
        "093003_00": "b" * 70,
        "093004_01": "2.",
    }
    files = [spool / f"IN20260105_{name[:6]}_00_1234_{name[7:]}.txt" for name in parts]
    for written, (file, text) in enumerate(zip(files, parts.values(), strict=True)):
        file.write_text(text)
        os.utime(file, (0, 1e9 + written / 1000))
    texts = [script_of_file(file).split("\n")[1] for file in files]
    assert texts == ["a" * 70 + "1."] * 2 + ["Scurt."] + ["b" * 70 + "2."] * 2


def test_an_sms_keeps_its_lines_apart_and_a_lone_sign(spool):
    line = "Coletul tău a ajuns la dulap și poate fi ridicat până mâine la ora 18"
    assert script_of_file(*to_gammu(spool, f"{line}\n25 lei")).split("\n")[1:] == [f"{line}.", "25 lei."]
    assert script_of_file(*to_gammu(spool, "???", serial=1)) == f"{FROM_NUMBER}\nSemnul întrebării."


def test_a_missing_part_is_told(spool):
    first, second, _ = to_gammu(spool, "Unu, ", "doi, ", "trei.")
    second.unlink()
    assert script_of_file(first) == f"{FROM_NUMBER}\nUnu, trei.\nO parte din mesaj lipsește."


@pytest.mark.parametrize(
    ("data", "lines"),
    [
        (smstools("Ajung mâine și eu.\n".encode("utf-16-be"), "UCS2"), ["Ajung mâine și eu."]),
        (smstools("Rest: 5 €.".encode("iso8859-15")), ["Rest: 5 €."]),
        (smstools("Marți.".encode(), "UTF-8"), ["Marți."]),
        (smstools(b"a\x00b.ro: 5\x1be.", "GSM"), ["a@b.ro: 5€."]),
        (smstools(b"\x01\x02", "binary"), ["Mesajul conține date, nu text."]),
        (smstools(b"Ajung", Incomplete="yes"), ["Ajung.", "O parte din mesaj lipsește."]),
    ],
)
def test_smstools_alphabets(said, data, lines):
    assert said(data, "GSM1.aB3dEf") == [FROM_NUMBER, *lines]


@pytest.mark.parametrize(
    ("sender", "spoken"),
    [
        ("0722123456", "numărul 0722 123 456"),
        ("+390212345678", "numărul +39 02 1234 5678"),
        ("1877", "numărul 1877"),
    ],
)
def test_numbers_are_said_in_their_groups(spool, sender, spoken):
    assert script_of_file(*to_gammu(spool, "Da.", sender=sender)) == f"SMS de la {spoken}.\nDa."


def test_read_takes_a_text_and_a_small_mbox(said, tmp_path):
    assert said("Listă\r\npâine şi lapte".encode("cp1250"), "note") == ["Listă.", "pâine și lapte."]
    to_mbox(tmp_path / "box", mail("Unu."), mail("Doi."))
    text = (tmp_path / "box").read_text()
    for saved in (
        text.encode(),
        text.encode("utf-8-sig"),
        text.encode("utf-16"),
        text.replace("\n", "\r").encode(),
    ):
        assert said(saved, "saved")[1::2] == ["Unu.", "Doi."]
    with pytest.raises(CrainicError, match="over 100 mails"):
        said(text.encode() * 51, "many")
    with pytest.raises(CrainicError, match="has no text"):
        said(b"", "empty.eml")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: None, "No such file"),
        (os.mkfifo, "not a regular file"),
        (os.mkdir, "not a regular file"),
        (lambda path: path.write_bytes(bytes(range(256))), "is binary"),
        (lambda path: path.write_text(" \n"), "has no text"),
        (lambda path: path.write_text("a" * 600_000), "over the limit"),
    ],
)
def test_read_names_what_is_wrong_with_a_file(tmp_path, make, cause):
    make(tmp_path / "file.txt")
    with pytest.raises(CrainicError, match=cause):
        script_of_file(tmp_path / "file.txt")
