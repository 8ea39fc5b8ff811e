"""Tables of layers and of checkshots."""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from pyport._checks import require_positive
from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.inversion.model import BlockyModel
from pyport.io import units
from pyport.io.tables import parse_table
from pyport.io.text import read_text

_WORDS = {
    "": math.nan,
    **dict.fromkeys(("true", "yes", "y", "t", "x", "fixed"), 1.0),
    **dict.fromkeys(("false", "no", "n", "f", "free"), 0.0),
}
_MODEL = ("top", "impedance", "gradient", "fixed")
_ROCKS = ("thickness", "depth", "velocity", "density")
_ALIASES = {
    "top": ("tops", "time", "twt"),
    "time": ("twt",),
    "impedance": ("impedances", "ai"),
    "depth": ("md", "tvd"),
    "velocity": ("vp",),
    "density": ("rho", "rhob"),
}
_UNITS = {
    "top": units.seconds,
    "time": units.seconds,
    "thickness": units.metres,
    "depth": units.metres,
    "velocity": units.metres_a_second,
}


def read_model(path: Path) -> BlockyModel:
    """Read layers in time (``top,impedance``) or in depth (``thickness,velocity,density``)."""
    columns = _named_columns(path, (*_MODEL, *_ROCKS, "trace"), _MODEL)
    if len(set(columns.get("trace", ()))) > 1:
        raise InputError(f"{path} holds the models of several traces; keep the rows of one")
    try:
        if "velocity" in columns:
            columns |= _in_time(columns)
        if not {"top", "impedance"} <= set(columns):
            raise ValueError(
                "expected the columns top,impedance or thickness,velocity,density; "
                f"found {','.join(columns)}"
            )
        gradient, fixed = (
            np.nan_to_num(columns[name]) if name in columns else None for name in _MODEL[2:]
        )
        if fixed is not None and np.isnan(columns["fixed"][0]):
            fixed[0] = 1.0
        return BlockyModel(columns["top"], columns["impedance"], gradient, fixed)
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def _in_time(columns: dict[str, Doubles]) -> dict[str, Doubles]:
    velocity = columns["velocity"]
    if "density" not in columns or not {"thickness", "depth"} & set(columns):
        raise ValueError("velocity needs the columns density, and thickness or depth, beside it")
    first = columns["depth"][0] if "depth" in columns else 0.0
    thickness = np.diff(columns["depth"]) if "depth" in columns else columns["thickness"][:-1]
    require_positive(velocity=velocity, density=columns["density"], thickness=thickness)
    tops = 2 * np.cumsum([first / velocity[0], *(thickness / velocity[:-1])])
    return {"top": tops, "impedance": velocity * columns["density"]}


def _named_columns(path: Path, known: Sequence[str], unnamed: Sequence[str]) -> dict[str, Doubles]:
    """Return columns by name, in SI where the header gives a unit, as in ``depth (ft)``."""
    table = parse_table(read_text(path), str(path), min_columns=2, words=_WORDS)
    width = table.values.shape[1]
    if table.columns is None and width > len(unnamed):
        raise InputError(f"{path} has {width} columns and no header; expected {','.join(unnamed)}")
    columns = {}
    for label, values in zip(table.columns or unnamed, table.values.T, strict=False):
        if label == "index":
            continue
        word, unit = [*re.split(r"[ _(\[]+", label.lower().strip(), maxsplit=1), ""][:2]
        name = next((name for name in known if word in (name, *_ALIASES.get(name, ()))), None)
        if name is None or name in columns:
            raise InputError(
                f"{path}: the column {label!r} is unknown or repeated; choose from "
                f"{', '.join(known)}"
            )
        factor = _UNITS[name](unit.replace("_", "/")) if unit and name in _UNITS else 1.0
        if factor is None:
            raise InputError(f"{path}: the unit of the column {label!r} is unknown")
        columns[name] = values * factor
    return columns


def model_rows(model: BlockyModel, trace: int | None = None) -> Iterable[str]:
    """Yield a model's lines of CSV, each led by the trace's number if one is given."""
    lead = "" if trace is None else f"{trace},"
    for layer in zip(model.tops, model.impedances, model.gradients, model.fixed, strict=True):
        yield lead + ",".join(f"{float(value):.10g}" for value in layer) + "\n"


def model_header(by_trace: bool) -> str:
    """Return the line that goes above ``model_rows``."""
    return ",".join(("trace", *_MODEL) if by_trace else _MODEL) + "\n"


def read_time_depth(path: Path) -> Doubles:
    """Read rows of depth in metres and two-way time in seconds."""
    columns = _named_columns(path, ("depth", "time"), ("depth", "time"))
    if len(columns) != 2 or any(np.isnan(values).any() for values in columns.values()):
        raise InputError(f"{path} needs a depth and a time in every row")
    depth, time = columns["depth"], columns["time"]
    if not np.ptp(depth) >= 100 * np.ptp(time):
        raise InputError(
            f"{path}: {np.ptp(depth):g} m in {np.ptp(time):g} s is too slow for rock; the columns "
            "must be depth and two-way time, under a header such as `depth_m time_ms`"
        )
    return np.column_stack([depth, time])
