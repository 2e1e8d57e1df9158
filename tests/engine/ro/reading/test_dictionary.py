import os

import pytest

import crainic
from crainic.pipeline import load_dictionary
from crainic.text._dictionary import UserDictionary, default_path
from support.reading import said, words

SAMPLE = """# Dicționarul meu
version 1
Țicu = Țícu
str. = strâmtoarea
BT = Banca Transilvania
mătușa Ani = tanti Ana
km = kilometrași
#1 = primul
:) = bucurie
= = este
Trimis de pe telefon =
w = ve dublu
"""


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "dictionary.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_dictionary(path)

    return load


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("Pe str. Mare", "Pe strâmtoarea Mare"),
        ("Card BT, nu bt sau BTX", "Card Banca Transilvania, nu be te sau be te ics"),
        ("Vine matusa Ani", "Vine tanti Ana"),
        ("Mai sunt 5 km", "Mai sunt cinci kilometrași"),
        ("Ești #1 :)", "Ești primul bucurie"),
        ("Ana = mama", "Ana este mama"),
        ("Vin. Trimis de pe telefon", "Vin."),
        ("W", "ve dublu"),
    ],
)
def test_it_overrides_every_reader(load, text, spoken):
    dictionary = load(SAMPLE)
    assert dictionary.problems == ()
    assert said(text, dictionary) == spoken


def test_stress_and_endings(load):
    found = words("Vine Ticu cu Xerox-ul", load("Țicu = Țícu\nxerox = zirox"))
    assert [(word.text, word.typed_stress) for word in found[1::2]] == [("Țicu", 1), ("zirox-ul", None)]


@pytest.mark.parametrize(
    "data",
    [
        SAMPLE.encode("utf-8-sig"),
        SAMPLE.replace("\n", "\r\n").encode("utf-16"),
        SAMPLE.replace("\n", "\r").encode(),
        SAMPLE.translate(str.maketrans("șțȚ", "şţŢ")).encode("cp1250"),
        SAMPLE.replace("ș", "s\u0326").replace(" = ", "\xa0=\t").encode(),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(load, data):
    assert load(data) == load(SAMPLE)


def test_a_bad_line_is_reported_with_its_number_and_the_rest_loads(load):
    dictionary = load("ana ion\n\n= nimic\nx = 25\nabc\tabece\n" + "y" * 200 + " = igrec")
    assert [problem.split(", ", 1)[1].split(":")[0] for problem in dictionary.problems] == [
        f"line {number}" for number in (1, 3, 4, 6)
    ]
    assert "in letters" in dictionary.problems[2]
    assert said("Un abc", dictionary) == "Un abece"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("version 2\na = b", "version 2"),
        (bytes(range(256)) * 4, "not plain text"),
        ("a = b\n" * 200_000, "1 MB"),
    ],
    ids=["newer", "binary", "large"],
)
def test_a_file_that_cannot_be_used_is_named_once(load, content, cause):
    dictionary = load(content)
    (problem,) = dictionary.problems
    assert cause in problem
    assert not dictionary.entries


def test_a_damaged_letter_is_reported(load):
    assert "line 2: a letter is damaged" in load("țară = țărișoară\nx = m\ufffdr").problems[0]


def test_a_missing_file_is_no_problem_and_a_pipe_is_not_waited_for(tmp_path):
    assert load_dictionary(tmp_path / "none.txt") == UserDictionary()
    os.mkfifo(tmp_path / "pipe")
    assert "not a regular file" in load_dictionary(tmp_path / "pipe").problems[0]


def test_normalize_follows_the_file_in_the_configuration_folder():
    default_path().parent.mkdir(parents=True)
    for reading in ("unu", "doi"):
        default_path().write_text(f"zzq = {reading}")
        assert crainic.normalize("Este zzq") == f"Este {reading}"
