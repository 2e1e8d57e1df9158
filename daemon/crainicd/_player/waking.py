"""Whether the output swallows the start of a sound as it wakes, as Bluetooth and HDMI speakers do."""

import re
import subprocess
import threading
from contextlib import suppress

from crainicd._config import AudioConfig

_SLOW = re.compile(r"blue(?:z|tooth|alsa)|a2dp|hdmi|displayport|iec958", re.IGNORECASE)
_DEFAULT_OUTPUT = (("pactl", "get-default-sink"), ("wpctl", "inspect", "@DEFAULT_AUDIO_SINK@"))
_OWN_NAME = re.compile(r'node\.name = "(.*)"')


class Waking:
    """The sound server is asked in the background, so the answer is that of the last `look`."""

    def __init__(self) -> None:
        self._default_is_slow = False

    def is_slow(self, config: AudioConfig) -> bool:
        if config.lead_in_for != "auto":
            return config.lead_in_for == "all"
        return self._default_is_slow or bool(_SLOW.search(config.device or ""))

    def look(self, config: AudioConfig) -> None:
        if config.lead_in_for == "auto" and config.lead_in_ms:
            threading.Thread(target=self._ask, name="waking", daemon=True).start()

    def _ask(self) -> None:
        for command in _DEFAULT_OUTPUT:
            with suppress(OSError, subprocess.SubprocessError):
                told = subprocess.run(command, capture_output=True, timeout=5, check=True).stdout
                name = _OWN_NAME.search(text := told.decode(errors="replace"))
                self._default_is_slow = bool(_SLOW.search(name[1] if name else text))
                return
