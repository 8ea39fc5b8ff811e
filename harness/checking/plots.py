"""``verify --plot``: each case's error over the domain."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from harness.checking.pair import Pair
from harness.checking.routine_pair import RoutinePair
from harness.checking.verdicts import Check
from pyport.errors import InputError
from pyport.io.atomic import replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_PAIRS, _MOST_INPUTS = 10, 3
# Where the errors that a logarithmic axis cannot show are drawn.
_EQUAL, _NO_NUMBER = 1e-18, 1e6
_STYLES = {
    "agrees": {"color": "#4477aa", "s": 5, "alpha": 0.5, "linewidths": 0},
    "apart": {"color": "#999933", "s": 14, "marker": "+", "linewidths": 0.6},
    "fails": {"color": "#cc3311", "s": 12, "marker": "x", "linewidths": 0.8},
}


def check_drawable(pairs: Sequence[Pair], live: bool, path: Path) -> None:
    """Refuse, before the work, a plot that would show nothing."""
    if path.suffix.lower() != ".png":
        raise InputError(f"--plot must end in .png, unlike {path}")
    if not (live and any(isinstance(pair, RoutinePair) for pair in pairs)):
        raise InputError("--plot needs the live Fortran, and a pair that source.pair made")


def draw_errors(checks: Sequence[Check], path: Path) -> None:
    """Draw a row for each check, the failed ones first: its errors by input, and a map."""
    from matplotlib.figure import Figure

    drawn = sorted((each for each in checks if each.branches), key=lambda each: each.passed)
    rows = drawn[:_MOST_PAIRS]
    columns = max((len(names) + (len(names) > 1) for names in map(_inputs, rows)), default=1) or 1
    figure = Figure(figsize=(max(3.9 * columns, 6.5), 0.6 + 3.1 * len(rows)), layout="constrained")
    left_out = f" (the first {len(rows)} of {len(drawn)} pairs)" if drawn[len(rows) :] else ""
    figure.suptitle(f"The port's error on each case{left_out}")
    grid = figure.subplots(max(len(rows), 1), columns, squeeze=False)
    for check, panels in zip(rows, grid, strict=False):
        names = _inputs(check)
        views = [(name, "") for name in names or ["case"]] + [tuple(names[:2])] * (len(names) > 1)
        for axes, view in zip(panels, views, strict=False):
            _panel(axes, check, *view)
        panels[0].set_title(
            f"{check.name}: {'ok' if check.passed else 'FAIL'}", loc="left", parse_math=False
        )
        if check.points:
            panels[0].legend(fontsize=8, markerscale=1.5, loc="center left")
        for axes in panels[len(views) :]:
            axes.set_visible(False)
    with replacing(path) as part:
        figure.savefig(part, format="png", dpi=110)


def _inputs(check: Check) -> list[str]:
    """Choose the inputs to show: those that best part the failures from the rest."""
    failing = np.array([verdict == "fails" for _, _, verdict in check.points])
    scores = {}
    for name in check.points[0][0] if check.points else ():
        values = np.array([numbers.get(name, 0) for numbers, _, _ in check.points], float)
        if (kinds := len(np.unique(values))) > 1:
            apart = 0.0
            for each in (values, np.abs(values)) if 0 < failing.sum() < len(failing) else ():
                ranks = np.searchsorted(np.sort(each), each) / len(each)
                apart = max(apart, abs(ranks[failing].mean() - ranks[~failing].mean()))
            scores[name] = kinds > 3, apart
    return sorted(scores, key=scores.__getitem__, reverse=True)[:_MOST_INPUTS]


def _panel(axes: "Axes", check: Check, across: str, up: str) -> None:
    for verdict, style in _STYLES.items():
        points = [
            ({**numbers, "case": n}, error)
            for n, (numbers, error, said) in enumerate(check.points)
            if said == verdict
        ]
        if points:
            x = [numbers.get(across, math.nan) for numbers, _ in points]
            y = [
                numbers.get(up, math.nan) if up else min(max(error, _EQUAL), _NO_NUMBER)
                for numbers, error in points
            ]
            axes.scatter(x, y, label=f"{verdict} ({len(points)})", **style)  # type: ignore[arg-type]
    _scale(axes.set_xscale, check, across)
    axes.set_xlabel(across, parse_math=False)
    axes.set_ylabel(up or "error", parse_math=False)
    if up:
        _scale(axes.set_yscale, check, up)
    else:
        axes.set_yscale("log")
        axes.set_ylim(_EQUAL / 10, _NO_NUMBER * 10)
        ticks = [_EQUAL, 1e-15, 1e-10, 1e-5, 1, _NO_NUMBER]
        axes.set_yticks(ticks, ["equal", "1e-15", "1e-10", "1e-5", "1", "no number"])
        axes.minorticks_off()
    if axes.get_xscale() == "linear":
        axes.locator_params(axis="x", nbins=6)
    axes.tick_params(labelsize=8)


def _scale(set_scale: Callable[..., None], check: Check, name: str) -> None:
    """Use a logarithmic axis, linear near zero, for an input that spans many decades."""
    sizes = [abs(numbers.get(name, 0)) for numbers, _, _ in check.points]
    if (largest := max((each for each in sizes if math.isfinite(each)), default=0)) > 200:
        set_scale(
            "symlog", linthresh=10 ** math.floor(math.log10(largest) - min(math.log10(largest), 5))
        )
