"""What the five studies' figures share."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from pyport.arrays import Floats
from pyport.plotting.curves import Curve, plot_curves

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Series = Mapping[str, Floats]
# A figure, or the graphs to stack in one. It is drawn only when the report needs it.
Drawing: TypeAlias = Callable[[], "Figure | Curve | Sequence[Curve]"]


def in_time(title: str, series: Series | Floats, dt: float, start: float = 0.0) -> Curve:
    """Graph one series, or several of one length, against time."""
    samples = len(next(iter(series.values())) if isinstance(series, Mapping) else series)
    return Curve(title, start + dt * np.arange(samples), series)


def drawn(drawing: Drawing) -> "Figure":
    """Draw a figure. Of two curves, the first is the reference: wide, pale and underneath."""
    made = drawing()
    if not isinstance(made, Curve | Sequence):
        return made
    figure = plot_curves([made] if isinstance(made, Curve) else made)
    for axes in figure.axes:
        if len(axes.lines) == 2:
            axes.lines[0].set(linewidth=2.8, color="#f0a860")
            axes.lines[1].set(linewidth=0.9, color="black")
        if len(axes.lines) > 1:
            axes.legend(fontsize="small", loc="center left", bbox_to_anchor=(1.0, 0.5))
    return figure


def labelled(drawing: Drawing) -> Drawing:
    """Say inside a figure that its data are stand-ins."""

    def draw() -> "Figure":
        figure = drawn(drawing)
        figure.suptitle("Stand-in data", x=0.99, ha="right", fontsize="small", color="#a03000")
        return figure

    return draw
