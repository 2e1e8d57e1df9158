import pytest


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("Codul tau este [408215]. Expira", "patru zero opt | doi unu cinci"),
        ("Codul tau este [408215] Multumiri", "patru zero opt | doi unu cinci"),
        ("PIN: [0042]", "zero zero | patru doi"),
        ("Parola este [2024]", "doi zero | doi patru"),
        ("[5521] este codul tau", "cinci cinci | doi unu"),
        ("codul [302 118]", "trei zero doi | unu unu opt"),
        ("CVV [123]", "unu doi trei"),
        ("Comanda nr. [4821]", "patru opt | doi unu"),
        ("CNP [1800101221144]", "unu | opt zero | zero unu | zero unu | doi doi unu | unu patru patru"),
        ("codul [A7K9]", "^a șapte ^ca nouă"),
    ],
)
def test_codes_are_read_in_groups(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("Codul pentru plata de [1500] la", "o mie cinci sute"),
        ("Cu codul X castigi [5000] puncte", "cinci mii de"),
        ("Am in cont [2500]", "două mii cinci sute"),
        ("Factura din [2020]", "două mii douăzeci"),
        ("Index [10452]", "zece mii patru sute cincizeci și doi"),
    ],
)
def test_sums_near_a_code_are_quantities(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("Cardul [****7310]", "terminat în șapte trei | unu zero"),
        ("Cardul [xxxx-xxxx-9021]", "terminat în nouă zero | doi unu"),
        ("terminat in [*7310]", "șapte trei | unu zero"),
        ("[4000 **** 7788]", "patru zero | zero zero | terminat în șapte șapte | opt opt"),
        (
            "[RO12 ABCD 0000 1111 2222 3333] la",
            "^er ^o unu doi | ^a ^be ^ce ^de | zero zero zero zero"
            " | unu unu unu unu | doi doi doi doi | trei trei trei trei",
        ),
    ],
)
def test_cards_and_accounts(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("[0700123456]", "zero șapte zero zero | unu doi trei | patru cinci șase"),
        ("[021.555.01.23].", "zero doi unu | cinci cinci cinci | zero unu | doi trei"),
        ("[+40700123456]", "plus patru | zero șapte zero zero | unu doi trei | patru cinci șase"),
        ("[+44 20 7946 0958]", "plus patru patru | doi zero | șapte nouă patru șase | zero nouă cinci opt"),
        ("sunati la [112]", "unu unu doi"),
        ("camera [112]", "o sută doisprezece"),
        ("Trimite DA la [1845]", "unu opt | patru cinci"),
        ("[*123#]", "steluță unu doi trei | diez"),
    ],
)
def test_telephones(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("[B123ABC]", "^be | unu doi trei | ^a ^be ^ce"),
        ("CJ [07 ABC]", "zero șapte | ^a ^be ^ce"),
        ("bl. [M3]", "^em trei"),
        ("[COVID-19]", "covid nouăsprezece"),
        ("[4G-ul]", "patru geul"),
        ("[v2.0]", "versiunea doi punct zero"),
        ("[10.0.0.1]", "zece punct zero punct zero punct unu"),
        ("[1,2,3]", "unu | doi | trei"),
    ],
)
def test_plates_versions_and_names(reads, marked, spoken):
    reads(marked, spoken)
