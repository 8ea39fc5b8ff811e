"""Checkshot surveys: finding depth and time in a table, and holding them against the sonic."""

import math
import re
import warnings
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io import labels, units
from pyport.io.checkshot_units import Reading, settle_units
from pyport.io.labels import Label
from pyport.io.las import WellFile
from pyport.io.las_text import read_logs
from pyport.io.numbers import MISSING, USUAL_NULLS
from pyport.io.reading import is_las
from pyport.io.tables import Grid, parse_grid
from pyport.io.text import read_text

_GAPS = dict.fromkeys(MISSING, math.nan)
_NOT_A_LEVEL = {"interval", "int", "delta", "drift", "error", "source", "water", "sonic", "transit"}
# A title of two words can pass for a header.
_TITLE = re.compile(
    r"^(?:well \S+|.*\b(?:check ?shots?|survey|table|vsp|data)\b.*)$", re.IGNORECASE
)
_CHOOSE = "choose with --time-depth-columns DEPTH,TIME"
# Kinds of depth, from the likeliest to be a log's.
_MEASURED, _PLAIN, _VERTICAL, _SUBSEA, _ELEVATION = range(5)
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
    """Rows of the log's depth in metres and two-way time in seconds, and how they were read."""

    levels: Doubles
    summary: str


def read_checkshots(path: Path, log: WellFile, choices: Choices) -> Checkshots:
    """Read the survey of a well, refusing one that its sonic log contradicts."""
    grid = _one_well(_grid(path), choices.well, log.well.name)
    grid, depth, time = _columns(grid, choices.columns, log.index)
    lines, values = _picks(grid, depth, time)
    datum = _datum(grid.name, depth, log, choices.elevation)
    reading, ratio = settle_units(
        grid.name,
        _in_order(values, lines, grid.name),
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
    return Checkshots(levels, summary)


def _grid(path: Path) -> Grid:
    if not is_las(path):
        return parse_grid(read_text(path), str(path), min_columns=2)
    curves = read_logs(path).curves
    table = np.column_stack([curve.values for curve in curves]).tolist()
    rows = [(number, list(map(repr, row))) for number, row in enumerate(table, 1)]
    return Grid(
        str(path), rows, ",", True, tuple(f"{c.mnemonic} {c.unit}".strip() for c in curves), ()
    )


def _one_well(grid: Grid, wanted: str | None, logged: str) -> Grid:
    """Keep one well's rows of a survey that has several."""

    def plain(name: str) -> str:
        return re.sub(r"[\W_]", "", name).lower()

    places = [
        c.place for c in grid.labels if re.fullmatch(r"well(bore)?(name|id)?|uwi", plain(c.text))
    ]
    names = grid.cells(places[0]) if places else []
    wells = list(dict.fromkeys(filter(None, names)))
    if wanted is None and len(wells) < 2:
        return grid
    chosen = [name for name in wells if name == (wanted or logged)]
    chosen = chosen or [name for name in wells if plain(name) == plain(wanted or logged)]
    if len(chosen) != 1:
        raise InputError(
            f"{grid.name} has no one well {wanted or logged!r}; with --time-depth-well, choose "
            f"from {', '.join(wells[:20]) or 'a column named Well'}"
        )
    rows, current = [], ""
    for row, name in zip(grid.rows, names, strict=True):
        # A spreadsheet may name each well only once.
        current = name or current
        rows += [row] * (current == chosen[0])
    return replace(grid, rows=rows)


def _columns(grid: Grid, chosen: tuple[str, str] | None, index: str) -> tuple[Grid, Label, Label]:
    """Find depth and time. What passed for a header may go back among the notes."""
    if chosen:
        depth, time = (_chosen(grid, text) for text in chosen)
        if depth.place == time.place:
            raise InputError(f"--time-depth-columns names column {depth.place + 1} twice")
        return grid, depth, time
    if found := _named(grid, index):
        return grid, *found
    if grid.columns:
        grid = replace(grid, columns=None, notes=(*grid.notes, " ".join(grid.columns)))
    return grid, *_unnamed(grid)


def _named(grid: Grid, index: str) -> tuple[Label, Label] | None:
    if grid.columns is None:
        return None
    filled = grid.numeric_columns()
    usable = [c for c in grid.labels if c.place in filled and not c.words & _NOT_A_LEVEL]
    usable = [c for c in usable if not c.words & labels.VELOCITY]
    times = [c for c in usable if c.words & labels.TIME]
    depths = [c for c in usable if c.words & (labels.DEPTH | {"elevation"}) and c not in times]
    if not (depths and times) and _TITLE.search(" ".join(grid.columns)):
        return None
    if not depths or not times:
        raise InputError(
            f"{grid.name} has no column of {'time' if depths else 'depth'} among "
            f"{', '.join(filter(None, grid.columns))}; {_CHOOSE}"
        )
    # The depth that is measured as the log's is, or else the likeliest to be.
    own = _depth_kind(Label.read(index, 0))
    own = _MEASURED if own == _PLAIN else own
    nearest = min(map(_depth_kind, depths), key=lambda kind: (abs(kind - own), -kind))
    depths = [c for c in depths if _depth_kind(c) == nearest]
    depths = [c for c in depths if c.words & {"md", "measured"}] or depths
    for preferred in (labels.TWO_WAY, labels.ONE_WAY, {"vertical", "corrected"}):
        times = [c for c in times if c.words & preferred] or times
    return labels.best(depths, grid.name, _CHOOSE), labels.best(times, grid.name, _CHOOSE)


def _depth_kind(label: Label) -> int:
    if label.words & labels.SEA_LEVEL:
        return _SUBSEA if label.words & {"ss", "subsea"} else _ELEVATION
    if label.words & {"md", "measured"}:
        return _MEASURED
    return _VERTICAL if label.words & {"tvd", "vertical"} else _PLAIN


def _chosen(grid: Grid, text: str) -> Label:
    named = [label for label in grid.labels if label.text.lower() == text.lower()]
    named = named or [c for c in grid.labels if c.words == Label.read(text, 0).words]
    if len(named) == 1:
        return named[0]
    if not named and text.isdecimal() and 1 <= int(text) <= grid.width:
        place = int(text) - 1
        return (
            grid.labels[place]
            if grid.columns
            else Label(f"column {text}", place, frozenset(), None)
        )
    names = "".join(f"{name}, " for name in grid.columns or () if name)
    raise InputError(
        f"{grid.name} has no one column {text!r}; choose from {names}1 to {grid.width}"
    )


def _unnamed(grid: Grid) -> tuple[Label, Label]:
    """Take two bare columns for depth and time, unless a line above them says otherwise."""
    places = grid.numeric_columns()
    header = grid.notes[-1].strip()[:80] if grid.notes else ""
    words = labels.words_of(re.sub(r"(?i)time[ -](to[ -])?depth", "", header))
    order = [word in labels.TIME for word in words if word in labels.TIME | labels.DEPTH]
    if len(places) != 2 or (len(set(order)) > 1 and order[0]):
        fault = f", which {header!r} does not fit" if header else " and no header"
        raise InputError(f"{grid.name} has {len(places)} columns of numbers{fault}; {_CHOOSE}")
    datum = frozenset(labels.SEA_LEVEL.intersection(words) & {"ss", "subsea"})
    return (
        Label(f"column {places[0] + 1}", places[0], datum, None),
        Label(f"column {places[1] + 1}", places[1], frozenset(), None),
    )


def _picks(grid: Grid, depth: Label, time: Label) -> tuple[NDArray[np.intp], Doubles]:
    """Return the lines that have both numbers, and those numbers, counted downward."""
    lines = np.array([number for number, _ in grid.rows])
    values = grid.numbers([depth.place, time.place], _GAPS)
    null = ~(np.abs(values) < 1e29) | np.isin(values, USUAL_NULLS)
    null = null.any(axis=1) | np.isin(lines, grid.doubtful_rows())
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
    return lines, values * np.where(-values.min(axis=0) > values.max(axis=0), -1, 1) + 0.0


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


def _datum(name: str, depth: Label, log: WellFile, elevation: float | None) -> float:
    """Return the metres that turn the survey's depths into the log's."""
    kind, own = _depth_kind(depth), _depth_kind(Label.read(log.index, 0))
    if kind >= _VERTICAL > own and not depth.words & {"md", "measured"}:
        warnings.warn(
            f"{name}: {depth.text!r} is vertical and the log's depth may be measured; they agree "
            "only in a vertical well",
            stacklevel=3,
        )
    if elevation is not None:
        return -elevation if own >= _SUBSEA else elevation
    if (kind >= _SUBSEA) == (own >= _SUBSEA) or kind == _PLAIN:
        return 0.0
    if log.elevation is None:
        warnings.warn(
            f"{name}: only one of {depth.text!r} and the log's {log.index} is from sea level, and "
            "the log gives no elevation; 0 m is taken, see --log-elevation",
            stacklevel=3,
        )
    return (log.elevation or 0.0) * (1 if kind >= _SUBSEA else -1)


def _in_order(values: Doubles, lines: NDArray[np.intp], name: str) -> Doubles:
    """Sort picks by depth, refusing a wild one before it can pass for a wrong unit."""
    order = np.lexsort(values.T[::-1])
    back = np.diff(values[order, 1]) < -0.05 * np.ptp(values[:, 1])
    if back.any():
        raise _falls(name, lines[order], int(back.argmax()))
    return values[order]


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
