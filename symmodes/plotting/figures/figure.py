"""The matplotlib figure that holds a plot: its title, its files and its window."""

from __future__ import annotations

import io
import textwrap
import warnings
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure

SETTINGS: Any = {"text.usetex": False, "text.parse_math": True, "svg.hashsalt": "symmodes"}
"""What holds whatever a matplotlibrc says. Above all, no title is ever handed to TeX."""

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
"""Okabe and Ito's, which colour-blind readers can tell apart."""
GREY = "#777777"
WIDTH = 6.4

_UNDATED: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_FILE_BACKENDS = ("agg", "cairo", "pdf", "pgf", "ps", "svg", "template")
_LETTERS_PER_INCH, _TITLE_LINES = 9, 3


class Plot(Figure):
    """A figure that pyplot does not know of until it is shown, so that it is freed like any object."""

    caveat = ""
    """What is amiss in the picture, if anything."""

    @classmethod
    def titled(cls, title: str, width: float, height: float) -> Plot:
        figure = cls(figsize=(width, height), layout="constrained")
        figure._entitle(title)
        return figure

    def add_legend(self, axes: Axes, columns: int) -> None:
        """That of one pair of axes, below the whole figure."""
        entries = axes.get_legend_handles_labels()
        self.legend(*entries, loc="outside lower center", ncols=columns, frameon=False, columnspacing=1.2)

    def _entitle(self, title: str) -> None:
        """The title stays plain text, dollars and backslashes included."""
        plain = "".join(letter if letter.isprintable() else " " for letter in title)
        lines = textwrap.wrap(plain, int(_LETTERS_PER_INCH * self.get_figwidth()), max_lines=_TITLE_LINES)
        if lines:
            heading = self.suptitle("\n".join(lines), parse_math=False, usetex=False)
            known = font_manager.get_font(font_manager.findfont(heading.get_fontproperties())).get_charmap()
            if missing := "".join(letter for letter in dict.fromkeys(plain) if ord(letter) not in known):
                self.caveat = f"The font lacks {missing}. Set another font.family in a matplotlibrc file."

    def picture(self, file_format: str) -> bytes:
        """The figure as png, svg or pdf. The same plot gives the same bytes."""
        stream = io.BytesIO()
        with matplotlib.rc_context(SETTINGS), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # the caveat says so
            self.savefig(stream, format=file_format, dpi=200, metadata=_UNDATED[file_format])
        return stream.getvalue()

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.picture("png"), {"width": round(100 * self.get_figwidth())}

    @staticmethod
    def has_display() -> bool:
        """Whether matplotlib has found a way to open a window."""
        from matplotlib import pyplot

        try:
            pyplot.switch_backend(pyplot.get_backend())
        except ImportError:
            return False
        return pyplot.get_backend().lower() not in _FILE_BACKENDS

    def show(self, warn: bool = True) -> None:
        """Opens a window, and waits for it to close unless pyplot is interactive."""
        from matplotlib import pyplot

        adopt: Any = lambda **_: self  # noqa: E731
        pyplot.figure(FigureClass=adopt)
        pyplot.show()
