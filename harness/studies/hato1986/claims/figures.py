"""Panels for the thesis's figures, and the declaration of a figure made from stand-ins."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from harness.studies.claims import Claim, Verdict, stand_in
from harness.studies.hato1986.claims import experiments
from harness.studies.hato1986.inputs import DT
from pyport.arrays import Doubles
from pyport.plotting.curves import Curve, plot_curves

Series = Mapping[str, Doubles]
# The measured values by name, and whether they meet the criterion.
Finding = tuple[Mapping[str, Any], bool]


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


def on_stand_ins(
    id: str,
    title: str,
    published: Any,
    criterion: str,
    find: Callable[[], Finding],
    panels: Callable[[], Sequence[Curve]] | None = None,
) -> Claim:
    """Declare a statement that is tested on stand-ins. Its figure says so in every panel."""

    def judge(_: Any) -> Verdict:
        values, holds = find()
        return stand_in(_rounded(values), holds, f"On stand-in data. It holds if {criterion}.")

    if panels is None:
        return Claim(id, title, published, judge)

    def draw() -> Any:
        return plot_curves([replace(each, title=f"{each.title} (stand-in)") for each in panels()])

    return Claim(id, title, published, judge, draw)


def _rounded(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {name: _rounded(each) for name, each in value.items()}
    if isinstance(value, list):
        return [_rounded(each) for each in value]
    return round(float(value), 4) if isinstance(value, float) else value
