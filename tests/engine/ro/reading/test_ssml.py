import re
from xml.sax.saxutils import escape

import pytest

from crainic.utterance import Style
from support.reading import cut, said, sentences, words


def marks(text):
    return [mark.name for sentence in sentences(text, ssml=True) for mark in sentence.marks]


def sound(text, **options):
    """All that shapes the sound."""
    return [
        [(word.text, word.origin, word.punctuation, word.pause, word.style) for word in sentence.words]
        for sentence in sentences(text, **options)
        if sentence.words
    ]


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ('<?xml version="1.0"?><speak xml:lang="ro">Ana &amp; Ion<!-- <b> --></speak>', "Ana și Ion"),
        ("<speak>&#206;n &#x21B;ară</speak>", "În țară"),
        ("<speak><![CDATA[Ana & Ion]]></speak>", "Ana și Ion"),
        ('<speak>La <sub alias="ora 2">X</sub> vin</speak>', "La ora două vin"),
        ('<say-as interpret-as="characters">Ana</say-as> vine', "a, en, a vine"),
        ('<say-as interpret-as="digits">125</say-as> lei', "unu doi cinci lei"),
        ('Codul <say-as interpret-as="cardinal">4082</say-as>', "Codul patru mii optzeci și doi"),
        ('<say-as interpret-as="ordinal">3</say-as>', "al treilea"),
        ('<say-as interpret-as="date" format="md">3/4</say-as>', "patru martie"),
        ('<say-as interpret-as="date">mâine</say-as>', "mâine"),
        ('<say-as interpret-as="nimic">5 lei</say-as>', "cinci lei"),
        ('<audio src="x.wav"><desc>sunet</desc>Bună</audio> <voice name="x">ziua</voice>', "Bună ziua"),
        # Malformed.
        ("<speak>Ana <emphasis>vine</speak></prosody>", "Ana vine"),
        ("<speak>Ana & Ion, 2 < 3", "Ana și Ion, doi mai mic decât trei"),
        ('<speak><sub alias="nu">Ana vine', "Ana vine"),
        ("<speak><!-- Ana vine", "Ana vine"),
        ('<speak>Ana <mark name="a/> vine</speak>', "Ana vine"),
        ('<!DOCTYPE s [<!ENTITY rar "bum">]><speak>Ana &rar; vine</speak>', "Ana și rar; vine"),
        ("<speak>Ana &#0;&#xD800;&#9999999; vine</speak>", "Ana vine"),
    ],
)
def test_is_read_right(text, spoken):
    assert said(text, ssml=True) == spoken


def test_plain_text_is_never_markup():
    assert sentences('Da <mark name="a"/>')[0].marks == ()


def test_marks_come_once_and_in_order():
    text = "<speak>Am ajuns.<mark name='a'/> Te sun.<mark name=\"b&amp;\"/></speak>"
    assert marks(text) == ["a", "b&"]
    assert sound(text, ssml=True) == sound("Am ajuns. Te sun.")
    assert marks('<speak><mark name="a"/></speak>') == ["a"]
    assert marks('<sub alias="da"><mark name="a"/>x</sub>') == ["a"]


@pytest.mark.parametrize(
    "place", [r"(?<!\S)(?=\S)", r"(?<=[.?!])", r""], ids=["words", "stops", "everywhere"]
)
def test_marks_never_change_the_sound(place):
    text = "Dl. Pop & Ana dau 1.250,50 lei pe 15 ian. 2027, la str. Morii nr. 4. Vezi www.ana.ro/a :) Ms!"
    parts = re.split(place, text)
    marked = "".join(f'<mark name="{number}"/>{escape(part)}' for number, part in enumerate(parts))
    assert sound(f"<speak>{marked}</speak>", ssml=True) == sound(text)
    assert marks(marked) == [str(number) for number in range(len(parts))]


def test_a_words_mark_goes_with_its_sentence():
    text = '<speak><mark name="0:3"/>Da. <mark name="4:7"/>Nu.</speak>'
    found = [
        (sentence.marks[0].name, text[slice(*sentence.words[0].span)])
        for sentence in sentences(text, ssml=True)
    ]
    assert found == [("0:3", "Da"), ("4:7", "Nu")]


def test_breaks():
    text = '<break time="1s"/>Da<break time="250ms"/>nu<break strength="none"/>poate.<break time="99s"/> Gata'
    assert sentences(text, ssml=True)[0].pause_before == 1
    assert [word.pause for word in words(text, ssml=True)] == [0.25, None, 10, None]


def test_sentences_and_paragraphs():
    assert cut("<p><s>Vin azi</s><s>Vii?</s></p><p>Bine</p>", ssml=True) == ["Vin azi.", "Vii?", "Bine."]


def test_styles_nest():
    text = '<prosody rate="50%" volume="x-soft">unu <prosody rate="+50%" pitch="+12st">doi</prosody> '
    text += '<emphasis>trei</emphasis></prosody> patru <prosody rate="iute" volume="+999dB">cinci'
    assert [word.style for word in words(text, ssml=True)] == [
        Style(0.5, 1, 0.25),
        Style(0.75, 2, 0.25),
        Style(0.5, 1, 0.25, emphasis=True),
        Style(),
        Style(volume=2),
    ]


def test_spelling_sees_through_markup():
    assert said('<speak><mark name="0"/>a&lt;b</speak>', ssml=True, spell=True) == "a, mai mic, be"


@pytest.mark.parametrize("unit", ['<mark name="a"/>', '<mark name="a"/> ', "<a/>", "<!---->", "\u200b"])
def test_a_long_stretch_with_nothing_to_say_is_read_in_steps(unit):
    repeats = 30_000 // len(unit)
    steps = sentences(unit * repeats + "da", ssml=True)
    marks = [len(step.marks) for step in steps]
    assert len(steps) > 10
    assert sum(marks) == repeats * ("mark" in unit)
    assert max(marks) < 500
    assert [word.text for step in steps for word in step.words] == ["da"]
