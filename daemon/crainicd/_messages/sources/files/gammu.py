"""The files of a long SMS. gammu-smsd writes one for each part, and nothing gives their total."""

import codecs
import os
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path

from crainic._core.decoding import decode_text
from crainicd._messages.formats.files import read_start
from crainicd._messages.formats.recognition import GammuName, gammu_name, is_gammu_detail
from crainicd._messages.message import Stored
from crainicd._messages.sources.fingerprints import fingerprint

MAX_FILE_BYTES = 1 << 20
# A part that another follows holds at least 66 characters.
_FULL_PART = 66
# gammu waits ten minutes for the parts, and then writes them within a moment.
_SENT_WITHIN = 900
_WRITTEN_WITHIN = 5
_DETAIL_TEXT = re.compile(rb"^Text\d+ ?= ?((?:[0-9A-Fa-f]{4})*)", re.MULTILINE)
_REPORT_TEXTS = {"Delivered", "Pending", "Failed", "Unknown"}


def sent_time(name: GammuName) -> float | None:
    try:
        return datetime.strptime(name.moment, "%Y%m%d_%H%M%S").timestamp()
    except (ValueError, OverflowError):
        return None


def group_parts(files: Mapping[str, os.stat_result]) -> list[list[str]]:
    """The names of each message's files, in order. A part bears its own time, so names alone do not tell."""
    names = {file: name for file in files if (name := gammu_name(file))}
    sent = {file: sent_time(name) or 0 for file, name in names.items()}

    def distance(group: list[str], file: str) -> tuple[float, ...] | None:
        last = group[-1]
        written, apart = files[file].st_mtime - files[last].st_mtime, abs(sent[file] - sent[last])
        if names[last].part >= names[file].part or (apart > _SENT_WITHIN and abs(written) > _WRITTEN_WITHIN):
            return None
        gap = names[file].part - names[last].part
        return gap, apart > 0, files[last].st_size < _FULL_PART, written < 0, round(abs(written), 1), apart

    groups: dict[tuple[str, str], list[list[str]]] = defaultdict(list)
    by_moment: dict[tuple[str, str, str], list[str]] = {}
    for file in sorted(names, key=lambda file: (names[file].part, file)):
        name = names[file]
        candidates = groups[name.sender, name.serial]
        group = by_moment.get((name.sender, name.serial, name.moment)) if name.part else None
        if name.part and (group is None or names[group[-1]].part != name.part - 1):
            ranked = [(rank, group) for group in candidates if (rank := distance(group, file))]
            group = min(ranked)[1] if ranked else None
        if group is None:
            candidates.append(group := [])
        group.append(file)
        by_moment[name.sender, name.serial, name.moment] = group
    return sorted(group for candidates in groups.values() for group in candidates)


def has_gap(files: Sequence[str]) -> bool:
    return [name.part for file in files if (name := gammu_name(file))] != list(range(len(files)))


def read_parts(folder: Path, files: Sequence[str]) -> Stored:
    name = gammu_name(files[0])
    assert name
    parts = tuple(read_start(folder / file, MAX_FILE_BYTES) for file in files)
    is_binary = name.binary and not is_gammu_detail(parts[0])
    return Stored("gammu", parts, name.sender, "binary" if is_binary else None, has_gap(files))


def sms_fingerprint(stored: Stored) -> str | None:
    """An SMS that is not decoded rightly here is merely said by each way that it comes."""
    if stored.fault or stored.incomplete:
        return None
    mark = codecs.BOM_UTF16_BE
    if is_gammu_detail(first := stored.parts[0]):
        data = mark + bytes.fromhex(b"".join(_DETAIL_TEXT.findall(first)).decode())
    else:
        data = b"".join([first, *(part.removeprefix(mark) for part in stored.parts[1:])])
    return fingerprint(decode_text(data).partition("\0")[0], stored.sender, sms=True)


def is_delivery_report(stored: Stored) -> bool:
    text = decode_text(stored.parts[0][:4096])
    if is_gammu_detail(stored.parts[0]):
        return "\nPDU = Status_Report" in text
    # The other formats keep nothing of a report but the word that gammu puts in its place.
    return len(stored.parts) == 1 and text in _REPORT_TEXTS
