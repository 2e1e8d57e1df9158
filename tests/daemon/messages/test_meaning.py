"""No meaning is lost on the way from a message to its script."""

import pytest

import crainic
from crainicd._messages.read_file import script_of_file
from support.delivery import to_gammu

QUOTE, SIGNATURE = "Mesaj citat omis.", "Semnătură omisă."
REPLY = {"in_reply_to": "<1@example.org>"}


def words(lines):
    return crainic.normalize("\n".join(lines))


@pytest.mark.parametrize(
    "text",
    [
        "Vă rugăm să nu\nplătiți această factură.",
        "Vă rugăm să nu\nPlătiți această factură.",
        "VA RUGAM SA NU\nPLATITI FACTURA.",
        "Nu mai\nveniți.",
        "Factura este\nRESTANTĂ.",
        "Coletul nu\na ajuns.",
        "Nu\nplătiți factura.",
        "Ai de plătit 120\nlei până joi.",
        "Total: 120\nRON.",
        "Ai de plătit\n120 lei până joi.",
        "Achitați\nfactura până\nLuni.",
        "Ne vedem pe 5\nmartie.",
        "Please do not\npay this invoice.",
    ],
)
def test_a_line_end_inside_a_sentence_is_no_stop(lines, seen, spool, text):
    whole = [text.replace("\n", " ")]
    assert lines(text) == seen(text.replace("\n", "<br>")) == whole
    assert seen("".join(f"<div>{line}</div>" for line in text.split("\n"))) == whole
    assert script_of_file(*to_gammu(spool, text)).split("\n")[1:] == whole


@pytest.mark.parametrize(
    "text",
    [
        "Nu\nVin mâine",
        "Plătit: nu\nlivrat ieri",
        "Eu nu\nVine Ana",
        "Cumpără\npâine\nlapte de vacă\nouă",
        "2 pâini mari\n3 ouă",
        "user: ana\ntelefon: fix",
        "Scara A\nEtajul 2",
        "Camera 12\nOre: 3",
    ],
)
def test_answers_lists_and_fields_stay_apart(lines, text):
    assert lines(text) == [f"{line}." for line in text.split("\n")]


def test_a_sentence_goes_on_where_each_line_is_a_paragraph(lines, seen):
    assert (
        lines("Vă rugăm să nu\n\nplătiți.")
        == seen("<p>Vă rugăm să nu<p>plătiți.")
        == ["Vă rugăm să nu plătiți."]
    )
    assert seen("<p>Lista de azi<p>pâine.") == ["Lista de azi.", "pâine."]


def test_a_number_and_its_unit_agree_across_a_line_end(lines):
    assert words(lines("Ai de plătit 120\nlei până joi.")) == "Ai de plătit o sută douăzeci de lei până joi."


@pytest.mark.parametrize("fields", [{}, REPLY])
def test_an_arrow_or_a_comparison_is_no_quote(lines, seen, fields):
    banner = "Bună ziua,\n\nVedeți factura.\n\n>>> ULTIMA ZI DE PLATĂ <<<"
    assert lines(banner, **fields) == ["Bună ziua,", "Vedeți factura.", "ULTIMA ZI DE PLATĂ."]
    assert lines("Avem ofertă.\n\n>>> ULTIMA ZI", **fields) == ["Avem ofertă.", "ULTIMA ZI."]
    assert lines("Gratuit la vârsta\n> de 65 de ani.", **fields) == ["Gratuit la vârsta >65 de ani."]
    offer = lines("Transport gratuit la comenzi\n> 200 lei.", **fields)
    assert words(offer) == "Transport gratuit la comenzi peste două sute de lei."
    assert seen("Transport gratuit la comenzi<br>&gt; 200 lei.", **fields) == offer
    assert lines("Reduceri:\n> 200 lei: 5%\n> 500 lei: 9%", **fields)[1:] == [
        ">200 lei: 5%.",
        ">500 lei: 9%.",
    ]


def test_marked_lines_are_read_in_a_mail_that_answers_none(lines, seen):
    body = "Acte necesare:\n> copie după buletin\n> cerere semnată"
    assert lines(body) == ["Acte necesare:", "copie după buletin.", "cerere semnată."]
    assert lines("Bună ziua,\n\n>>> ULTIMA ZI DE PLATĂ <<<") == ["Bună ziua,", "ULTIMA ZI DE PLATĂ."]
    assert seen("<p>Ofertă nouă.<p>&gt;&gt; Vezi prețul") == ["Ofertă nouă.", "Vezi prețul."]
    assert seen("Legea zice:<blockquote class=gmail_quote>Plătiți.</blockquote>") == [
        "Legea zice:",
        "Plătiți.",
    ]
    assert lines("Vin.\n\n> Vii?", **REPLY) == ["Vin.", QUOTE]
    assert lines("Salut,\n\n> Vino joi.", **REPLY) == ["Salut,", "Mesaj citat:", "Vino joi."]


@pytest.mark.parametrize("dashes", ["--", "-- "])
@pytest.mark.parametrize(
    "after",
    [
        "Aveți de plătit 120 lei la livrare.",
        "Adu pâine.",
        "Ședința anulată",
        "Ana Pop\nNu uita cheile",
        "Ramburs 120 lei",
        "NU DESCHIDEȚI COLETUL!",
        "Ana Pop\nȘedința s-a anulat.",
        "sa nu uiti cheile cand pleci de acasa",
    ],
)
def test_a_sentence_below_dashes_is_no_signature(lines, seen, dashes, after):
    body = f"Coletul ajunge joi.\n\n{dashes}\n\n{after}"
    expected = ["Coletul ajunge joi.", *(line.rstrip(".") for line in after.split("\n"))]
    html = f"Coletul ajunge joi.<div class=gmail_signature>{after.replace(chr(10), '<br>')}</div>"
    for heard in (lines(body), seen(html)):
        assert [heard[0], *(line.rstrip(".") for line in heard[1:])] == expected


@pytest.mark.parametrize("dashes", ["--", "-- "])
@pytest.mark.parametrize(
    "signature",
    [
        "Cu stimă,\nAna Pop\nDirector de vânzări\nFIRMA MEA S.R.L.\n"
        "Str. Morii nr. 4, Cluj\nTel. 0722 123 456",
        "Ana\nhttps://example.org",
        "Prof. dr. Ana Pop\nUniversitatea din Iași",
    ],
)
def test_a_signature_is_still_left_out(lines, dashes, signature):
    assert lines(f"Vin joi.\n\n{dashes}\n{signature}") == ["Vin joi.", SIGNATURE]


@pytest.mark.parametrize(
    "line", ["Trimis de pe telefonul mamei, sună-mă.", "Ați primit acest mesaj deoarece datorați 120 lei."]
)
def test_a_sentence_that_starts_like_a_footer_is_read(lines, line):
    assert lines(f"Vin joi.\n\n{line}") == ["Vin joi.", line]


@pytest.mark.parametrize(
    "attribution",
    [
        "02.03.2026, 09:10, Birou:",
        "пн, 2 мар. 2026 г. в 09:10, Birou <b@example.org>:",
        "Birou <b@example.org> ezt írta (időpont: 2026. márc. 2., H, 9:10):",
        "Op 2 mrt 2026 om 09:10 heeft Birou het volgende geschreven:",
        "W dniu 2.03.2026 o 09:10, Birou pisze:",
        "2026年3月2日(月) 9:10 Birou <b@example.org>:",
        "Birou <b@example.org> 于2026年3月2日周一 09:10写道：",
        "Vào Th 2, 2 thg 3, 2026 vào lúc 09:10 Birou đã viết:",
        "02.03.2026, Birou:",
        "Birou <b@example.org> rakstīja:",
        "Birou <b@example.org>, 2 Mar 2026 Pzt, 09:10 tarihinde şunu yazdı:",
    ],
)
def test_an_attribution_in_any_language_opens_a_quote(lines, seen, attribution):
    html = f"<div>{attribution.replace('<', '&lt;')}</div><blockquote>Vii mâine?</blockquote>"
    assert seen(f"<p>Da, vin.</p>{html}") == ["Da, vin.", QUOTE]
    assert seen(f"<p>Vin.</p>{html}", **REPLY) == ["Vin.", QUOTE]
    assert lines(f"Vin.\n\n{attribution}\n> Vii mâine?", **REPLY) == ["Vin.", QUOTE]


def test_wrapped_attributions_and_copied_fields_in_other_languages(lines):
    wrapped = (
        "Pirmd., 2026. g. 2. marts, plkst. 09:10 — lietotājs Birou (<\nb@example.org>) rakstīja:\n> Vii?"
    )
    fields = "Lähettäjä: Birou <b@example.org>\nLähetetty: 2. maaliskuuta 2026 9.10\nKenelle: Ana\nAihe: Acte"
    for history in (wrapped, f"-----Alkuperäinen viesti-----\n{fields}\n\nVii?"):
        assert lines(f"Vin.\n\n{history}", **REPLY) == ["Vin.", QUOTE]


@pytest.mark.parametrize("fields", [{}, REPLY])
@pytest.mark.parametrize("line", ["Ședința din 02.03.2026, ora 09:10:", "Scrieți la <b@example.org> așa:"])
def test_a_sentence_with_a_date_or_an_address_is_no_attribution(seen, line, fields):
    html = f"<p>Atenție.<p>{line.replace('<', '&lt;')}<blockquote>Aduceți actele.</blockquote>"
    assert seen(html, **fields) == ["Atenție.", line, "Aduceți actele."]


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        ("Conform art. 5<sup>1</sup> și art. 155<sup>12</sup>", ["Conform art. 5¹ și art. 155¹²."]),
        ("Program: 8<sup>00</sup>-16<sup>30</sup>", ["Program: 8⁰⁰-16³⁰."]),
        ("10<sup>-3</sup> g, 2<sup>64</sup>, 16<sub>10</sub>, CO<sub>2</sub>", ["10⁻³ g, 2⁶⁴, 16₁₀, CO₂."]),
        ("Ai 100<sup>[<a href='#n'>1</a>]</sup> lei<sup>2,3</sup>", ["Ai 100¹ lei² ³."]),
        ("Doar 19<span style='vertical-align:super'>50</span> lei", ["Doar 19,50 lei."]),
        ("<s>1.299<sup>99</sup> Lei</s> 999<sup>99 Lei</sup>", ["(text tăiat: 1.299,99 Lei) 999,99 Lei."]),
        ("2<sup>1</sup>/<sub>2</sub> căni la 20<sup>o</sup>C", ["2 1/2 căni la 20°C."]),
        ("<s>Luni.<br>Marți.</s> Joi.", ["(text tăiat: Luni.)", "(text tăiat: Marți.) Joi."]),
        ("<ol type=A><li>Unu<li>Doi</ol>", ["A) Unu.", "B) Doi."]),
        ("<ol><li value=7>Unu<li hidden>Nu<li>Doi</ol>", ["7. Unu.", "8. Doi."]),
        ("<ol reversed type=I><li>Unu<li>Doi</ol>", ["2. Unu.", "1. Doi."]),
        (
            "<ol start=26 style='list-style:lower-alpha'><li>Unu<ul><li>Pâine</ul><li>Doi</ol>",
            ["z) Unu.", "Pâine.", "aa) Doi."],
        ),
        ("<ol style='list-style-type:none'><li>(1) Unu</ol>", ["(1) Unu."]),
        ("<ul><li>o pâine albă și mare<li>lapte.</ul>", ["o pâine albă și mare.", "lapte."]),
        ("<input type=checkbox checked> Plătit<br><input type=RADIO> Livrat", ["☑ Plătit.", "☐ Livrat."]),
        ("<font face=Wingdings>þ</font> Plătit", ["☑ Plătit."]),
        (
            "Oraș: <input value=Cluj><input type=hidden value=x><select><option>A<option selected>B</select>",
            ["Oraș: Cluj B."],
        ),
    ],
)
def test_what_the_look_of_html_tells_is_kept(seen, html, expected):
    assert seen(html) == expected


@pytest.mark.parametrize(
    ("html", "spoken"),
    [
        ("Conform art. 5<sup>1</sup>.", "Conform articolului cinci indice unu."),
        ("Program: 8<sup>00</sup>-16<sup>30</sup>", "Program: opt până la șaisprezece și treizeci."),
        ("Ai 100 lei<sup>1</sup> bonus.", "Ai o sută de lei bonus."),
        ("Suma este 1.000<sup>1</sup> lei.", "Suma este o mie de lei."),
        ("10<sup>-3</sup> grame", "zece la puterea minus trei grame."),
        ("16<sub>10</sub>", "șaisprezece indice zece."),
        (
            "<input type=checkbox checked> Plătit<br><input type=checkbox> Livrat",
            "căsuță bifată, Plătit. căsuță nebifată, Livrat.",
        ),
        ("<ol type=A><li>Apă<li>Gaz</ol><ol><li value=7>Curent", "A, Apă. be, Gaz. șapte, Curent."),
    ],
)
def test_the_look_of_html_reaches_the_words(seen, html, spoken):
    assert words(seen(html)) == spoken


def test_a_lone_number_from_a_firm_is_a_code(spool):
    def heard(sender, serial):
        return script_of_file(*to_gammu(spool, "Aplicatia ta: 7391", sender=sender, serial=serial)).split(
            "\n"
        )[1:]

    assert heard("BancaX", 0) == ["Aplicatia ta: 7 3 9 1.", "Repet, codul este 7391."]
    assert heard("+40722123456", 1) == ["Aplicatia ta: 7391."]


def test_boxes_and_struck_words_in_plain_text(lines):
    assert words(lines("[x] Plătit\n[ ] Livrat")) == "căsuță bifată, Plătit. căsuță nebifată, Livrat."
    assert "text tăiat: luni" in words(lines("Ședința e ~~luni~~ marți."))


@pytest.mark.parametrize("tag", ["b", "font size=2", "div", "span", "x-a"])
@pytest.mark.parametrize("count", [210, 2500])
def test_tags_that_are_never_closed_hide_no_text(seen, tag, count):
    assert seen(f"<{tag}>Rand.<br>" * count) == ["Rand."] * count


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (
            "<caption>Coș</caption><tr><th>Produs<th>Preț<tr><td>Lapte<td>5 lei<tr><td>Ouă<br>mari<td>",
            ["Coș.", "Produs: Lapte; Preț: 5 lei.", "Produs: Ouă, mari."],
        ),
        (
            "<tr><td><b>Produs</b><td><b>Buc.</b><td style='font-weight:700'>Preț<tr><td>Lapte<td>2<td>5 lei"
            "<tr><td colspan=2>Total:<td>10 lei",
            ["Produs: Lapte; Buc.: 2; Preț: 5 lei.", "Total; Preț: 10 lei."],
        ),
        (
            "<thead><tr><td>Zi<td>Ora</thead><tr><td rowspan=2>Luni<td>8<tr><td>9",
            ["Zi: Luni; Ora: 8.", "Zi: Luni; Ora: 9."],
        ),
        (
            "<tr><td rowspan=2><th colspan=2>Preț<tr><th>vechi<th>nou<tr><th>Lapte<td>6<td>5",
            ["Lapte; Preț, vechi: 6; Preț, nou: 5."],
        ),
        ("<tr><th>Nume<th>Semnătura<tr><td>Ana<td>", ["Nume: Ana.", "Semnătura."]),
        ("<tr><th>Total<td>20 lei<tr><th>Rest<td>5 lei", ["Total: 20 lei.", "Rest: 5 lei."]),
        ("<tr><td><b>Total</b><td><b>20 lei</b><tr><td>Rest<td>5", ["Total.", "20 lei.", "Rest.", "5."]),
        ("<tr><th>Stânga<th>Dreapta", ["Stânga.", "Dreapta."]),
    ],
)
def test_each_cell_follows_its_header(seen, rows, expected):
    assert seen(f"<table><tr><td><table>{rows}</table></table>") == expected
