import pytest

from crainic._languages.ro.numbers import (
    say_cardinal,
    say_date,
    say_digits,
    say_ordinal,
    say_telephone,
    say_time,
)


@pytest.mark.parametrize(
    ("say", "arguments", "spoken"),
    [
        (say_cardinal, ["408215"], "patru sute opt mii două sute cincisprezece"),
        (say_cardinal, [" -1.200,5 "], "minus o mie două sute virgulă cinci"),
        (say_cardinal, ["XL"], "patruzeci"),
        (say_ordinal, ["1"], "primul"),
        (say_ordinal, ["8", "f"], "a opta"),
        (say_ordinal, ["1000"], "al o mielea"),
        (say_digits, ["2027"], "doi zero | doi șapte"),
        (say_telephone, ["+1 555"], "plus unu | cinci cinci cinci"),
        (say_date, ["3/1/2020", "mdy"], "întâi martie două mii douăzeci"),
        (say_date, ["2020-03"], "martie două mii douăzeci"),
        (say_date, ["03.2020"], "martie două mii douăzeci"),
        (say_date, ["5.3"], "cinci martie"),
        (say_time, ["2.15"], "două și cincisprezece"),
    ],
)
def test_the_kind_that_is_asked_for(say, arguments, spoken):
    assert " ".join(say(*arguments)) == spoken


@pytest.mark.parametrize("say", [say_cardinal, say_ordinal, say_date, say_time])
@pytest.mark.parametrize("text", ["", "mâine", "12 mere", "9" * 5000])
def test_text_of_another_kind_is_declined(say, text):
    assert say(text) is None
