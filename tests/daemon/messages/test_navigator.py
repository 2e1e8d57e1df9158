"""The navigator alone, with no loop, disk or clock."""

from collections import Counter
from datetime import time

from hypothesis import given
from hypothesis import strategies as st

from crainicd._config import MessagesConfig
from crainicd._config.schema import Hours
from crainicd._messages.message import Part, Script
from crainicd._messages.navigation.commands import Fetch, Mark, Moment, Say, Silence, Wake
from crainicd._messages.navigation.machine import Navigator
from crainicd._messages.records import Absence, Entry
from crainicd._speech.request import Outcome

NOON = Moment(0.0, 1_800_000_000.0, time(12))
FIRST, SECOND = Entry("1", "box"), Entry("2", "box")


def script_of(entry):
    return Script((Part("sender", "Ana."),), [(Part("paragraph", f"Unu. Doi {entry.key}."),)])


def navigator(read="all", **settings):
    machine = Navigator(MessagesConfig(), NOON)
    machine.configure(MessagesConfig(**settings), {"box": read})
    return machine


def after(machine, event, *arguments):
    getattr(machine, event)(*arguments)
    return machine.commands()


def test_the_next_message_waits_until_the_last_is_recorded():
    machine = navigator()
    assert after(machine, "deliver", [FIRST, SECOND]) == [Fetch(FIRST, as_new=True)]
    assert after(machine, "fetched", script_of(FIRST)) == [Say("Unu. Doi 1.")]
    assert after(machine, "spoken", Outcome.DONE) == [Mark([FIRST], "heard", awaited=True)]
    assert machine.commands() == []
    assert after(machine, "recorded") == [Fetch(SECOND, as_new=True)]


def test_a_stopped_message_is_not_marked_and_resumes_at_its_sentence():
    machine = navigator()
    after(machine, "deliver", [FIRST])
    after(machine, "fetched", script_of(FIRST))
    after(machine, "sentence_reached", 5)
    assert after(machine, "stop") == [Silence()]
    assert after(machine, "spoken", Outcome.DONE) == []
    assert machine.status()["unheard"] == 1
    assert after(machine, "resume") == [Fetch(FIRST, as_new=False)]
    assert after(machine, "fetched", script_of(FIRST)) == [Say("Doi 1.")]


def test_a_call_goes_first_and_the_message_then_goes_on_at_its_sentence():
    machine, call = navigator(), Entry("3", "box", urgent=True)
    after(machine, "deliver", [FIRST, SECOND])
    after(machine, "fetched", script_of(FIRST))
    after(machine, "sentence_reached", 5)
    assert after(machine, "deliver", [call]) == [Silence()]
    assert after(machine, "spoken", Outcome.CANCELLED) == [Fetch(call, as_new=True)]
    assert after(machine, "fetched", script_of(call)) == [Say("Unu. Doi 3.")]
    assert after(machine, "spoken", Outcome.DONE) == [Mark([call], "heard", awaited=True)]
    assert after(machine, "recorded") == [Fetch(FIRST, as_new=True)]
    assert after(machine, "fetched", script_of(FIRST)) == [Say("Doi 1.")]


def test_a_message_s_own_privacy_overrules_its_source_s():
    machine = navigator()
    after(machine, "deliver", [Entry("3", "box", read="sender")])
    assert after(machine, "fetched", script_of(FIRST)) == [Say("Ana.")]


def test_a_private_source_says_only_the_sender():
    machine = navigator("sender")
    after(machine, "deliver", [FIRST])
    assert after(machine, "fetched", script_of(FIRST)) == [Say("Ana.")]
    assert after(machine, "spoken", Outcome.DONE) == [Mark([FIRST], "announced", awaited=True)]


def test_quiet_hours_hold_a_message_until_their_end():
    machine = navigator(quiet_hours=Hours(time(11), time(13)))
    assert after(machine, "deliver", [FIRST]) == [Wake(60.0)]
    machine.now = NOON._replace(local=time(13))
    assert machine.commands() == [Fetch(FIRST, as_new=True)]


class World:
    """Answers the navigator's slow commands, and notes what was marked and what was heard to its end."""

    def __init__(self, burst):
        self.machine, self.slow, self.silenced = navigator(burst=burst), None, False
        self.delivered, self.finished, self.marks, self.locked = [], Counter(), {}, False

    def do(self, event, *arguments):
        for command in after(self.machine, event, *arguments):
            self.silenced |= isinstance(command, Silence)
            if isinstance(command, Mark):
                self.marks |= dict.fromkeys((entry.key for entry in command.entries), command.state)
            if isinstance(command, Fetch | Say) or getattr(command, "awaited", False):
                assert self.slow is None
                assert not (self.locked and "Doi" in getattr(command, "text", ""))
                self.slow, self.silenced = command, False

    def answer(self, well):
        slow, self.slow = self.slow, None
        if isinstance(slow, Fetch):
            self.do("fetched", script_of(slow.entry) if well else Absence.OUT_OF_REACH)
        elif isinstance(slow, Say):
            done = well and not self.silenced
            self.finished[slow.text.rstrip(".").rpartition(" ")[2]] += done
            self.do("spoken", Outcome.DONE if done else Outcome.CANCELLED)
        elif slow:
            self.do("recorded")

    def step(self, action):
        self.machine.now = self.machine.now._replace(monotonic=self.machine.now.monotonic + 0.7)
        if action == "deliver":
            self.delivered.append(Entry(str(len(self.delivered)), "box"))
            self.do("deliver", self.delivered[-1:])
        elif action == "lock":
            self.locked = not self.locked
            self.do("set_locked", self.locked)
        elif isinstance(action, bool):
            self.answer(action)
        else:
            self.do(action)


ACTIONS = ["deliver", "deliver", True, True, True, False, "lock", "stop", "resume", "repeat", "previous"]


@given(st.lists(st.sampled_from(ACTIONS), min_size=30, max_size=150), st.sampled_from([0, 2]))
def test_no_order_of_events_loses_a_message_or_marks_one_unheard(actions, burst):
    world = World(burst)
    for action in actions:
        world.step(action)
        assert world.machine.status()["unheard"] == len(world.delivered) - len(world.marks)
        assert all(world.finished[key] for key, state in world.marks.items() if state == "heard")
