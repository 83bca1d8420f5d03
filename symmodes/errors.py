"""The errors that symmodes raises on purpose."""


class SymmodesError(Exception):
    """The base of every error that symmodes raises on purpose."""


class InputError(SymmodesError, ValueError):
    """The problem cannot be read or has no answer. The message names the cause and the remedy."""


class LimitError(SymmodesError):
    """The problem is past a stated limit, or cannot be decided exactly."""


class VerificationError(SymmodesError):
    """An equation that symmodes claimed does not hold."""
