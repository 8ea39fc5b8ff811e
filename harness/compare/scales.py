"""A difference, measured as a tolerance asks."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from harness.compare.tolerance import Tolerance


@dataclass(frozen=True)
class Difference:
    """The worst error in the tolerance's scale, and where the tolerance first fails, if it does."""

    error: float
    failure: str = ""


def scaled_errors(gaps: Any, sizes: Any, peak: Any, tolerance: Tolerance) -> Any:
    """Scale absolute differences, given the magnitudes of the reference and their peak."""
    if tolerance.scale == "peak":
        scale = np.maximum(peak, tolerance.floor)
        return gaps / np.where(scale > 0, scale, 1.0)
    if tolerance.scale != "relative":
        return gaps
    # So that an error within the limit means gap <= limit * size + floor.
    allowance = tolerance.floor / tolerance.limit if tolerance.limit else 0.0
    excused = gaps <= (0.0 if tolerance.limit else tolerance.floor)
    with np.errstate(all="ignore"):
        return np.where(excused, 0.0, np.divide(gaps, sizes + allowance))
