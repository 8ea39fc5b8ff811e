"""A difference, measured as a tolerance asks."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from harness.compare.tolerance import Tolerance

# What is said of differences that a tolerance allows, by their cause.
NOTES = {
    "small": "{numbers} changed by over {share:.3g}%, which the tolerance allows; most {where}",
    "whole": "{numbers} of integer form changed within the tolerance, as {where}; "
    "a seed, count or index should be equal",
    "guessed": "{numbers} changed in fields that touch, as {where}; "
    "where they end is a guess, unless the widths are given",
    "exponent": "{numbers} would differ if read as a real and then an integer, as {where}; "
    "give the widths if that is no exponent",
}


@dataclass(frozen=True)
class Difference:
    """The worst error in the tolerance's scale, and where the tolerance first fails, if it does.

    ``notes`` say what an agreement may hide, in one sentence for each cause. Their keys name the
    causes, so that a cause that many cases share can be said once.
    """

    error: float
    failure: str = ""
    notes: Mapping[str, str] = field(default_factory=dict)


def scaled_errors(gaps: Any, sizes: Any, peak: Any, tolerance: Tolerance) -> Any:
    """Scale absolute differences, given the magnitudes of the reference and their peak.

    In the ``digit`` scale they are still to be divided by the unit of that digit.
    """
    if tolerance.scale == "peak":
        scale = np.maximum(peak, tolerance.floor)
        return gaps / np.where(scale > 0, scale, 1.0)
    if tolerance.scale != "relative":
        return np.where(gaps <= tolerance.floor, 0.0, gaps) if tolerance.floor else gaps
    # So that an error within the limit means gap <= limit * size + floor.
    allowance = tolerance.floor / tolerance.limit if tolerance.limit else 0.0
    excused = gaps <= (0.0 if tolerance.limit else tolerance.floor)
    with np.errstate(all="ignore"):
        return np.where(excused, 0.0, np.divide(gaps, sizes + allowance))


def notable_change(tolerance: Tolerance) -> float:
    """Return the change in a number, as a share of itself, that is said although it is allowed."""
    is_a_share = tolerance.scale in ("peak", "relative")
    return max(0.001, tolerance.limit if is_a_share else 0.0)


def some_numbers(count: int) -> str:
    """Write "1 number" or "2 numbers"."""
    return "1 number" if count == 1 else f"{count} numbers"


def in_scale(error: float, tolerance: Tolerance) -> str:
    """Write an error with its unit."""
    units = {"digit": " in the last digit", "peak": " of the peak", "relative": " of its number"}
    return f"{error:.3g}{units.get(tolerance.scale, '')}"
