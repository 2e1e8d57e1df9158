"""Errors as one line. The engine is imported only once one has happened, so that hotkeys start fast."""

from crainic._core.translation import tr


class BusError(Exception):
    """The bus or the daemon is out of reach, or refused a call."""


def explain_to_user(error: Exception) -> str:
    """For the terminal of the user who gave the command."""
    from crainic import CrainicError

    if isinstance(error, CrainicError | BusError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return (
            tr("cannot use {filename}: {cause}", filename=error.filename, cause=tr(str(error.strerror)))
            if error.filename
            else tr(error.strerror)
        )
    return tr(
        "internal error ({kind}: {error}); PYTHONDEVMODE=1 shows where, for a bug report",
        kind=type(error).__name__,
        error=error,
    )


def explain_in_log(error: BaseException) -> str:
    """An unforeseen error's own message might quote private text, so only its place is told."""
    import traceback

    from crainic import CrainicError

    while isinstance(error, BaseExceptionGroup):
        error = error.exceptions[0]
    if isinstance(error, CrainicError):
        return str(error)
    frames = traceback.extract_tb(error.__traceback__)
    place = f" at {frames[-1].filename.rpartition('/')[2]}:{frames[-1].lineno}" if frames else ""
    return tr("internal error ({kind}{place}); please report it", kind=type(error).__name__, place=place)
