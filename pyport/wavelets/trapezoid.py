"""The trapezoid pass band that Hato, Li and Cooke all use."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import Doubles, require_positive


def trapezoid_gain(frequencies: ArrayLike, corners: Sequence[float]) -> Doubles:
    """Return a gain that rises from ``corners[0]`` to 1 at ``corners[1]``, and falls likewise."""
    low_cut, low_pass, high_pass, high_cut = corners
    size = np.abs(np.asarray(frequencies, dtype=np.float64))
    rise = (size - low_cut) / (low_pass - low_cut) if low_pass > low_cut else size >= low_cut
    fall = (high_cut - size) / (high_cut - high_pass) if high_cut > high_pass else size <= high_cut
    return np.clip(np.minimum(rise, fall).astype(np.float64), 0.0, 1.0)


def require_band(name: str, corners: Sequence[float], dt: float) -> None:
    """Refuse anything but four frequencies in rising order from 0 Hz to Nyquist."""
    require_positive(dt=dt)
    ordered = len(corners) == 4 and bool((np.diff([0.0, *corners, 0.5 / dt + 1e-9]) >= 0).all())
    if not ordered or corners[0] == corners[3]:
        raise ValueError(
            f"{name} must be four frequencies in rising order from 0 to {0.5 / dt:g} Hz (Nyquist), "
            f"not {', '.join(f'{corner:g}' for corner in corners)}"
        )
