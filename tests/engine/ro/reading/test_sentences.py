import pytest

from crainic import SpeechOptions, TextTooLongError
from crainic.pipeline import read_sentences
from crainic.text import _source
from crainic.text._sentences import LONGEST
from support.reading import cut, said, sentences, words


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Vino. Te aștept! Vii?", ["Vino.", "Te aștept!", "Vii?"]),
        ("am ajuns. te sun", ["am ajuns.", "te sun"]),
        ("Am ajuns.Te sun.", ["Am ajuns.", "Te sun."]),
        ("Chiar?!? Da.", ["Chiar?", "Da."]),
        ("Nu știu... poate vin... Te anunț.", ["Nu știu… poate vin…", "Te anunț."]),
        ("A zis: „Vin.” Apoi a plecat.", ["A zis: Vin.", "Apoi a plecat."]),
        ("Vine dl. Pop. Stă pe str. Morii.", ["Vine domnul Pop.", "Stă pe strada Morii."]),
        ("Adu acte etc. Te aștept.", ["Adu acte etcetera.", "Te aștept."]),
        ("Adu acte etc. și vino.", ["Adu acte etcetera și vino."]),
        ("Contul dvs. este activ.", ["Contul dumneavoastră este activ."]),
        ("Plec pe 7 ian. și revin.", ["Plec pe șapte ianuarie și revin."]),
        ("Costă 5 lei. te sun", ["Costă cinci lei.", "te sun"]),
        ("Citește Ion L. Caragiale.", ["Citește Ion el Caragiale."]),
        ("Stau la scara B. Te aștept.", ["Stau la scara be.", "Te aștept."]),
        ("Lucrez la Alfa S.R.L. Este bine.", ["Lucrez la Alfa se re le.", "Este bine."]),
        ("Vine (poate) mâine (sper)", ["Vine, poate, mâine, sper"]),
        ("Bună ziua\nAm o întrebare", ["Bună ziua.", "Am o întrebare"]),
        ("Bună ziua,\r\nam o întrebare", ["Bună ziua, am o întrebare"]),
        ("De luat:\n- lapte\n- pâine", ["De luat:", "lapte.", "pâine"]),
        ("Pași\n1. Deschide\n2. Închide", ["Pași.", "unu, Deschide.", "doi, Închide"]),
        (
            "Vă scriu în legătură cu cererea pe care am trimis-o săptămâna\ntrecută la birou.",
            ["Vă scriu în legătură cu cererea pe care am trimis-o săptămâna trecută la birou."],
        ),
        ("", []),
        (" \n\t ", []),
        ("=== *** ---", []),
    ],
)
def test_sentences_end_where_they_should(text, parts):
    assert cut(text) == parts


def test_an_overlong_sentence_is_cut_at_a_comma_and_loses_nothing():
    parts = cut("Am luat mere, pere și multe prune, " * 40)
    assert all(len(part.split()) < LONGEST and part.endswith(",") for part in parts)
    assert " ".join(parts) == ("Am luat mere, pere și multe prune, " * 40).strip()


def test_a_sentence_without_any_joint_is_cut_too():
    assert [len(sentence.words) for sentence in sentences("bine " * 150)] == [LONGEST, LONGEST, 30]


@pytest.mark.parametrize(
    ("unit", "options"),
    [
        ("Factura a fost emisă. ", {}),
        ("factura a fost emisă ", {}),
        ("a", {}),
        ("7", {}),
        ("abc ", {"spell": True}),
        ('<mark name="1"/>cuvânt ', {"ssml": True}),
    ],
)
def test_the_first_sentence_does_not_wait_for_the_rest(unit, options, monkeypatch):
    cleaned = []
    take = _source.Source._take
    monkeypatch.setattr(
        _source.Source, "_take", lambda self, piece: cleaned.append(piece) or take(self, piece)
    )
    assert next(read_sentences(unit * (900_000 // len(unit)), SpeechOptions(**options), None)).words
    assert max(piece.end for piece in cleaned if isinstance(piece, _source.Run)) < 8000


def test_a_long_silent_stretch_is_read_in_steps():
    parts = cut("( ) " * 2000 + "da")
    assert len(parts) > 5
    assert [part for part in parts if part] == ["da"]


def test_a_text_past_the_limit_is_refused_before_any_work():
    with pytest.raises(TextTooLongError, match="1 MB"):
        read_sentences("ă" * 600_000, SpeechOptions(), None)


def test_spans_point_into_the_callers_text():
    text = "S\u0326tii  ca\u200b vin\r\npe str. Morii cu 25 lei 👍🏽"
    assert [(word.text, text[slice(*word.span)]) for word in words(text)] == [
        ("Știi", "S\u0326tii"),
        ("că", "ca"),
        ("vin", "vin"),
        ("pe", "pe"),
        ("strada", "str."),
        ("Morii", "Morii"),
        ("cu", "cu"),
        *[(word, "25 lei") for word in ("douăzeci", "și", "cinci", "de", "lei")],
        *[(word, "👍🏽") for word in ("deget", "mare", "în", "sus")],
    ]


def test_a_word_tied_by_repair_covers_both_its_parts():
    assert [(word.text, word.span) for word in words("Ieri m am dus")][1] == ("m-am", (5, 9))


def test_diacritics_can_be_left_alone():
    assert said("Ajung maine la pranz", diacritics="never") == "Ajung maine la pranz"
    assert said("Ajung maine la pranz") == "Ajung mâine la prânz"
