"""Gradient-descent deconvolution (Griffiths et al. 1977; Huang et al. 1980, section 2.3)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pyport._checks import as_traces, lag_in_samples
from pyport._jit import kernel
from pyport._lanes import empty_tile, fill_tile, new_tile
from pyport._simd import LANES, load, maximum, spread, store, where_less
from pyport.arrays import Doubles, Floats
from pyport.blocks import tracewise
from pyport.filtering import autocorrelate_traces

Output = Literal["reverse", "forward", "mean"]
# One pass: its gain, decay and quiet level, whether it is bounded, and its errors' weight.
_Rule = tuple[float, float, float, bool, float]

_WEIGHTS = {"reverse": (1.0, 0.0), "forward": (0.0, 1.0), "mean": (0.5, 0.5)}
# Far below any real power, yet dividing by it cannot overflow.
_NO_POWER = 1e-200


# Unported: ADECON starts from another filter and power, and forgets at another rate.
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
    rows = data.reshape(-1, data.shape[-1])
    power = autocorrelate_traces(rows, 1) / rows.shape[1]
    # Leading zeros let the first samples be predicted like the rest.
    descent = Descent(last, rate / points, max(1.0 - rate / points, 0.0), bounded=True, lead=last)
    return descent.run(rows, np.zeros((len(rows), points)), power, output).reshape(data.shape)


@dataclass(frozen=True)
class Descent:
    """The two passes of the LMS algorithm, over traces with ``lead`` zeros put before them.

    The step is ``gain`` over a running power, which forgets by ``decay`` a sample and ignores
    samples below ``quiet`` (going up, going down).
    """

    last_lag: int
    gain: float
    decay: float
    bounded: bool
    quiet: tuple[float, float] = (0.0, 0.0)
    lead: int = 0

    def run(self, rows: Floats, filters: Doubles, power: Doubles, output: Output) -> Floats:
        """Return the errors of (traces, samples), and update the filters.

        ``filters`` is (traces, points), with the oldest lag first, and ``power`` (traces, 1).
        """
        errors = np.empty(rows.shape, rows.dtype)
        rules = tuple(
            (self.gain, self.decay, quiet, self.bounded, weight)
            for quiet, weight in zip(self.quiet, _WEIGHTS[output], strict=True)
        )
        _descend_rows(rows, filters, power, self.last_lag, self.lead, rules, errors)
        return errors


@kernel
def _descend_rows(
    rows: Floats,
    filters: Doubles,
    power: Doubles,
    last_lag: int,
    lead: int,
    rules: tuple[_Rule, ...],
    result: Floats,
) -> None:
    tile, errors = new_tile(lead + rows.shape[1]), new_tile(lead + rows.shape[1])
    taps, level = new_tile(filters.shape[1]), new_tile(1)
    for first in range(0, len(rows), LANES):
        fill_tile(tile[lead:], rows, first)
        fill_tile(taps, filters, first)
        fill_tile(level, power, first)
        errors[:] = 0.0
        for turn, upward in enumerate((True, False)):
            _descend(tile, taps, level, last_lag, upward, rules[turn], errors)
        empty_tile(errors[lead:], result, first)
        empty_tile(taps, filters, first)


@kernel
def _descend(
    tile: Doubles,
    taps: Doubles,
    level: Doubles,
    lag: int,
    upward: bool,
    rule: _Rule,
    errors: Doubles,
) -> None:
    """Make one pass. Each update of the filter shares a loop with the next prediction."""
    gain, decay, quiet, bounded, weight = rule
    count = len(tile) - lag
    power, change, before = load(level, 0), spread(0.0), 0
    for step in range(count):
        start = count - 1 - step if upward else step
        predicted = energy = spread(0.0)
        for point in range(len(taps)):
            tap = load(taps, point) + change * load(tile, before + point)
            store(taps, point, tap)
            past = load(tile, start + point)
            predicted, energy = predicted + tap * past, energy + past * past
        actual = load(tile, start + lag)
        error = actual - predicted
        store(errors, start + lag, load(errors, start + lag) + weight * error)
        divisor = maximum(power, _NO_POWER)
        # Unported: ADECON does not bound its step.
        if bounded:
            # At a first break, a quiet window would need a huge filter to predict the loud sample.
            divisor = maximum(divisor, gain * maximum(energy, actual * actual))
        change, before = error * (gain / divisor), start
        # At the top of the trace there is no new sample for the power to take in.
        if (newest := start - 1 if upward else start + lag) >= 0:
            value = load(tile, newest)
            updated = (1.0 - decay) * value * value + decay * power
            power = where_less(maximum(value, 0.0 - value), quiet, power, updated)
    store(level, 0, power)
    for point in range(len(taps)):
        store(taps, point, load(taps, point) + change * load(tile, before + point))
