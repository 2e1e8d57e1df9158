from collections import Counter

import pytest
from jeepney import HeaderFields, new_method_call

from support.daemon import SPEECH, Caller, RefusedError

LONG = "Aceasta este o scrisoare lungă. " * 500


def burst(caller, *batches):
    """Send everything in one write, and return the serials."""
    serials, data = [], bytearray()
    for message, times in batches:
        one = bytearray(message.serialise(serial=1))
        for _ in range(times):
            serials.append(next(caller.connection.outgoing_serial))
            one[8:12] = serials[-1].to_bytes(4, "little")
            data += one
    caller.connection.sock.sendall(data)
    return serials


def test_ten_thousand_calls_are_all_answered_and_stop_does_not_wait_for_them(service):
    flooder = Caller(service.desktop, listen=False)
    say, stop = new_method_call(SPEECH, "Say", "s", ("Da.",)), new_method_call(SPEECH, "Stop")
    first = service.say(LONG)
    *says, last = burst(flooder, (say, 10_000), (stop, 1))
    flooder.wait(lambda: len(flooder.replies) > len(says), "replies", timeout=120)
    assert list(flooder.replies).index(last) < len(says)

    replies = [flooder.replies[serial] for serial in says]
    errors = [reply.header.fields.get(HeaderFields.error_name) for reply in replies]
    assert set(errors) <= {None, "org.crainic.Speech1.Error.QueueFull"}
    accepted = [reply.body[0] for reply, error in zip(replies, errors, strict=True) if not error]
    accepted.append(first)
    after = service.say("Gata.")
    service.wait(lambda: len(service.signals) > len(accepted), "signals")
    assert service.outcome(after) == "done"
    assert Counter(service.seen("Finished")) == Counter(
        [(each, "cancelled") for each in accepted] + [(after, "done")]
    )
    flooder.close()


def test_a_full_queue_refuses_more_but_not_what_is_important(service):
    service.say(LONG)
    serials = burst(service, (new_method_call(SPEECH, "Say", "s", ("da",)), 999))
    service.wait(lambda: serials[-1] in service.replies, "replies")
    with pytest.raises(RefusedError, match=r"QueueFull.*1000"):
        service.say("da")
    assert service.outcome(service.speak("Foc!", priority="important")) == "done"


def test_a_client_that_leaves_does_not_cancel_its_speech(service):
    client = Caller(service.desktop, listen=False)
    utterance = client.say("Am plecat.")
    client.close()
    assert service.outcome(utterance) == "done"
