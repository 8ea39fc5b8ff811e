"""Sonic and density logs from LAS files."""

import contextlib
import io
import logging
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import lasio
import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io import units
from pyport.io.reals import parse_real
from pyport.io.text import read_text
from pyport.wells import Well

# In order of preference. Shear curves (DTS, DTSM, VS) are deliberately absent.
_SONIC = (
    "DT DTC DTCO DTP DT4P AC DTLN DTLF DTL DT24 DTCOMP SONIC SON SLOW VP VEL VELP VELOCITY PVEL"
)
_DENSITY = "RHOB RHOZ DEN ZDEN DENS DENB RHO RHO8 ZDNC BDEN DENSITY"
_USUAL_NULLS = (-999.25, -999.0, -9999.0, -9999.25, -99999.0, -999.99, -9999.99)
# Values outside these ranges are nulls that the file does not declare, or tool failures.
_VELOCITIES, _DENSITIES = (400.0, 10_000.0), (800.0, 6000.0)


@dataclass(frozen=True)
class Curve:
    """A log in its own unit, with NaN for nulls and for words such as ERR."""

    mnemonic: str
    unit: str
    description: str
    values: Doubles


@dataclass(frozen=True)
class Logs:
    """A LAS file's curves, the first being depth. ``range_units`` are those of STRT and STOP."""

    path: str
    well: str
    curves: list[Curve]
    range_units: list[str]


def read_well(
    path: str | PathLike[str],
    *,
    sonic: str | None = None,
    density: str | None = None,
    depth_unit: str | None = None,
    sonic_unit: str | None = None,
    density_unit: str | None = None,
) -> Well:
    """Read the sonic and density logs of a LAS file, in SI units and from the top down.

    Nulls, words and impossible values become NaN; the last give a warning, as does a file with
    no density.

    Parameters
    ----------
    sonic, density
        Mnemonics, if they are not among the usual ones. The sonic may be slowness or velocity.
    depth_unit, sonic_unit, density_unit
        Such as ``"ft"``, ``"us/ft"`` and ``"g/cc"``, to supply or override the file's.
    """
    logs = read_logs(Path(path))
    depth = _depth(logs, depth_unit)
    velocity = _velocity(logs, sonic, sonic_unit)
    mass = _density(logs, density, density_unit)
    # Sorts an upward log, and keeps the first reading at a repeated depth.
    depths, rows = np.unique(depth, return_index=True)
    rows = rows[np.isfinite(depths)]
    if (count := np.isfinite(velocity[rows]).sum()) < 2:
        raise InputError(f"{path}: the sonic log has {count} usable values; it needs at least 2")
    return Well(depth[rows], velocity[rows], mass[rows], logs.well)


def read_logs(path: Path) -> Logs:
    """Read every curve of a LAS file."""
    text = re.sub(r"(?m)^[ \t]*~([a-z])", lambda match: f"~{match[1].upper()}", read_text(path))
    if not re.search(r"(?m)^~(A|Log_Data)", text):
        raise InputError(f"{path} is not a whole LAS file: it has no data section (~A)")
    text = text.replace("\u2212", "-").replace("\xa0", " ")
    delimited = re.search(r"(?mi)^\s*DLM\s*\.\s*(COMMA|TAB)", text)
    if not delimited:
        _check_rows(text, path)
    # lasio's other repairs turn a damaged value into two, which shifts the curves.
    policy = () if delimited else ("run-on(-)",)
    file = _parse(text, path, engine="normal", null_policy="none", read_policy=policy)
    stated = {item.mnemonic: item for item in file.well}
    null = _numbers([stated["NULL"].value if "NULL" in stated else ""], [])
    curves = [
        Curve(item.mnemonic, item.unit, item.descr, _numbers(item.data, [*null, *_USUAL_NULLS]))
        for item in file.curves
    ]
    if not curves or not np.isfinite(curves[0].values).any():
        raise InputError(f"{path} holds no rows of data")
    ends = [stated[name].unit for name in ("STRT", "STOP") if name in stated]
    has_range = re.search(r"(?mi)^\s*STRT\s*\.", text)
    name = str(stated["WELL"].value) if "WELL" in stated else ""
    return Logs(str(path), name, curves, ends if has_range else [])


def _parse(text: str, path: Path, **options: Any) -> Any:
    try:
        with _quiet():
            return lasio.read(io.StringIO(text), ignore_header_errors=True, **options)
    except Exception as error:  # lasio raises whatever a damaged file leads to.
        cause = str(error).strip().splitlines() or [type(error).__name__]
        raise InputError(f"{path} is not valid LAS: {cause[-1]}") from None


@contextlib.contextmanager
def _quiet() -> Iterator[None]:
    logger = logging.getLogger("lasio")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logger.setLevel(level)


def _check_rows(text: str, path: Path) -> None:
    """Refuse a row of the wrong length, which would move every later value to another curve."""
    start = re.search(r"(?m)^~A.*\n", text)
    if start is None:
        return
    header = _parse(text[: start.start()], path, ignore_data=True)
    if not header.curves:
        raise InputError(f"{path} is not a whole LAS file: it names no curves (~C)")
    wrapped = re.search(r"(?mi)^\s*WRAP\s*\.\s*YES", text)
    expected, found, number = len(header.curves), 0, 0
    rows = text[start.end() :].partition("\n~")[0].split("\n")
    for index, row in enumerate(rows, text.count("\n", 0, start.end()) + 1):
        if row.strip() and not row.lstrip().startswith("#"):
            number = index
            found += len(re.findall(r'"[^"]*"|\S+', re.sub(r"(\d)-(\d)", r"\1 -\2", row)))
            if found > expected or (found < expected and not wrapped):
                break
            found %= expected
    if found:
        raise InputError(
            f"{path}, line {number}: expected {expected} values, one for each curve, found {found}"
        )


def _numbers(values: Any, nulls: list[float]) -> Doubles:
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        parsed = (parse_real(str(cell).strip().replace(",", ".")) for cell in array)
        array = np.array([np.nan if value is None else value for value in parsed])
    return np.where(np.isin(array, nulls) | ~np.isfinite(array), np.nan, array.astype(np.float64))


def _depth(logs: Logs, unit: str | None) -> Doubles:
    index = logs.curves[0]
    stated = [unit or index.unit] if unit or index.unit else logs.range_units
    factors = {units.metres(each) for each in stated if each}
    if len(factors) != 1 or (factor := factors.pop()) is None:
        named = " or ".join(map(repr, stated or [""]))
        raise InputError(
            f"{logs.path}: the depth {index.mnemonic} is in {named}; give m or ft with --depth-unit"
        )
    return index.values * factor


def _find(logs: Logs, wanted: str | None, usual: str, kind: str) -> Curve | None:
    """Return the named curve, or else the likeliest that holds any data."""
    curves = logs.curves[1:]
    if wanted:
        named = [c for c in curves if wanted.upper() in (c.mnemonic, c.mnemonic.split(":")[0])]
        if not named:
            known = ", ".join(curve.mnemonic for curve in curves)
            raise InputError(f"{logs.path} has no curve {wanted}; it has {known}")
        return named[0]
    found = [c for name in usual.split() for c in curves if c.mnemonic.split(":")[0] == name]
    found += [c for c in curves if re.split(r"[_\d]", c.mnemonic)[0] in usual.split()[:6]]
    found += [curve for curve in curves if re.search(kind, curve.description, re.IGNORECASE)]
    found = [c for c in found if not re.search("shear|stoneley|correction", c.description, re.I)]
    return max(found, key=lambda curve: np.isfinite(curve.values).any(), default=None)


def _velocity(logs: Logs, wanted: str | None, unit: str | None) -> Doubles:
    curve = _find(logs, wanted, _SONIC, r"sonic (transit|travel)|compressional|p-wave")
    if curve is None:
        known = ", ".join(curve.mnemonic for curve in logs.curves)
        raise InputError(f"{logs.path} has no usual sonic curve among {known}; see --sonic")
    unit = unit or curve.unit
    if speed := units.metres_a_second(unit):
        velocity = curve.values * speed
    elif slowness := units.seconds_a_metre(unit):
        with np.errstate(divide="ignore"):
            velocity = 1 / (curve.values * slowness)
    else:
        raise InputError(
            f"{logs.path}: the sonic {curve.mnemonic} is in {unit!r}; "
            "give a unit such as us/ft, us/m or m/s with --sonic-unit"
        )
    return _possible(velocity, _VELOCITIES, "m/s", f"{logs.path}: {curve.mnemonic} in {unit}")


def _density(logs: Logs, wanted: str | None, unit: str | None) -> Doubles:
    curve = _find(logs, wanted, _DENSITY, r"bulk density")
    if curve is None or not np.isfinite(curve.values).any():
        warnings.warn(f"{logs.path} has no density log; Gardner's rule stands in", stacklevel=3)
        return np.full(len(logs.curves[0].values), np.nan)
    unit = unit or curve.unit
    factor = units.kilograms_a_cubic_metre(unit)
    if not unit:
        # The two usual units are a thousand times apart, so the values tell which it is.
        factor = 1000.0 if np.nanmedian(curve.values) < 10 else 1.0
    if factor is None:
        raise InputError(
            f"{logs.path}: the density {curve.mnemonic} is in {unit!r}; "
            "give g/cc or kg/m3 with --density-unit"
        )
    place = f"{logs.path}: {curve.mnemonic} in {unit or 'no unit'}"
    return _possible(curve.values * factor, _DENSITIES, "kg/m3", place)


def _possible(values: Doubles, limits: tuple[float, float], unit: str, place: str) -> Doubles:
    outside = (values < limits[0]) | (values > limits[1])
    if outside.any():
        complaint = (
            f"{place} gives {outside.sum()} values outside {limits[0]:g} to {limits[1]:g} {unit}"
        )
        if outside.sum() == (~np.isnan(values)).sum():
            raise InputError(f"{complaint} and none inside: they are nulls, or the unit is wrong")
        warnings.warn(f"{complaint}; they count as gaps", stacklevel=4)
    return np.where(outside, np.nan, values)
