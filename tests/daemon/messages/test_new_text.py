"""What a sighted reader sees of HTML, and what is left out as history, signature or footer."""

import pytest

from support.delivery import mail

QUOTE, SIGNATURE, FOOTER = "Mesaj citat omis.", "Semnătură omisă.", "Subsol omis."
OUTLOOK = "De la: Birou <birou@example.org>\nTrimis: luni, 2 martie 2026 09:10\nCătre: Ana\nSubiect: Acte\n\n"
FORWARDED = ["Vezi.", "Mesaj redirecționat de la Birou.", "Subiect: Acte.", "Vii mâine?"]


@pytest.mark.parametrize(
    "history",
    [
        "În lun., 2 mar. 2026 la 09:10, Birou <birou@example.org>\na scris:\n> Vii mâine?",
        "In lun., 2 mar. 2026 la 09:10, Birou <\nbirou@example.org> a scris:\n\n> Vii mâine?\n>> Poate",
        "La 02.03.2026 09:10, Birou a scris:\n> Vii mâine?",
        "Birou a scris la 02.03.2026 09:10:\n> Vii mâine?",
        "Pe luni, 2 martie 2026, 09:10:00 EET, Birou <birou@example.org> a scris:\n\nVii mâine?",
        "> Pe 2 mar. 2026, la 09:10, Birou a scris:\n>\n> Vii mâine?",
        "On Mon, Mar 2, 2026 at 9:10 AM Birou <birou@example.org>\nwrote:\n> Vii mâine?",
        "-----Original Message-----\nFrom: Birou\nSent: Monday\n\nVii mâine?",
        "_" * 32 + "\n" + OUTLOOK + "Vii mâine?",
        OUTLOOK + "Vii mâine?\n-- \nBirou",
        "Birou a scris:\n> ---------- Forwarded message ---------\n> De la: Ion\n>\n> Vii mâine?",
    ],
)
def test_quoted_history_is_left_out(said, history):
    assert said(mail(f"Da, vin.\n\n{history}"))[1:] == ["Da, vin.", QUOTE]


@pytest.mark.parametrize(
    ("body", "lines"),
    [
        ("Ion a scris:\n> Vii?\nDa.\n\n> Când?\n\nLuni.", ["Da.", "Luni.", QUOTE]),
        ("> Vii mâine?", ["Mesaj citat:", "Vii mâine?"]),
        ("Iată ce a scris:\nVino luni.", ["Iată ce a scris:", "Vino luni."]),
        ("Prag:\n>100 lei", ["Prag:", ">100 lei."]),
        ("Salut.\n>From Cluj.", ["Salut.", "From Cluj."]),
        (
            "Bilet\n\nDe la: Cluj\nCătre: Iași\nData: luni",
            ["Bilet.", "De la: Cluj.", "Către: Iași.", "Data: luni."],
        ),
        ("Da.\n-- \nAna Pop\nDirector", ["Da.", SIGNATURE]),
        ("Da.\n--\nAna\nP.S. Adu pâine.", ["Da.", "P.S. Adu pâine.", SIGNATURE]),
        ("Da.\n\nTrimis de pe iPhone-ul meu\n\n> Vii?", ["Da.", SIGNATURE, QUOTE]),
        ("Da.\n\nTrimis din Yahoo Mail pe Android", ["Da.", SIGNATURE]),
        ("Da.\n\nTrimis prin curier ieri.", ["Da.", "Trimis prin curier ieri."]),
        (
            "Da.\n" + "_" * 47 + "\nclub mailing list\nclub@example.org\nhttps://example.org/club",
            ["Da.", FOOTER],
        ),
        ("Da.\n\nAți primit acest mesaj deoarece sunteți abonat.\n\nFirma SRL", ["Da.", FOOTER]),
        ("Salut.\n\nCum mă dezabonez?", ["Salut.", "Cum mă dezabonez?"]),
        ("Da.\n\n© 2026 Firma. Toate drepturile rezervate.\n\nTermeni\n\nContact", ["Da.", FOOTER]),
        ("Da.\n\nDISCLAIMER: This email is confidential and intended only for you.", ["Da.", FOOTER]),
        ("Vezi aici\n<https://example.org/a> și revino.", ["Vezi aici <https://example.org/a> și revino."]),
        ("Bun&#259;,&nbsp;Ana.<br>R&D; a&b", ["Bună, Ana.", "R&D; a&b."]),
        ("\x1b[1;32mGata\x1b[0m.", ["Gata."]),
        ("<div><p>Bună</p>Vin.</div>", ["Bună.", "Vin."]),
        ("Bun=C4=83, vin mar=\n=C8=9Bi, m=C3=A2ine.", ["Bună, vin marți, mâine."]),
    ],
)
def test_only_the_new_text_is_read(said, body, lines):
    assert said(mail(body))[1:] == lines


@pytest.mark.parametrize(
    "body",
    [
        "Transfer primit.\n\nDe la: Ion.\nCătre: Ana.\nData: luni.\nSubiect: chirie.\nSuma: 1.500 lei.",
        "Formular:\n\nDe la: ion@example.org.\nSubiect: Programare.\nData: luni.\n\nVin joi.",
        "Programul:\n--\nLuni: dentist.",
        "Luni.\n--\nMarți.\n--\nJoi.",
        "Salut,\n-- \nȘedința s-a mutat.",
        "Bună ziua!\n\nAcest mesaj este confidențial și vă este destinat.\n\nVeniți joi.",
        "Resetare.\n\nAți primit acest mesaj deoarece ați cerut-o.\n\nCodul este:\n\n408215.\n\nEchipa.",
        "Salut,\n\nCum mă dezabonez de la revistă?\n\nAna.",
        "Magazin.\n\nDezabonare.\n\nComanda a plecat.\n\nAjunge joi.\n\nPlătești la livrare.",
    ],
)
def test_a_message_that_resembles_a_quote_signature_or_footer_is_read_whole(said, body):
    written = [line for line in body.split("\n") if line.strip("- ")]
    heard = said(mail(body, list_id="<club.example.org>"))[1:]
    assert [line for line in heard if not line.startswith("Repet")] == written


def test_a_reply_s_history_needs_fewer_fields(said):
    body = "Da.\n\nFrom: Birou\nDate: Monday\nSubject: Acte\n\nVii?"
    assert said(mail(body, in_reply_to="<1@example.org>"))[1:] == ["Da.", QUOTE]


def test_a_selector_that_would_take_hours_on_a_deep_page_is_passed_over(said):
    html = "<style>.a div div div div div{display:none}</style>" + "<div>" * 190 + "Da."
    assert said(mail(html, content_type="text/html"))[1:] == ["Da."]


def test_a_list_s_own_footer_is_left_out(said):
    assert said(mail("Ofertă.\n\nDezabonare | Contact", list_unsubscribe="<a>"))[1:] == ["Ofertă.", FOOTER]


@pytest.mark.parametrize(
    "forward",
    [
        "---------- Forwarded message ---------\n" + OUTLOOK + "Vii mâine?",
        "-------- Mesaj redirecționat --------\nSubiect: \tActe\nData: \tluni\nDe la: \tBirou\n\nVii mâine?",
        "-------- Mesajul original --------\n" + OUTLOOK + "Vii mâine?",
        "_" * 32 + "\n" + OUTLOOK + "Vii mâine?",
        "Începe mesajul redirecționat:\n\n> Expeditorul: Birou\n> Subiectul: Acte\n>\n> Vii mâine?",
        "> Începe mesajul redirecționat:\n>\n> Expeditorul: Birou\n> Subiectul: Acte\n>\n> Vii mâine?",
        "----- Mesaj redirecționat ----- De la: Birou <b@example.org>Către: AnaSubiect: Acte\n Vii mâine?",
    ],
)
def test_forwarded_text_is_kept(said, forward):
    assert said(mail(f"Vezi.\n\n{forward}", subject="Fwd:"))[1:] == FORWARDED


@pytest.mark.parametrize(
    ("html", "lines"),
    [
        (
            "<div>Oferta zilei"
            + "&#847;&zwnj;&nbsp;&#847;&zwnj;&nbsp;&shy;" * 300
            + "</div><p>Bună ziua!</p>",
            ["Oferta zilei.", "Bună ziua!"],
        ),
        ("<title>T</title><style>p{color:red}</style><script>x()</script><!-- c -->Da", ["Da."]),
        ('<div style="DISPLAY: none !important">Nu<p>Nu</p></div><p hidden>Nu<p>Da', ["Da."]),
        ('<span style="max-height:0;overflow:hidden">Nu</span><i style="font-size:1px">Nu</i>Da', ["Da."]),
        (
            "<style>/* } */.a,#b{display:none}@media x{.c{display:none}}</style>"
            "<p class=a>Nu<p id=b>Nu<p class=c>Da",
            ["Da."],
        ),
        ('<div style="font-size:0"><div style="font-size:14px">Da</div></div>', ["Da."]),
        (
            "<table><tr><td>Total<td>20 lei<tr><th>Rest</th></table><ul><li>Unu<li>Doi</ul>",
            ["Total.", "20 lei.", "Rest.", "Unu.", "Doi."],
        ),
        (
            "Mul<b>țu</b>mesc\n <a href='https://example.org/x'>mult</a> &amp; <img alt='👍'><br>Ana",
            ["Mulțumesc mult & 👍.", "Ana."],
        ),
        (
            "<img alt='Reduceri de vară' src='https://example.org/a.png'>",
            ["Mesajul conține doar o imagine.", "Reduceri de vară."],
        ),
        (
            "<style>.a .b,[class=c]{display:none}.d{display:none!important}p:hover,u+p{display:none}</style>"
            "<div class=a><i class=b>Nu</i></div><p class=c>Nu<p class=d style=display:block>Nu<p class=b>Da",
            ["Da."],
        ),
        (
            "<body bgcolor=#EEE><div style='color:rgb(238,238,238)'>Nu</div><p style='font:0/0 a'>Nu<p>Da",
            ["Da."],
        ),
        ("<div style='background:url(a.png)'><p style='color:white'>Da</p></div>Ana", ["Da.", "Ana."]),
        ("<p style='color:#fff'>Da</p>", ["Da."]),
        ("<ol start=2><li><p>Intră<li>Plătește</ol>Gata", ["2. Intră.", "3. Plătește.", "Gata."]),
        ("<s>60 lei</s>49<sup>99</sup> lei", ["(text tăiat: 60 lei) 49,99 lei."]),
        ("<p>Ora 10<sup>30</sup><p>9,<sup>50</sup><p>8 m<sup>2</sup>", ["Ora 10:30.", "9,50.", "8 m²."]),
        ("Mersi <span style='font-family:Wingdings'>J</span>", ["Mersi 🙂."]),
        (
            "Codul tău:<table><tr><td>4<td>0<td>8<td><td>2<td>1<td>5</table>",
            ["Codul tău:", "408215.", "Repet, codul este 408215."],
        ),
        ("Da.<div class=gmail_signature>Ana</div><div>Adu actele.</div>", ["Da.", "Adu actele.", SIGNATURE]),
        ("Salut,<div id=Signature>Vin joi.<br>Ana</div>", ["Salut,", "Vin joi.", "Ana."]),
        ("Zice:<blockquote>Vino!</blockquote>", ["Zice:", "Vino!"]),
        (
            "Da.<div class=gmail_signature>Ana</div><div class=gmail_quote><div class=gmail_attr>În 2 mar., "
            "Ion &lt;i@example.org&gt; a scris:<br></div>"
            "<blockquote class=gmail_quote>Vii?</blockquote></div>",
            ["Da.", SIGNATURE, QUOTE],
        ),
        (
            "<blockquote type=cite>Vii?</blockquote>Da.<blockquote type=cite>Când?</blockquote>Luni.",
            ["Da.", "Luni.", QUOTE],
        ),
        ("Da.<div class=yahoo_quoted><div>Pe luni, Ion a scris:</div><div>Vii?</div></div>", ["Da.", QUOTE]),
        (
            "Da.<hr><div id=divRplyFwdMsg>"
            + OUTLOOK.replace("<", "&lt;").replace("\n", "<br>")
            + "</div>Vii?",
            ["Da.", QUOTE],
        ),
        (
            "Vezi.<div class=gmail_quote>---------- Forwarded message ---------<br>De la: <b>Birou</b><br>"
            "Subject: Acte<br><br>Vii mâine?</div>",
            FORWARDED,
        ),
        (
            "Vezi.<div>-------- Mesaj redirecționat --------<table><tr><th>Subiect:</th><td>Acte</td></tr>"
            "<tr><th>De la:</th><td>Birou</td></tr></table><br>Vii mâine?</div>",
            FORWARDED,
        ),
    ],
)
def test_html_is_what_a_sighted_reader_sees(said, html, lines):
    assert said(mail(html, content_type="text/html"))[1:] == lines
