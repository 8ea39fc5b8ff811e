"""What ``--plot`` draws, since neither program has a plotter."""

from collections.abc import Mapping

import numpy as np

from pyport.plotting.curves import Curve
from pyport.programs.job import Files
from pyport.programs.li1987.dialogue import INPUT_PREFIX
from pyport.programs.li1987.series import INTERVAL

_MOST_TRACES = 3


def file_curves(files: Files, titles: Mapping[str, str]) -> list[Curve]:
    """Return a curve for each input, then for each output that ``titles`` describes."""
    inputs = [name for name in files if name.startswith(INPUT_PREFIX)]
    curves = [_curve(f"Input file {n}", files[name], False) for n, name in enumerate(inputs, 1)]
    written = (name for name in titles if name in files)
    return curves + [_curve(f"{name}: {titles[name]}", files[name], True) for name in written]


def _curve(title: str, text: str, timed: bool) -> Curve:
    lines = text.split("\n")[:-1]
    if len(lines[0].split()) == 2:
        times, values = np.loadtxt(lines).T
        return Curve(title, times if timed else INTERVAL * times, values)
    traces = np.loadtxt(lines[: 2 * _MOST_TRACES : 2])
    shown = {f"Trace {number}": trace for number, trace in enumerate(traces, 1)}
    return Curve(title, INTERVAL * np.arange(traces.shape[1]), shown)
