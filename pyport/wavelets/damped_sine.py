"""Li's (1987) model of an airgun array's pulse."""

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import require_finite, require_positive
from pyport.arrays import Doubles


def damped_sine(
    times: ArrayLike, frequency: ArrayLike, damping: ArrayLike, phase: ArrayLike = 0.0
) -> Doubles:
    """Return ``exp(-damping t**2) sin(2 pi frequency t + phase)``, zero before time 0 (SOURCE).

    This is Li's eq. 1. All four arguments broadcast.

    Parameters
    ----------
    times
        In seconds.
    frequency
        In hertz.
    damping
        In 1/s**2. The envelope falls to 1% at ``2.15 / sqrt(damping)`` seconds.
    phase
        In degrees.

    Examples
    --------
    >>> damped_sine([-0.01, 0.0, 0.01], 25.0, 1500.0, 30.0).round(3).tolist()
    [0.0, 0.5, 0.745]
    """
    t, hertz, decay, degrees = (
        np.asarray(each, np.float64) for each in (times, frequency, damping, phase)
    )
    require_positive(frequency=hertz)
    for name, values in (("times", t), ("damping", decay), ("phase", degrees)):
        require_finite(np.atleast_1d(values), name)
    if (decay < 0).any():
        raise ValueError(f"damping must not be negative, not {decay.min():g}")
    pulse = np.exp(-decay * t * t) * np.sin(2 * np.pi * hertz * t + np.radians(degrees))
    return np.where(t < 0, 0.0, pulse)
