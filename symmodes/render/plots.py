"""Charts as matplotlib figures, with no use of pyplot or of a display."""

from __future__ import annotations

import matplotlib

from symmodes.render.charts import Chart, Eigenvalues, Signals
from symmodes.render.plot_figure import SETTINGS, Plot
from symmodes.render.plot_planes import draw_eigenvalues, draw_portrait
from symmodes.render.plot_signals import draw_signals


def drawn(chart: Chart, title: str = "") -> Plot:
    with matplotlib.rc_context(SETTINGS):
        if isinstance(chart, Signals):
            return draw_signals(chart, title)
        if isinstance(chart, Eigenvalues):
            return draw_eigenvalues(chart, title)
        return draw_portrait(chart, title)
