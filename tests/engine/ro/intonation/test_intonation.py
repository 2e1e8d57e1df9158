import pytest
from hypothesis import given
from hypothesis import strategies as st

from crainic._languages.ro.intonation.contours import set_targets
from crainic.utterance import Origin, Style, Word
from support.grammar import phrase, words_of

STATEMENT, YES_NO, WH = "L-L%", "H-H%", "!H-L%"


def accented(words):
    return [word.lexeme.word.text for word in phrase(words) if word.accent]


def final_pitch(text):
    return set_targets(phrase(text))[-1].targets[-1].pitch[1]


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("Ana vine mâine.", [STATEMENT]),
        ("Ana vine mâine?", [YES_NO]),
        ("Când vine Ana?", [WH]),
        ("La ce oră pleci?", [WH]),
        ("Și de ce n-ai venit?", [WH]),
        ("Ce-ai făcut?", [WH]),
        ("Care e numărul tău?", [WH]),
        ("Știi unde e gara?", [YES_NO]),
        ("Omul care a sunat e aici?", [YES_NO]),
        ("Când ajungi, mă suni?", ["H-", YES_NO]),
        ("Dacă plouă, unde mergem?", ["H-", WH]),
        ("Unde ești, Ana?", ["!H-", WH]),
        ("Vii mâine, nu?", ["H-", YES_NO]),
        ("Vrei ceai sau cafea?", [STATEMENT]),
        ("Where are you going?", [WH]),
        ("unde ești", [WH]),
        ("când ajungi sună-mă", [STATEMENT]),
        ("vrei să vii la film", [YES_NO]),
        ("oare mai vine", [YES_NO]),
        ("știe cineva un dentist bun", [YES_NO]),
        ("poți să mă suni", [YES_NO]),
        ("Doriți să salvați modificările", [YES_NO]),
        ("vrei să vii la film.", [STATEMENT]),
        ("ai primit un mesaj nou", [STATEMENT]),
        ("aveți o programare mâine", [STATEMENT]),
        ("poți să pleci", [STATEMENT]),
    ],
)
def test_edge_tones(text, edges):
    assert [word.boundary for word in phrase(text) if word.boundary] == edges


@pytest.mark.parametrize("rest", ["vine mâine", "a sunat", "e", "duce scrisorile"])
def test_three_kinds_of_sentence_end_far_apart(rest):
    statement, yes_no, wh = map(final_pitch, (f"Ana {rest}.", f"Ana {rest}?", f"Cine {rest}?"))
    assert statement + 3 <= wh <= yes_no - 3


def test_a_wh_question_peaks_on_its_wh_word():
    (said,) = set_targets(phrase("Unde ai pus cheile de la mașină?"))
    assert max(said.targets, key=lambda target: target.pitch[1]) is said.targets[0]


def test_an_exclamation_peaks_higher_than_a_statement():
    calm, loud = (
        max(max(t.pitch) for t in set_targets(phrase(f"Am câștigat{mark}"))[0].targets) for mark in ".!"
    )
    assert loud > calm + 2


def test_the_items_of_a_list_rise_late():
    accents = {word.lexeme.word.text: word.accent for word in phrase("Ia pâine, lapte, ouă și mere.")}
    assert (accents["pâine"], accents["lapte"], accents["mere"]) == ("L*+H", "L*+H", "H+L*")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Ți-am spus să te duci la un medic.", "spus duci medic"),
        ("Nu-i acasă.", "Nu-i acasă"),
        ("Nu știu unde.", "Nu știu unde"),
        ("The book is on the table.", "book table"),
    ],
)
def test_clitics_and_short_function_words_have_no_accent(text, words):
    assert accented(text) == words.split()


def test_letters_and_emphasized_words_are_accented():
    assert accented([Word(name, (0, 1), Origin.LETTER) for name in ("a", "ce", "o")]) == ["a", "ce", "o"]
    first, *rest = words_of("pe masă")
    assert phrase([first._replace(style=Style(emphasis=True)), *rest])[0].accent == "L+^H*"


@pytest.mark.parametrize(
    ("text", "firm"),
    [
        ("Ana vine mâine.", "....xx"),
        ("Unde pleacă Ana?", "x...xx"),
        ("Ana vine,", "..xx"),
    ],
)
def test_the_tune_decides_the_end_and_the_wh_word(text, firm):
    (said,) = set_targets(phrase(text))
    assert "".join(".x"[target.firm] for target in said.targets) == firm


def test_pauses_follow_punctuation_unless_one_was_asked_for():
    words = words_of("Da, vin; acum.")
    comma, semicolon, stop = (said.pause for said in set_targets(phrase(words)))
    assert 0 < comma < semicolon < stop
    assert set_targets(phrase([words[0]._replace(pause=2.0), *words[1:]]))[0].pause == 2.0


@given(
    st.lists(
        st.builds(
            Word,
            st.sampled_from(
                ["ce", "la", "o", "vine", "copilul", "sau", "nu", "unde", "s-a", "the", "veverițele"]
            ),
            st.just((0, 0)),
            st.sampled_from(Origin),
            st.sampled_from(["", "", "", *",;:—.?!…"]),
            pause=st.sampled_from([None, None, 0.0]),
            style=st.builds(Style, emphasis=st.booleans()),
        ),
        max_size=12,
    )
)
def test_every_syllable_gets_a_target_within_the_voice_s_range(words):
    phrases = set_targets(phrase(words))
    assert [word.lexeme.word for said in phrases for word in said.words] == words
    for said in phrases:
        assert len(said.targets) == sum(len(word.lexeme.syllables) for word in said.words)
        assert any(word.accent for word in said.words)
        assert all(-5 <= level <= 7 for target in said.targets for level in target.pitch)
        assert all(0.8 <= target.stretch <= 1.6 for target in said.targets)
