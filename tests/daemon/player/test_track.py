import threading

from crainic import AudioChunk, MarkEvent, WordEvent
from crainicd._player.track import Rewind, Track
from support.ear import wait_until

RATE = 100


def second(number, *events):
    return AudioChunk(bytes([number % 256, 0]) * RATE, RATE, events)


def word(number, starts_sentence=False):
    return WordEvent(0, (number, number + 1), starts_sentence)


def two_sentences():
    track = Track()
    mark = MarkEvent(50, "m")
    track.fill_at_once(
        [second(0, word(0, True)), second(1, word(1, True)), second(2, word(2), mark), second(3, word(3))]
    )
    return track


def test_events_come_when_their_sound_is_heard():
    track = two_sentences()
    assert track.advance(99) == [word(0, True)]
    assert track.advance(249) == [word(1, True), word(2)]
    assert track.advance(250) == [MarkEvent(50, "m")]


def test_a_rewind_repeats_sound_and_words_but_no_mark():
    track = two_sentences()
    track.advance(280)
    assert track.rewind(Rewind.WORD) == 200
    assert track.rewind(Rewind.SENTENCE) == 100
    assert track.read(100, 1) == b"\1\0"
    assert track.advance(400) == [word(1, True), word(2), word(3)]


def test_an_endless_sentence_is_made_just_ahead_and_forgotten_behind():
    track = Track()
    endless = (second(number, word(number)) for number in range(10**9))
    filler = threading.Thread(target=track.fill, args=(endless,), daemon=True)
    filler.start()
    for seconds in range(100):
        wait_until(lambda seconds=seconds: track.length > seconds * RATE, "sound")
        track.advance(seconds * RATE)
        assert track.length <= (seconds + 6) * RATE
    start = track.rewind(Rewind.SENTENCE)
    assert start >= 69 * RATE
    assert track.read(start, 1) == bytes([start // RATE, 0])
    track.close()
    filler.join(30)
    assert not filler.is_alive()


def test_a_failure_keeps_the_sound_before_it():
    def failing():
        yield second(0)
        raise ValueError

    track = Track()
    track.fill(failing())
    assert (track.complete, track.length, type(track.error)) == (True, RATE, ValueError)


def test_speech_gets_on_however_often_its_phrase_is_interrupted():
    words = tuple(WordEvent(at, (0, 1), at == 0, starts_phrase=at in (0, 300)) for at in range(0, 1000, 100))
    track = Track()
    track.fill_at_once([AudioChunk(bytes(2000), 24_000, words)])
    track.advance(550)
    starts = []
    for _ in range(8):
        starts.append(track.rewind(Rewind.PHRASE))
        track.advance(starts[-1] + 60)
    assert starts[0] == 300 and starts == sorted(set(starts))
