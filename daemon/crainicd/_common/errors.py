"""Errors as one line. The engine is imported only once one has happened, so that hotkeys start fast."""


class BusError(Exception):
    """The bus or the daemon is out of reach, or refused a call."""


def explain_to_user(error: Exception) -> str:
    """For the terminal of the user who gave the command."""
    from crainic import CrainicError

    if isinstance(error, CrainicError | BusError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"cannot use {error.filename}: {error.strerror}" if error.filename else error.strerror
    return f"internal error ({type(error).__name__}: {error}); PYTHONDEVMODE=1 shows where, for a bug report"


def explain_in_log(error: BaseException) -> str:
    """An unforeseen error's own message might quote private text, so only its place is told."""
    import traceback

    from crainic import CrainicError

    if isinstance(error, CrainicError):
        return str(error)
    frames = traceback.extract_tb(error.__traceback__)
    place = f" at {frames[-1].filename.rpartition('/')[2]}:{frames[-1].lineno}" if frames else ""
    return f"internal error ({type(error).__name__}{place}); please report it"
