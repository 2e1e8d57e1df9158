import crainic
from crainic._core.options import SpeechOptions
from crainic._diagnostics.plot import plot_speech


def test_the_founding_sms_is_repaired():
    typed = "Ajung maine la pranz, sa ma astepti. Am 2 bagaje."
    assert crainic.normalize(typed) == "Ajung mâine la prânz, să mă aștepți. Am două bagaje."


def test_analysis_gives_each_word_its_span_grammar_and_sound():
    _, word = crainic.analyze("Vin  copiii?")
    assert word["tag"].startswith("Ncmp")
    assert len(word["pitch"]) == len(word["stretch"]) == 3
    assert {
        key: word[key] for key in ("text", "span", "lemma", "syllables", "stress", "break", "boundary")
    } == {
        "text": "copiii",
        "span": [5, 11],
        "lemma": "copil",
        "syllables": ["co", "pi", "ii"],
        "stress": 1,
        "break": 4,
        "boundary": "H-H%",
    }


def test_a_plot_is_a_picture_whatever_the_text_holds(synthesizer, tmp_path):
    plot_speech(synthesizer, r"Costă 5$ sau $\oops$.", SpeechOptions(), tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
