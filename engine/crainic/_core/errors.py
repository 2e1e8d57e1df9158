"""The errors that callers can mend."""


class CrainicError(Exception):
    """A fault whose one-line message names its cause."""


class TextTooLongError(CrainicError, ValueError):
    """The text is past the size limit."""


class OptionError(CrainicError, ValueError):
    """A speech option has a value that it cannot take."""


class ModelError(CrainicError):
    """A model or a voice is missing, damaged, or of a newer format."""
