"""The process that holds the models. `worker.py` starts it, and describes their exchange."""

import io
import json
import os
import select
import sys
from typing import Any

from crainicd._common.sandbox import forbid_sockets

_NICENESS = 10


def _answer(request: dict[str, Any], data: bytes) -> dict[str, Any]:
    from crainicd._translation import models, sound
    from crainicd._translation.transcriber import write_down
    from crainicd._translation.translator import translator_into

    try:
        if request["job"] != "speech":
            return {"text": translator_into(request["job"]).translate(data.decode(errors="replace"))}
        text, language = write_down(sound.decode(io.BytesIO(data)), request["to"])
    except models.NotReadyError as error:
        return {"lacking": error.lacking, "error": str(error)}
    except sound.SoundError as error:
        return {"fault": error.fault, "error": str(error)}
    return {"text": text, "language": language}


def serve(idle_seconds: float) -> None:
    """It gives way to the screen reader's speech, and leaves when it is idle."""
    os.nice(_NICENESS)
    forbid_sockets()
    while select.select([sys.stdin], [], [], idle_seconds)[0] and (line := sys.stdin.buffer.readline()):
        request = json.loads(line)
        print(json.dumps(_answer(request, sys.stdin.buffer.read(request["size"]))), flush=True)


if __name__ == "__main__":
    serve(float(sys.argv[1]))
