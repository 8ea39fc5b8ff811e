"""Removal of water-layer reverberations (Backus 1959; Huang et al. 1980, section 3.5)."""

# Unported module: no listing has this.

import math

import numpy as np
import scipy.fft
from numpy.typing import ArrayLike

from pyport._checks import as_traces, lag_in_samples, require_between
from pyport.arrays import Floats
from pyport.blocks import tracewise


@tracewise
def dereverberate(
    traces: ArrayLike, dt: float, water_time: float, reflection: float, *, order: int = 2
) -> Floats:
    """Multiply the spectrum by ``(1 + r exp(-i w T)) ** order`` (eqs. 3-25 and 3-28).

    The report gives no listing for this. Nothing wraps round from the end of the trace.

    Parameters
    ----------
    traces
        Shape (..., samples).
    dt
        The sample interval in seconds.
    water_time
        The two-way time T through the water in seconds. It need not be a whole number of samples.
    reflection
        The sea floor's coefficient r, positive for a hard floor.
    order
        1 for ringing at one end of the path, 2 for both source and receiver.

    Examples
    --------
    >>> ringing = [1.0, -0.5, 0.25, -0.125]
    >>> abs(dereverberate(ringing, 0.004, 0.004, 0.5, order=1)).round(9).tolist()
    [1.0, 0.0, 0.0, 0.0]
    """
    data = as_traces(traces)
    samples = data.shape[-1]
    lag_in_samples("water_time", water_time, dt, samples)
    require_between("reflection", reflection, -1.0, 1.0)
    require_order(order)
    # The extra half length lets the tails of a fractional delay die away.
    size = scipy.fft.next_fast_len(math.ceil(1.5 * samples + order * water_time / dt), real=True)
    delay = np.exp(-2j * np.pi * water_time * scipy.fft.rfftfreq(size, dt))
    spectrum = scipy.fft.rfft(data, size)
    spectrum *= (1 + reflection * delay) ** order
    return np.ascontiguousarray(scipy.fft.irfft(spectrum, size)[..., :samples])


def require_order(order: int) -> None:
    """Refuse ringing at anything but one or both ends of the path."""
    if order not in (1, 2):
        raise ValueError(f"order must be 1 or 2, not {order}")
