"""Readings that would mislead a listener, by kind. Diacritics are left to their own tests."""

import pytest

from crainic._core.folding import bare_lower
from support.reading import said

CASES = {
    "thousands after a preposition": {
        "la 2 350 lei": "la două mii trei sute cincizeci de lei",
        "1 200 - 1 500 lei": "o mie două sute până la o mie cinci sute de lei",
        "sold 2 350": "sold două mii trei sute cincizeci",
    },
    "a minus is kept": {
        "-5...-2 grade": "minus cinci până la minus două grade",
        "minime -3/+2°C": "minime minus trei până la plus două grade Celsius",
        "între -8 - -3": "între minus opt și minus trei",
        "10 - 4 = 6": "zece minus patru egal șase",
        "Sold curent: - 45 lei": "Sold curent: minus patruzeci și cinci de lei",
    },
    "short forms beside numbers": {
        "trimite DA la 1234 pt 5 zile": "trimite DA la unu doi, trei patru pentru cinci zile",
        "STOP la 1720": "STOP la unu șapte, doi zero",
        "în val. de 3 lei": "în valoare de trei lei",
        "vag. 4": "vagonul patru",
        "ap. 3 cam, 500 € neg.": "apartament trei camere, cinci sute de euro negociabil.",
        "5% p.a., în sem. al II-lea": "cinci la sută pe an, în semestrul al doilea",
        "nr. contract: 12": "număr contract: doisprezece",
    },
    "copies and children": {
        "adu 2 copii după buletin": "adu două copii după buletin",
        "12 copii legalizate": "douăsprezece copii legalizate",
        "are 2 copii la școală": "are doi copii la școală",
    },
    "a label counts nothing": {
        "titlu nivel 1 link": "titlu nivel unu link",
        "Teilor 1 bloc 3": "Teilor unu bloc trei",
        "din 1848 cauzate": "din o mie opt sute patruzeci și opt cauzate",
        "Fig. 16.195": "Figura șaisprezece punct o sută nouăzeci și cinci",
        "gol în min 89": "gol în minutul optzeci și nouă",
        "în min 24 ore": "în minimum douăzeci și patru de ore",
    },
    "time": {
        "L-V 8-16": "de luni până vineri de la opt până la șaisprezece",
        "e 2 fără 10": "e două fără zece",
        "s-a făcut 12": "s-a făcut douăsprezece",
        "poziția 00:03:25": "poziția trei minute și douăzeci și cinci de secunde",
        "pe 1 ale lunii": "pe întâi ale lunii",
        "2 ore 1/2": "două ore și jumătate",
    },
    "the right unit": {
        "am semnal 4g": "am semnal patru ge",
        "4g de drojdie": "patru grame de drojdie",
        "motor de 105cp": "motor de o sută cinci cai putere",
        "1cp seara": "un comprimat seara",
        "50K abonați": "cincizeci de mii de abonați",
        "televizor 4K": "televizor patru ca",
        "bec de 9w": "bec de nouă wați",
        "întârziere (ms)": "întârziere, milisecunde",
    },
    "codes": {
        "colet 7000123456789": "colet șapte zero zero, zero unu doi, trei patru cinci, șase șapte, opt nouă",
        "CNP 2850612400017": "ce ne pe doi, opt cinci, zero șase, unu doi, patru zero zero, zero unu șapte",
        "0040700123456": "zero zero patru, zero șapte zero zero, unu doi trei, patru cinci șase",
        "parola Ab3x": "parola a mare be trei ics",
        "codul 1234#": "codul unu doi, trei patru diez",
    },
    "a right word stays": {
        "Prețurile scad.": "Prețurile scad.",
        "Duminică trec.": "Duminică trec.",
        "Zbor la Tel Aviv": "Zbor la Tel Aviv",
        "trimite awbul": "trimite a dublu ve be-ul",
        "Ilie P. a plecat": "Ilie pe a plecat",
    },
    "a code or an amount": {
        "pentru plata introduceți 664120": "pentru plata introduceți șase șase patru, unu doi zero",
        "cardul are limita 15000": "cardul are limita cincisprezece mii",
        "totalul era de 120450": "totalul era de o sută douăzeci de mii patru sute cincizeci",
        "sunați la 116 111": "sunați la unu unu șase, unu unu unu",
        "relații la *222": "relații la steluță doi doi doi",
        "pe 12.03 la 14.07": "pe doisprezece martie la paisprezece și șapte",
        "chirie 300e": "chirie trei sute de euro",
        "locul 10E": "locul zece e",
    },
    "a noun left out": {
        "2 sticle de vin și 2 de apă": "două sticle de vin și două de apă",
        "din 12 ouă, 2 erau sparte": "din douăsprezece ouă, două erau sparte",
        "am 3 frați, 2 sunt plecați": "am trei frați, doi sunt plecați",
    },
    "short forms": {
        "mai vb": "mai vorbim",
        "o să vb cu el": "o să vorbesc cu el",
        "hai să vb cu el": "hai să vorbim cu el",
        "nu vb așa cu mine": "nu vorbi așa cu mine",
        "ok ms.": "ok mersi.",
        "sunt fb": "sunt foarte bine",
        "stai o sec": "stai o secundă",
        "am mai vb": "am mai vorbit",
        "dc nu ai zis nimic": "de ce nu ai zis nimic",
        "dc nu poți vin eu": "dacă nu poți vin eu",
        "sect 2 Buc": "sectorul doi București",
        "c/v chirie": "contravaloare chirie",
        "N° 5": "numărul cinci",
    },
    "keys and choices": {
        "Ctrl-F5": "Control ef cinci",
        "da/nu": "da, nu",
    },
}


@pytest.mark.parametrize(("text", "spoken"), [case for kind in CASES.values() for case in kind.items()])
def test_is_read_right(text, spoken):
    assert bare_lower(said(text)) == bare_lower(spoken)
