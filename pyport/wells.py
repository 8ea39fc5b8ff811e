"""Well logs as impedance in two-way time, and the trace that an impedance predicts."""

# Unported module: no listing has this.

import math
import warnings
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import cumulative_trapezoid

from pyport._checks import as_doubles, as_series, require_between, require_count, require_positive
from pyport._log_repairs import above_formation, filled_density, runs
from pyport.arrays import Doubles, Floats
from pyport.synthetics import layered_response, reflection_coefficients

# Lets the same well in feet and in metres, rounded differently, end on the same sample.
_END_SLACK = 1e-3
_MOST_SAMPLES = 2**24
WATER_VELOCITY = 1500.0
# The tie's default window spans gaps in a log that are shorter than this many seconds, and does
# without the density if that leaves less than the second.
_BRIDGED, _SHORTEST_WINDOW = 0.05, 0.2


@dataclass(frozen=True, eq=False)
class Well:
    """Logs in SI units, from the top down. NaN marks a gap.

    Attributes
    ----------
    depth
        Metres, rising. It is taken as vertical.
    velocity
        The compressional velocity in metres a second.
    density
        Kilograms a cubic metre.
    """

    depth: Doubles
    velocity: Doubles
    density: Doubles
    name: str = ""

    def __post_init__(self) -> None:
        """Refuse logs that no well could give."""
        object.__setattr__(self, "depth", as_series(self.depth, "depth", min_samples=2))
        if (np.diff(self.depth) <= 0).any():
            raise ValueError("depth must rise from each value to the next")
        for name in ("velocity", "density"):
            log = np.asarray(getattr(self, name), dtype=np.float64)
            if log.shape != self.depth.shape:
                raise ValueError(f"{name} has {log.size} values for {len(self.depth)} depths")
            require_positive(**{name: log[~np.isnan(log)]})
            object.__setattr__(self, name, log)
        if np.isfinite(self.velocity).sum() < 2:
            raise ValueError("velocity needs at least two values that are not NaN")


class TimedLog(NamedTuple):
    """Logs without gaps from the first sonic reading to the last, and their two-way times."""

    depth: Doubles
    times: Doubles
    velocity: Doubles
    density: Doubles
    # Where each log holds a reading of the formation.
    has_sonic: NDArray[np.bool_]
    has_density: NDArray[np.bool_]

    def measured(self) -> tuple[float, float]:
        """Return the longest span of times with both logs, or with the sonic if that is short."""
        for marked in (self.has_sonic & self.has_density, self.has_sonic):
            times = self.times[marked]
            spans = [times[[first, stop]] for first, stop in runs(np.diff(times) < _BRIDGED)]
            top, base = max(spans, key=np.ptp, default=(0.0, 0.0))
            if base - top >= _SHORTEST_WINDOW:
                return float(top), float(base)
        return float(self.times[0]), float(self.times[-1])


def log_in_time(
    well: Well,
    replacement_velocity: float | None = None,
    time_depth: ArrayLike | None = None,
    datum_depth: float = 0.0,
    water_depth: float = 0.0,
) -> TimedLog:
    """Give each depth its two-way time. The arguments are those of ``well_impedance``."""
    require_between("datum_depth", datum_depth, -np.inf)
    require_between("water_depth", water_depth, 0.0)
    depth, slowness, density, has_sonic, has_density = _without_gaps(well)
    speed = 1 / slowness[0] if replacement_velocity is None else replacement_velocity
    require_positive(replacement_velocity=speed)
    times = 2 * cumulative_trapezoid(slowness, depth, initial=0)
    if (above := depth[0] - datum_depth) >= 0 or not datum_depth:
        water = min(water_depth, max(above, 0.0))
        times += 2 * (water / WATER_VELOCITY + (above - water) / speed)
    else:
        times -= np.interp(datum_depth, depth, times)
    if time_depth is not None:
        times = _calibrated(times, depth, time_depth)
    return TimedLog(depth, times, 1 / slowness, density, has_sonic, has_density)


def well_impedance(
    well: Well,
    dt: float,
    samples: int | None = None,
    *,
    replacement_velocity: float | None = None,
    time_depth: ArrayLike | None = None,
    datum_depth: float = 0.0,
    water_depth: float = 0.0,
) -> Doubles:
    """Return impedance in kg/(m2 s) at two-way times from 0, every ``dt`` seconds.

    Sample ``k`` is the geometric mean from ``k * dt`` to the next sample, so that
    ``reflection_coefficients`` puts a boundary at its own time. Gaps in slowness are bridged by
    straight lines. Missing density follows Gardner's rule, ``310 velocity**0.25``, scaled to up to
    50 m of the log on either side. Above and below the sonic log the impedance is constant.

    Parameters
    ----------
    samples
        The default reaches the bottom of the sonic log.
    replacement_velocity
        Metres a second in the rock above the sonic log. The default is its first value in the
        formation: readings of casing or a spike above that are replaced, with a warning.
    time_depth
        Rows of depth in metres, as in the log, and two-way time in seconds: a checkshot survey.
        The sonic times are stretched to pass through them.
    datum_depth, water_depth
        Without a survey: the log's depth at time 0, which offshore is the rig's height above the
        sea; and the metres of water below that, at 1500 m/s.

    Examples
    --------
    >>> well = Well([0.0, 3.9999, 4.0001, 10.0], [2000, 2000, 3000, 3000], [2000] * 4)
    >>> (well_impedance(well, 0.002) / 1e6).round(2).tolist()
    [4.0, 4.0, 6.0, 6.0, 6.0]
    """
    require_positive(dt=dt)
    log = log_in_time(well, replacement_velocity, time_depth, datum_depth, water_depth)
    times = log.times
    samples = max(math.floor(times[-1] / dt + _END_SLACK), 0) + 1 if samples is None else samples
    require_count("samples", samples)
    if samples > _MOST_SAMPLES:
        raise ValueError(
            f"the log ends at {log.depth[-1]:g} m and {times[-1]:g} s, and {samples} samples of "
            f"{dt:g} s are more than {_MOST_SAMPLES}"
        )
    logarithm = np.log(log.density * log.velocity)
    edges = dt * np.arange(samples + 1)
    knots = np.union1d(times, edges)
    area = cumulative_trapezoid(np.interp(knots, times, logarithm - logarithm[0]), knots, initial=0)
    impedance: Doubles = np.exp(logarithm[0] + np.diff(area[np.searchsorted(knots, edges)]) / dt)
    return impedance


def impedance_synthetic(
    impedance: ArrayLike,
    wavelet: ArrayLike,
    *,
    origin: int | None = None,
    multiples: Literal["none", "internal", "surface"] = "internal",
) -> Doubles:
    """Return the normal-incidence trace of impedance sampled in two-way time from 0.

    A rise in impedance gives a copy of the wavelet with its own sign.

    Parameters
    ----------
    wavelet
        At the same sample interval.
    origin
        The index of the wavelet's time zero. The default is the middle.
    multiples
        Primaries alone; with transmission loss and internal multiples; or with those of a free
        surface at time 0 as well.

    Examples
    --------
    >>> impedance_synthetic([2.0, 2.0, 6.0, 6.0], [-0.5, 1.0, -0.5]).tolist()
    [0.0, -0.25, 0.5, -0.25]
    """
    values, pulse = as_series(impedance, "impedance"), as_series(wavelet, "wavelet")
    origin = len(pulse) // 2 if origin is None else origin
    if not 0 <= origin < len(pulse):
        raise ValueError(f"origin must be an index of the wavelet's {len(pulse)}, not {origin}")
    if multiples not in ("none", "internal", "surface"):
        raise ValueError(f"multiples must be 'none', 'internal' or 'surface', not {multiples!r}")
    # Multiples just past the end reach back into the trace through the wavelet's early half.
    response: Floats = np.pad(reflection_coefficients(values), (0, origin))
    if multiples != "none":
        response = layered_response(response, surface=-1.0 if multiples == "surface" else 0.0)
    return np.asarray(np.convolve(response, pulse)[origin : origin + len(values)], np.float64)


def _without_gaps(
    well: Well,
) -> tuple[Doubles, Doubles, Doubles, NDArray[np.bool_], NDArray[np.bool_]]:
    """Return depth, slowness, density and where those two were read, over the sonic's span."""
    has_sonic = np.isfinite(well.velocity)
    first, last = np.flatnonzero(has_sonic)[[0, -1]]
    slowness = np.interp(well.depth, well.depth[has_sonic], 1 / well.velocity[has_sonic])
    span = slice(first, last + 1)
    if skipped := above_formation(well.depth[span], slowness[span]):
        below = first + skipped
        warnings.warn(
            f"the sonic reads {1 / slowness[first]:.0f} m/s at {well.depth[first]:g} m, which is "
            f"taken for casing or a spike; {1 / slowness[below]:.0f} m/s, from "
            f"{well.depth[below]:g} m, stands in above that depth",
            stacklevel=4,
        )
        slowness[:below] = slowness[below]
        has_sonic[:below] = False
    density, has_density = filled_density(well.depth, slowness, well.density), well.density > 0
    return well.depth[span], slowness[span], density[span], has_sonic[span], has_density[span]


def _calibrated(times: Doubles, depth: Doubles, time_depth: ArrayLike) -> Doubles:
    pairs = as_doubles(time_depth, "time_depth")
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise ValueError(f"time_depth must be rows of depth and time; its shape is {pairs.shape}")
    pairs = np.unique(pairs, axis=0)
    if (bad := (np.diff(pairs, axis=0) <= 0).any(axis=1)).any():
        raise ValueError(f"time_depth must rise in both columns, unlike {pairs[1:][bad][0]}")
    # The ends of the log are tied too, where the survey passes them.
    tied = np.union1d(pairs[:, 0], depth[[0, -1]])
    tied = tied[(tied >= max(depth[0], pairs[0, 0])) & (tied <= min(depth[-1], pairs[-1, 0]))]
    if not len(tied):
        raise ValueError(
            f"time_depth spans {pairs[0, 0]:g} to {pairs[-1, 0]:g} m, and so misses the sonic "
            f"log at {depth[0]:g} to {depth[-1]:g} m"
        )
    sonic = np.interp(tied, depth, times)
    drift = np.interp(tied, pairs[:, 0], pairs[:, 1]) - sonic
    return np.asarray(times + np.interp(times, sonic, drift))
