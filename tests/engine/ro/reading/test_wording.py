"""Abbreviations, acronyms, shorthand, links, emoji and symbols, by kind."""

import pytest

from crainic._languages.ro.normalize import context_rules
from crainic._languages.ro.normalize.abbreviations import ABBREVIATIONS, SHORTHAND
from crainic._languages.ro.normalize.signs import SIGNS
from crainic.utterance import Origin
from support.known_failures import case
from support.reading import said, words

CASES = {
    "cleaning": {
        "𝐁𝐮𝐧ă ｚｉｕａ": "Bună ziua",
        "pro\xadgra\u200bmare": "programare",
        "\x1b[1;31mEroare\x1b[0m gravă": "Eroare gravă",
        "Domnul Müller vine": "Domnul Müller vine",
        "Am ٣ mere": "Am trei mere",
        "Este 10² aici": "Este zece la puterea doi aici",
        "Привет mamă": "Privet mamă",
        "Scrie 你好 世界 aici": "Scrie text în chineză aici",
        "Numărul π e mare": "Numărul pi e mare",
    },
    "abbreviation": {
        "Conform art. 5": "Conform articolului cinci",
        "Vezi art. 5 lit. b)": "Vezi articolul cinci litera be",
        "Stimate dl. Pop": "Stimate domnule Pop",
        "Stau la nr.5, ap12": "Stau la numărul cinci, apartamentul doisprezece",
        "Am alt nr de telefon": "Am alt număr de telefon",
        "De Sf. Ion și de Sf. Ana": "De Sfântul Ion și de Sfânta Ana",
        "Mă doare la cap. Vin mâine.": "Mă doare la cap. Vin mâine.",
        "Nu mai e loc. Ana pleacă.": "Nu mai e loc. Ana pleacă.",
        "Am luat un cal. Ion e fericit.": "Am luat un cal. Ion e fericit.",
        "Sigur vin. 5 minute.": "Sigur vin. cinci minute.",
        "Paste cu sos. Ana le face.": "Paste cu sos. Ana le face.",
        "Cartofi cu sos. Ana îi face.": "Cartofi cu sos. Ana îi face.",
        "Vreau vin sec. A zis că are.": "Vreau vin sec. A zis că are.",
        "Suma min. la jud. CJ": "Suma minimă la județul Cluj",
        "Vin în 1 oră, nu în 1990": "Vin într-o oră, nu în o mie nouă sute nouăzeci",
        "A venit Max cu Ian": "A venit Max cu Ian",
    },
    "acronym": {
        "Dă-mi CNP-ul și CNPul ei": "Dă-mi ce ne pe-ul și ce ne pe-ul ei",
        "Am primit un sms de la ANAF": "Am primit un es em es de la ANAF",
        "Dosarul e la DNA": "Dosarul e la de ne a",
        "NU VENI ACUM": "NU VENI ACUM",
        "Asta NU e bine": "Asta NU e bine",
        "CE AI ZIS": "CE AI ZIS",
        "Lucrez în IT la Alfa SA": "Lucrez în ai ti la Alfa se a",
        "Intră în MyBRD": "Intră în My be re de",
        "A plecat în S.U.A. ieri": "A plecat în Sua ieri",
        "De la A-Z la S.R.L.-ul lor": "De la a zet la se re le-ul lor",
        "Hmm, pff": "Hmm, pff",
    },
    "shorthand": {
        "Dc taci?": "De ce taci?",
        "Dc vrei, vii?": "Dacă vrei, vii?",
        "E vb de bani": "E vorba de bani",
        "Vreau să vb cu tine": "Vreau să vorbesc cu tine",
        "A trb să plec": "A trebuit să plec",
        "Vin akolo cu un kit": "Vin acolo cu un kit",
        "Apasă tasta k acum": "Apasă tasta ca acum",
    },
    "link": {
        "Vezi (www.exemplu.ro/a?b=1).": "Vezi, link către exemplu punct ro.",
        "Vezi https://banca.ro@hoti.com/x acum": "Vezi link către hoti punct com acum",
        "Pe exemplu.ro.Te sun": "Pe exemplu punct ro. Te sun",
        "sunt acasă.eu plec": "sunt acasă. eu plec",
        "Scrie la ion85@yahoo.com.": "Scrie la ion optzeci și cinci arond yahoo punct com.",
        "Scrie la a-b007@x.ro": "Scrie la a liniuță be zero zero șapte arond ics punct ro",
        "Deschide factura.pdf": "Deschide factura punct pe de fe",
    },
    "picture": {
        "Super 😂😂 😂 chiar": "Super, față cu lacrimi de bucurie, chiar",
        "Da ❤️🌹❤️🌹": "Da, inimă roșie, trandafir",
        "Da ❤️ nu ❤️": "Da, inimă roșie, nu, inimă roșie",
        "Noi 👨‍👩‍👧": "Noi, familie",
        "Eu 🤷🏽‍♀️": "Eu, ridicare din umeri",
        "Hai 🇷🇴": "Hai, steag România",
        "Bine :) dar :( și ;)": "Bine, zâmbet, dar, tristețe, și, face cu ochiul",
        "Scara:D": "Scara: de",
    },
    "symbol": {
        "*Atenție* la _asta_": "Atenție la asta",
        "Ana & Ion": "Ana și Ion",
        "Știu C++ și C#": "Știu ce plus plus și ce diez",
        "Cluj -> Iași": "Cluj, Iași",
        "Vin - poate - mâine": "Vin— poate— mâine",
        "> Vii mâine?": "Vii mâine?",
        "Sus -=-=-=-= -5 grade": "Sus— minus cinci grade",
        "Ia 2 comprimate/zi": "Ia două comprimate pe zi",
        "Prețul în €": "Prețul în euro",
    },
}


@pytest.mark.parametrize(
    ("text", "spoken"), [case(*each) for cases in CASES.values() for each in cases.items()]
)
def test_is_read_right(text, spoken):
    assert said(text) == spoken


def test_letters_are_told_from_words():
    origins = [word.origin for word in words("A luat vitamina A pt ea")]
    assert origins == [*[Origin.TYPED] * 3, Origin.LETTER, Origin.EXPANDED, Origin.TYPED]


def test_an_acronym_keeps_its_stress_before_an_ending():
    assert [(word.text, word.typed_stress) for word in words("TVA-ul")][-1] == ("a-ul", 0)


@pytest.mark.parametrize(
    ("picture", "name"),
    [
        ("🦔", "arici"),
        ("👨🏼\u200d🚀", "astronaut"),
        ("🇫🇴", "steag Insulele Feroe"),
        ("🏴\U000e0067\U000e0062\U000e0065\U000e006e\U000e0067\U000e007f", "steag Anglia"),
        ("🔟", "tastă zece"),
        ("\U0001faff", "emoji"),
    ],
)
def test_a_rare_emoji_has_the_name_that_unicode_gives_it(picture, name):
    assert said(f"Uite {picture}") == f"Uite, {name}"


def test_a_rare_symbol_has_a_name_when_it_is_asked_for():
    assert said("♭", spell=True) == "bemol"


def test_the_tables_use_each_context_and_no_other():
    used = {
        name.lstrip("!")
        for rules in (ABBREVIATIONS, SHORTHAND, SIGNS)
        for rule in rules
        for name in rule.conditions
    }
    asked_by_code = (
        "after_name item_start after_legal_letter after_variable after_spaced_word before_dotted_name"
    )
    assert used | set(asked_by_code.split()) == set(context_rules._CONTEXTS)
    assert all(any(context_rules._patterns(name)) for name in used)
