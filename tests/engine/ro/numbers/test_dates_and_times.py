import pytest


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("[15.03.2027].", "cincisprezece martie două mii douăzeci și șapte"),
        ("[01/02/27]", "întâi februarie două mii douăzeci și șapte"),
        ("[12/25/2020]", "douăzeci și cinci decembrie două mii douăzeci"),
        ("[2020-11-08]", "opt noiembrie două mii douăzeci"),
        (
            "[2020-11-08T14:05:00Z]",
            "opt noiembrie două mii douăzeci | ora paisprezece și cinci timp universal",
        ),
        ("[21-DEC-2020]", "douăzeci și unu decembrie două mii douăzeci"),
        ("[5.III.2020]", "cinci martie două mii douăzeci"),
        ("pe [12 06 2020]", "doisprezece iunie două mii douăzeci"),
        ("pe [1 mai]", "întâi mai"),
        ("[7 ian.] si", "șapte ianuarie"),
        ("[19 feb]. Apoi", "nouăsprezece februarie"),
        ("[15 ian] 2000 lei", "cincisprezece ianuarie"),
        ("pe [3.05]", "trei mai"),
        ("pana la [15.10]", "cincisprezece octombrie"),
        ("expira in [08/30]", "august două mii treizeci"),
        ("pe [1] si 2 martie", "întâi"),
        ("in data de [1]", "întâi"),
        ("[12-15 martie]", "doisprezece până la cincisprezece martie"),
        ("perioada [20.11-27.12]", "douăzeci noiembrie până la douăzeci și șapte decembrie"),
    ],
)
def test_dates(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("am [1] mai mare", "unu"),
        ("pe [3.05 lei]", "trei lei și cinci bani"),
        ("[45.13.20]", "patruzeci și cinci punct treisprezece punct douăzeci"),
        ("versiunea [3.12.10]", "trei punct doisprezece punct zece"),
    ],
)
def test_what_only_looks_like_a_date(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("[14:30]", "paisprezece și treizeci"),
        ("[09:00]", "nouă"),
        ("ora [1]", "unu"),
        ("ora [2]", "două"),
        ("ora [12.05]", "douăsprezece și cinci"),
        ("ora [9,30]", "nouă și treizeci"),
        ("[20:05]", "douăzeci zero cinci"),
        ("la [7.30]", "șapte și treizeci"),
        ("la [12]", "douăsprezece"),
        ("la [14h30]", "paisprezece și treizeci"),
        ("dureaza [2h30]", "două ore și treizeci de minute"),
        ("[7 PM]", "șapte seara"),
        ("la [5] am plecat", "cinci"),
        ("[10:02:03]", "zece | două minute și trei secunde"),
        ("intre [09:00-17:00]", "nouă și șaptesprezece"),
        ("[8.30-16.30]", "opt și treizeci | până la șaisprezece și treizeci"),
        ("orele [12-14]", "douăsprezece până la paisprezece"),
        ("de la [2] la 5 ani", "doi"),
        ("la [9.50 lei]", "nouă lei și cincizeci de bani"),
    ],
)
def test_times(reads, marked, spoken):
    reads(marked, spoken)
