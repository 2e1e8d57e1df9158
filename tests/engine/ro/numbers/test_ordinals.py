import pytest


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("al [3-lea]", "treilea"),
        ("al [2lea]", "doilea"),
        ("al [20 lea]", "douăzecilea"),
        ("al [100-lea]", "o sutălea"),
        ("a [2-a] oara", "doua"),
        ("a [12a]", "douăsprezecea"),
        ("a [21-a]", "douăzeci și una"),
        ("[a-2-a]", "a doua"),
        ("a [2] oara", "doua"),
        ("[1-ul]", "primul"),
        ("nr. [12A]", "doisprezece ^a"),
        ("pe [5] a plecat", "cinci"),
    ],
)
def test_ordinals(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    ("marked", "spoken"),
    [
        ("al [XIX-lea]", "nouăsprezecelea"),
        ("clasa a [VIII-a]", "opta"),
        ("clasa a [V-a]", "cincea"),
        ("clasa [I]", "întâi"),
        ("partea [II]", "a doua"),
        ("secolul [XX]", "douăzeci"),
        ("secolele [XV-XVI]", "cincisprezece până la șaisprezece"),
        ("Carol [I]", "întâi"),
        ("Ludovic [XIV]", "al paisprezecelea"),
        ("Rocky [III]", "trei"),
    ],
)
def test_roman_numerals(reads, marked, spoken):
    reads(marked, spoken)


@pytest.mark.parametrize(
    "marked",
    [
        "tricoul [XL]",
        "vitamina [C]",
        "clasa [C]",
        "un [CD]",
        "[VI] SE PARE",
        "SPUNE CA [VII] MAINE",
        "ieri [V-a] sunat",
        "[I-a] dat",
        "Mihai [I]. Popescu",
        "secolul [IIII]",
    ],
)
def test_letters_that_are_no_numeral(reads, marked):
    reads(marked, None)
