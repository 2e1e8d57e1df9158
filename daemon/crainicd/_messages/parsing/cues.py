"""What a line is, by its shape: who wrote a quote, a name under a mail, or the sender's own sentence."""

import re

from crainicd._messages.parsing.markers import is_word_of, starts_as

_LONGEST_ATTRIBUTION = 300
_LONGEST_NAME = 6
_TIME = re.compile(r"(?<![\d.])[0-2]?\d[:.h][0-5]\d(?![.\d]\d)")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)|\d\d?/\d\d?/\d\d")
_ANGLED_ADDRESS = re.compile(r"[<(\[] ?(?:mailto:)?[^\s<>@]{1,64}@[^\s<>]{1,100} ?[>)\]]")
_DAY_AND_NAME = re.compile(r"\d{1,4}[./-]\d\d?[./-]\d{2,4},(?: [A-ZĂÂÎȘȚА-Я][\w.-]{0,30}){1,4} ?:")
_WORD = re.compile(r"[^\W\d_]{2,}")
# Not an abbreviation, nor a piece of an address.
_PLAIN_WORD = re.compile(r"(?<![^\s(„\"])[^\W\d_]{2,}(?:-[^\W\d_]+)?(?=[\s,!?;)”\"]|\.*$)")
_NAME_PARTICLES = {
    "de",
    "la",
    "și",
    "si",
    "din",
    "al",
    "pentru",
    "cu",
    "of",
    "and",
    "for",
    "the",
    "van",
    "von",
}


def is_attribution(text: str, *, replied: bool) -> bool:
    """Such as "On Monday, Ana wrote:". In an unknown language, the date and the sender tell it."""
    if not text.endswith((":", "：")):
        return False
    return (
        starts_as("attribution", text)
        or is_dated_attribution(text, replied=replied)
        or (replied and bool(_DAY_AND_NAME.fullmatch(text)))
        or (replied and len(text) <= _LONGEST_ATTRIBUTION and _ends_near_address(text))
    )


def is_dated_attribution(text: str, *, replied: bool) -> bool:
    if len(text) > _LONGEST_ATTRIBUTION or not is_dated(text):
        return False
    if has_address(text):
        return True
    words = _WORD.findall(text)
    if replied:  # The first word of a sentence has a capital anyway.
        return any(not word[0].islower() for word in words[text[0].isalpha() :])
    return (
        bool(words)
        and not words[-1][0].islower()
        and (text[0].isdigit() or bool(re.search(r"\d, \D+$", text)))
    )


def is_dated(text: str) -> bool:
    return bool(_TIME.search(text) and _YEAR.search(text))


def has_address(text: str) -> bool:
    return bool(_ANGLED_ADDRESS.search(text[:_LONGEST_ATTRIBUTION]))


def _ends_near_address(text: str) -> bool:
    """A name and its address, then at most a verb."""
    found = _ANGLED_ADDRESS.search(text)
    if not found or len(text[found.end() :].split()) > 3:
        return False
    return not any(word.islower() for word in _WORD.findall(text[: found.start()]))


def is_message(line: str) -> bool:
    """Whether it tells something, as no name, title, address or number under a mail does."""
    if starts_as("farewell", line) or starts_as("device", line):
        return False
    words = _PLAIN_WORD.findall(line[:500])
    small = [word for word in words if word.islower() and word not in _NAME_PARTICLES]
    if line.endswith((".", "!", "?", "…")) and words:
        is_shouted = line.isupper() and len(words) > 1 and not re.search(r"\bS\.?(?:R\.?L|A)\.$", line)
        is_clause = bool(small) or any(word.islower() for word in words[1:2])
        if is_shouted or is_clause or line[-1] != ".":
            return True
    tells = any(is_word_of("telling", word) for word in re.findall(r"(?<!\S)\w+(?=[ ,:]|$)", line[:500]))
    return tells or len(small) >= 5 or starts_as("amount", line)


def opens_signature(line: str) -> bool:
    """A name, a farewell or a way to reach the sender."""
    words = _WORD.findall(re.sub(r"\b\w{2,5}\. ", "", line[:200]))  # Without titles.
    is_name = 0 < len(words) <= _LONGEST_NAME and not (line.isupper() and len(words) > 2)
    is_name = is_name and all(not word.islower() or word in _NAME_PARTICLES for word in words[1:])
    is_contact = " " not in line and ("@" in line or "www." in line or "://" in line)
    return (is_name and not re.search(r"[\d:]", line)) or is_contact or starts_as("farewell", line)
