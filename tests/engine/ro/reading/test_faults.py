"""Faults that the users of other speech programs have met."""

import pytest

from support.reading import said, words


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        (
            "Avem 32000 de semnături și 2000 de lei.",
            "Avem treizeci și două de mii de semnături și două mii de lei.",
        ),
        ("De la 3000000 la 45000000.", "De la trei milioane la patruzeci și cinci de milioane."),
        ("Rest: 19 lei, 60 lei, 201 lei.", "Rest: nouăsprezece lei, șaizeci de lei, două sute unu lei."),
        ("\u015eedin\u0163a e mar\u021bi s\u0326i joi.", "Ședința e marți și joi."),
        ("Vi se livrează tricoul XL.", "Vi se livrează tricoul ics el."),
        ("Sold: 2.005,50 lei", "Sold: două mii cinci lei și cincizeci de bani"),
        (
            "Codul tau este 408215. Expira in 5 minute.",
            "Codul tău este patru zero opt, doi unu cinci. Expiră în cinci minute.",
        ),
        ("Oferta zilei" + "\u034f\u200c\xa0\xad" * 300 + "\nBună ziua!", "Oferta zilei. Bună ziua!"),
        (
            "Vezi https://exemplu.example/c/9f3a_77?utm_source=sms și revino.",
            "Vezi link către exemplu punct example și revino.",
        ),
        (
            "Vezi https://exemplu.ro/" + "a1/" * 3000 + " și revino.",
            "Vezi link către exemplu punct ro și revino.",
        ),
        ("Coletul a ajuns \U0001f44d", "Coletul a ajuns, deget mare în sus"),
        ("Mulțumim!\n" + "=" * 60 + "\nEchipa de suport", "Mulțumim! Echipa de suport"),
        ("Te pup \u2764\ufe0f", "Te pup, inimă roșie"),
        ("— Scrie „gata”", "Scrie gata"),
    ],
    ids=lambda text: text[:20],
)
def test_is_read_right(text, spoken):
    assert said(text) == spoken


def test_an_accent_is_obeyed_and_never_named():
    stressed = [(word.text, word.typed_stress) for word in words("Am două cópii și doi copi\u0301i.")]
    assert stressed == [("Am", None), ("două", None), ("copii", 1), ("și", None), ("doi", None), ("copii", 3)]


@pytest.mark.parametrize(
    ("character", "name"),
    [("#", "diez"), ("<", "mai mic"), ("%", "procent"), ("ț", "țe"), ("\u2764\ufe0f", "inimă roșie")],
)
def test_a_character_is_named_in_romanian(character, name):
    assert said(character, spell=True) == said(character, key=True) == said(character) == name


def test_dashes_and_quotes_are_named_on_request():
    assert (
        said("— Scrie „gata”", punctuation="all")
        == "linie de dialog, Scrie, ghilimele deschise, gata, ghilimele închise"
    )
