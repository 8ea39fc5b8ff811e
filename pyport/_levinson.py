"""Levinson's solution of the Wiener-Hopf normal equations, for many autocorrelations at once."""

import numpy as np

from pyport._checks import require_between
from pyport._jit import kernel
from pyport._lanes import by_lanes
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

    def solve(tile: Doubles, _: slice) -> Doubles:
        tile /= np.where(tile[0] > 0.0, tile[0], 1.0)
        tile[0] = 1.0 + white_noise / 100.0
        filters = np.zeros_like(tile)
        if not _levinson(tile, gap, filters):
            raise _singular(white_noise)
        return filters

    return np.asarray(by_lanes(solve, correlations))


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
def _levinson(lags: Doubles, gap: int, filters: Doubles) -> bool:
    """Fill ``filters``, (lags, lanes), and tell whether every system was positive definite."""
    unknowns, lanes = len(lags) - gap, lags.shape[1]
    filters[0] = 1.0
    spiking = filters if gap == 1 else filters.copy()
    power, miss = lags[0].copy(), np.empty(lanes)
    for order in range(1, unknowns + 1):
        if gap > 1:
            # The spiking filter, reversed, changes only the newest equation.
            for lane in range(lanes):
                miss[lane] = lags[gap + order - 1, lane]
            for i in range(order - 1):
                for lane in range(lanes):
                    miss[lane] += filters[gap + i, lane] * lags[order - 1 - i, lane]
            for lane in range(lanes):
                miss[lane] /= power[lane]
            for i in range(order):
                for lane in range(lanes):
                    filters[gap + i, lane] -= miss[lane] * spiking[order - 1 - i, lane]
        miss[:] = 0.0
        for i in range(order):
            for lane in range(lanes):
                miss[lane] += spiking[i, lane] * lags[order - i, lane]
        for lane in range(lanes):
            miss[lane] /= power[lane]
            power[lane] *= 1.0 - miss[lane] ** 2
            if not power[lane] > 0.0:
                return False
        for i in range(order // 2 + 1):
            for lane in range(lanes):
                early, late = spiking[i, lane], spiking[order - i, lane]
                spiking[i, lane] = early - miss[lane] * late
                spiking[order - i, lane] = late - miss[lane] * early
    miss[:] = 0.0
    for i in range(unknowns + 1):
        for lane in range(lanes):
            miss[lane] += spiking[i, lane] ** 2
    return bool((power / miss).min() > _SINGULAR)
