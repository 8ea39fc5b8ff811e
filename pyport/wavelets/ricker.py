"""The Ricker wavelet."""

# Unported module: no listing has this.

import math

import numpy as np
from scipy.special import dawsn

from pyport._checks import require_positive
from pyport.arrays import Doubles

# In periods. The tail of a rotated wavelet falls only as the cube of time.
_REACH, _ROTATED_REACH = 1.5, 6.0


def ricker_wavelet(frequency: float, dt: float, phase: float = 0.0) -> Doubles:
    """Return a Ricker wavelet with time zero in the middle. At zero phase it peaks at 1.

    ``frequency`` is its spectrum's peak in hertz, and ``phase`` is in degrees, with the sign
    that ``trapezoid_wavelet`` has.

    Examples
    --------
    >>> ricker_wavelet(25.0, 0.004)[14:17].round(3).tolist()
    [0.727, 1.0, 0.727]
    """
    require_positive(frequency=frequency, dt=dt)
    if not 1e-4 <= frequency * dt <= 0.25:
        raise ValueError(
            f"a Ricker wavelet at {dt:g} s needs a frequency of {1e-4 / dt:g} to {0.25 / dt:g} Hz, "
            f"not {frequency:g}"
        )
    half = math.ceil((_ROTATED_REACH if phase % 180 else _REACH) / (frequency * dt))
    x = np.pi * frequency * dt * np.arange(-half, half + 1)
    even = (1 - 2 * x**2) * np.exp(-(x**2))
    # Its Hilbert transform, in closed form.
    odd = 2 / np.sqrt(np.pi) * (x + (1 - 2 * x**2) * dawsn(x))
    return np.asarray(even * math.cos(math.radians(phase)) - odd * math.sin(math.radians(phase)))
