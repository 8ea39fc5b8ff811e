"""Stacks of simple graphs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Curve:
    """One graph. ``y`` is a series, or several by their legend labels. Labels carry the units."""

    title: str
    x: ArrayLike
    y: ArrayLike | Mapping[str, ArrayLike]
    x_label: str = "Time (s)"
    y_label: str = "Amplitude"


def plot_curves(curves: Sequence[Curve], columns: int = 1) -> "Figure":
    """Draw each curve in its own panel, filling the rows from the left."""
    from matplotlib.figure import Figure  # Programs declare curves without needing Matplotlib.

    rows = math.ceil(len(curves) / columns)
    figure = Figure(figsize=(8 if columns == 1 else 11, 0.5 + 1.9 * rows), layout="constrained")
    for place, curve in enumerate(curves, 1):
        axes = figure.add_subplot(rows, columns, place)
        if isinstance(curve.y, Mapping):
            for label, series in curve.y.items():
                axes.plot(curve.x, series, linewidth=1.0, label=label)
            axes.legend(fontsize="small", loc="best")
        else:
            axes.plot(curve.x, curve.y, linewidth=0.9, color="black")
        axes.set_title(curve.title, fontsize="medium", loc="left", parse_math=False)
        axes.set(xlabel=curve.x_label, ylabel=curve.y_label)
        axes.margins(x=0)
        axes.grid(alpha=0.25)
    return figure
