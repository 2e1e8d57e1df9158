from itertools import count

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from crainicd._player.track import Rewind
from crainicd._speech.request import Outcome, Priority
from crainicd._speech.scheduler import AwaitLull, Finish, Lull, Play, Scheduler, Silence

IMPORTANT, MESSAGE, TEXT, NOTIFICATION, PROGRESS, INBOX = Priority
DONE, CANCELLED, DROPPED, ERROR = Outcome
URGENT = (IMPORTANT, MESSAGE, TEXT)


def loaded(*priorities):
    scheduler = Scheduler()
    commands = [each for pair in enumerate(priorities, 1) for each in scheduler.submit(*pair)]
    return scheduler, commands


def play_out(scheduler):
    heard = []
    scheduler.lull()
    while scheduler.current is not None:
        heard.append(scheduler.current)
        scheduler.end(scheduler.current, DONE)
        scheduler.lull()
    return heard


@pytest.mark.parametrize(
    ("arrivals", "heard", "lost"),
    [
        ([IMPORTANT, IMPORTANT], [1, 2], {}),
        ([MESSAGE, MESSAGE, IMPORTANT], [3, 2], {1: CANCELLED}),
        ([MESSAGE, TEXT, IMPORTANT], [3, 2], {1: CANCELLED}),
        ([IMPORTANT, TEXT, MESSAGE], [1, 3], {2: DROPPED}),
        ([TEXT, MESSAGE], [2], {1: CANCELLED}),
        ([TEXT, TEXT], [2], {1: CANCELLED}),
        ([MESSAGE, TEXT, TEXT], [1, 3], {2: DROPPED}),
        ([NOTIFICATION, NOTIFICATION], [2], {1: CANCELLED}),
        ([TEXT, NOTIFICATION], [1], {2: DROPPED}),
        ([PROGRESS, NOTIFICATION], [1], {2: DROPPED}),
        ([NOTIFICATION, PROGRESS], [2], {1: CANCELLED}),
        ([PROGRESS, PROGRESS, PROGRESS], [1, 3], {2: DROPPED}),
        ([PROGRESS, PROGRESS, TEXT], [3, 2], {1: CANCELLED}),
        ([TEXT, INBOX], [1, 2], {}),
        ([INBOX, MESSAGE], [2, 1], {}),
        ([INBOX, NOTIFICATION], [1], {2: DROPPED}),
        ([INBOX, PROGRESS], [1, 2], {}),
    ],
)
def test_priorities(arrivals, heard, lost):
    scheduler, commands = loaded(*arrivals)
    assert {each.utterance: each.outcome for each in commands if isinstance(each, Finish)} == lost
    assert play_out(scheduler) == heard


def test_the_last_progress_gives_way_only_once():
    scheduler, _ = loaded(PROGRESS, PROGRESS, TEXT)
    scheduler.end(3, DONE)
    assert scheduler.submit(4, TEXT) == []


def test_a_message_waits_for_a_lull_and_resumes_at_its_phrase():
    scheduler, _ = loaded(INBOX, MESSAGE)
    assert scheduler.end(2, CANCELLED) == [Silence(), AwaitLull(), Finish(2, CANCELLED)]
    assert scheduler.lull(Lull.SHORT) == []
    assert scheduler.lull(Lull.LONG) == [Play(1, Rewind.PHRASE)]


def test_the_echo_of_its_hotkey_holds_up_a_message_only_briefly_and_only_once():
    scheduler = Scheduler()
    scheduler.submit(1, INBOX, asked=True)
    for echo, goes_on in ((2, [Play(1, Rewind.PHRASE)]), (3, [])):
        scheduler.submit(echo, TEXT)
        scheduler.end(echo, DONE)
        assert scheduler.lull(Lull.BRIEF) == goes_on


def test_an_answer_is_said_at_once_and_ends_nothing():
    scheduler, _ = loaded(MESSAGE, TEXT)
    assert scheduler.interject(3) == [Silence(), AwaitLull(), Play(3)]
    assert play_out(scheduler) == [3, 1, 2]


def test_a_pause_resumes_at_the_word_and_does_not_mute_the_screen_reader():
    scheduler, _ = loaded(INBOX)
    assert scheduler.pause() == [Silence()]
    assert scheduler.submit(2, MESSAGE) == [Play(2)]
    assert scheduler.submit(3, PROGRESS) == [Finish(3, DROPPED)]
    assert play_out(scheduler) == [2]
    assert scheduler.resume() == [Play(1, Rewind.WORD)]


def test_a_pause_ends_with_the_last_utterance_that_it_held():
    scheduler, _ = loaded(MESSAGE)
    scheduler.pause()
    assert scheduler.submit(2, INBOX) == []
    scheduler.end(1, CANCELLED)
    assert play_out(scheduler) == [2]


def test_only_messages_outwait_a_dead_device():
    scheduler, _ = loaded(INBOX, MESSAGE)
    scheduler.device_failed()
    assert scheduler.retry() == [Play(2, Rewind.WORD)]
    scheduler.device_failed()
    assert scheduler.give_up() == [Finish(2, ERROR)]
    scheduler.retry()
    assert play_out(scheduler) == [1]


class AnyHistory(RuleBasedStateMachine):
    """Sees only the commands, as the speaker does."""

    def __init__(self):
        super().__init__()
        self.scheduler = Scheduler()
        self.ids = count(1)
        self.priority, self.outcome = {}, {}
        self.played, self.aside = set(), set()
        self.sounding = None
        self.down = False

    @property
    def live(self):
        return [each for each in self.priority if each not in self.outcome]

    def obey(self, commands, may_end=()):
        """Only the messages of `may_end` may end."""
        for command in commands:
            match command:
                case Silence():
                    assert self.sounding is not None
                    self.sounding = None
                case Finish(utterance, outcome):
                    assert utterance in self.live
                    assert utterance != self.sounding
                    assert self.priority[utterance] is not INBOX or utterance in may_end
                    assert outcome is not DROPPED or self.priority[utterance] in (
                        TEXT,
                        NOTIFICATION,
                        PROGRESS,
                    )
                    self.outcome[utterance] = outcome
                    self.aside.discard(utterance)
                case Play(utterance, rewind):
                    assert self.sounding is None
                    assert not self.down
                    assert (rewind is not None) == (utterance in self.played)
                    assert self.priority[utterance] is not INBOX or not self.aside
                    self.check_turn(utterance)
                    self.played.add(utterance)
                    self.sounding = utterance

    def check_turn(self, utterance):
        ready = [each for each in self.live if each not in self.aside]
        assert utterance in ready
        # The last progress may have been raised to a message, so its place is not checked.
        if self.priority[utterance] is not PROGRESS:
            rank = list(Priority).index
            assert rank(self.priority[utterance]) == min(rank(self.priority[each]) for each in ready)

    @rule(priority=st.sampled_from(Priority))
    def submit(self, priority):
        utterance, before = next(self.ids), self.sounding
        self.priority[utterance] = priority
        self.obey(self.scheduler.submit(utterance, priority))
        if before and self.priority[before] is IMPORTANT:
            assert self.sounding == before
        elif before and self.priority[before] is MESSAGE:
            assert (self.sounding == before) == (priority is not IMPORTANT)
        elif before and self.priority[before] is not PROGRESS and priority in URGENT:
            assert self.sounding != before

    @precondition(lambda self: self.priority)
    @rule(data=st.data(), outcome=st.sampled_from([DONE, CANCELLED, ERROR]))
    def end_any(self, data, outcome):
        utterance = data.draw(st.sampled_from(list(self.priority)))
        expected = self.outcome.get(utterance, outcome)
        self.obey(self.scheduler.end(utterance, outcome), may_end=[utterance])
        assert self.outcome[utterance] is expected

    @precondition(lambda self: self.sounding)
    @rule()
    def hear_out(self):
        self.obey(self.scheduler.end(self.sounding, DONE), may_end=[self.sounding])

    @rule()
    def stop(self):
        live = self.live
        self.obey(self.scheduler.stop(), may_end=live)
        assert all(self.outcome[each] is CANCELLED for each in live)

    @rule()
    def pause(self):
        self.aside = set(self.live)
        self.obey(self.scheduler.pause())
        assert self.sounding is None

    @rule(event=st.sampled_from(["resume", "abandon_pause"]))
    def unpause(self, event):
        self.aside = set()
        self.obey(getattr(self.scheduler, event)())

    @rule()
    def lull(self):
        self.obey(self.scheduler.lull())

    @rule()
    def hear_others(self):
        before = self.sounding
        self.obey(self.scheduler.others_speak())
        assert self.sounding == (None if self.priority.get(before) is INBOX else before)

    @rule(for_long=st.booleans())
    def lose_device(self, for_long):
        self.down = True
        self.obey(self.scheduler.device_failed())
        if for_long:
            self.obey(self.scheduler.give_up())

    @rule()
    def retry(self):
        self.down = False
        self.obey(self.scheduler.retry())

    @invariant()
    def reports_are_true(self):
        assert self.scheduler.current == self.sounding
        assert self.scheduler.paused == bool(self.aside)
        assert self.scheduler.waiting == len(self.live) - (self.sounding is not None)

    @invariant()
    def nothing_waits_for_nothing(self):
        if self.sounding is None and not self.down:
            assert all(each in self.aside or self.priority[each] is INBOX for each in self.live)

    def teardown(self):
        messages = [each for each in self.live if self.priority[each] is INBOX]
        self.unpause("resume")
        self.retry()
        while self.sounding:
            self.hear_out()
            self.lull()
        assert self.outcome.keys() == self.priority.keys()
        assert [each for each in self.outcome if each in messages] == messages
        assert all(self.outcome[each] is DONE for each in messages)


TestAnyHistory = AnyHistory.TestCase
TestAnyHistory.settings = settings(max_examples=150, stateful_step_count=40)
