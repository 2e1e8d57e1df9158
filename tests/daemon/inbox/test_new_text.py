"""What a sighted reader sees of HTML, and what is left out as history, signature or footer."""

import pytest

from support.post import mail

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
    ],
)
def test_only_the_new_text_is_read(said, body, lines):
    assert said(mail(body))[1:] == lines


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
            "<style>/* } */.a,#b{display:none}@media x{.c{display:none}}</style><p class=a>Nu<p id=b>Nu<p class=c>Da",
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
        ("<img alt='Reduceri de vară' src='https://example.org/a.png'>", ["Reduceri de vară."]),
        ("Zice:<blockquote>Vino!</blockquote>", ["Zice:", "Vino!"]),
        (
            "Da.<div class=gmail_signature>Ana</div><div class=gmail_quote><div class=gmail_attr>În 2 mar., "
            "Ion &lt;i@example.org&gt; a scris:<br></div><blockquote class=gmail_quote>Vii?</blockquote></div>",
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
