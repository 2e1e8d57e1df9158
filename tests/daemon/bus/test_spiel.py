import os
import struct

import pytest
from jeepney import DBusAddress, Properties, new_method_call

import crainic
from support.daemon import RefusedError
from support.ear import wait_until

PROVIDER = DBusAddress(
    "/org/crainic/Speech/Provider", "org.crainic.Speech.Provider", "org.freedesktop.Speech.Provider"
)
WORD, MARK = 1, 4


def synthesize(service, text, voice="standard", pitch=1.0, rate=1.0, ssml=False):
    reader, writer = os.pipe()
    arguments = (writer, text, voice, pitch, rate, ssml, "ro")
    try:
        service.ask(new_method_call(PROVIDER, "Synthesize", "hssddbs", arguments))
    except RefusedError:
        os.close(reader)
        raise
    finally:
        os.close(writer)
    return os.fdopen(reader, "rb")


def decode(pipe):
    """The sound, and each event with the number of samples before it."""
    pcm, events = b"", []
    with pipe:
        assert pipe.read(4) == b"0.01"
        while kind := pipe.read(1):
            if kind == b"\1":
                (size,) = struct.unpack("=I", pipe.read(4))
                assert size + 5 <= 4096
                pcm += pipe.read(size)
            else:
                event, start, end, size = struct.unpack("=BIII", pipe.read(13))
                events.append((event, start, end, pipe.read(size).decode(), len(pcm) // 2))
    return pcm, events


def test_the_provider_describes_its_voices(service):
    properties = service.ask(Properties(PROVIDER).get_all())
    _, voice, output_format, features, languages = properties["Voices"][1][0]
    assert (properties["Name"][1], voice, languages[0]) == ("crainic", "standard", "ro")
    assert output_format == "audio/x-spiel,format=S16LE,channels=1,rate=24000"
    assert features & 0b1001 == 0b1001


def test_the_stream_holds_the_sound_with_words_and_marks_in_place(service):
    text = '<speak>Bună <mark name="ș"/>ziua</speak>'
    without_markup = "Bună ziua"
    pcm, events = decode(synthesize(service, text, rate=0.5, ssml=True))
    chunks = crainic.Synthesizer().stream(text, crainic.SpeechOptions(rate=250, ssml=True))
    assert pcm == b"".join(chunk.pcm for chunk in chunks)
    told = [(kind, name or without_markup[start:end]) for kind, start, end, name, _ in events]
    assert told == [(WORD, "Bună"), (MARK, "ș"), (WORD, "ziua")]
    assert events[0][4] < events[2][4] < len(pcm) // 2


def test_an_entity_counts_as_one_character(service):
    events = decode(synthesize(service, "<speak>Ana &amp; Dan</speak>", ssml=True))[1]
    assert ["Ana & Dan"[start:end] for _, start, end, *_ in events] == ["Ana", "&", "Dan"]


def test_an_unread_pipe_holds_up_nothing_and_closing_it_cancels(service):
    def pipes_held():
        folder = f"/proc/{service.process.pid}/fd"
        return sum(os.path.realpath(entry.path).endswith(f"pipe:[{inode}]") for entry in os.scandir(folder))

    unread = synthesize(service, "Aceasta este o scrisoare lungă. " * 500)
    inode = os.fstat(unread.fileno()).st_ino
    assert decode(synthesize(service, "Da.", voice="", pitch=0.0, rate=10.0))[0]
    assert service.outcome(service.say("Nu.")) == "done"
    assert pipes_held() == 1
    unread.close()
    wait_until(lambda: not pipes_held(), "closed pipe")


def test_a_message_gives_way_to_the_client_s_speech_and_then_goes_on(service):
    (service.desktop.home / "notes" / "note.txt").write_text("Trenul pleacă din gara mare la opt. " * 30)
    (message,) = service.await_signal("Started")[0]
    assert decode(synthesize(service, "Da."))[0]
    service.wait(lambda: any("QueueLength" in body[1] for body in service.seen("PropertiesChanged")), "wait")
    service.wait(lambda: service.get("QueueLength") == 0, "its turn")
    service.await_signal("Word", message, count=len(service.seen("Word", message)) + 1)
    assert not service.seen("Finished")


def test_an_unknown_voice_fails_the_utterance(service):
    with pytest.raises(RefusedError, match="InvalidOption"):
        synthesize(service, "Da.", voice="nobody")
