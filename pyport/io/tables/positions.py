"""Telling a trace's position from its samples, in a table that has a trace a row.

Workstations begin each row with some of a trace number, an inline and a crossline, X and Y, and
an offset, and seldom say which. All of these move steadily from one trace to the next, as samples
do not, and map coordinates are also far larger than most samples.
"""

import itertools
import re
from pathlib import Path

import numpy as np

from pyport.arrays import Doubles
from pyport.io.segy_su import headers
from pyport.io.segy_su.samples import Bytes

LINES = ["inline", "crossline"]
COORDINATES = ["X", "Y"]
NUMBER, OTHER = "trace number", "another position"
MOST_POSITIONS = 8

_NAMES = {
    **dict.fromkeys(("inline", "iline", "inl", "il"), "inline"),
    **dict.fromkeys(("crossline", "xline", "crl", "xl"), "crossline"),
    **dict.fromkeys(("x", "cdpx", "xcoord", "easting"), "X"),
    **dict.fromkeys(("y", "cdpy", "ycoord", "northing"), "Y"),
    **dict.fromkeys(("cdp", "cmp", "trace", "tracenr", "tracenumber"), NUMBER),
    **dict.fromkeys(("sp", "shotpoint", "offset", "azimuth"), OTHER),
}
_FEWEST_SAMPLES = 6
# Metres or feet, on a national or a UTM grid. The other coordinate may be a tenth of this.
_LEAST_COORDINATE = 1e5
_CDP, _X, _Y, _COORDINATE_SCALAR = (21, ">i4"), (181, ">i4"), (185, ">i4"), (71, ">i2")


def named_positions(columns: tuple[str, ...]) -> list[str]:
    """Return the positions that a header begins with, such as ``Inline Xline X (m) Y (m)``."""
    names = (re.sub(r"[(\[].*|[\W_]", "", column.lower()) for column in columns)
    return [_NAMES[name] for name in itertools.takewhile(_NAMES.__contains__, names)]


def find_positions(values: Doubles, name: str) -> list[str]:
    """Return what each leading column of (traces, numbers) holds, up to the first sample."""
    # A position that is missing here and there must not hide the others.
    known = np.isfinite(values[:, :4])
    complete = values[known[:, known.mean(axis=0) > 0.5].all(axis=1)]
    if len(values) / 2 < len(complete) < len(values):
        values = complete
    most = min(MOST_POSITIONS, values.shape[1] - _FEWEST_SAMPLES)
    # The last pair, since a large crossline and X could also pass for one.
    place = max((c for c in range(most - 1) if _are_coordinates(values, c)), default=None)
    found = []
    if place is not None and all(map(_is_whole_or_steady, values[:, :place].T)):
        before = [] if place == 0 else [NUMBER] if place == 1 else LINES
        found = [*before, *[OTHER] * (place - len(before)), *COORDINATES]
    if "inline" not in found and len(found) + 2 <= most:
        rest = values[:, len(found) :]
        found += LINES if _is_grid(rest) or _is_lone_place(rest, name) else []
    # Three traces are in step too often by chance.
    while len(found) < most and len(values) > 3 and _stands_apart(values, len(found), 1):
        found.append(OTHER if found or not _is_whole(values[:, 0]) else NUMBER)
    return found


def counted_positions(values: Doubles, count: int) -> list[str]:
    """Name the leading columns when the file or the user has said how many there are."""
    found = find_positions(values, "")[:count]
    if not found and count >= 2 and _is_whole(values[:, :2]) and values[:, :2].max() < 1e5:
        found = LINES
    return [*found, *[OTHER] * (count - len(found))]


def are_plain_lines(found: list[str], values: Doubles) -> bool:
    """Tell an inline and a crossline that are beyond doubt, and so need no remark."""
    is_grid = found == LINES and all(map(_is_steady, values[:, :2].T))
    return is_grid and not _runs_on(values, 1)


def may_be_position(values: Doubles) -> bool:
    """Tell whether the first of (traces, samples) looks more like a position than a sample."""
    first, rest = values[:, 0], values[:, 2:]
    if values.shape[1] < _FEWEST_SAMPLES + 2 or not np.isfinite(first).all():
        return False
    if len(values) == 1 and _is_whole(values[:, :2]) and values[0, :2].min() > 1:
        return True
    if _is_steady(first) and np.ptp(first) > 0 and _are_unsteady(rest):
        return True
    is_level = first.min() >= _LEAST_COORDINATE and 0 < np.ptp(first) < 0.01 * first.min()
    return bool(is_level and not (np.abs(rest - first.mean()) < 0.2 * first.mean()).any())


def position_headers(positions: list[str], values: Doubles) -> Bytes | None:
    """Return trace headers that hold the positions for which SEG-Y has a place, if any."""
    columns = dict(zip(positions, values.T, strict=False))
    given: dict[headers.Field, Doubles] = {}
    for kind, field in zip(LINES, (headers.INLINE, headers.CROSSLINE), strict=True):
        given |= {field: columns[kind]} if kind in columns else {}
    if "X" in columns and "Y" in columns:
        # Centimetres, unless four bytes hold only tenths, as of a northing in feet.
        scale = 100 if np.abs([columns["X"], columns["Y"]]).max() < 2e7 else 10
        given |= {_X: scale * columns["X"], _Y: scale * columns["Y"]}
        given[_COORDINATE_SCALAR] = np.full(len(values), -scale)
        given |= {_CDP: columns[NUMBER]} if NUMBER in columns else {}
    if not given or not all((np.abs(numbers) < 2**31).all() for numbers in given.values()):
        return None
    fields = headers.new_headers(0, len(values))
    for field, numbers in given.items():
        headers.put(fields, field, np.rint(numbers))
    return fields


def _are_coordinates(values: Doubles, place: int) -> bool:
    pair, rest = np.abs(values[:, place : place + 2]), np.abs(values[:, MOST_POSITIONS:])
    if not (pair.min() >= _LEAST_COORDINATE / 10 and pair.max() >= _LEAST_COORDINATE):
        return False
    if not rest.size:
        rest = np.abs(values[:, place + 2 :])
    is_one_survey = (pair.max(axis=0) < 3 * pair.min(axis=0)).all()
    # Impedances can be as large as coordinates, and then only their steps tell.
    is_larger = pair.min() > 3 * np.nan_to_num(rest).max() and _ends_abruptly(values, place + 2)
    return bool(is_one_survey and (is_larger or _stands_apart(values, place, 2)))


def _ends_abruptly(values: Doubles, stop: int) -> bool:
    """Tell coordinates from a pulse that dies away, in which no sample dwarfs all later ones."""
    later = np.abs(np.nan_to_num(values[:, stop:]))
    return bool(np.abs(values[:, stop - 1]).min() > 5 * later.max())


def _is_grid(values: Doubles) -> bool:
    """Tell whether the rows begin with an inline and a crossline, of which one seldom changes."""
    keys = values[:, :2]
    if len(values) < 2 or not (_is_whole(keys) and keys.min() > 0):
        return False
    if _runs_on(values, 0) and _runs_on(values, 1):
        return False
    changed = np.diff(keys, axis=0) != 0
    # In gathers the place stays while the offset moves.
    moves = changed.any(axis=1).all() or (len(values) > 3 and _stands_apart(values, 2, 1))
    return bool(moves and changed.mean(axis=0).min() <= 0.5)


def _is_lone_place(values: Doubles, name: str) -> bool:
    """Tell whether a single row begins with an inline and a crossline.

    Whole numbers are no evidence before whole samples, unless a muted or undefined top follows
    them, or the file is named for them, as in ``trace_il1190_xl1155``.
    """
    keys, samples = values[0, :2], values[0, 2:]
    if len(values) > 1 or not (_is_whole(keys) and keys.min() > 1):
        return False
    known = np.nan_to_num(samples)
    is_muted = not known[:3].any() and known.any()
    is_named = set(keys) <= set(map(float, re.findall(r"[0-9]+", Path(name).name)))
    return bool((known % 1).any() or is_muted or is_named)


def _stands_apart(values: Doubles, place: int, count: int) -> bool:
    """Tell whether some columns move steadily from trace to trace while the samples do not."""
    own = values[:, place : place + count]
    moves = all(map(_is_steady, own.T)) and 2 * np.diff(own, axis=0).any(axis=1).sum() >= len(own)
    is_own = np.abs(own).max() >= 1 and not _runs_on(values, place + count - 1)
    return bool(moves and is_own and _are_unsteady(values[:, place + count :]))


def _runs_on(values: Doubles, place: int) -> bool:
    """Tell whether a column is nearly the next one, as neighbouring samples often are."""
    own, following = values[:, place], values[:, place + 1]
    return bool(np.mean(np.abs(own - following) <= 0.2 * np.abs(own)) > 0.5)


def _is_steady(column: Doubles) -> bool:
    """Tell whether most steps are like the one before. A line may bend, or give way to another."""
    if len(column) < 3 or not np.isfinite(column).all():
        return False
    steps = np.diff(column)
    # Coordinates are often rounded to whole metres, so that their steps differ by one.
    rounding = 1.0 if np.abs(column).min() >= _LEAST_COORDINATE / 10 else 0.0
    alike = np.abs(np.diff(steps)) <= 0.02 * np.abs(steps[1:]) + rounding
    return bool(alike.mean() > 0.5)


def _are_unsteady(samples: Doubles) -> bool:
    """Tell recorded samples from a smooth model, in which a steady column is nothing special."""
    beyond = np.nan_to_num(samples[:200, min(MOST_POSITIONS, samples.shape[1] // 2) :])
    moving = [column for column in beyond.T if np.ptp(column)]
    return len(moving) > 2 and 4 * sum(map(_is_steady, moving)) <= len(moving)


def _is_whole(values: Doubles) -> bool:
    return bool(((np.abs(values) < 2**31) & (values == np.round(values))).all())


def _is_whole_or_steady(column: Doubles) -> bool:
    return _is_whole(column) or _is_steady(column)
