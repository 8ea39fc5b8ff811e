"""Mending a well's logs: the casing and spikes above the formation, and the gaps in density."""

# Unported module: no listing has this.

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Doubles

# A sonic tool in free casing reads the steel, at about 57 us/ft. In seconds a metre.
_STEEL = (170e-6, 205e-6)
# Casing can be told only from rock that is slower than this.
_SLOWER_THAN_STEEL = 1.2 * _STEEL[1]
# Collars and noise take the rest of a casing's readings out of the steel's range.
_STEEL_SHARE = 0.7
# Metres: the span whose median is the first formation's, and the most that a spike may take.
_FORMATION, _SPIKE = 10.0, 2.0
# Gardner's rule is fitted to as much of the log as the gap is long, but within these limits.
_MOST_METRES, _FEWEST_READINGS = 50.0, 5


def above_formation(depth: Doubles, slowness: Doubles) -> int:
    """Count the leading readings that are casing or a spike, and would set the whole overburden."""

    def formation(first: int) -> float:
        depths = np.linspace(depth[first], depth[first] + _FORMATION, 41)
        return float(np.median(np.interp(depths, depth, slowness)))

    # A log from depth 0 has no overburden to spoil.
    if depth[0] <= 0:
        return 0
    is_steel, casing = (slowness > _STEEL[0]) & (slowness < _STEEL[1]), 0
    for first, _ in runs(slowness > _SLOWER_THAN_STEEL):
        if formation(first) > _SLOWER_THAN_STEEL:
            below_spike = is_steel[:first][depth[:first] > depth[0] + _SPIKE]
            shares = [each.mean() for each in (is_steel[:first], below_spike) if len(each)]
            casing = first if max(shares, default=0.0) >= _STEEL_SHARE else 0
            break
    sound = np.abs(np.log(slowness[casing:] / formation(casing))) < 0.25
    first = casing + int(sound.argmax())
    return first if depth[first] - depth[casing] <= _SPIKE else casing


def filled_density(depth: Doubles, slowness: Doubles, density: Doubles) -> Doubles:
    """Fill gaps by Gardner's rule, scaled to the median of the readings on either side.

    The reading next to a gap is the likeliest of all to be bad, so it never sets the scale alone.
    """
    filled, logged = 310.0 * slowness**-0.25, np.isfinite(density)
    if not logged.any():
        return filled
    depths, ratios = depth[logged], density[logged] / filled[logged]
    for first, stop in runs(~logged):
        top, base = depth[first], depth[stop - 1]
        reach, edge = min(base - top, _MOST_METRES), int(np.searchsorted(depths, top))
        start, end = np.searchsorted(depths, [top - reach, base + reach])
        above = ratios[max(min(start, edge - _FEWEST_READINGS), 0) : edge]
        below = ratios[edge : max(end, edge + _FEWEST_READINGS)]
        sides = [(edge - 1, above), (edge, below)]
        ends = np.array([(depths[place], np.median(side)) for place, side in sides if len(side)])
        filled[first:stop] *= np.interp(depth[first:stop], *ends.T)
    return np.where(logged, density, filled)


def runs(marked: NDArray[np.bool_]) -> list[list[int]]:
    """Return the first index of each run of marks, and the index after its last."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    pairs: list[list[int]] = edges.reshape(-1, 2).tolist()
    return pairs
