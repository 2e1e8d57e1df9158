"""What happens between a request for an attachment and its reading, with a stand-in for the slow models."""

import asyncio
import threading
from types import SimpleNamespace

import pytest

from crainicd._config import MessagesConfig
from crainicd._messages.attachments import Attachments
from crainicd._messages.message import Stored, text_of
from crainicd._messages.records import Entry
from crainicd._translation import models
from support.documents import mail_with

ENTRY, HEADING = Entry("1", "box"), "Atașament: a.\n"
PATIENCE = 60


class Surroundings:
    """The inbox, its worker and the answers."""

    settings, is_locked = MessagesConfig(contacts=()), False

    def __init__(self, text, language):
        self.heard, self.transcriptions = [], 0
        self.may_finish = threading.Event()
        self._speech = text, language
        self.worker = SimpleNamespace(write_down=self._write_down, translate=lambda *_: "Vin mâine.")

    def _write_down(self, sound, to):
        self.transcriptions += 1
        assert sound == b"sound" and self.may_finish.wait(PATIENCE)
        return ("Vin mâine.", self._speech[1]) if to else self._speech

    async def stored(self, entry):
        return Stored("mail", (mail_with(("a", b"sound"), content_type="audio/ogg"),))

    def read_attachment(self, entry, script):
        self.heard += map(text_of, script.pages)

    def give(self, answer):
        if not answer.startswith("Deschid"):
            self.heard.append(answer)

    def cancel(self):
        pass


async def until(condition):
    async with asyncio.timeout(PATIENCE):
        while not condition():
            await asyncio.sleep(0.01)


def heard_of(around):
    async def ask():
        around.may_finish.set()
        (attachments := Attachments(around, around)).open(ENTRY, ["a"], 1)
        await until(lambda: around.heard)
        return attachments

    asyncio.run(ask())
    return around.heard


def test_speech_in_a_third_language_is_translated_and_its_original_follows(monkeypatch):
    monkeypatch.setattr(models, "installed", lambda job: {})
    assert heard_of(Surroundings("Holnap jövök.", "hu")) == [
        f"{HEADING}Traducere dintr-o limbă străină:\nVin mâine.",
        "În original:\nHolnap jövök.",
    ]


def test_with_no_translation_model_the_remedy_and_the_original_are_said():
    remedy = "Pentru traducere, rulați comanda: crainic download translation."
    assert heard_of(Surroundings("I come tomorrow.", "en")) == [f"{HEADING}{remedy}\nI come tomorrow."]


def test_nothing_is_told_if_the_screen_was_locked_meanwhile():
    (around := Surroundings("Vin.", "ro")).is_locked = True
    assert heard_of(around) == ["Ecranul este blocat."]


@pytest.mark.filterwarnings("error")
def test_after_a_stop_it_does_not_break_in_and_is_not_written_down_twice():
    async def ask():
        attachments = Attachments(around := Surroundings("Vin.", "ro"), around)
        attachments.open(ENTRY, ["a"], 1)
        await until(lambda: around.transcriptions)
        attachments.abandon()
        around.may_finish.set()
        await until(lambda: len(asyncio.all_tasks()) == 1)
        assert not around.heard
        attachments.open(ENTRY, ["a"], 1)
        await until(lambda: around.heard)
        assert (around.heard, around.transcriptions) == ([f"{HEADING}Vin."], 1)

    asyncio.run(ask())
