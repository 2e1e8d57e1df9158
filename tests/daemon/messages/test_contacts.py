import pytest

from crainicd._messages.script.contacts import Contacts
from support.delivery import mail

CARDS = """BEGIN:VCARD
VERSION:3.0
N:Țiriac;Ștefan;;;
FN:Ștefan Ți
 riac
item1.TEL;TYPE=CELL:0722 123-456
EMAIL;TYPE=INTERNET:Stefan@Example.org
END:VCARD
BEGIN:VCARD
VERSION:2.1
N;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:=50=6F=70;=4D=C4=83=72=
=69=6F=61=72=61;;;
TEL;CELL:0040 (733) 000.111
BEGIN:VCARD
VERSION:4.0
ORG:Taxi\\, non-stop
TEL;VALUE=uri;TYPE="voice,cell":tel:+39-02-1234-5678;ext=1
TEL:1877
END:VCARD
"""


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "iso8859-16"])
@pytest.mark.parametrize(
    ("address", "name"),
    [
        ("+40722123456", "Ștefan Țiriac"),
        ("40722123456", "Ștefan Țiriac"),
        ("stefan@example.ORG", "Ștefan Țiriac"),
        ("0733000111", "Mărioara Pop"),
        ("00390212345678", "Taxi, non-stop"),
        ("1877", "Taxi, non-stop"),
        ("+33722123456", ""),
        ("0742123456", ""),
    ],
)
def test_an_address_matches_in_any_notation(tmp_path, codec, address, name):
    (tmp_path / "all.vcf").write_bytes(CARDS.replace("\n", "\r\n").encode(codec))
    assert Contacts().name_of(address, [tmp_path, tmp_path / "missing"], "RO") == name


def test_a_changed_file_is_read_again(tmp_path):
    contacts, file = Contacts(), tmp_path / "cards"
    for name in ("Taxi", "Dispecerat"):
        file.write_text(CARDS.replace("Taxi\\, non-stop", name))
        assert contacts.name_of("1877", [file], "RO") == name


def test_the_user_s_own_name_for_a_sender_wins(said, tmp_path):
    (tmp_path / "all.vcf").write_text(CARDS)
    lines = said(mail("Da.", sender="st77 <stefan@example.org>"), contacts=(tmp_path,))
    assert lines[0] == "E-mail de la Ștefan Țiriac."
