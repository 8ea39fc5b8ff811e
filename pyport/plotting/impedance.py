"""An inversion's window: the traces, the impedance with its wells, and the logs beside it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pyport.inversion.checks import WellCheck
from pyport.plotting.displays import View, draw_density, draw_section

_MOST_TRACKS = 6
# A well is drawn on the section as a strip of this share of its width.
_STRIP = 0.025


def plot_inversion(seismic: View, impedance: View, wells: Sequence[WellCheck]) -> Figure:
    """Draw the two views, and a track for each well. Those on the section are drawn there too."""
    tracks, single = wells[:_MOST_TRACKS], len(seismic.data) == 1
    widths = [2.5, 2.5] if single else [4.2, 5.6]
    widths = [*widths[: 2 - bool(single and tracks)], *[3.6 if single else 2.6] * len(tracks)]
    figure = Figure(figsize=(sum(widths) + 1.5, 7.5), layout="constrained")
    panels = figure.subplots(1, len(widths), sharey=True, width_ratios=widths)
    if single:
        for axes, view in zip(panels, [seismic] if tracks else [seismic, impedance], strict=False):
            axes.plot(view.data[0], view.times, color="black", linewidth=0.8)
            _label(axes, view.title, view.unit)
    else:
        draw_section(panels[0], seismic)
        draw_density(panels[1], impedance)
        for well in wells:
            _draw_strip(panels[1], impedance, well)
    for axes, well in zip(panels[len(panels) - len(tracks) :], tracks, strict=True):
        _draw_track(axes, well)
    for axes in panels:
        axes.set_ylabel("Time (s)" if axes is panels[0] else "")
    panels[0].set_ylim(seismic.times[-1], seismic.times[0])
    return figure


def _draw_strip(axes: Axes, view: View, well: WellCheck) -> None:
    """Paint the log over the section at its trace, in the section's colours."""
    if well.index is None or not view.numbers[0] <= well.index + 1 <= view.numbers[-1]:
        return
    section, limits, half = axes.images[0], axes.get_xlim(), _STRIP * np.ptp(view.numbers) / 2
    left, right, top, base = well.index + 1 - half, well.index + 1 + half, *well.times[[0, -1]]
    extent = (left, right, base + view.dt / 2, top - view.dt / 2)
    strip = axes.imshow(well.log[:, None], section.cmap, aspect="auto", extent=extent)
    strip.set_clim(section.get_clim())
    axes.plot([left, left, right, right, left], [top, base, base, top, top], "k", linewidth=0.8)
    axes.annotate(
        well.name,
        (well.index + 1, top),
        (0, -4),
        textcoords="offset points",
        ha="center",
        va="top",
        fontsize="small",
        bbox={"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 1.5},
        parse_math=False,
    )
    axes.set_xlim(limits)


def _draw_track(axes: Axes, well: WellCheck) -> None:
    axes.plot(well.log, well.times, color="0.25", linewidth=0.7, label="Log")
    for name, curve, colour in (
        ("Background", well.background, "tab:blue"),
        ("Result", well.result, "tab:red"),
    ):
        error = "" if well.index is None else f", error {well.agreement(curve).error:.1%}"
        axes.plot(curve, well.times, color=colour, linewidth=1.3, label=name + error)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.09), frameon=False, fontsize="small")
    place = "" if well.index is None else f" at trace {well.index + 1}"
    _label(axes, well.name + place, "Impedance")


def _label(axes: Axes, title: str, unit: str) -> None:
    axes.set_title(title, fontsize="medium", loc="left", parse_math=False)
    axes.set_xlabel(unit)
    axes.locator_params(axis="x", nbins=4)
    axes.grid(alpha=0.25)
