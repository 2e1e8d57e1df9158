"""Having the teacher read a script, and the recognizer listen to it."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from crainic._core.audio import SAMPLE_RATE
from crainic.training._voice.prompt_choice import PromptLanguage
from crainic.training._voice.recognizer import Recognizer
from crainic.training._voice.shards import (
    SHARD_SAMPLES,
    Clip,
    Samples,
    add_shard,
    fingerprint,
    list_shards,
    read_clips,
    tidy,
)
from crainic.training._voice.teacher import Teacher
from crainic.training._voice.transcript import Transcript


def record(
    script: Sequence[str],
    voice: Path,
    language: PromptLanguage,
    styles: NDArray[np.float32],
    minutes: float,
    tell: Callable[[str], None],
) -> None:
    """Add to the voice's recordings the prompts that they lack, up to about `minutes` of new speech."""
    recorded = {clip.name for shard in list_shards(voice) for clip in read_clips(shard, language.phone_set)}
    waiting = [prompt for prompt in dict.fromkeys(script) if fingerprint(prompt) not in recorded]
    teacher, recognizer = Teacher(styles, language), Recognizer(language.code)
    takes: list[tuple[str, str, Transcript, Samples]] = []
    for count, prompt in enumerate(waiting, 1):
        words, transcript = language.transcribe(prompt)
        if transcript:
            takes.append((fingerprint(prompt), words, transcript, tidy(teacher.read(transcript))))
        else:
            tell(f"Skipped prompt {count}: it has no word, or one that cannot be said.")
        length = sum(len(samples) for *_, samples in takes)
        if length < SHARD_SAMPLES and (count < len(waiting) or not takes):
            continue
        heard = recognizer.surprises([(words, samples) for _, words, _, samples in takes])
        clips = [
            (Clip(name, len(samples), transcript, tuple(surprises)), samples)
            for (name, _, transcript, samples), surprises in zip(takes, heard, strict=True)
        ]
        add_shard(voice, clips)
        tell(f"Recorded {count} of {len(waiting)} prompts.")
        takes, minutes = [], minutes - length / SAMPLE_RATE / 60
        if minutes <= 0:
            return
