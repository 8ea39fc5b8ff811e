"""True vertical depth along a well: from a curve of its LAS file, or from a deviation survey."""

import re
import warnings
from pathlib import Path

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.tables import labels, units
from pyport.io.tables.labels import Label
from pyport.io.tables.parser import parse_grid
from pyport.io.text import read_text
from pyport.io.wells.las_text import Curve, Logs

_VERTICAL = re.compile(r"(SS|DEPT|DEPTH)?_?TVD")
_SUBSEA = re.compile(r"SS|MSL|SUB ?SEA|SEA LEVEL")
_OTHER_DATUM = re.compile(r"BML|BSF|MUD ?LINE|SEA ?(BED|FLOOR)|_?GL\b|GROUND|SRD")
_INCLINATION = re.compile(r"inc|dev|angle|drift", re.IGNORECASE)
_AZIMUTH = re.compile(r"az|dir", re.IGNORECASE)
# Rounded depths may make a vertical well seem this much steeper than vertical: a share, and metres.
_SLACK, _SLACK_METRES = 0.02, 1.0
# The end of a path gives its direction over this many metres.
_LAST_METRES = 10.0


def vertical_curve(logs: Logs, wanted: str | None) -> Curve | None:
    """Return the named curve, or else the file's vertical depth, unless that is its index."""
    curves = [curve for curve in logs.curves[1:] if np.isfinite(curve.values).sum() > 1]
    if wanted is None:
        found = [curve for curve in curves if _VERTICAL.match(curve.mnemonic)]
        if _VERTICAL.match(logs.curves[0].mnemonic):
            return None
        return min(
            found, key=lambda each: (_says(each, _OTHER_DATUM), _says(each, _SUBSEA)), default=None
        )
    if wanted.lower() == "none":
        return None
    for curve in curves:
        if curve.mnemonic == wanted.upper():
            return curve
    known = ", ".join(curve.mnemonic for curve in curves)
    raise InputError(f"{logs.path} has no curve {wanted} with values; it has {known}")


def from_curve(
    logs: Logs, curve: Curve, depth: Doubles, values: Doubles, index_unit: float
) -> tuple[Doubles, float | None]:
    """Return vertical depth below the log's depth 0 at each ``depth``, and that point's height.

    ``values`` are the curve's at those depths. A curve from sea level gives the height, if the
    file does not.
    """
    unit = units.metres(curve.unit) if curve.unit else index_unit
    if unit is None:
        raise InputError(
            f"{logs.path}: {curve.mnemonic} is in {curve.unit!r}, which is no length; correct "
            "it, or give --vertical-depth none"
        )
    known = np.isfinite(values)
    along, down = depth[known], unit * values[known]
    # Some files count upward, as elevation.
    down = down if down[-1] >= down[0] else -down
    elevation, shortfall = logs.elevation, float(along[0] - down[0])
    if _says(curve, _OTHER_DATUM):
        down = down + shortfall
    elif _says(curve, _SUBSEA):
        elevation = shortfall if elevation is None else elevation
        down = down + elevation
    return _checked(depth, along, down, f"{logs.path}: {curve.mnemonic}"), elevation


def from_survey(path: Path, depth: Doubles, index_unit: float) -> Doubles:
    """Return vertical depth at each measured ``depth``, by minimum curvature or as it is listed."""
    grid = parse_grid(read_text(path), str(path), min_columns=2)
    places = grid.numeric_columns()
    names = [label for label in grid.labels if label.place in places]
    if not names and len(places) == 3:
        names = list(map(Label.read, ("md", "inclination", "azimuth"), places))
    tvd = [
        c for c in names if "tvd" in c.words and not c.words & (labels.SEA_LEVEL | labels.GROUND)
    ]
    measured = [c for c in names if c.words & {"md", "measured"}]
    measured += [c for c in names if c.words & labels.DEPTH and not c.words & {"tvd", "z"}]
    angles = [
        c for each in (_INCLINATION, _AZIMUTH) for c in [n for n in names if each.match(n.text)][:1]
    ]
    if not measured or not (tvd or (angles and _INCLINATION.match(angles[0].text))):
        raise InputError(
            f"{path} needs columns named MD and TVD, or MD, inclination and azimuth in degrees; "
            "three columns without names are taken for the latter"
        )
    columns = [measured[0], *(tvd[:1] or angles)]
    table = grid.numbers([column.place for column in columns], {})
    unit = grid.scale(measured[0], labels.DEPTH, units.metres) or index_unit
    along = unit * table[:, 0]
    if len(along) < 2 or (np.diff(along) < 0).any():
        raise InputError(f"{path}: {measured[0].text!r} must rise through at least two stations")
    if tvd:
        down = (grid.scale(tvd[0], labels.DEPTH, units.metres) or unit) * np.abs(table[:, 1])
    elif ((table[:, 1] < 0) | (table[:, 1] > 180)).any():
        raise InputError(f"{path}: {angles[0].text!r} must be degrees from the vertical, 0 to 180")
    else:
        along, down = _minimum_curvature(along, *np.radians(table[:, 1:]).T)
    return _checked(depth, along, down, str(path))


def _minimum_curvature(
    along: Doubles, inclination: Doubles, azimuth: Doubles | float = 0.0
) -> tuple[Doubles, Doubles]:
    """Join the stations by arcs of circles, and return measured and vertical depths along them."""
    sine = np.sin(inclination)
    ways = np.array([sine * np.cos(azimuth), sine * np.sin(azimuth), np.cos(inclination)])
    turns = np.arccos((ways[:, 1:] * ways[:, :-1]).sum(axis=0).clip(-1, 1))[:, None]
    # Each arc is cut in pieces, on which the direction turns evenly from one station's to the next.
    pieces = 16
    shares, turns = (np.arange(pieces) + 0.5) / pieces, turns.clip(1e-9, np.pi - 1e-6)
    early, late = (np.sin(each * turns) / np.sin(turns) for each in (1 - shares, shares))
    cosines = (early * ways[2, :-1, None] + late * ways[2, 1:, None]).ravel()
    steps = np.repeat(np.diff(along) / pieces, pieces)
    # Above the first station the hole is taken to bend evenly from the vertical.
    top = along[0] * np.sinc(inclination[0] / np.pi)
    return np.cumsum(np.append(along[0], steps)), np.cumsum(np.append(top, steps * cosines))


def along_path(depth: Doubles, along: Doubles, down: Doubles) -> Doubles:
    """Return vertical depths on a path, which starts at depth 0 and goes straight past its end."""
    before = max(int(np.searchsorted(along, along[-1] - _LAST_METRES, side="right")) - 1, 0)
    slope = (down[-1] - down[before]) / max(along[-1] - along[before], 1e-9)
    if along[0] > 0:
        along, down = np.append(0.0, along), np.append(0.0, down)
    beyond = np.minimum(depth - along[0], 0) + slope * np.maximum(depth - along[-1], 0)
    return np.asarray(np.interp(depth, along, down) + beyond)


def _checked(depth: Doubles, along: Doubles, down: Doubles, name: str) -> Doubles:
    if np.ptp(down) > (1 + _SLACK) * np.ptp(along) + _SLACK_METRES:
        raise InputError(
            f"{name} descends {np.ptp(down):g} m in {np.ptp(along):g} m of hole, so its unit or "
            "the log's is wrong; correct it, or do without it (--vertical-depth none)"
        )
    if depth[-1] > along[-1] + 10 * _LAST_METRES:
        warnings.warn(
            f"{name} ends at {along[-1]:g} m; the hole is taken straight on", stacklevel=4
        )
    return along_path(depth, along, down)


def _says(curve: Curve, pattern: re.Pattern[str]) -> bool:
    words = re.sub(r"TVD|_", " ", f"{curve.mnemonic} {curve.description.upper()}")
    return re.search(rf"\b(?:{pattern.pattern})\b", words) is not None
