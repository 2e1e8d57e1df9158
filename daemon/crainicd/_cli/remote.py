"""Speaking through the daemon, for `say` and `read`. Writing a WAV does not pay for importing this."""

from crainic import CrainicError, list_voices
from crainic._core.translation import tr
from crainicd._bus.client import Client, Options, OwnerChanged, Signal, running_daemon
from crainicd._cli.input import NOTHING_TO_SAY


def speak_through_daemon(text: str, options: Options, voice: str | None) -> bool:
    """Return when the text has been heard or stopped. False if no daemon runs, or it lacks the voice."""
    if (voice and voice not in list_voices()) or (client := running_daemon()) is None:
        return False
    with client:
        client.subscribe()
        utterance = client.speak(text, {**options, "voice": voice} if voice else options)
        try:
            _await_end(client, utterance)
        except KeyboardInterrupt:
            client.send_cancel(utterance)
            raise
    return True


def _await_end(client: Client, utterance: int) -> None:
    sounded = False
    while True:
        match client.receive():
            case Signal("Started", number) if number == utterance:
                sounded = True
            case Signal("Finished", number, outcome) if number == utterance:
                break
            case OwnerChanged(old=old) if old:
                raise CrainicError(tr("the daemon ended before the text did; `crainic doctor` may say why"))
    if outcome == "done" and not sounded:
        raise CrainicError(NOTHING_TO_SAY)
    if outcome not in ("done", "cancelled"):
        raise CrainicError(
            tr("the daemon could not speak ({outcome}); `crainic doctor` may say why", outcome=outcome)
        )
