"""`restore`, `normalize` and `analyze`, and how every command takes its text."""

import json
import random
import subprocess
import sys

import pytest

COMMANDS = ["restore", "normalize", "analyze"]
TYPED = "Ajung maine la pranz, sa ma astepti."
MEANT = "Ajung mâine la prânz, să mă aștepți."
LETTER = "Ședința e marți.\n\nÎți mulțumesc că mă aștepți.\n"
WITH_CEDILLAS = LETTER.translate(str.maketrans("șțȘ", "şţŞ"))


@pytest.mark.parametrize(
    ("arguments", "stdin"), [([TYPED], ""), (TYPED.split(), ""), (["-"], TYPED), ([], TYPED + "\n")]
)
def test_text_comes_as_arguments_or_on_standard_input(crainic, arguments, stdin):
    assert crainic("restore", *arguments, stdin=stdin) == (0, MEANT + "\n", "")


def test_restore_changes_nothing_else(crainic):
    around = "  {}\t12,5% <b>\r\n\r\nhttp://a.example/maine \u2028 Привет\f{} \n\n"
    assert crainic("restore", stdin=around.format(TYPED, TYPED)).out == around.format(MEANT, MEANT)


def test_restore_options(crainic):
    assert crainic("restore", "--case", "maine plec din romania.").out == "Mâine plec din România.\n"
    assert crainic("restore", "--method", "cascade", "vin maine").out == "vin mâine\n"
    crainic("restore", "--method", "best").refused("'best'", "cascade")


def test_normalize_answers_line_for_line(crainic):
    assert crainic("normalize", stdin="Am 2 bagaje.\n\n...\nVin maine.").out.split("\n") == [
        "Am două bagaje.",
        "",
        "",
        "Vin mâine.",
        "",
    ]


@pytest.mark.parametrize(
    "saved",
    [
        LETTER.encode("utf-8-sig"),
        LETTER.replace("\n", "\r\n").encode("utf-16"),
        LETTER.encode("utf-16-be"),
        LETTER.encode("iso8859-16"),
        LETTER.replace("\n", "\r").encode(),
        WITH_CEDILLAS.replace("\n", "\r\n").encode("cp1250"),
        WITH_CEDILLAS.encode("iso8859-2"),
        WITH_CEDILLAS.encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(crainic, saved):
    assert crainic("normalize", stdin=saved) == (0, LETTER, "")


def test_analyze_as_json(crainic):
    first, empty = map(json.loads, crainic("analyze", "--json", stdin="Am 2 copii.\n\n").out.splitlines())
    assert empty == {"words": []}
    assert [(word["text"], word["span"]) for word in first["words"]] == [
        ("Am", [0, 2]),
        ("doi", [3, 4]),
        ("copii", [5, 10]),
    ]
    last = first["words"][-1]
    assert (last["syllables"], last["stress"], last["break"]) == (["co", "pii"], 1, 4)


def test_the_table_names_its_columns_in_every_row(crainic):
    rows = crainic("analyze", "Vine duminică.").out.splitlines()
    assert rows[1].startswith("duminică: syllables du-mi-ni-că, stress on mi, phones d u m i n i k ə, tag ")
    assert ", break 4, boundary " in rows[1] and rows[1].endswith("L%.")
    assert len(rows) == 3 and "  " not in "".join(rows)


@pytest.mark.parametrize("command", COMMANDS)
def test_odd_text_gets_a_line_for_each_line(crainic, command):
    odd = "\n?!…\n\x01\x07\x1b[31m\n你好 Привет\na\0b\n"
    done = crainic(command, *["--json"] * (command == "analyze"), stdin=odd)
    assert (done.status, done.out.count("\n"), done.err) == (0, 5, "")
    assert crainic(command, stdin="") == (0, "", "")


@pytest.mark.parametrize("command", [*COMMANDS, "say"])
@pytest.mark.parametrize("data", [random.Random(1).randbytes(5000), bytes(5000)], ids=["noise", "zeros"])
def test_a_binary_file_is_refused(crainic, command, data):
    crainic(command, stdin=data).refused("not text")


@pytest.mark.parametrize("command", [*COMMANDS, "say"])
@pytest.mark.parametrize("size", [(1 << 20) + 1, 6 << 20])
def test_a_text_past_the_limit_is_refused(crainic, command, size):
    crainic(command, stdin=b"a" * size).refused("1 MB")


def test_an_argument_in_a_legacy_encoding(crainic):
    argument = "marţi şi joi".encode("iso8859-2").decode(errors="surrogateescape")
    assert crainic("normalize", argument).out.startswith("marți și joi")


def test_a_pipe_gets_each_answer_at_once_and_may_close_early():
    command = [sys.executable, "-m", "crainicd._cli", "restore"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, bufsize=0, env={"LC_ALL": "C"}, **pipes) as child:
        child.stdin.write(b"vin maine\n")
        assert child.stdout.readline().decode() == "vin mâine\n"
        child.stdout.close()
        child.stdin.write(b"vin azi\n")
        assert (child.wait(60), child.stderr.read()) == (141, b"")
