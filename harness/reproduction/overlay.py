"""Fortran and Python outputs on the same axes, with their difference."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from harness.cases import recordings
from harness.checking.sides import call_python, fortran_side
from harness.checking.suites import Suite
from harness.compare.values import numbers_in
from harness.studies import SHOWCASES
from pyport.arrays import Doubles
from pyport.plotting.curves import Curve, plot_curves


def overlay(suite: Suite, live: bool) -> Figure:
    """Draw the study's showcase outputs for the first recorded case of each pair."""
    pairs = {pair.name: pair for pair in suite.pairs}
    curves = []
    for name, output in SHOWCASES[suite.name]:
        pair = pairs[name]
        case = recordings.load(recordings.recording_path(suite.recorded, name))[0]
        expected = case.outputs
        if live:
            with fortran_side(pair) as fortran:
                expected = fortran(case.inputs)
        theirs, ours = (
            _series(side[output]) for side in (expected, call_python(pair, case.inputs))
        )
        samples = np.arange(len(theirs))
        provenance, reconstructed = pair.source.provenance(pair.routine)
        provenance += ", with reconstructed routines" * (
            provenance != "reconstructed" and any(reconstructed)
        )
        title = f"{name}: {case.name}\n({provenance})"
        sides = {"Python": ours, "Fortran" if live else "Fortran (recorded)": theirs}
        residual = (ours - theirs) / np.abs(theirs).max()
        curves += [
            Curve(title, samples, sides, "Sample", "Value"),
            Curve("Python less Fortran", samples, residual, "Sample", "Fraction of peak"),
        ]
    figure = plot_curves(curves, columns=2)
    for axes in figure.axes[::2]:
        axes.lines[0].set(linewidth=2.5, color="tab:orange")
        axes.lines[1].set(linewidth=0.7, color="black")
        axes.legend(fontsize="small")
    return figure


def _series(output: Any) -> Doubles:
    """Return the last row of an array, or the last column of a printed file."""
    if isinstance(output, str):
        return np.array([numbers[-1] for numbers in numbers_in(output) if numbers])
    return np.asarray(np.atleast_2d(output)[-1], np.float64)
