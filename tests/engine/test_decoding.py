import pytest
from hypothesis import given
from hypothesis import strategies as st

from crainic._core.decoding import decode_text, looks_binary, mend_letters

TEXT = "„Ședința” e marți, în Brașov.\nCostă 5 €."
CEDILLAS = TEXT.translate(str.maketrans("șțȘ", "şţŞ"))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "iso8859-16", "cp1250"]
)
def test_any_way_of_saving_gives_the_same_text(codec, line_end):
    typed = CEDILLAS if codec == "cp1250" else TEXT
    assert decode_text(typed.replace("\n", line_end).encode(codec)) == TEXT


@pytest.mark.parametrize(
    ("text", "real", "declared"),
    [
        ("Привет", "koi8-r", "koi8-r"),
        ("São Paulo, à noite", "cp1252", "iso-8859-1"),
        ("São Paulo, à noite", "cp1252", None),
        ("Győr", "iso8859-2", "iso-8859-2"),
        ("marți", "utf-8", "koi8-r"),
        ("marți", "utf-7", "utf-7"),
        ("marți", "utf-8", "base64"),
    ],
)
def test_a_declared_charset_counts_only_where_the_bytes_allow_it(text, real, declared):
    assert decode_text(text.encode(real), declared) == text


def test_utf8_that_is_cut_short_stays_utf8():
    assert decode_text("și țară".encode()[:-1]) == "și țar\ufffd"


def test_a_piece_in_a_code_page_keeps_its_letters():
    data = "Mulțumesc, și să vii în țară. ".encode() + "Lista de discuţii, Zoë.".encode("cp1250")
    assert decode_text(data) == "Mulțumesc, și să vii în țară. Lista de discuții, Zoë."
    assert decode_text("și țară".encode()[:-1] + b"...") == "și țar\ufffd..."


@pytest.mark.parametrize(
    "damaged",
    [
        CEDILLAS,
        TEXT.replace("ș", "s\u0326"),
        CEDILLAS.encode("cp1250").decode("cp1252"),
        TEXT.encode().decode("latin-1"),
    ],
)
def test_letters_that_another_program_spoiled_are_mended(damaged):
    assert mend_letters(damaged) == TEXT


def test_other_languages_and_degrees_are_left_alone():
    assert mend_letters("São João, nº 5, 20ºC, Þór") == "São João, nº 5, 20ºC, Þór"


def test_binary_data_is_told_from_text():
    assert looks_binary(decode_text(bytes(range(256))))
    assert not looks_binary("Un\x07 text.")


@given(st.binary(), st.sampled_from([None, "utf-16", "utf-7", "idna", "iso-2022-jp", "hex", "\0", "ă"]))
def test_decoding_never_fails(data, declared):
    assert "\r" not in decode_text(data, declared)
