"""Graphs that several of the thesis's figures have."""

from dataclasses import replace

import numpy as np

from harness.studies.drawing import Series, in_time
from harness.studies.hato1986.claims import experiments
from harness.studies.hato1986.inputs import DT
from pyport.arrays import Floats
from pyport.plotting.curves import Curve


def centred(title: str, series: Series | Floats) -> Curve:
    """Graph series whose time zero is in their middle."""
    curve = in_time(title, series, DT)
    return replace(curve, x=np.subtract(curve.x, DT * (np.size(curve.x) // 2)))


def amplitudes(title: str, series: Series, dt: float = DT) -> Curve:
    """Graph amplitude spectra."""
    levels = {name: experiments.decibels(each) for name, each in series.items()}
    return Curve(title, experiments.frequencies(dt), levels, "Frequency (Hz)", "Amplitude (dB)")


def phases(title: str, series: Series, dt: float = DT) -> Curve:
    """Graph phase spectra."""
    angles = {name: experiments.degrees(each) for name, each in series.items()}
    return Curve(title, experiments.frequencies(dt), angles, "Frequency (Hz)", "Phase (degrees)")
