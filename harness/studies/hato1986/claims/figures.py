"""Panels for the thesis's figures, and the declaration of a figure made from stand-ins."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from harness.studies.claims import Claim, stand_in_figure
from harness.studies.hato1986.claims import experiments
from harness.studies.hato1986.inputs import DT, EVENTS
from pyport.arrays import Doubles
from pyport.plotting.curves import Curve, plot_curves

Series = Mapping[str, Doubles]


def in_time(title: str, series: Series | Doubles, dt: float = DT, centred: bool = False) -> Curve:
    """Plot one series, or several of one length, against time."""
    samples = len(next(iter(series.values())) if isinstance(series, Mapping) else series)
    return Curve(title, dt * (np.arange(samples) - centred * (samples // 2)), series)


def amplitudes(title: str, series: Series, dt: float = DT) -> Curve:
    """Plot amplitude spectra."""
    levels = {name: experiments.decibels(each) for name, each in series.items()}
    return Curve(title, experiments.frequencies(dt), levels, "Frequency (Hz)", "Amplitude (dB)")


def phases(title: str, series: Series, dt: float = DT) -> Curve:
    """Plot phase spectra."""
    angles = {name: experiments.degrees(each) for name, each in series.items()}
    return Curve(title, experiments.frequencies(dt), angles, "Frequency (Hz)", "Phase (degrees)")


def from_stand_ins(
    number: int,
    title: str,
    panels: Callable[[], Sequence[Curve]],
    of: str | None,
    *,
    events: bool = False,
) -> Claim:
    """Declare a figure that says in every panel that it is a stand-in. ``events`` marks E1, E2."""

    def draw() -> Figure:
        figure = plot_curves([replace(each, title=f"{each.title} (stand-in)") for each in panels()])
        axes = figure.axes[0]
        for count, sample in enumerate(EVENTS * events, 1):
            axes.axvline(DT * sample, color="tab:red", linestyle=":", linewidth=1.0)
            place = {"transform": axes.get_xaxis_transform(), "color": "tab:red"}
            axes.text(DT * (sample + 2), 0.88, f"E{count}", place)
        return figure

    return stand_in_figure(f"figure-{number}", title, draw, of)
