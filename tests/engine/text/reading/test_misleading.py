"""Readings that would mislead a listener, by kind. Diacritics are left to their own tests."""

import pytest

from crainic.text._vocabulary import fold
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
    "keys and choices": {
        "Ctrl-F5": "Control ef cinci",
        "da/nu": "da, nu",
    },
}


@pytest.mark.parametrize(("text", "spoken"), [case for kind in CASES.values() for case in kind.items()])
def test_is_read_right(text, spoken):
    assert fold(said(text)) == fold(spoken)
