"""Finding the language, and speaking each in its own way."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import crainic
from crainic import SpeechOptions, WordEvent
from crainic._diagnostics.pitch import track_pitch
from crainic.synthesis import _espeak
from support.reading import said

ENGLISH = "We have received your letter, and will answer it in the morning."
ROMANIAN = "Am primit scrisoarea dumneavoastră și vă răspundem dimineață."
HUNGARIAN = "Köszönöm szépen, holnap reggel találkozunk az iskola előtt."
PIECES = (
    "The the I am is St. Dr. 1 25 3rd 1,000 $ € 10:30 pm May www. @ . , ! ' + - / și că da привет 👍 é 中"
)


def languages(text, **options):
    return [
        (text[start:end].strip(), code)
        for start, end, code in crainic.find_languages(text, SpeechOptions(**options))
    ]


def sound(synthesizer, text, **options):
    chunks = list(synthesizer.stream(text, SpeechOptions(**options)))
    spans = [event.span for chunk in chunks for event in chunk.events if isinstance(event, WordEvent)]
    return np.frombuffer(b"".join(chunk.pcm for chunk in chunks), "<i2").astype(float), spans


def loudness(samples):
    frames = np.sqrt((samples[: len(samples) // 320 * 320].reshape(-1, 320) ** 2).mean(axis=1))
    return 20 * np.log10(np.sqrt((frames[frames > 300] ** 2).mean()))


@pytest.mark.parametrize(
    ("text", "options", "right"),
    [
        ("This is a test. I am at home. Can I call you?", {}, None),
        ("Dear Sir,", {}, None),
        ("Hi. I am fine.", {}, None),
        ("No problem", {}, None),
        *((label, {"language_hint": "en"}, None) for label in ("Save As", "Sign in", "File")),
        (
            '<speak><lang xml:lang="en">This is as good as I can</lang></speak>',
            {"ssml": True},
            "This is as good as I can",
        ),
        ("Your 2 items arrive at 5 pm", {}, "Your two items arrive at five P M"),
    ],
)
def test_english_is_not_repaired(text, options, right):
    assert said(text, **options) == (right or text)
    assert {word["language"] for word in crainic.analyze(text, SpeechOptions(**options))} == {"en"}


@pytest.mark.parametrize(
    "text", ["Am un meeting cu Bill Gates la ora 5.", "da-mi un like pe facebook", "Call center 0374.000.000"]
)
def test_a_loan_or_a_name_stays_romanian(text):
    assert languages(text) == [(text, "ro")]


def test_each_sentence_and_clause_has_its_own():
    assert [code for _, code in languages(f"{ROMANIAN} {ENGLISH} {HUNGARIAN}")] == ["ro", "en", "hu"]
    assert languages("Mi-a scris doar atat: I will not be there tomorrow.")[-1] == (
        "I will not be there tomorrow.",
        "en",
    )


def test_a_short_text_leans_on_its_neighbours_and_the_hint():
    assert languages(f"{ENGLISH} No.")[-1][1] == "en"
    assert languages(f"{ROMANIAN} Are.")[-1][1] == "ro"
    assert languages("Are", language_hint="en") == [("Are", "en")]


@pytest.mark.parametrize(
    "lines", ["Subtotal: $40\nTotal: $45.20\nQty: 2", "Fax 021 555 0101\nPlan: Premium\nCost: 12 EUR"]
)
def test_the_short_lines_of_an_english_mail_stay_english(lines):
    assert {code for _, code in languages(f"{ENGLISH}\n{lines}")} == {"en"}
    assert languages(f"{ENGLISH}\n{lines}\nCe zici?")[-1] == ("Ce zici?", "ro")


@pytest.mark.parametrize("text", ["Да", "Ваш код 482913", "До завтра"])
def test_the_hint_and_the_text_before_choose_among_kindred_languages(text):
    assert languages(text, language_hint="ru") == [(text, "ru")]
    assert languages(f"Спасибо, что вы с нами. {text}")[-1] == (text, "ru")


@pytest.mark.parametrize(
    ("sentences", "code"),
    [(["你好,我们明天5点见。", "谢谢。"], "zh"), (["こんにちは。", "元気ですか。"], "ja")],
)
def test_a_script_with_no_spaces_has_words_and_sentences(sentences, code):
    assert languages("".join(sentences)) == [(each, code) for each in sentences]


def test_the_other_voice_gets_a_text_with_no_spaces_in_short_pieces():
    assert max(len(text) for text, _ in languages("ж" * 2000)) <= 80


def test_a_greek_letter_tells_no_language():
    assert languages("α + β") == [("α + β", "ro")]


@pytest.mark.parametrize("name", ["language", "language_hint"])
def test_the_tag_for_an_unknown_language_sets_none(name):
    assert said("25", **{name: "und"}) == "douăzeci și cinci"


@pytest.mark.parametrize("hint", ["en-US", "en", "de"])
def test_no_hint_overrules_plain_romanian(hint):
    assert languages("vin acasa mai tarziu", language_hint=hint)[0][1] == "ro"


def test_a_given_language_does():
    assert said("Am 2", language="en") == "Am two"
    assert said("I have 2", language="ro-RO").endswith("doi")


def test_a_wrong_tag_is_refused():
    with pytest.raises(crainic.OptionError, match="language"):
        SpeechOptions(language="limba mea")


def test_ssml_changes_language_and_gives_sounds():
    text = (
        '<speak>Am 2 <voice xml:lang="en">2</voice> <phoneme alphabet="ipa" ph="ˈka.sə">x</phoneme></speak>'
    )
    found = crainic.analyze(text, SpeechOptions(ssml=True))
    assert [(word["text"], word["language"]) for word in found[1:3]] == [("doi", "ro"), ("two", "en")]
    assert found[-1]["phones"] == crainic.analyze("casă")[0]["phones"]


@pytest.mark.parametrize(
    "element",
    [
        '<emphasis xml:lang="en">2</emphasis>',
        '<prosody xml:lang="en" rate="fast">2</prosody>',
        '<say-as xml:lang="en" interpret-as="digits">2</say-as>',
        '<sub xml:lang="en" alias="2">II</sub>',
        '<span xml:lang="en"><span></span>2</span>',
    ],
)
def test_any_element_may_set_the_language(element):
    assert said(f"<speak>Am {element} din 3</speak>", ssml=True).replace(",", "") == "Am two din trei"


@pytest.mark.parametrize(("form", "right"), [("md", "March fourth"), ("dm", "April third")])
def test_an_english_date_with_no_year_is_no_fraction(form, right):
    text = f'<say-as interpret-as="date" format="{form}">3/4</say-as>'
    assert said(text, ssml=True, language="en") == right


def test_the_other_voice_is_given_no_entities():
    text = '<say-as interpret-as="characters">a&amp;b</say-as>'
    found = crainic.analyze(text, SpeechOptions(ssml=True, language="de"))
    assert [word["text"] for word in found] == ["a", "&", "b"]


@pytest.mark.parametrize("voice", ["standard", "compact", "compact-female"])
def test_english_has_the_pitch_and_loudness_of_the_voice(voice):
    synthesizer = crainic.Synthesizer(voice)
    sounds = [sound(synthesizer, text)[0] for text in (ROMANIAN, ENGLISH)]
    tracks = [track_pitch((each / 32768).astype(np.float32)) for each in sounds]
    pitches = [np.median(track[track > 0]) for track in tracks]
    assert abs(12 * np.log2(pitches[0] / pitches[1])) < 2
    assert abs(loudness(sounds[0]) - loudness(sounds[1])) < 3


def test_word_events_go_on_through_every_language():
    text = f"{ROMANIAN} {ENGLISH} {HUNGARIAN} Привет, как дела? Bine."
    samples, spans = sound(crainic.Synthesizer(), text)
    assert [text[start:end].strip(".,?") for start, end in spans] == [
        word.strip(".,?") for word in text.split()
    ]
    silent = np.convolve(np.abs(samples) > 100, np.ones(160), "same") == 0
    edges = np.flatnonzero(np.diff(silent, prepend=False, append=False))
    assert (edges[1::2] - edges[::2]).max() < 0.8 * crainic.Synthesizer().sample_rate


def test_another_language_is_as_loud_and_never_repaired():
    synthesizer = crainic.Synthesizer()
    assert abs(loudness(sound(synthesizer, HUNGARIAN)[0]) - loudness(sound(synthesizer, ROMANIAN)[0])) < 4
    assert "sa casa" in said("Mia sorella non sa casa sua dove si trova adesso, perché non ricorda niente.")


def test_without_espeak_the_language_is_named(monkeypatch):
    monkeypatch.setattr(_espeak, "LIBRARY", "libespeak-missing.so")
    assert not _espeak.speaks("hu")
    assert "maghiară" in said(HUNGARIAN)
    assert len(sound(crainic.Synthesizer(), HUNGARIAN)[1]) > len(HUNGARIAN.split())


@given(
    st.lists(st.sampled_from([*PIECES.split(), " ", " ", "\n"]), max_size=14).map("".join)
    | st.text(max_size=30),
    st.sampled_from(["auto", "en", "de"]),
    st.sampled_from(["none", "all"]),
)
def test_any_text_is_spoken_with_spans_in_order(text, language, punctuation):
    _, spans = sound(crainic.Synthesizer(), text, language=language, punctuation=punctuation, rate=600)
    assert spans == sorted(spans)
    assert all(0 <= start <= end <= len(text) for start, end in spans)
