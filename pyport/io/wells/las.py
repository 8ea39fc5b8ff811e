"""A well from a LAS file."""

import re
import warnings
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.reals import parse_real
from pyport.io.tables import units
from pyport.io.wells.las_text import Curve, Logs, read_logs
from pyport.io.wells.log_curves import DENSITY, SONIC, choose, in_si, is_shear
from pyport.io.wells.vertical import from_curve, from_survey, vertical_curve
from pyport.wells import Well

# Metres along the hole. The longest wells reach about 15 km.
_LONGEST_WELL = 20_000.0
# Metres a second. Few wells have their median outside, but feet taken for metres put it there.
_USUAL_VELOCITIES = (1200.0, 7500.0)
# Metres. Rounding alone makes a few readings seem no deeper than the last.
_LEVEL_HOLE = 10.0


@dataclass(frozen=True)
class WellFile:
    """A well, and what a checkshot survey or a user needs to know of its file.

    ``index`` is the depth's mnemonic, ``depth_unit`` its unit in metres, and ``elevation`` the
    height of depth 0 above sea level in metres. ``sonic`` and ``density`` name the curves taken,
    and ``times`` any that hold seismic times.

    ``well`` is by the file's own depth; ``vertical`` holds the true vertical depth of each row, if
    that is known. ``water_depth`` and ``datum``, the seismic datum's height, are in metres.
    """

    well: Well
    index: str
    depth_unit: float
    elevation: float | None
    sonic: str
    density: str
    times: tuple[str, ...] = ()
    vertical: Doubles | None = None
    vertical_source: str = ""
    water_depth: float | None = None
    datum: float | None = None

    def upright(self) -> "WellFile":
        """Return the well by vertical depth, without the parts of the hole that go no deeper."""
        if self.vertical is None:
            return self
        well, deepest = self.well, np.maximum.accumulate(self.vertical)
        kept = np.append(True, np.diff(deepest) > 0)
        if np.isfinite(well.velocity[kept]).sum() < 2:
            raise InputError(
                f"by {self.vertical_source}, the hole goes no deeper along the sonic; correct it, "
                "or do without it (--vertical-depth none)"
            )
        if (lost := float(np.diff(well.depth)[~kept[1:]].sum())) > _LEVEL_HOLE:
            warnings.warn(f"{lost:.0f} m of the hole goes no deeper, and is left out", stacklevel=2)
        upright = Well(deepest[kept], well.velocity[kept], well.density[kept], well.name)
        return replace(self, well=upright, index="TVD", vertical=None)

    def along_hole(self) -> "WellFile":
        """Return the well with the velocities at which vertical times pass its measured depths."""
        if self.vertical is None:
            return self
        slant = 1 / np.gradient(self.vertical, self.well.depth).clip(0.01)
        return replace(self, well=replace(self.well, velocity=self.well.velocity * slant))


def read_well(
    path: str | PathLike[str],
    *,
    sonic: str | None = None,
    density: str | None = None,
    depth_unit: str | None = None,
    sonic_unit: str | None = None,
    density_unit: str | None = None,
    vertical_depth: str | None = None,
) -> Well:
    """Read the sonic and density logs of a LAS file, in SI units and from the top down.

    Of several curves the fullest is taken, never a shear curve, and its runs are spliced. Nulls,
    words and impossible values become NaN. Whatever is doubtful gives a warning.

    Parameters
    ----------
    sonic, density
        Mnemonics, if they are not among the usual ones. The sonic may be slowness or velocity.
    depth_unit, sonic_unit, density_unit
        Such as ``"ft"``, ``"us/ft"`` and ``"g/cc"``, to supply or override the file's.
    vertical_depth
        The mnemonic of true vertical depth, or ``"none"`` to keep the file's own depth. By default
        a curve such as TVD or TVDSS is used, counted from the log's depth 0.
    """
    names = (sonic, density, depth_unit, sonic_unit, density_unit, vertical_depth)
    return read_well_file(Path(path), *names).upright().well


def read_well_file(
    path: Path,
    sonic: str | None = None,
    density: str | None = None,
    depth_unit: str | None = None,
    sonic_unit: str | None = None,
    density_unit: str | None = None,
    vertical_depth: str | None = None,
    *,
    deviation: Path | None = None,
    elevation: float | None = None,
) -> WellFile:
    """Read a well as ``read_well`` does, keeping how it was read.

    A ``deviation`` survey and an ``elevation`` take the place of what the file says.
    """
    logs = _depth_first(read_logs(path))
    logs = logs if elevation is None else replace(logs, elevation=elevation)
    factor = _depth_unit(logs, depth_unit)
    depth = _downward(logs, logs.curves[0].values * factor)
    sonic_runs = choose(logs, SONIC, sonic, sonic_unit)
    if not sonic_runs:
        raise _no_sonic(logs)
    velocity = _by_depth(depth, in_si(logs, SONIC, sonic_runs, sonic_unit))
    if (count := np.isfinite(velocity).sum()) < 2:
        raise InputError(f"{path}: the sonic log has {count} usable values; it needs at least 2")
    if not _USUAL_VELOCITIES[0] < (median := np.nanmedian(velocity)) < _USUAL_VELOCITIES[1]:
        warnings.warn(
            f"{path}: the sonic's median is {median:.0f} m/s, which is rare in rock; if its unit "
            "is wrong, give --sonic-unit",
            stacklevel=3,
        )
    density_runs = choose(logs, DENSITY, density, density_unit)
    density_runs = [curve for curve in density_runs if np.isfinite(curve.values).any()]
    if density_runs:
        mass = _by_depth(depth, in_si(logs, DENSITY, density_runs, density_unit))
    else:
        warnings.warn(f"{path} has no density log; Gardner's rule stands in", stacklevel=3)
        mass = np.full(len(velocity), np.nan)
    well = Well(np.unique(depth[np.isfinite(depth)]), velocity, mass, logs.well)
    vertical, elevation, source = None, logs.elevation, ""
    if deviation is not None:
        if "TVD" in logs.curves[0].mnemonic:
            raise InputError(f"{path} is already by vertical depth; leave out --deviation")
        vertical, source = from_survey(deviation, well.depth, factor), deviation.name
    elif curve := vertical_curve(logs, vertical_depth):
        values, source = _by_depth(depth, curve.values), curve.mnemonic
        vertical, elevation = from_curve(logs, curve, well.depth, values, factor)
    return WellFile(
        well=well,
        index=logs.curves[0].mnemonic,
        depth_unit=factor,
        elevation=elevation,
        times=tuple(
            curve.mnemonic
            for curve in logs.curves
            if units.is_seismic_time(curve.unit) and np.isfinite(curve.values).any()
        ),
        sonic=_described(sonic_runs, sonic_unit),
        density=_described(density_runs, density_unit),
        vertical=vertical,
        vertical_source=source,
        water_depth=logs.water_depth,
        datum=logs.datum,
    )


def _depth_first(logs: Logs) -> Logs:
    """Put the depth first in a file that is indexed by something else, such as a row's number."""
    first, *others = logs.curves
    depths = [c for c in others if c.mnemonic in ("DEPT", "DEPTH", "MD")]
    depth = next((c for c in depths if np.isfinite(c.values).any()), None)
    if depth is None or re.search("DEP|MD|TVD|ELEV", first.mnemonic):
        return logs
    warnings.warn(
        f"{logs.path}: depth is taken from {depth.mnemonic}, not from the first curve, "
        f"{first.mnemonic}",
        stacklevel=4,
    )
    return replace(logs, curves=[depth, *(c for c in logs.curves if c is not depth)])


def _depth_unit(logs: Logs, unit: str | None) -> float:
    """Return the metres in the depth's unit, on which the curve, STRT and STOP must agree."""
    index = logs.curves[0]
    own = {index.mnemonic: index.unit} if index.unit else {}
    ends = {end.mnemonic: end.unit for end in logs.ends if end.unit}
    if own:
        # An end may be in a unit of its own, unless its number is the curve's.
        span = [np.nanmin(index.values), np.nanmax(index.values)]
        for end in logs.ends:
            value = parse_real(end.value)
            if not (value and units.metres(end.unit) and np.isclose(value, span, 0.05).any()):
                ends.pop(end.mnemonic, None)
    stated = {"--depth-unit": unit} if unit else own | ends
    factors = {units.metres(each) for each in stated.values()}
    if len(factors) != 1 or (factor := factors.pop()) is None:
        said = ", ".join(f"{name} is in {each!r}" for name, each in stated.items())
        raise InputError(
            f"{logs.path}: the unit of depth is in doubt ({said or 'none is stated'}); "
            "give m or ft with --depth-unit"
        )
    return factor


def _downward(logs: Logs, depth: Doubles) -> Doubles:
    low, high, name = np.nanmin(depth), np.nanmax(depth), logs.curves[0].mnemonic
    if max(-low, high) > _LONGEST_WELL:
        raise InputError(
            f"{logs.path} has a depth of {max(low, high, key=abs):g} m, beyond any well; correct "
            "that row, or give the right --depth-unit"
        )
    if -low > high:
        warnings.warn(
            f"{logs.path}: {name} is negative, {high:g} to {low:g} m, so it is taken for "
            "elevation and its sign is changed",
            stacklevel=4,
        )
        return -depth
    if low < 0:
        warnings.warn(
            f"{logs.path}: {name} is negative down from {low:g} m; that part is before time 0",
            stacklevel=4,
        )
    return depth


def _by_depth(depth: Doubles, log: Doubles) -> Doubles:
    """Sort a log from the top down, keeping the first reading at a repeated depth."""
    if (np.diff(depth) > 0).all():
        return log
    depths = np.unique(depth[np.isfinite(depth)])
    known = np.isfinite(depth) & np.isfinite(log)
    logged, first = np.unique(depth[known], return_index=True)
    result = np.full(len(depths), np.nan)
    result[np.searchsorted(depths, logged)] = log[known][first]
    return result


def _no_sonic(logs: Logs) -> InputError:
    def described(curve: Curve) -> str:
        is_empty = not np.isfinite(curve.values).any()
        return curve.mnemonic + (" (empty)" if is_empty else " (shear)" if is_shear(curve) else "")

    known = ", ".join(map(described, logs.curves))
    return InputError(f"{logs.path} has no usual sonic curve among {known}; see --sonic")


def _described(runs: list[Curve], unit: str | None) -> str:
    return " and ".join(f"{curve.mnemonic} ({unit or curve.unit or 'no unit'})" for curve in runs)
