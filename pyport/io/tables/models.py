"""Tables of layers, in time or in depth."""

import difflib
import math
import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from pyport._checks import require_positive
from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.inversion.model import BlockyModel
from pyport.io.tables import labels, units
from pyport.io.tables.cells import COMMENT
from pyport.io.tables.labels import Label
from pyport.io.tables.numbers import MISSING, are_null
from pyport.io.tables.parser import Grid, parse_grid
from pyport.io.text import read_text

_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "t", "x", "fixed"), 1.0),
    **dict.fromkeys(("false", "no", "n", "f", "free"), 0.0),
}
_GAPS = dict.fromkeys(MISSING - {"err", "inf", "-inf"}, math.nan)
# A half-space may have any thickness.
_HALF_SPACE = dict.fromkeys(
    ("inf", "infinite", "infinity", "\u221e", "halfspace", "half-space"), math.nan
)
_MODEL = ("top", "impedance", "gradient", "fixed")
_EXTENTS: tuple[str, ...] = ("depth", "thickness", "base")
_OTHER_KIND = {"s", "shear", "swave", "vs", "rms", "average", "avg", "stacking", "elastic", "error"}
_PLAIN_NAMES = {
    "gradient": {"gradient", "gradients"},
    "fixed": {"fixed"},
    "trace": {"trace"},
    "impedance": labels.IMPEDANCE,
    "velocity": labels.VELOCITY,
    "slowness": {"slowness", "dt", "sonic"},
    "density": labels.DENSITY,
    "thickness": labels.THICKNESS,
}
# Seconds. Only surveys of the deep crust record past the first. A top past the second is far more
# likely to be in milliseconds, and so is refused unless its unit is stated.
_LATE_TOP, _LATEST_TOP = 30.0, 200.0
_EXPECTED = "top,impedance or thickness,velocity,density"


def read_model(path: Path) -> BlockyModel:
    """Read layers in time (``top,impedance``) or in depth (``thickness,velocity,density``)."""
    grid = parse_grid(read_text(path), str(path), min_columns=2, words=_FLAGS)
    layers = _Layers(grid if grid.columns else _with_default_header(grid))
    try:
        return layers.model()
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def _with_default_header(grid: Grid) -> Grid:
    """Name the columns of a bare table, unless anything suggests that they are others."""
    name, remedy = grid.name, f"give it a header with one name to a column: {_EXPECTED}"
    for note in grid.notes:
        words = labels.words_of(note)
        named = labels.QUANTITIES.intersection(words)
        names_others = len(named) > 1 and named - labels.TIME - labels.TOP - labels.IMPEDANCE
        is_last_title = note == grid.notes[-1] and not COMMENT.match(note)
        is_prose = len(named) > 1 or {"model", "layers"}.intersection(words)
        if names_others or (is_last_title and len(words) >= grid.width and not is_prose):
            raise InputError(
                f"{name}: {note.strip()[:80]!r} does not fit its {grid.width} columns; {remedy}"
            )
    places = grid.numeric_columns(_FLAGS)
    if not 2 <= len(places) <= len(_MODEL):
        raise InputError(f"{name} has {len(places)} columns and no header; {remedy}")
    values = grid.numbers(places, _GAPS | _FLAGS)
    # A gradient may well be in thousands, but then the first top is not after a second.
    third = values[:, 2:3] / np.where((values[:, 2:3] > 500) & (values[0, 0] > 1), 1000, 1)
    if values[0, 0] > 0 and third.size and ((third > 0.9) & (third < 3.5)).all():
        raise InputError(
            f"{name} has no header, so its first column would be tops of {values[0, 0]:g} to "
            f"{values[-1, 0]:g} s, yet its third looks like density; {remedy}"
        )
    names = dict(zip(places, _MODEL, strict=False))
    warnings.warn(f"{name} has no header; it is read as {','.join(names.values())}", stacklevel=3)
    return replace(grid, columns=tuple(names.get(place, "") for place in range(grid.width)))


def _role(label: Label) -> str | None:
    """Return what a column holds, or None if no model needs it."""
    words = label.words
    if words & _OTHER_KIND or (words & labels.TIME and words & labels.THICKNESS):
        return None
    for role, names in _PLAIN_NAMES.items():
        if words & names:
            return role
    is_length = bool(words & labels.DEPTH or units.metres(label.unit or ""))
    if words & labels.BASE:
        return "base" if is_length else None
    if words & (labels.TOP | labels.DEPTH) and is_length and not words & labels.TIME:
        return "depth"
    is_span = words & {"interval", "delta", "\u03b4"}
    return "top" if words & (labels.TOP | labels.TIME) and not is_span else None


class _Layers:
    """The columns of a table by what they hold. Each is read only if it is needed."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.name = grid, grid.name
        self.candidates: dict[str | None, list[Label]] = {}
        numeric = grid.numeric_columns()
        for label in grid.labels:
            # A column named Top may hold the names of formations.
            is_text = label.place not in numeric and any(grid.cells(label.place))
            role = _role(label)
            self.candidates.setdefault(None if is_text and role == "top" else role, []).append(
                label
            )

    def model(self) -> BlockyModel:
        self._check_shape()
        has = self.candidates.keys()
        in_depth = bool(has & _EXTENTS and has & {"velocity", "slowness"})
        if not in_depth and "top" not in has:
            raise self._lacks("top, or thickness or depth beside velocity")
        from_rocks = "density" in has and bool(has & {"velocity", "slowness"})
        if from_rocks and (in_depth or "impedance" not in has):
            impedances = self._velocity()[0] * self._density()
        elif "impedance" in has:
            impedances = self._values("impedance")
        else:
            raise self._lacks("density" if "velocity" in has else "impedance")
        timed = "top" in has and "impedance" in has and not (in_depth and from_rocks)
        tops = self._tops_in_time() if timed or not in_depth else self._tops_from_depth()
        return BlockyModel(tops, impedances, self._gradients(), self._fixed())

    def _check_shape(self) -> None:
        optional = [c.place for role in _MODEL[2:] for c in self.candidates.get(role, ())]
        if lines := self.grid.doubtful_rows(optional):
            raise InputError(
                f"{self.name}, line {lines[0]}: a number is missing, and blanks cannot show "
                "which; put - in its place"
            )
        for label in self.candidates.get("trace", ()):
            if len(set(self.grid.cells(label.place))) > 1:
                raise InputError(
                    f"{self.name} holds the models of several traces; keep the rows of one"
                )
        for label in self.candidates.get(None, ()):
            if meant := difflib.get_close_matches(label.text.lower(), _MODEL[2:], 1, 0.75):
                warnings.warn(
                    f"{self.name}: the column {label.text!r} is ignored; is it {meant[0]}?",
                    stacklevel=4,
                )

    def _lacks(self, what: str) -> InputError:
        unknown = [f"{label.text!r} is unknown" for label in self.candidates.get(None, ())]
        return InputError(
            f"{self.name} has no column of {what}; expected {_EXPECTED}, found "
            + "; ".join([",".join(self.grid.columns or ()), *unknown[:4]])
        )

    def _label(self, role: str) -> Label:
        filled = [each for each in self.candidates[role] if not self.grid.is_null(each.place)]
        return labels.best(filled or self.candidates[role], self.name, "rename or remove the other")

    def _column(self, role: str, words: dict[str, float]) -> Doubles:
        values = self.grid.numbers([self._label(role).place], _GAPS | words)[:, 0]
        return values if role == "gradient" else np.where(are_null(values), np.nan, values)

    def _values(self, role: str) -> Doubles:
        """Return a column that needs a value in every row, but for the half-space's extent."""
        is_extent = role in ("thickness", "base")
        values = self._column(role, _HALF_SPACE)[: -1 if is_extent else None]
        if (empty := np.isnan(values)).any():
            line = self.grid.rows[int(empty.argmax())][0]
            raise InputError(f"{self.name}, line {line}: {self._label(role).text} is empty")
        return values

    def _positive(self, role: str) -> Doubles:
        values = self._values(role)
        require_positive(**{role: values})
        return values

    def _density(self) -> Doubles:
        density = self._positive("density")
        if density.max() > 100 * density.min():
            warnings.warn(
                f"{self.name} has densities of {density.min():g} to {density.max():g}; they must "
                "share one unit",
                stacklevel=4,
            )
        return density

    def _velocity(self) -> tuple[Doubles, float | None]:
        """Return metres a second, and the size of the unit if one is stated."""
        if "velocity" in self.candidates:
            scale = self.grid.scale(self._label("velocity"), labels.VELOCITY, units.metres_a_second)
            return self._positive("velocity") * (scale or 1.0), scale
        label = self._label("slowness")
        scale = label.scale(units.seconds_a_metre, self.name)
        if scale is None:
            raise InputError(f"{self.name}: give the column {label.text!r} a unit, such as us/ft")
        return 1 / (self._positive("slowness") * scale), 1.0

    def _tops_in_time(self) -> Doubles:
        label = self._label("top")
        scale = self.grid.scale(label, labels.TOP | labels.TIME, units.seconds)
        one_way = labels.is_one_way(label, self.grid.notes, self.name)
        if scale is None and not label.words & labels.TIME and "impedance" not in self.candidates:
            raise InputError(
                f"{self.name}: {label.text!r} may be time or depth; add its unit, as in "
                "`top (s)` or `top (m)`"
            )
        tops = self._values("top") * (scale or 1.0) * (2 if one_way else 1)
        if scale is None and tops.max() > _LATE_TOP:
            doubt = (
                f"{self.name} has tops of {tops[0]:g} to {tops.max():g} s. Times are in seconds "
                "unless the header has a unit, as in `top (ms)` or `top (s)`"
            )
            # An inversion writes its layers under this header, however long the record.
            if tops.max() > _LATEST_TOP and self.grid.columns not in (_MODEL, ("trace", *_MODEL)):
                raise InputError(doubt)
            warnings.warn(doubt, stacklevel=4)
        return tops

    def _tops_from_depth(self) -> Doubles:
        velocity, speed_scale = self._velocity()
        first, thickness, length_scale = self._thickness()
        if (length_scale is None) != (speed_scale is None) and (length_scale or speed_scale) != 1:
            is_kilometres = speed_scale == 1000 and np.max(thickness, initial=first) > 30
            if not is_kilometres and not (length_scale == 1000 and velocity.min() > 30):
                raise InputError(
                    f"{self.name} gives a unit to only one of its lengths and its velocities; "
                    "give both, as in `thickness (ft)` and `velocity (ft/s)`"
                )
        tops: Doubles = 2 * np.cumsum([first / velocity[0], *(thickness / velocity[:-1])])
        is_stated = length_scale is not None and speed_scale is not None
        too_slow = velocity.min() < 30 and (length_scale or speed_scale)
        if too_slow or (tops[-1] > _LATE_TOP and not is_stated):
            doubt = (
                f"{self.name}: velocities from {velocity.min():g} m/s and layers up to "
                f"{np.max(thickness, initial=first):g} m thick put the last top at {tops[-1]:g} s; "
                "name the units in the header, as in `thickness (m)` and `velocity (km/s)`"
            )
            # Such velocities are in km/s, and the lengths might then be in either unit.
            if velocity.min() < 30:
                raise InputError(doubt)
            warnings.warn(doubt, stacklevel=4)
        if velocity.min() < 30:
            warnings.warn(f"{self.name} names no units; km and km/s are taken", stacklevel=4)
        return tops

    def _thickness(self) -> tuple[float, Doubles, float | None]:
        """Return the first top's depth and the thicknesses in metres, and any stated unit."""
        found: dict[str, tuple[Doubles, float | None]] = {}
        for role in filter(self.candidates.__contains__, _EXTENTS):
            scale = self.grid.scale(
                self._label(role), labels.THICKNESS | labels.DEPTH, units.metres
            )
            found[role] = self._values(role) * (scale or 1.0), scale
        role, (values, scale) = next(iter(found.items()))
        first, thickness = 0.0, np.diff(values, prepend=0.0) if role == "base" else values
        if role == "depth":
            first, thickness = float(values[0]), np.diff(values)
            if "thickness" in found and not np.allclose(thickness, found["thickness"][0], 0.01):
                # Beside thicknesses, a depth may be that of each layer's base.
                first, thickness = 0.0, np.diff(values[:-1], prepend=0.0)
                if not np.allclose(thickness, found["thickness"][0], 0.01):
                    raise InputError(f"{self.name}: its depths and its thicknesses disagree")
            elif first > 0 and len(found) == 1 and not self._label(role).words & labels.TOP:
                warnings.warn(
                    f"{self.name}: each depth is taken for a layer's top; if it is the base, name "
                    "the column `base depth`",
                    stacklevel=5,
                )
        require_positive(thickness=thickness)
        return first, thickness, scale

    def _gradients(self) -> Doubles | None:
        if "gradient" not in self.candidates:
            return None
        label = self._label("gradient")
        per = (labels.words_of(label.text)[-1]).rpartition("/")[2]
        if units.metres(per) or label.words & (labels.VELOCITY | labels.DENSITY):
            raise InputError(f"{self.name}: {label.text!r} must be of impedance, and in time")
        return np.nan_to_num(self._column("gradient", {})) / (units.seconds(per) or 1.0)

    def _fixed(self) -> Doubles | None:
        if "fixed" not in self.candidates:
            return None
        flags = self._column("fixed", _FLAGS)
        return np.where(np.isnan(flags), np.arange(len(flags)) == 0, flags)


def model_rows(model: BlockyModel, trace: int | None = None) -> Iterable[str]:
    """Yield a model's lines of CSV, each led by the trace's number if one is given."""
    lead = "" if trace is None else f"{trace},"
    for layer in zip(model.tops, model.impedances, model.gradients, model.fixed, strict=True):
        yield lead + ",".join(f"{float(value):.10g}" for value in layer) + "\n"


def model_header(by_trace: bool) -> str:
    """Return the line that goes above ``model_rows``."""
    return ",".join(("trace", *_MODEL) if by_trace else _MODEL) + "\n"
