"""Documents, as attachments and through `crainic read`. LibreOffice 7.4 saved those in `documents/`."""

import io
import zipfile
from pathlib import Path
from random import Random

import pytest
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, TextStringObject

from crainic import CrainicError
from crainicd._messages.message import MAX_DOCUMENT_BYTES, DocumentError, text_of
from crainicd._messages.parsing.documents import parse_document
from crainicd._messages.parsing.documents import pdf as pdf_reader
from crainicd._messages.script.compose import text_pages
from support.delivery import mail
from support.documents import PICTURE, docx, lines_drawn, odt, pdf, pdf_writer, saved, zipped

FOLDER = Path(__file__).with_name("documents")
REQUEST = (
    "Vă rugăm să achitați întreținerea până la sfârșitul lunii, la casieria din scara blocului, "
    "și să nu lăsați banii în cutia poștală, fiindcă nu îi putem înregistra."
)
CLAUSES = ["Art. 4. Se plătește:", "a) apa;", "b) gazul.", "Fără excepții.", "Art. 5. Restul se întoarce."]
PAGE = (
    "<!doctype html><meta charset={}><title>T</title><style>p{{color:red}}</style><p>Ședința e <b>marți</b>"
)


def read(data, name="file", content_type=""):
    return text_of(text_pages(parse_document(name, content_type, data), 10**6)[0]).split("\n")


def run(text, properties=""):
    return f"<r><rPr>{properties}</rPr><t>{text}</t></r>"


@pytest.mark.parametrize("kind", ["docx", "odt"])
def test_an_office_document_is_read_as_it_is_seen(said, kind):
    assert said((FOLDER / f"notice.{kind}").read_bytes(), "wrong name.txt") == [
        "Asociația de proprietari.",
        "Înștiințare de plată.",
        REQUEST,
        "Ședința are loc marți, conform art. 5¹.",
        "(La ora 18.)",
        "Taxa este (text tăiat: 60) 40 de lei.",
        *CLAUSES,
        "Serviciu: Apă; Sumă: 120 lei.",
        "Detalii sunt pe pagina noastră.",
        "Casieria e închisă joi.",
    ]


def test_a_pdf_is_read_without_its_page_numbers_and_with_one_header(said):
    text = "\n".join(said((FOLDER / "notice.pdf").read_bytes(), "notice.pdf"))
    assert text.startswith(f"Asociația de proprietari.\nÎnștiințare de plată.\n{REQUEST}")
    assert "marți¹, conform art. 5¹." in text and "\n".join(CLAUSES) in text
    assert text.endswith(
        "Apă 120 lei.\n1 La ora 18.\nDetalii sunt pe pagina noastră.\nCasieria e închisă joi."
    )


@pytest.mark.parametrize(
    ("pages", "lines"),
    [
        ([lines_drawn("Va rugam sa nu", "1"), lines_drawn("platiti.", "2")], ["Va rugam sa nu platiti."]),
        ([lines_drawn("Vino la pro-", "gramare intr-", "o zi.")], ["Vino la programare intr-o zi."]),
        (["BT /F 12 Tf 50 750 Td (Lapte 2) Tj 200 0 Td (120 lei) Tj ET"], ["Lapte 2; 120 lei."]),
        ([lines_drawn("Total 2 120 lei")], ["Total 2 120 lei."]),
        (
            [lines_drawn("Unu."), PICTURE, "", lines_drawn("Doi.")],
            ["Unu.", "Pagina 2 este o imagine, fără text.", "Doi."],
        ),
    ],
)
def test_the_lines_and_pages_of_a_pdf(pages, lines):
    assert read(pdf(*pages)) == lines


def test_what_is_typed_into_a_pdf_s_form_is_read():
    writer = pdf_writer(lines_drawn("Cerere"))
    fields = [
        DictionaryObject(
            {
                NameObject("/FT"): NameObject(kind),
                NameObject("/T"): TextStringObject(name),
                NameObject("/V"): value,
            }
        )
        for kind, name, value in (
            ("/Tx", "Oraș", TextStringObject("Iași")),
            ("/Btn", "Plătit", NameObject("/Yes")),
        )
    ]
    references = ArrayObject(map(writer._add_object, fields))
    writer.root_object[NameObject("/AcroForm")] = DictionaryObject({NameObject("/Fields"): references})
    assert read(saved(writer)) == ["Cerere.", "Oraș: Iași.", "☑ Plătit."]


def encrypted(password, algorithm):
    writer = pdf_writer(lines_drawn("Extras."))
    writer.encrypt(password, "owner", algorithm=algorithm)
    return saved(writer)


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-256"])
def test_a_pdf_that_is_only_locked_against_changes_is_read(algorithm):
    assert read(encrypted("", algorithm)) == ["Extras."]


def test_the_pages_that_were_read_in_time_are_given(monkeypatch):
    clock = iter([0, 0, pdf_reader.MAX_CPU_SECONDS + 1])
    monkeypatch.setattr(pdf_reader.time, "process_time", lambda: next(clock))
    assert read(pdf(lines_drawn("Unu."), lines_drawn("Doi."))) == [
        "Unu.",
        "O parte din document nu a putut fi citită.",
    ]


def test_word_s_changes_boxes_and_numbering():
    def item(text, list_id, depth=0):
        return f'<p><pPr><numPr><ilvl val="{depth}"/><numId val="{list_id}"/></numPr></pPr>{run(text)}</p>'

    levels = '<lvl ilvl="0"><lvlText val="%1."/></lvl><lvl ilvl="1"><lvlText val="%1.%2."/></lvl>'
    numbering = (
        f'<abstractNum abstractNumId="0">{levels}</abstractNum><num numId="1"><abstractNumId val="0"/></num>'
        '<num numId="2"><abstractNumId val="0"/>'
        '<lvlOverride ilvl="0"><startOverride val="1"/></lvlOverride></num>'
    )
    not_struck = '<strike val="0"/>'
    body = (
        f"<p>{run('Vin ')}<moveFrom>{run('luni')}</moveFrom><ins>{run('&lt;b&gt;joi')}</ins></p>"
        f"<p><r><fldChar><ffData><checkBox><checked/></checkBox></ffData></fldChar></r>{run('Plătit')}</p>"
        f'<p><r><sym font="Wingdings" char="F0A8"/></r>{run(" Livrat", not_struck)}</p>'
        f"{item('Unu', 1)}{item('A', 1, 1)}{item('Doi', 1)}{item('B', 1, 1)}{item('Iar', 2)}"
    )
    assert read(docx(body, numbering=numbering)) == [
        *("Vin <b>joi.", "☑ Plătit.", "☐ Livrat."),
        *("1. Unu.", "1.1. A.", "2. Doi.", "2.1. B.", "1. Iar."),
    ]


def test_a_web_page_that_was_put_into_a_word_document():
    body = f'<p>{run("Aviz")}</p><altChunk id="aFChunk"/>'
    assert read(docx(body, aFChunk="<p>Plata e mâine.</p>")) == ["Aviz.", "Plata e mâine."]


def test_merged_cells_of_a_word_table():
    def row(*cells, properties=""):
        texts = (f"<tc><tcPr>{own}</tcPr><p>{run(text)}</p></tc>" for text, own in cells)
        return f"<tr><trPr>{properties}</trPr>{''.join(texts)}</tr>"

    head = row(("Zi", ""), ("Ora", ""), properties="<tblHeader/>")
    rows = row(("Luni", '<vMerge val="restart"/>'), ("8", "")) + row(("", "<vMerge/>"), ("9", ""))
    assert read(docx(f"<tbl>{head}{rows}</tbl>")) == ["Zi: Luni; Ora: 8.", "Zi: Luni; Ora: 9."]


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "iso-8859-16"])
def test_html_in_any_encoding_and_under_any_name(codec):
    assert read(PAGE.format(codec.removesuffix("-sig")).encode(codec)) == ["Ședința e marți."]


def test_read_gives_the_text_of_html_and_leaves_nothing_out(said):
    html = "Da.<br>Ion a scris:<blockquote type=cite>Vii?</blockquote><div id=Signature>Ana</div>"
    assert said(html.encode(), "a.HTM") == ["Da.", "Ion a scris:", "Vii?", "Ana."]


def test_text_and_mail_as_attachments():
    assert read("Ședința\r\nMarți".encode("iso8859-16"), "a.txt", "text/plain; charset=iso-8859-16") == [
        "Ședința.",
        "Marți.",
    ]
    assert read(b"Da. " * 200_000)[-1] == "O parte din document nu a putut fi citită."
    assert parse_document("a.eml", "", mail("Da.")).name == "Ana Pop"


def with_false_size(archive):
    """Its directory says that each part is small."""
    head, *entries = archive.split(b"PK\1\2")
    return b"PK\1\2".join(
        [head, *(entry[:20] + (1000).to_bytes(4, "little") + entry[24:] for entry in entries)]
    )


ENTITIES = '<!DOCTYPE d [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;&a;&a;&a;&a;">]>'
REFUSED = {
    "too_large": [lambda: b"a" * (MAX_DOCUMENT_BYTES + 1)],
    "too_long": [
        lambda: pdf(*[""] * 501),
        lambda: b"<html>" + b"<br>" * 200_001,
        lambda: odt("<p>" * 3000 + "</p>" * 3000),
    ],
    "swollen": [
        lambda: docx(" " * (41 << 20)),
        lambda: odt("<p/>" * 1_000_001),
        lambda: docx(f"<p>{run('&b;')}</p>", ENTITIES),
        lambda: pdf(" " * (6 << 20)),
        lambda: pdf(" " * (80 << 20)),
    ],
    "encrypted": [
        lambda: encrypted("secret", "AES-128"),
        lambda: odt("", manifest="<encryption-data/>"),
        lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    ],
    "damaged": [
        lambda: (FOLDER / "notice.pdf").read_bytes()[:900],
        lambda: (FOLDER / "notice.docx").read_bytes()[:4000],
        lambda: with_false_size(docx(" " * (41 << 20))),
        lambda: odt("<p>"),
    ],
    "unknown": [
        lambda: zipped({"a.txt": "Da."}),
        lambda: zipped({"mimetype": "Da."}, zipfile.ZIP_BZIP2),
        lambda: b"{\\rtf1 Da.}",
        lambda: bytes(range(256)),
    ],
    "picture": [lambda: b"\xff\xd8\xff\xe0"],
    "scan": [lambda: pdf(PICTURE, PICTURE), lambda: docx("<p><r><drawing><blip/></drawing></r></p>")],
    "empty": [lambda: b"", lambda: pdf(""), lambda: docx("<p/>"), lambda: b"<html><style>p{}</style>"],
}


@pytest.mark.parametrize(
    ("refusal", "make"), [(key, make) for key, makers in REFUSED.items() for make in makers]
)
def test_a_file_with_no_text_to_give_says_why(refusal, make):
    with pytest.raises(DocumentError) as refused:
        parse_document("file", "", make())
    assert refused.value.refusal == refusal


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: pdf(PICTURE), "it is a scan or a picture, with no text"),
        (lambda: pdf("") + bytes(MAX_DOCUMENT_BYTES), "over the limit of 30 MB"),
    ],
)
def test_read_names_the_cause(said, make, cause):
    with pytest.raises(CrainicError, match=cause):
        said(make(), "act.pdf")


@pytest.mark.parametrize(("kind", "part"), [("docx", "word/document.xml"), ("odt", "content.xml")])
def test_no_missing_or_odd_attribute_costs_the_text(kind, part):
    with zipfile.ZipFile(io.BytesIO((FOLDER / f"notice.{kind}").read_bytes())) as archive:
        parts = {
            name: archive.read(name) for name in archive.namelist() if name.endswith(("xml", "rels", "type"))
        }
    random, pieces = Random(1), parts[part].split(b'"')
    values = [at for at in range(7, len(pieces), 2) if b"xmlns" not in pieces[at - 1]]
    for _ in range(25):
        odd = {at: random.choice([b"", b"-1", b"0", b"99999", b"x"]) for at in random.sample(values, 40)}
        changed = b'"'.join(odd.get(at, piece) for at, piece in enumerate(pieces))
        assert REQUEST in " ".join(read(zipped(parts | {part: changed})))


def drawn_at(height, line):
    return f" BT /F 12 Tf 50 {height} Td ({line}) Tj ET "


def test_only_a_header_or_a_footer_is_left_out_for_being_on_every_page():
    results = (lines_drawn(f"Analiza {name}.", "Rezultat negativ.") for name in "AB")
    assert read(pdf(*results)) == ["Analiza A.", "Rezultat negativ.", "Analiza B.", "Rezultat negativ."]
    framed = (
        lines_drawn(text) + drawn_at(780, "Clinica.") + drawn_at(40, "Strada Mare.")
        for text in ("Unu.", "Doi.")
    )
    assert read(pdf(*framed)) == ["Unu.", "Clinica.", "Strada Mare.", "Doi."]


def test_a_scanner_s_stamp_does_not_pass_for_the_text():
    stamp = drawn_at(20, "Scanat cu telefonul")
    assert read(pdf(PICTURE + stamp, PICTURE + stamp)) == [
        "Scanat cu telefonul.",
        "Restul paginii 1 este o imagine, fără text.",
        "Restul paginii 2 este o imagine, fără text.",
    ]
    logo = PICTURE.replace("500 0 0 700", "50 0 0 70")
    assert read(pdf(logo + drawn_at(700, "Vin joi."))) == ["Vin joi."]
