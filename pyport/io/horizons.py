"""Picked horizons, as times at every trace of a file."""

import re
import warnings
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import interpolate, spatial

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.tables import labels, units
from pyport.io.tables.labels import Label
from pyport.io.tables.numbers import MISSING, are_null
from pyport.io.tables.parser import parse_grid
from pyport.io.text import read_text

_KEYS = {
    **dict.fromkeys(("inline", "iline", "inl", "il"), "inline"),
    **dict.fromkeys(("crossline", "xline", "crl", "xl"), "crossline"),
    **dict.fromkeys(("cdp", "cmp"), "cdp"),
    **dict.fromkeys(("trace", "tracenr", "tracenumber"), "trace"),
    **dict.fromkeys(("x", "y", "cdpx", "cdpy", "easting", "northing", "sp", "shotpoint"), "map"),
}
_UNNAMED = {2: ("trace", "horizon"), 3: ("inline", "crossline", "horizon")}
# No record is this many seconds long, and no horizon lies within as many milliseconds.
_LATEST = 30.0


def read_horizons(path: Path, places: dict[str, NDArray[np.int32]], span: Doubles) -> Doubles:
    """Return seconds as (traces, horizons). Traces without a pick get one from those around.

    ``places`` has each trace's numbers by kind: its ``trace`` from 1, and any ``cdp``, ``inline``
    and ``crossline``. ``span`` is the first and last time of the traces.
    """
    grid = parse_grid(read_text(path), str(path), min_columns=2)
    filled = grid.numeric_columns()
    names = [each for each in grid.labels if each.place in filled]
    names = names or list(map(Label.read, _UNNAMED.get(len(filled), ()), filled))
    kinds = [_KEYS.get(re.sub(r"[(\[].*|[\W_]", "", each.text.lower())) for each in names]
    choices = (["inline", "crossline"], ["trace"], ["cdp"], ["crossline"], ["inline"])
    keys = next((each for each in choices if all(k in kinds and k in places for k in each)), None)
    picked = [each for each, kind in zip(names, kinds, strict=True) if kind is None]
    if keys is None or not picked:
        raise InputError(
            f"{path} needs a column for each horizon's times, after columns that place them; the "
            f"traces can be placed by {', '.join(places)}. Name the columns in a first line"
        )
    columns = [names[kinds.index(key)].place for key in keys] + [each.place for each in picked]
    table = grid.numbers(columns, dict.fromkeys(MISSING, np.nan))
    wanted = np.column_stack([places[key] for key in keys]).astype(np.float64)
    horizons = []
    for label, values in zip(picked, table.T[len(keys) :], strict=True):
        known = ~are_null(values) & np.isfinite(table[:, : len(keys)]).all(axis=1)
        if not known.any():
            raise InputError(f"{path}: {label.text!r} has no picks")
        # Petrel counts time upward.
        times = values[known] * (-1 if (values[known] < 0).all() else 1)
        unit = grid.scale(label, labels.TIME, units.seconds)
        times *= unit or (1e-3 if np.median(times) > _LATEST else 1.0)
        if times.min() > span[1] or times.max() < span[0]:
            raise InputError(
                f"{path}: {label.text!r} lies at {times.min():g} to {times.max():g} s, and so "
                f"misses the traces at {span[0]:g} to {span[1]:g} s"
            )
        horizons.append(
            _spread(table[known, : len(keys)], times, wanted, f"{path}: {label.text!r}")
        )
    return np.column_stack(horizons)


def _spread(points: Doubles, times: Doubles, wanted: Doubles, name: str) -> Doubles:
    """Interpolate between picks, and hold the nearest beyond them."""
    if (points.min(axis=0) > wanted.max(axis=0)).any() or (
        points.max(axis=0) < wanted.min(axis=0)
    ).any():
        raise InputError(f"{name} is picked nowhere among the traces' numbers")
    distances, nearest = spatial.KDTree(points).query(wanted)
    result, missing = times[nearest], np.asarray(distances) > 0
    if not missing.any():
        return np.asarray(result)
    warnings.warn(f"{name} is filled in at {missing.sum()} of {len(wanted)} traces", stacklevel=4)
    varying = np.flatnonzero(np.ptp(points, axis=0))
    if len(varying) == 1:
        along = points[:, varying[0]]
        order = np.argsort(along)
        return np.asarray(np.interp(wanted[:, varying[0]], along[order], times[order]))
    if np.linalg.matrix_rank(points - points[0]) == 2:
        between = interpolate.griddata(points, times, wanted[missing])
        result[missing] = np.where(np.isnan(between), result[missing], between)
    return np.asarray(result)
