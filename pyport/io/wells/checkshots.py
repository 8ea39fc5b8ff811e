"""Checkshot surveys as levels of the log's depth and two-way time."""

import math
import re
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.reading import is_las
from pyport.io.reals import parse_real
from pyport.io.tables import labels, units
from pyport.io.tables.labels import Label
from pyport.io.tables.numbers import MISSING, are_null
from pyport.io.tables.parser import Grid, parse_grid
from pyport.io.text import read_text
from pyport.io.wells.checkshot_columns import (
    datum_shift,
    find_columns,
    is_vertical,
    one_well,
    vertical_beside,
)
from pyport.io.wells.checkshot_units import Reading, settle_units
from pyport.io.wells.las import WellFile
from pyport.io.wells.las_text import Curve, read_logs
from pyport.io.wells.vertical import along_path

# Mnemonics that leave the datum or the way open.
_BARE = {"dept", "depth", "tvd", "time", "t"}
_FIRST_NUMBER = re.compile(r"\s*([-+]?[0-9]*[.,]?[0-9]+(?:[eEdD][-+]?[0-9]+)?)")
_GAPS = dict.fromkeys(MISSING, math.nan)
# Seconds of two-way time: how far two picks of one level may differ, or a time may step back.
_REPICK, _STEP_BACK = 0.02, 0.004


@dataclass(frozen=True)
class Choices:
    """What a user says of a survey, which overrides the file.

    ``columns`` are names, or numbers from 1. ``columns`` and ``units`` are of depth and time.
    ``elevation`` is the height of the log's depth 0 above sea level, in metres.
    """

    columns: tuple[str, str] | None = None
    units: tuple[str, str] | None = None
    one_way: bool | None = None
    well: str | None = None
    elevation: float | None = None


@dataclass(frozen=True)
class Checkshots:
    """Rows of the upright log's depth in metres and two-way time, and how they were read."""

    levels: Doubles
    summary: str


def read_checkshots(path: Path, log: WellFile, choices: Choices) -> Checkshots:
    """Read the survey of a well, refusing one that its sonic log contradicts."""
    grid = one_well(_grid(path), choices.well, log.well.name)
    grid, depth, time = find_columns(grid, choices.columns, log.index)
    lines, values = _picks(grid, depth, time)
    # A deviated log is compared with the survey by the survey's kind of depth.
    is_upright = is_vertical(depth) or (choices.elevation is not None and not depth.words)
    log = log.upright() if is_upright else log.along_hole()
    datum = datum_shift(grid.name, depth, log, choices.elevation)
    reading, ratio = settle_units(
        grid.name,
        _along_hole(values, lines, grid, depth) if log.vertical is None else values,
        _stated(grid, depth, time, choices),
        log,
        datum,
        insisted=choices.units is not None and choices.one_way is not None,
    )
    levels = _rising(reading.applied(values, datum), lines, grid.name)
    summary = (
        f"Checkshots: {len(levels)} levels from {levels[0, 0]:g} to {levels[-1, 0]:g} m, of "
        f"{depth.text!r} and {time.text!r} read as {reading}"
    )
    summary += f", with {datum:g} m added for the datum" if datum else ""
    summary += f"; they take {ratio:.2f} times as long as the sonic" if ratio else ""
    if log.vertical is not None:
        levels[:, 0] = np.maximum.accumulate(along_path(levels[:, 0], log.well.depth, log.vertical))
        levels = levels[np.append(True, np.diff(levels[:, 0]) > 0)]
    return Checkshots(levels, summary)


def _grid(path: Path) -> Grid:
    if not is_las(path):
        return parse_grid(read_text(path), str(path), min_columns=2)
    curves = read_logs(path).curves
    table = np.column_stack([curve.values for curve in curves]).tolist()
    lines = _lines_of(read_text(path), curves[0].values)
    rows = [(number, list(map(repr, row))) for number, row in zip(lines, table, strict=True)]
    return Grid(str(path), rows, ",", True, tuple(map(_column_name, curves)), ())


def _lines_of(las: str, index: Doubles) -> list[int]:
    """Return the line on which each row begins, which is the next to begin with its index."""
    lines: list[int] = []
    for number, line in enumerate(las.split("\n"), 1):
        first = _FIRST_NUMBER.match(line)
        if first and len(lines) < len(index):
            value, wanted = parse_real(first[1].replace(",", ".")), index[len(lines)]
            if math.isnan(wanted) or wanted in (value, parse_real(first[1].partition(",")[0])):
                lines.append(number)
    # Messages need only a line that is near, but no two rows may share one.
    last = lines[-1] if lines else 0
    return [*lines, *range(last + 1, last + 1 + len(index) - len(lines))]


def _column_name(curve: Curve) -> str:
    """Name a curve by its mnemonic, its unit, and what its description adds of way and datum."""
    own = labels.words_of(curve.mnemonic)
    telling = {"ss", "subsea", "msl"} if _BARE.issuperset(own) else set()
    if units.is_seismic_time(curve.unit) or _BARE.issuperset(own):
        ways = labels.ONE_WAY | labels.TWO_WAY
        telling |= ways if ways.isdisjoint(own) else set()
    added = [word for word in labels.words_of(curve.description) if word in telling]
    return " ".join(filter(None, [curve.mnemonic, *added, curve.unit]))


def _picks(grid: Grid, depth: Label, time: Label) -> tuple[NDArray[np.intp], Doubles]:
    """Return the lines that have both numbers, and those numbers, from the top down."""
    lines = np.array([number for number, _ in grid.rows])
    values = grid.numbers([depth.place, time.place], _GAPS)
    null = are_null(values).any(axis=1) | np.isin(lines, grid.doubtful_rows())
    if null.all():
        raise InputError(f"{grid.name} has no row with both {depth.text!r} and {time.text!r}")
    if null.any():
        warnings.warn(
            f"{grid.name}: {null.sum()} of its rows lack a value and are left out, the first on "
            f"line {lines[null][0]}",
            stacklevel=3,
        )
    lines, values = lines[~null], values[~null]
    # Petrel and others count elevation and time upward.
    values = values * np.where(-values.min(axis=0) > values.max(axis=0), -1, 1) + 0.0
    order = np.lexsort(values.T[::-1])
    # A wild pick is refused here, before it can pass for a wrong unit.
    back = np.diff(values[order, 1]) < -0.05 * np.ptp(values[:, 1])
    if back.any():
        raise _falls(grid.name, lines[order], int(back.argmax()))
    return lines[order], values[order]


def _along_hole(picks: Doubles, lines: NDArray[np.intp], grid: Grid, depth: Label) -> Doubles:
    """Stretch vertical times as a deviated well stretches the sonic's, if the survey shows how."""
    column = vertical_beside(grid, depth)
    if column is None:
        return picks
    rows = np.searchsorted([number for number, _ in grid.rows], lines)
    vertical = grid.numbers([column.place], _GAPS)[rows, 0]
    along, down = np.diff(picks[:, 0]), np.abs(np.diff(vertical))
    slant = np.divide(along, down, out=np.ones_like(along), where=(down > 0) & (down < along))
    times = np.cumsum([picks[0, 1], *(np.diff(picks[:, 1]) * slant)])
    return np.column_stack([picks[:, 0], times])


def _stated(grid: Grid, depth: Label, time: Label, choices: Choices) -> Reading:
    one_way = choices.one_way
    if one_way is None:
        one_way = labels.is_one_way(time, grid.notes, grid.name)
    if choices.units is None:
        try:
            length = grid.scale(depth, labels.DEPTH, units.metres)
            return Reading(length, grid.scale(time, labels.TIME, units.seconds), one_way)
        except InputError as error:
            raise InputError(f"{error}; or give --time-depth-units, such as ft,ms") from None
    length, duration = units.metres(choices.units[0]), units.seconds(choices.units[1])
    if length is None or duration is None:
        raise InputError(
            "--time-depth-units needs a length and a time, such as ft,ms or m,s, not "
            f"{','.join(choices.units)!r}"
        )
    return Reading(length, duration, one_way)


def _rising(levels: Doubles, lines: NDArray[np.intp], name: str) -> Doubles:
    """Average the picks of each level, and leave out levels whose times have not yet risen."""
    depths, first, level = np.unique(levels[:, 0], return_index=True, return_inverse=True)
    times = np.bincount(level, levels[:, 1]) / np.bincount(level)
    if (apart := np.abs(levels[:, 1] - times[level]) > _REPICK / 2).any():
        row = int(apart.argmax())
        raise InputError(
            f"{name}, line {lines[row]}: the level at {levels[row, 0]:g} m is repeated, with times "
            f"more than {_REPICK:g} s apart; keep one survey"
        )
    if repeats := len(levels) - len(depths):
        warnings.warn(f"{name}: {repeats} repeated picks are averaged by level", stacklevel=3)
    rise = times[1:] - np.maximum.accumulate(times)[:-1]
    if (rise < -_STEP_BACK).any():
        raise _falls(name, lines[first], int((rise < -_STEP_BACK).argmax()))
    if (stalled := rise <= 0).any():
        warnings.warn(
            f"{name}: {stalled.sum()} levels are no later than the one above and are left out, "
            f"the first on line {lines[first][1:][stalled][0]}",
            stacklevel=3,
        )
    return np.asarray(np.column_stack([depths, times])[np.append(True, ~stalled)])


def _falls(name: str, lines: NDArray[np.intp], above: int) -> InputError:
    return InputError(
        f"{name}, line {lines[above + 1]}: the time is less than on line {lines[above]}, which is "
        "shallower; times must rise with depth"
    )
