"""Charts as matplotlib figures, with no use of pyplot or of a display."""

from __future__ import annotations

import matplotlib

from symmodes.plotting.charts import Chart, Eigenvalues, Signals
from symmodes.plotting.figures.figure import SETTINGS, Plot
from symmodes.plotting.figures.planes import draw_eigenvalues, draw_portrait
from symmodes.plotting.figures.signals import draw_signals


def drawn(chart: Chart, title: str = "") -> Plot:
    with matplotlib.rc_context(SETTINGS):
        if isinstance(chart, Signals):
            return draw_signals(chart, title)
        if isinstance(chart, Eigenvalues):
            return draw_eigenvalues(chart, title)
        return draw_portrait(chart, title)
