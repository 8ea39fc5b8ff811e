"""Gradient-descent deconvolution (Griffiths et al. 1977; Huang et al. 1980, section 2.3)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_traces, lag_in_samples
from pyport._jit import kernel
from pyport._lanes import by_lanes
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise

Output = Literal["reverse", "forward", "mean"]

_WEIGHTS = {"reverse": (1.0, 0.0), "forward": (0.0, 1.0), "mean": (0.5, 0.5)}
# Far below any real power, yet dividing by it cannot overflow.
_NO_POWER = 1e-200


@tracewise
def lms_deconvolution(
    traces: ArrayLike,
    dt: float,
    length: float,
    rate: float = 0.1,
    *,
    gap: float | None = None,
    output: Output = "mean",
) -> Floats:
    """Subtract a prediction whose filter adapts by gradient descent (ADECON; eqs. 2-13 to 2-18).

    The filter starts at zero, runs up the trace and then runs down it. A step never exceeds the
    one that would cancel the present error, and is smaller still where one sample outweighs all
    that predict it, which keeps it stable at first breaks. Each pass needs some ten filter
    lengths to settle, also after an abrupt onset.

    Parameters
    ----------
    traces
        Shape (..., samples).
    dt
        The sample interval in seconds.
    length, gap
        The last and first lags of the prediction, in seconds. The default gap is one sample.
    rate
        The fraction of noise power that adaptation adds (alpha): above 0 and below 2. Values
        of 0.01 to 0.4 are useful; larger ones follow changes faster.
    output
        The errors of the upward pass, of the downward pass, or their mean (eq. 2-15).

    Examples
    --------
    >>> tone = np.sin(0.5 * np.arange(500))
    >>> bool(abs(lms_deconvolution(tone, 0.004, 0.04, output="forward")[100:]).max() < 0.01)
    True
    """
    data = as_traces(traces)
    last = lag_in_samples("length", length, dt, data.shape[-1])
    first = 1 if gap is None else lag_in_samples("gap", gap, dt, data.shape[-1])
    points = last - first + 1
    if points < 1:
        raise ValueError(f"gap of {gap:g} s must not exceed length of {length:g} s")
    if not 0 < rate < 2:
        raise ValueError(f"rate must be above 0 and below 2, not {rate:g}")
    if output not in _WEIGHTS:
        raise ValueError(f"output must be 'reverse', 'forward' or 'mean', not {output!r}")
    decay = max(1.0 - rate / points, 0.0)

    def process(tile: Doubles, _: slice) -> Doubles:
        # Leading zeros let the first samples be predicted like the rest.
        padded = np.vstack([np.zeros((last, tile.shape[1])), tile])
        power = np.einsum("ij,ij->j", tile, tile) / len(tile)
        filters = np.zeros((points, tile.shape[1]))
        descent = Descent(last, rate / points, decay, bounded=True)
        return descent.run(padded, filters, power, output)[last:]

    return by_lanes(process, data)


@dataclass(frozen=True)
class Descent:
    """The two passes of the LMS algorithm.

    The step is ``gain`` over a running power, which forgets by ``decay`` a sample and ignores
    samples below ``quiet`` (going up, going down).
    """

    last_lag: int
    gain: float
    decay: float
    bounded: bool
    quiet: tuple[float, float] = (0.0, 0.0)

    def run(self, tile: Doubles, filters: Doubles, power: Doubles, output: Output) -> Doubles:
        """Return a tile's errors. ``filters`` is (points, lanes), with the oldest lag first."""
        errors = np.zeros_like(tile)
        for upward, quiet, weight in zip((True, False), self.quiet, _WEIGHTS[output], strict=True):
            rule = (self.gain, self.decay, quiet, float(self.bounded))
            _descend(tile, filters, power, self.last_lag, upward, rule, weight, errors)
        return errors


@kernel
def _descend(
    tile: Doubles,
    filters: Doubles,
    power: Doubles,
    lag: int,
    upward: bool,
    rule: tuple[float, float, float, float],
    weight: float,
    errors: Doubles,
) -> None:
    """Make one pass. Each update of the filter shares a loop with the next prediction."""
    gain, decay, quiet, bounded = rule
    points, lanes = filters.shape
    count = len(tile) - lag
    predicted, change, energy = np.zeros(lanes), np.zeros(lanes), np.zeros(lanes)
    before = 0
    for step in range(count):
        start = count - 1 - step if upward else step
        for point in range(points):
            for lane in range(lanes):
                tap = filters[point, lane] + change[lane] * tile[before + point, lane]
                filters[point, lane] = tap
                predicted[lane] += tap * tile[start + point, lane]
            if bounded:
                for lane in range(lanes):
                    energy[lane] += tile[start + point, lane] ** 2
        newest = start - 1 if upward else start + lag
        # At the top of the trace there is no new sample for the power to take in.
        least = quiet if newest >= 0 else np.inf
        for lane in range(lanes):
            error, value = tile[start + lag, lane] - predicted[lane], tile[newest, lane]
            errors[start + lag, lane] += weight * error
            level = power[lane]
            # At a first break, a quiet window would need a huge filter to predict the loud sample.
            bound = max(energy[lane], bounded * tile[start + lag, lane] ** 2)
            change[lane] = gain * error / max(level, gain * bound, _NO_POWER)
            predicted[lane] = energy[lane] = 0.0
            updated = (1.0 - decay) * value * value + decay * level
            power[lane] = updated if abs(value) >= least else level
        before = start
    for point in range(points):
        for lane in range(lanes):
            filters[point, lane] += change[lane] * tile[before + point, lane]
