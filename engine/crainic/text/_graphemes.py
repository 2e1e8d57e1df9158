"""What a reader sees as one character."""

import re

from crainic._core.patterns import lazy
from crainic.text._cleaning import COMBINING, JOINER, PICTOGRAPH

FLAG = "[\U0001f1e6-\U0001f1ff]{2}"
EMOJI_VARIANTS = "\ufe0e\ufe0f\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f"
_ONE_PICTURE = f"[{PICTOGRAPH}][{EMOJI_VARIANTS}]{{0,8}}"
EMOJI = lazy(f"{FLAG}|{_ONE_PICTURE}(?:{JOINER}{_ONE_PICTURE}){{0,5}}")
CHARACTER = lazy(f"{EMOJI.pattern}|\r\n|.[{COMBINING}]{{0,8}}", re.DOTALL)
