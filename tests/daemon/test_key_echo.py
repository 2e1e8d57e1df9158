import pytest

from crainic import AudioChunk, SpeechOptions
from crainicd._speech.key_echo import EchoCache, Keystroke
from crainicd._speech.synthesis import Engine
from support.ear import wait_until

ORCA = '<speak><mark name="0:1"/>{}</speak>'


@pytest.mark.parametrize(
    ("text", "key", "is_echo"),
    [("a", False, True), (ORCA.format("ț"), False, True), ("shift_a", True, True), ("da", False, False)],
)
def test_only_keys_are_kept(text, key, is_echo):
    assert Keystroke(text, SpeechOptions(key=key), "standard").is_echo() == is_echo


def test_the_sound_used_longest_ago_makes_room():
    cache, sound = EchoCache(), [AudioChunk(bytes(5 << 20), 24_000)]
    a, b, c = (Keystroke(letter, SpeechOptions(), "standard") for letter in "abc")
    cache.put(a, sound)
    cache.put(b, sound)
    cache.get(a)
    cache.put(c, sound)
    assert [cache.get(each) is not None for each in (a, b, c)] == [True, False, True]


def test_one_letter_readies_the_others_as_that_client_sends_them():
    engine, options = Engine(None), SpeechOptions(ssml=True, rate=420)
    engine.load()
    list(engine.stream(ORCA.format("m"), options, None))
    wait_until(lambda: engine.cached(ORCA.format("9"), options, None), "cached keys")
    assert engine.cached(ORCA.format("e"), options, None) == list(
        engine.stream(ORCA.format("e"), options, None)
    )
    assert engine.cached(ORCA.format("e"), SpeechOptions(ssml=True), None) is None
