"""Meaning that is carried by a sign, or by how figures and letters are set."""

import pytest

from support.reading import said

SIGNS_OF_MONEY = {
    "Tranzacție: -RON 45,00": "Tranzacție: minus patruzeci și cinci de lei",
    "Sold: -€ 50": "Sold: minus cincizeci de euro",
    "Sold: - € 50": "Sold: minus cincizeci de euro",
    "Sold: 500,00 RON-": "Sold: minus cinci sute de lei",
    "Sold: 500,00- RON": "Sold: minus cinci sute de lei",
    "Sold: EUR 5,00- azi": "Sold: minus cinci euro azi",
    "Suma: RON-5,00": "Suma: minus cinci lei",
    "Suma: - 5 lei": "Suma: minus cinci lei",
    "Costă 5 lei- cu tot cu transport": "Costă cinci lei— cu tot cu transport",
    "Gratuit la comenzi > 200 lei.": "Gratuit la comenzi peste două sute de lei.",
}
RAISED_AND_LOWERED = {
    "Conform art. 5¹": "Conform articolului cinci indice unu",
    "Conform art. 5^1": "Conform articolului cinci indice unu",
    "Vezi alin. 2³ lit. a¹": "Vezi alineatul doi indice trei litera a indice unu",
    "Program: 8⁰⁰-16³⁰": "Program: opt până la șaisprezece și treizeci",
    "Ora 10³⁰": "Ora zece și treizeci",
    "Doar 9⁹⁹ lei": "Doar nouă lei și nouăzeci și nouă de bani",
    "Ai 100 lei¹ bonus.": "Ai o sută de lei bonus.",
    "Suma este 1.000¹ lei.": "Suma este o mie de lei.",
    "Comandă acum²!": "Comandă acum!",
    "¹ Doar online.": "nota unu: Doar online.",
    "10⁻³ grame": "zece la puterea minus trei grame",
    "Are 10⁶ km": "Are zece la puterea șase kilometri",
    "Este 2¹⁰": "Este doi la puterea zece",
    "Deci x² crește": "Deci ics la puterea doi crește",
    "Are 5 m^2 și 3 cm³": "Are cinci metri pătrați și trei centimetri cubi",
    "Scrie 16₁₀": "Scrie șaisprezece indice zece",
    "2 ½ linguri": "două și jumătate linguri",
    "Ia 1¹⁄₂ kg": "Ia un kilogram și jumătate",
    "Vino la 10:53:03.": "Vino la zece, cincizeci și trei de minute și trei secunde.",
}
MARKED_UP = {
    "[x] Plătit\n[ ] Livrat": "căsuță bifată, Plătit, căsuță nebifată, Livrat",
    "☑ Plătit ☐ Livrat": "căsuță bifată, Plătit, căsuță nebifată, Livrat",
    "Apasă [X] sus": "Apasă, ics, sus",
    "Preț ~100 lei~ 80 lei": "Preț, text tăiat: o sută de lei— optzeci de lei",
    "Ședința e ~~luni~~ marți.": "Ședința e, text tăiat: luni— marți.",
    "E l\u0336u\u0336n\u0336i\u0336 marți.": "E, text tăiat: luni— marți.",
    "~Vin luni la ora nouă~ Nu vin.": "text tăiat: Vin luni la ora nouă, sfârșitul textului tăiat— Nu vin.",
    "Cam ~5 lei sau ~6 lei": "Cam aproximativ cinci lei sau aproximativ șase lei",
    "Ajung la 🅲🅻🆄🅹.": "Ajung la Cluj.",
    "Ajung la 🅐🅡🅐🅓 sau la ᴅᴇᴠᴀ.": "Ajung la Arad sau la deva.",
    "Caut 🅿": "Caut, buton P",
}
LETTERS_AND_UNITS = {
    "Ia autobuzul 24V.": "Ia autobuzul douăzeci și patru ve.",
    "Vagonul 2 L e în față.": "Vagonul doi el e în față.",
    "Un alimentator de 24V.": "Un alimentator de douăzeci și patru de volți.",
    "Un motor de 40 w la 6 v.": "Un motor de patruzeci de wați la șase volți.",
    "O siguranță de 16a.": "O siguranță de șaisprezece amperi.",
    "Stau la 16a.": "Stau la șaisprezece a.",
    "Cablul duce 900 ma.": "Cablul duce nouă sute de miliamperi.",
    "La 10 mă duc după încărcător.": "La zece mă duc după încărcător.",
    'Un ecran de 15" mat.': "Un ecran de cincisprezece inci mat.",
    'Filmul "Apollo 13" e bun.': "Filmul Apollo treisprezece e bun.",
    "Filmează 2160p.": "Filmează două mii o sută șaizeci pe.",
    "Sunt apr. 5 km.": "Sunt aproximativ cinci kilometri.",
    "Din apr. 2025 e închis.": "Din aprilie două mii douăzeci și cinci e închis.",
}


@pytest.mark.parametrize(
    ("text", "spoken"), (SIGNS_OF_MONEY | RAISED_AND_LOWERED | MARKED_UP | LETTERS_AND_UNITS).items()
)
def test_the_meaning_is_said(text, spoken):
    assert said(text) == spoken
