"""SPOT: the drawing of the bright-spot model."""

import numpy as np

from pyport.programs.job import Files, Program
from pyport.programs.plotter import PLOT_FILE, Plotter

# The first station of each interface, and its height in km at each station from there.
INTERFACES = (
    (1, [1.32] * 13),
    (1, [0.6, 0.7, 0.8, 0.9, 1.0, 1.06, 1.1, 1.05, 1.0, 0.9, 0.8, 0.7, 0.6]),
    (1, [0.4, 0.5, 0.6, 0.7, 0.8, 0.86, 0.9, 0.86, 0.8, 0.7, 0.6, 0.5, 0.4]),
    (4, [0.7] * 7),
    (2, [0.5] * 11),
)
_LABELS = (
    (2.0, 7.3, 0.15, "D=1.8 V=1.8KM/SEC"),
    (2.4, 6.0, 0.15, "D=2.1 V=2.2"),
    (2.5, 4.8, 0.1, "D=2.4 V=2.6"),
    (2.5, 3.8, 0.1, "D=1.9 V=1.7"),
    (2.4, 3.0, 0.15, "D=2.2 V=2.2"),
    (2.4, 1.5, 0.15, "D=2.7 V=2.8"),
)


def compute(_: None) -> Files:
    """Return PLOT."""
    plotter = Plotter()
    plotter.axis("X AXIS", 6.0, 0.0, (0.0, 2.3), -1)
    plotter.axis("Y AXIS", 8.0, 90.0, (0.0, 0.2), 1)
    plotter.text(1.5, 8.3, 0.2, "BRIGHT SPOTS")
    plotter.text(-0.7, 5.0, 0.2, "DEPTH(KM)", 90.0)
    plotter.text(4.5, -0.5, 0.15, "DISTANCE")
    plotter.line([0.0, 6.0, 6.0], [8.0, 8.0, 0.0])
    for first, heights in INTERFACES:
        plotter.line((first + np.arange(len(heights))) / 2.3, np.array(heights) / 0.2)
    for label in _LABELS:
        plotter.text(*label)
    return {PLOT_FILE: plotter.finish()}


SPOT = Program(lambda _: None, compute, takes_deck=False)
