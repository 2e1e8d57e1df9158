from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import crainic
from crainic import MarkEvent, SpeechOptions, Synthesizer, TextTooLongError, WordEvent
from crainic._diagnostics.pitch import track_pitch
from crainic._diagnostics.trace import trace_speech

RATE = 24_000
PROSE = "Bunicii mei locuiesc într-un sat de munte, unde iarna vine devreme și ține până la Paște."


@pytest.fixture(scope="module", params=["standard", "compact", "compact-female"])
def synthesizer(request, tmp_path_factory):
    return Synthesizer(request.param, dictionary=tmp_path_factory.mktemp("dictionary") / "none.txt")


def sound(synthesizer, text, **options):
    return trace_speech(synthesizer, text, SpeechOptions(**options)).samples


def voiced_pitch(samples):
    pitch = track_pitch(samples)
    return pitch[pitch > 0]


def timed_events(synthesizer, text, **options):
    done = 0
    for chunk in synthesizer.stream(text, SpeechOptions(**options)):
        for event in chunk.events:
            assert 0 <= event.offset <= len(chunk.pcm) // 2
            yield done + event.offset, event
        done += len(chunk.pcm) // 2


@pytest.mark.parametrize("rate", [80, 160, 300, 600, 700])
def test_rate_is_words_a_minute_and_keeps_the_pitch(synthesizer, rate):
    samples = sound(synthesizer, PROSE, rate=rate)
    assert len(PROSE.split()) / (len(samples) / RATE / 60) == pytest.approx(rate, rel=0.2)
    usual = np.median(voiced_pitch(sound(synthesizer, PROSE)))
    assert np.median(voiced_pitch(samples)) == pytest.approx(usual, rel=0.06)


@pytest.mark.parametrize("factor", [0.6, 1.4, 2])
def test_pitch_is_a_factor_and_keeps_the_length(synthesizer, factor):
    usual, changed = sound(synthesizer, PROSE), sound(synthesizer, PROSE, pitch=factor)
    assert np.median(voiced_pitch(changed)) / np.median(voiced_pitch(usual)) == pytest.approx(
        factor, rel=0.08
    )
    assert len(changed) == pytest.approx(len(usual), rel=0.04)


def test_volume_scales_and_never_clips(synthesizer):
    usual, half, double = (sound(synthesizer, PROSE, volume=volume) for volume in (1, 0.5, 2))
    assert half.std() / usual.std() == pytest.approx(0.5, rel=0.03)
    assert double.std() > 1.8 * usual.std()
    assert np.abs(double).max() < 0.98
    assert not sound(synthesizer, PROSE, volume=0).any()


@pytest.mark.parametrize(
    ("text", "lowest", "highest"),
    [
        ("Mama vine mâine.", -9, -2),
        ("Mama vine mâine?", 2, 9),
        ("Când vine mama?", -2, 2),
        ("oare mai vine mama", 2, 9),
    ],
)
def test_a_sentence_ends_with_its_own_tune(synthesizer, text, lowest, highest):
    median = np.median(voiced_pitch(sound(synthesizer, PROSE)))
    ending = np.median(voiced_pitch(sound(synthesizer, text))[-16:])
    assert lowest < 12 * np.log2(ending / median) < highest


def test_letters_and_digits_start_at_once_and_differ(synthesizer):
    sounds = {key: sound(synthesizer, key, spell=True) for key in "aăbcdefghijklmnopqrsștțuvwxyz0123456789"}
    assert len({samples.tobytes() for samples in sounds.values()}) == len(sounds)
    for key, samples in sounds.items():
        assert np.abs(samples[: RATE // 200]).max() > 0.003, key
        assert abs(samples[0]) < 0.002, key
        assert abs(samples[-1]) < 0.002, key
        assert 0.12 < len(samples) / RATE < 1.2, key


def test_word_events_stand_where_the_sound_starts(synthesizer):
    text = "Ana. Are 25 de mere."
    samples, events = sound(synthesizer, text), list(timed_events(synthesizer, text))
    assert [(text[slice(*event.span)], event.starts_sentence) for _, event in events] == [
        ("Ana", True),
        ("Are", True),
        ("25", False),
        ("de", False),
        ("mere", False),
    ]
    start = events[1][0]
    assert not samples[start - RATE // 5 : start - RATE // 200].any()
    assert np.abs(samples[start : start + RATE // 20]).max() > 0.02


def test_marks_come_before_their_word_and_leave_the_sound_alone(synthesizer):
    marked = '<speak><mark name="a"/>Am 12 <mark name="b"/>mere.<mark name="c"/></speak>'
    events = list(timed_events(synthesizer, marked, ssml=True))
    names = [
        event.name if isinstance(event, MarkEvent) else marked[slice(*event.span)] for _, event in events
    ]
    assert names == ["a", "Am", "12", "b", "mere", "c"]
    assert np.array_equal(sound(synthesizer, marked, ssml=True), sound(synthesizer, "Am 12 mere."))


def test_a_mark_inside_an_amount_follows_it(synthesizer):
    marked = '<speak>Am 12 <mark name="b"/>lei.</speak>'
    *_, (_, amount), (_, mark) = timed_events(synthesizer, marked, ssml=True)
    assert (marked[slice(*amount.span)], mark.name) == ('12 <mark name="b"/>lei', "b")
    assert np.array_equal(sound(synthesizer, marked, ssml=True), sound(synthesizer, "Am 12 lei."))


@pytest.mark.parametrize(
    "text", ["Vine sâmbătă dimineață.", "Afară bate vântul.", "Ne vedem la poarta muzeului."]
)
def test_a_statement_does_not_turn_up_as_it_fades(synthesizer, text):
    pitch = voiced_pitch(sound(synthesizer, text))
    assert 12 * np.log2(np.median(pitch[-12:]) / np.median(pitch)) < -1.5


def test_a_word_has_its_own_rate_pitch_and_volume(synthesizer):
    def last_word(attributes):
        text = f"<speak>Aici vine <prosody {attributes}>mama mare</prosody></speak>"
        start = [at for at, _ in timed_events(synthesizer, text, ssml=True)][2]
        return sound(synthesizer, text, ssml=True)[start:]

    usual = last_word('rate="100%"')
    assert len(last_word('rate="50%"')) > 1.6 * len(usual)
    assert np.median(voiced_pitch(last_word('pitch="+50%"'))) > 1.3 * np.median(voiced_pitch(usual))
    assert last_word('volume="-12dB"').std() < 0.4 * usual.std()


def test_a_code_is_not_rushed_as_much_as_prose(synthesizer):
    def gain(text):
        return len(sound(synthesizer, text)) / len(sound(synthesizer, text, rate=450))

    assert 1.5 < gain("Cod 482913") < 0.85 * gain(PROSE)


def test_a_break_is_silence_also_at_the_end(synthesizer):
    plain = sound(synthesizer, "<speak>Gata.</speak>", ssml=True)
    paused = sound(synthesizer, '<speak>Gata.<break time="1s"/></speak>', ssml=True)
    assert len(paused) - len(plain) == pytest.approx(RATE, abs=RATE // 20)


def test_the_first_chunk_does_not_depend_on_what_follows(synthesizer):
    first = next(synthesizer.stream(f"{PROSE} " * 10_000))
    assert first == next(synthesizer.stream(PROSE))
    assert 0.04 < len(first.pcm) / 2 / RATE < 0.6


def test_streams_do_not_disturb_each_other(synthesizer):
    together = zip(synthesizer.stream(PROSE), synthesizer.stream("Altceva. " * 30), strict=False)
    assert [first for first, _ in islice(together, 4)] == list(islice(synthesizer.stream(PROSE), 4))


def test_too_long_a_text_is_refused_at_the_call(synthesizer):
    with pytest.raises(TextTooLongError, match="1 MB"):
        synthesizer.stream("a" * (2**20 + 1))


@pytest.mark.parametrize("text", ["", " \n", "?!...", "\x00\x07"])
def test_nothing_to_say_is_no_sound(synthesizer, text):
    assert not any(chunk.pcm for chunk in synthesizer.stream(text))


@given(
    st.text(max_size=30) | st.text("abcefhiîăstțxz-' .,?1", max_size=40),
    st.sampled_from([80, 160, 600, 700]),
    st.sampled_from([0.5, 1, 2]),
)
def test_every_word_of_any_text_has_its_event_in_order(synthesizer, text, rate, pitch):
    events = list(timed_events(synthesizer, text, rate=rate, pitch=pitch))
    assert [at for at, _ in events] == sorted(at for at, _ in events)
    spans = [event.span for _, event in events if isinstance(event, WordEvent)]
    assert spans == list(dict.fromkeys(tuple(word["span"]) for word in crainic.analyze(text)))
