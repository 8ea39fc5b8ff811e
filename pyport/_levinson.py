"""Levinson's solution of the Wiener-Hopf normal equations, for many autocorrelations at once."""

import numpy as np

from pyport._checks import require_between
from pyport._jit import kernel
from pyport._lanes import empty_tile, fill_tile, new_tile
from pyport._simd import LANES, load, spread, store, total, where_less
from pyport.arrays import Doubles

# Error power over the filter's energy bounds the smallest eigenvalue. Below this fraction of the
# zero lag it is rounding error, and so is the filter.
_SINGULAR = 1e-14


def error_filters(correlations: Doubles, gap: int = 1, white_noise: float = 0.0) -> Doubles:
    """Return the prediction-error filters of autocorrelations, shape (..., lags), in that shape.

    Each starts with 1 and is zero from there up to lag ``gap``. ``white_noise`` is the percentage
    added to the zero lag. An autocorrelation of zeros gets a unit spike.
    """
    require_between("white_noise", white_noise, 0.0)
    if not np.isfinite(correlations[..., 0]).all():
        raise ValueError("the samples are too large to square; scale them down")
    rows = np.ascontiguousarray(correlations).reshape(-1, correlations.shape[-1])
    filters = np.empty(rows.shape)
    if not _solve_rows(rows, gap, 1.0 + white_noise / 100.0, filters):
        raise _singular(white_noise)
    return filters.reshape(correlations.shape)


def whitening_filters(correlations: Doubles, white_noise: float = 0.0) -> Doubles:
    """Return spiking filters scaled so that their output, white noise included, has unit energy."""
    filters = error_filters(correlations, 1, white_noise)
    power = (filters * correlations).sum(axis=-1, keepdims=True)
    power += correlations[..., :1] * white_noise / 100.0
    power[correlations[..., :1] == 0.0] = 1.0
    if not (power > 0.0).all():
        raise _singular(white_noise)
    scaled: Doubles = filters / np.sqrt(power)
    return scaled


def _singular(white_noise: float) -> ValueError:
    return ValueError(
        f"the autocorrelation is singular with {white_noise:g}% white noise; "
        "add white noise (0.1% is usual) or shorten the filter"
    )


@kernel
def _solve_rows(rows: Doubles, gap: int, zero_lag: float, filters: Doubles) -> bool:
    """Fill ``filters``, and tell whether every system was positive definite."""
    points = rows.shape[1]
    lags, spiking, gapped = new_tile(points), new_tile(points), new_tile(points)
    for first in range(0, len(rows), LANES):
        fill_tile(lags, rows, first)
        energy = where_less(0.0, load(lags, 0), load(lags, 0), 1.0)
        for lag in range(points):
            store(lags, lag, load(lags, lag) / energy if lag else spread(zero_lag))
            for operator in (spiking, gapped):
                store(operator, lag, spread(0.0 if lag else 1.0))
        if not _levinson(lags, gap, spiking, gapped):
            return False
        empty_tile(gapped if gap > 1 else spiking, filters, first)
    return True


@kernel
def _levinson(lags: Doubles, gap: int, spiking: Doubles, gapped: Doubles) -> bool:
    """Grow two tiles of unit spikes into the filters; ``gapped`` only if there is a gap."""
    unknowns, power = len(lags) - gap, load(lags, 0)
    for order in range(1, unknowns + 1):
        if gap > 1:
            # The spiking filter, reversed, changes only the newest equation.
            miss = load(lags, gap + order - 1)
            for i in range(order - 1):
                miss = miss + load(gapped, gap + i) * load(lags, order - 1 - i)
            miss = miss / power
            for i in range(order):
                store(gapped, gap + i, load(gapped, gap + i) - miss * load(spiking, order - 1 - i))
        miss = spread(0.0)
        for i in range(order):
            miss = miss + load(spiking, i) * load(lags, order - i)
        miss = miss / power
        # A power that is not positive stays zero, and fails the test at the end.
        power = power * (1.0 - miss * miss)
        power = where_less(0.0, power, power, 0.0)
        for i in range(order // 2 + 1):
            early, late = load(spiking, i), load(spiking, order - i)
            store(spiking, i, early - miss * late)
            store(spiking, order - i, late - miss * early)
    energy = spread(0.0)
    for i in range(unknowns + 1):
        energy = energy + load(spiking, i) * load(spiking, i)
    return total(where_less(_SINGULAR, power / energy, 1.0, 0.0)) == LANES
