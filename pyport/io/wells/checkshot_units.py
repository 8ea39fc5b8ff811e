"""Settling a checkshot survey's units, by holding it against the sonic log."""

import itertools
import math
import warnings
from dataclasses import astuple, dataclass

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.tables.units import FOOT
from pyport.io.wells.las import WellFile
from pyport.wells import TimedLog, log_in_time

# Ratios of the survey's time to the sonic's. Real drift is a few percent, and the least that a
# mistake of units gives is 3.28 / 2.
_AGREES, _RIVALS, _CONTRADICTS = 1.15, 1.25, 1.45
# Metres a second, from the datum to the deepest level.
_AVERAGE_VELOCITIES = (250.0, 10_000.0)
_CHECK = "check the survey's and the sonic's units, the columns and whether the well is vertical"
_NAMES = {1.0: "m", FOOT: "ft", 1000.0: "km"}, {1.0: "s", 1e-3: "ms", 1e-6: "us"}


@dataclass(frozen=True)
class Reading:
    """The metres and seconds in a survey's units, and whether it is one-way. None is unstated."""

    length: float | None
    duration: float | None
    one_way: bool | None

    def applied(self, picks: Doubles, datum: float) -> Doubles:
        """Return rows of the log's depth in metres and two-way time in seconds."""
        scales = [self.length or 1.0, (self.duration or 1.0) * (2 if self.one_way else 1)]
        return np.asarray(picks * scales + np.array([datum, 0.0]))

    @property
    def units(self) -> list[str]:
        """The names of the two units."""
        pairs = zip(_NAMES, (self.length or 1.0, self.duration or 1.0), strict=True)
        return [names.get(size, f"{size:g} {names[1.0]}") for names, size in pairs]

    @property
    def way(self) -> str:
        """``one-way`` or ``two-way``."""
        return "one-way" if self.one_way else "two-way"

    def __str__(self) -> str:
        return f"{self.units[0]} and {self.way} {self.units[1]}"


def settle_units(
    name: str, picks: Doubles, stated: Reading, log: WellFile, datum: float, insisted: bool
) -> tuple[Reading, float | None]:
    """Complete a reading of picks in order of depth, and return its ratio to the sonic's time.

    Unstated depth is in the log's unit, or else metres. Unstated time is two-way, in seconds or
    milliseconds, which no survey could confuse. A reading that the sonic contradicts gets a note.
    It is refused if no rock could give it or if another reading fits, unless the user has
    ``insisted`` on all of it. The ratio is None if levels are too far apart.
    """
    sonic = log_in_time(log.well)

    def ratio(reading: Reading) -> float | None:
        return _interval_ratio(reading.applied(picks, datum), sonic)

    depth, time = picks[-1]
    is_slow = depth * (stated.length or log.depth_unit) < 20 * time
    duration = stated.duration or (1e-3 if is_slow else 1.0)
    reading = Reading(stated.length or log.depth_unit, duration, bool(stated.one_way))
    metric = Reading(1.0, duration, reading.one_way)
    fits_as_metric = _misfit(ratio(metric)) < _AGREES
    if not stated.length and fits_as_metric and _misfit(ratio(reading)) > _CONTRADICTS:
        warnings.warn(f"{name} names no unit of depth; only m fits the sonic", stacklevel=3)
        reading = metric
    if stated.duration is None and is_slow:
        warnings.warn(f"{name} names no unit of time; only ms is possible", stacklevel=3)
    # Against a reading that is far off, a rival need not fit as closely.
    limit = _RIVALS if _misfit(ratio(reading)) > _CONTRADICTS else _AGREES
    fits = [each for each in _others(reading, stated) if _misfit(ratio(each)) < limit]
    levels = reading.applied(picks, datum)
    impossible = _impossibility(levels)
    fault = impossible or _conflict(levels, sonic, is_rivalled=bool(fits))
    if fault and (impossible or fits) and not insisted:
        raise InputError(f"{name}, read as {reading}, {fault}; {_remedy(reading, fits, picks)}")
    if doubt := fault or _doubt(levels, sonic):
        advice = f"; it is used as it is, but {_CHECK}" if fault and not insisted else ""
        warnings.warn(f"{name}, read as {reading}, {doubt}{advice}", stacklevel=3)
    return reading, ratio(reading)


def _interval_ratio(levels: Doubles, sonic: TimedLog) -> float | None:
    """Compare times over the intervals of the survey that lie mostly within the log."""
    inside = np.diff(levels[:, 0].clip(sonic.depth[0], sonic.depth[-1]))
    whole = np.diff(levels[:, 0])
    used = (inside > 0) & (inside >= whole / 2)
    logged = np.diff(np.interp(levels[:, 0], sonic.depth, sonic.times))[used].sum()
    # Over less than this the rounding of the picks would decide.
    if logged < 0.02:
        return None
    return float((np.diff(levels[:, 1])[used] * inside[used] / whole[used]).sum() / logged)


def _misfit(ratio: float | None) -> float:
    return max(ratio, 1 / ratio) if ratio and ratio > 0 else math.inf


def _others(reading: Reading, stated: Reading) -> list[Reading]:
    """Return the other usual readings, those that differ least first.

    A header may well be wrong in one thing, but a reading that needs two to be wrong is no rival.
    """

    def differences(first: Reading, second: Reading) -> int:
        pairs = zip(astuple(first), astuple(second), strict=True)
        return sum(own != other for own, other in pairs if other is not None)

    lengths = dict.fromkeys((1.0, FOOT, reading.length))
    durations = dict.fromkeys((1.0, 1e-3, reading.duration))
    usual = itertools.starmap(Reading, itertools.product(lengths, durations, (False, True)))
    others = [each for each in usual if each != reading and differences(each, stated) < 2]
    return sorted(others, key=lambda each: differences(each, reading))


def _impossibility(levels: Doubles) -> str | None:
    bottom, time = levels[-1]
    if time <= 0:
        return "has no time above 0"
    if not _AVERAGE_VELOCITIES[0] < (speed := 2 * bottom / time) < _AVERAGE_VELOCITIES[1]:
        pace = "slow" if speed < 1000 else "fast"
        return f"has {bottom:g} m in {time:g} s, which is too {pace} for rock"
    return None


def _conflict(levels: Doubles, sonic: TimedLog, is_rivalled: bool) -> str | None:
    top, bottom = levels[[0, -1], 0]
    if bottom < sonic.depth[0] or top > sonic.depth[-1]:
        return (
            f"spans {top:g} to {bottom:g} m, and so misses the sonic log at {sonic.depth[0]:g} "
            f"to {sonic.depth[-1]:g} m"
        )
    ratio = _interval_ratio(levels, sonic)
    if ratio is not None and _misfit(ratio) > (_AGREES if is_rivalled else _CONTRADICTS):
        return f"takes {ratio:.2f} times as long as the sonic"
    if ratio is None and is_rivalled and _misfit(_total_ratio(levels, sonic)) > _CONTRADICTS:
        return f"takes {_total_ratio(levels, sonic):.2f} times as long as the sonic"
    return None


def _total_ratio(levels: Doubles, sonic: TimedLog) -> float:
    """Compare whole times at the deepest point in common. It leans on the overburden's velocity."""
    depth = min(levels[-1, 0], sonic.depth[-1])
    logged = np.interp(depth, sonic.depth, sonic.times)
    return float(np.interp(depth, levels[:, 0], levels[:, 1]) / max(logged, 1e-9))


def _doubt(levels: Doubles, sonic: TimedLog) -> str | None:
    ratio = _interval_ratio(levels, sonic)
    if ratio is None:
        return (
            "has too few levels within the log to check its units; its time is "
            f"{_total_ratio(levels, sonic):.2f} times that of the sonic and its overburden"
        )
    return f"takes {ratio:.2f} times as long as the sonic" if _misfit(ratio) > _AGREES else None


def _remedy(reading: Reading, fits: list[Reading], picks: Doubles) -> str:
    def flags(each: Reading) -> str:
        return f"--time-depth-units {','.join(each.units)} --{each.way}"

    if fits:
        return f"it fits as {fits[0]}: if that is so, give {flags(fits[0])}"
    if picks[-1, 1] > 20 * picks[-1, 0]:
        return "time may come before depth: see --time-depth-columns"
    return f"{_CHECK}, or give {flags(reading)} to use it as it is"
