"""The hotkeys that change how the daemon speaks, and Ctrl."""

import re
import time
from dataclasses import replace
from typing import cast

from crainic import OptionError
from crainic._core.options import CHOICES, RANGES, Repair, check_choice, check_length
from crainic._core.translation import tr
from crainicd._common.wording import say
from crainicd._config import Config
from crainicd._config.preferences import PreferencesFile
from crainicd._messages.inbox import Inbox
from crainicd._messages.questions import Questions
from crainicd._speech.answers import LONGEST_ECHO, Answers
from crainicd._speech.request import Priority, Request
from crainicd._speech.speaker import Speaker

# Words a minute. Each step is about an eighth.
_RATES = (80, 90, 100, 110, 125, 140, 160, 180, 200, 225, 250, 280, 315, 350, *range(400, 701, 50))
_SWITCH = ("", "on", "off")
# The screen reader's echo of Ctrl may park a message a moment before Ctrl itself is seen.
_SAME_PRESS_SECONDS = 0.3
_CTRL_KEY = re.compile(r"(?:left |right )?(?:control|ctrl)(?:_[lr])?", re.IGNORECASE)
_CTRL_ECHO = re.compile(r"(?:left|right) control|(?:control|ctrl) (?:st[aâ]ng|dre[ap])\w*", re.IGNORECASE)


class Controls:
    def __init__(self, speaker: Speaker, inbox: Inbox, config: Config) -> None:
        self._speaker, self._inbox = speaker, inbox
        self.preferences = PreferencesFile()
        self.answers = Answers(speaker)
        self.questions = Questions(inbox, self.answers, self.preferences)
        self._is_reading, self._last_read = False, float("-inf")
        self._selection = 0
        speaker.watchers.append(self._note_reading)
        inbox.muted = self.preferences.current.muted
        inbox.set_quiet(self.preferences.current.quiet)
        self.configure(config)

    def configure(self, config: Config) -> None:
        self._config, preferences = config, self.preferences.current
        self._speaker.options = preferences.speech_options(config)
        self._speaker.screen_reader_repair = preferences.screen_reader_repair(config)
        self._speaker.screen_reader_language = config.screen_reader.language

    def remind(self) -> None:
        """At the start: a daemon that reads no message must say why."""
        if self.preferences.current.quiet:
            self._speaker.submit(Request(text=say("quiet_on"), priority=Priority.INBOX))

    def stop(self) -> None:
        self.questions.silence()
        self._speaker.stop()
        self._inbox.stop()

    def ctrl_pressed(self) -> None:
        """Ctrl is also a part of shortcuts, so it leaves a message alone that has been parked for a while."""
        if not self._config.messages.stop_on_ctrl:
            return
        self.answers.cancel()
        if self._selection:
            self._speaker.cancel(self._selection)
        if self._is_reading or time.monotonic() - self._last_read < _SAME_PRESS_SECONDS:
            self._inbox.stop()

    def screen_reader_says(self, request: Request) -> None:
        """Its echo of Ctrl counts as the key, for the desktops on which the key cannot be seen."""
        self.answers.screen_reader_speaks()
        if len(request.text) <= LONGEST_ECHO:
            is_key = request.options and request.options.key
            words = " ".join(re.sub("<[^<>]*>", " ", request.text).split())
            if (_CTRL_KEY if is_key else _CTRL_ECHO).fullmatch(words):
                self.ctrl_pressed()

    def toggle(self) -> None:
        self.answers.hush()
        if self._speaker.resume():
            return
        if self._speaker.requests():
            self._speaker.pause()
            self.answers.give(say("paused"))
        elif not self._inbox.resume():
            self.answers.give(say("nothing_to_pause"))

    def read_selection(self, text: str) -> None:
        check_length(text)
        self.answers.hush()
        request = Request(text=text.strip() or say("no_selection"), priority=Priority.TEXT)
        self._selection = self._speaker.submit(request)

    def change_rate(self, direction: int) -> float:
        now, (lowest, highest) = self._speaker.options.rate, RANGES["rate"]
        beyond = [rate for rate in _RATES[::direction] if (rate - now) * direction > 0]
        rate = float(beyond[0] if beyond else now)
        self._speaker.options = replace(self._speaker.options, rate=rate)
        self.preferences.change(rate=rate, configured_rate=self._config.speech.rate)
        self.answers.give(
            say({lowest: "rate_lowest", highest: "rate_highest"}.get(rate, "rate"), rate=f"{rate:g}")
        )
        if not self._speaker.paused:
            self._inbox.restate()
        return rate

    def set_quiet(self, switch: str) -> bool:
        """An empty switch is the opposite of the present one."""
        if switch not in _SWITCH:
            raise OptionError(tr("quiet must be on or off, not {value}", value=repr(switch[:80])))
        quiet = switch == "on" if switch else not self.preferences.current.quiet
        self.preferences.change(quiet=quiet)
        self.answers.give(say("quiet_on" if quiet else "quiet_off"))
        self._inbox.set_quiet(quiet)
        return quiet

    def set_repair(self, level: str) -> str:
        """An empty level is the next one: from diacritics to none, to all."""
        levels = CHOICES["repair"]
        level = level[:80] or levels[(levels.index(self._speaker.screen_reader_repair) + 1) % len(levels)]
        check_choice("repair", level, levels)
        self._speaker.screen_reader_repair = cast(Repair, level)
        self.preferences.change(repair=level, configured_repair=self._config.screen_reader.repair)
        self.answers.give(say(f"repair {level}"))
        return level

    def _note_reading(self) -> None:
        current = self._speaker.current
        if self._is_reading:
            self._last_read = time.monotonic()
        self._is_reading = bool(current and current.priority is Priority.INBOX)
