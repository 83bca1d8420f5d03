"""The errors that symmodes raises on purpose."""

import os

_PACKAGE = os.path.dirname(__file__) + os.sep


class SymmodesError(Exception):
    """The base of every error that symmodes raises on purpose."""

    def _render_traceback_(self) -> list[str]:
        """What IPython and Jupyter show: the caller's own lines and the message, without our frames."""
        import traceback

        frames = traceback.extract_tb(self.__traceback__)
        own = [frame for frame in frames if not frame.filename.startswith(_PACKAGE)]
        calls = [frame for frame in own if "site-packages" not in frame.filename and frame.line]
        return [
            *(f"----> {frame.lineno} {frame.line}" for frame in calls[-3:]),
            f"{type(self).__name__}: {self}",
        ]


class InputError(SymmodesError, ValueError):
    """The problem cannot be read or has no answer. The message names the cause and the remedy."""


class LimitError(SymmodesError):
    """The problem is past a stated limit, or cannot be decided exactly."""


class VerificationError(SymmodesError):
    """An equation that symmodes claimed does not hold."""
