"""Measures how far rounding alone can move a routine's outputs on one case.

The Fortran is run again several times: rounding every operation up, then down, then up or down at
random, and with its inputs moved by a bit or two. A port that does the same mathematics in another
order lands among those results, and one with a wrong constant does not.
"""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from harness.cases.observed import Run
from harness.cases.trials import Caller
from harness.compare.structures import flattened
from harness.fortran.signature import Derived, Scalar, Type, element_of, parts_of
from harness.runtime.observations import ROUND_DOWN, ROUND_UP, Observation, Trial

# Numbers of runs. After the two directed ones they come in fours, as ``_NOISES`` lists.
DIRECTED, FEW, MANY = 2, 10, 42
# A few runs show only part of what rounding can do, so this many times their reach is allowed.
MARGIN = 32.0
# What a run does to the inputs. Numbers such as 2.0 or 0.25 are "short". Code often tests for them
# exactly, so most runs move only the long ones: one way, and then the opposite way.
_NOISES = ("none", "long", "opposite", "all")

# A run that took another path, such as one more iteration, counts as rounding if it ends this near.
_NEAR = 1e-5
# So it does if it moves an element by no more than this share of its array's peak.
_NEGLIGIBLE = 1e-14
# A branch has few outcomes. An element that rounding gives this many is itself mere rounding.
_SCATTERED = 4


@dataclass(frozen=True)
class Spread:
    """What rounding did to a case.

    Attributes
    ----------
    reach
        How far it moved each element of each real output.
    others
        The outputs of the runs in which it decided a branch.
    is_unsteady
        Some run took another path, for whatever reason.
    """

    reach: Mapping[str, Any]
    others: Sequence[Mapping[str, Any]]
    is_unsteady: bool


@dataclass(frozen=True)
class _Again:
    """A further run. It ``is_alike`` if only rounding, or a loop's count, changed its path.

    It ``is_gentle`` if it left the short inputs, for which code has special cases, as they were.
    """

    values: Mapping[str, Any]
    same_path: bool
    by_rounding: bool
    is_alike: bool
    is_gentle: bool


def spreads(
    caller: Caller, types: Mapping[str, Type], runs: Sequence[Run], count: int
) -> list[Spread]:
    """Return the spread of each case, from ``count`` further runs of it."""
    if not runs:
        return []
    seen = caller.observe([trial for run in runs for trial in _trials(run, types, count)])
    parts = (part for name in runs[0].given for part in parts_of(types[name]))
    is_single = any(isinstance(x, Scalar) and x.is_floating and x.kind == 4 for x in parts)
    return [
        _spread(run.seen, seen[n * count : (n + 1) * count], is_single)
        for n, run in enumerate(runs)
    ]


def is_floating(value: Any) -> bool:
    """Tell whether a value holds reals or complex numbers."""
    if isinstance(value, np.ndarray | np.generic):
        return value.dtype.kind in "fc"
    return isinstance(value, float | complex)


def _spread(usual: Observation, again: Sequence[Observation], is_single: bool) -> Spread:
    expected = flattened(usual.values)
    counts = [
        name
        for name, each in expected.items()
        if isinstance(each, int | np.ndarray) and not is_floating(each)
    ]
    erratic = _erratic(usual, again)
    counted, others = [], []
    for index, seen in enumerate(again):
        if not seen.is_valid:
            continue
        values, noise = flattened(seen.values), _noise(index)
        # A threshold in single precision is not the port's double, so there the last bit counts.
        by_rounding = noise == "none" or index in erratic or (is_single and noise != "all")
        same_path = seen.path == usual.path
        # INT and NINT let rounding decide a whole number without any branch.
        if by_rounding and not (
            same_path and all(np.array_equal(expected[x], values.get(x, ())) for x in counts)
        ):
            others.append(values)
        is_alike = by_rounding or seen.blocks == usual.blocks
        counted.append(_Again(values, same_path, by_rounding, is_alike, noise != "all"))
    reach = {
        name: _reach(name, value, counted) for name, value in expected.items() if is_floating(value)
    }
    return Spread(reach, others, any(each.path != usual.path for each in again))


def _erratic(usual: Observation, again: Sequence[Observation]) -> set[int]:
    """Return the runs whose moved inputs changed a branch that rounding decides.

    An input at a threshold crosses it only one way, and one that is tested for equality never
    stays. A branch that changes both ways in some runs, and neither way in others, is neither.
    """
    pairs = [
        (n, again[n].path, again[n + 1].path) for n in range(len(again)) if _noise(n) == "long"
    ]
    if not any(one == other == usual.path for _, one, other in pairs):
        return set()
    return {n for n, one, other in pairs if one == other != usual.path}


def _reach(name: str, expected: Any, again: Sequence[_Again]) -> Any:
    """Return how far each element moved, leaving out the jumps that a branch made."""
    shape = np.shape(expected)
    runs = [
        each
        for each in again
        if each.values.get(name) is not None and (not shape or np.shape(each.values[name]) == shape)
    ]
    if not runs:
        return 0.0
    values = np.array([each.values[name] for each in runs])
    flags = np.array([(x.same_path, x.by_rounding, x.is_alike, x.is_gentle) for x in runs])
    same_path, by_rounding, is_alike, is_gentle = flags.T.reshape(4, -1, *[1] * len(shape))
    with np.errstate(all="ignore"):
        sizes, is_number = np.abs(expected), np.isfinite(expected)
        gaps = np.abs(values - expected)
        if not np.isfinite(gaps).all():
            # Rounding down turns an overflow into the largest number. Nothing is then certain.
            equal = (values == expected) | (np.isnan(values) & np.isnan(expected))
            lost = np.where(by_rounding | is_number, np.inf, 0.0)
            gaps = np.where(equal, 0.0, np.where(np.isfinite(gaps), gaps, lost))
        is_smooth = same_path | (is_alike & ((gaps <= _NEAR * sizes) | ~is_number))
        if not is_smooth.all():
            is_smooth |= gaps <= _NEGLIGIBLE * np.where(is_number, sizes, 0.0).max(initial=0.0)
            is_smooth |= is_gentle & _is_scattered(np.where(is_gentle, gaps, 0.0))
    return np.where(is_smooth, gaps, 0.0).max(axis=0)


def _is_scattered(gaps: Any) -> Any:
    """Tell for each element whether the runs, along the first axis, end in many places."""
    ordered = np.sort(gaps, axis=0)
    steps = np.diff(ordered, axis=0) > 0.01 * ordered[1:]
    # Runs that stay on the usual side of a jump differ too, but by far less than the jump.
    return (steps & (ordered[1:] > 0.01 * ordered[-1])).sum(axis=0) >= _SCATTERED


def _noise(index: int) -> str:
    return "none" if index < 2 else _NOISES[(index - 2) % 4]


def _trials(run: Run, types: Mapping[str, Type], count: int) -> Iterator[Trial]:
    rng, wanted = random.Random(run.seen.path + count), list(run.seen.values)
    salt = 0
    for index in range(count):
        given, noise = run.given, _noise(index)
        if noise != "none":
            salt = salt if noise == "opposite" else rng.getrandbits(63) * 2 + 1
            nudge = _Nudge(salt, -1 if noise == "opposite" else 1, noise == "all")
            given = {name: nudge.applied(value, types[name]) for name, value in given.items()}
        rounding = (ROUND_UP, ROUND_DOWN)[index] if index < 2 else rng.getrandbits(62) + 3
        yield Trial(given, wanted, seconds=1.0 + 20 * run.seen.seconds, rounding=rounding)


@dataclass(frozen=True)
class _Nudge:
    """Moves reals by one or two last bits. Equal sizes move alike, so that ties stay ties."""

    salt: int
    sign: int
    short_too: bool

    def applied(self, value: Any, type_: Type) -> Any:
        """Return a value of any type with its reals moved."""
        element = element_of(type_)
        if isinstance(element, Derived) and isinstance(value, list):
            return [self.applied(each, element) for each in value]
        if isinstance(element, Derived) and isinstance(value, Mapping):
            parts = {each.name: each.type for each in element.components}
            return {
                name: self.applied(x, parts[name]) if name in parts else x
                for name, x in value.items()
            }
        if value is None or not (isinstance(element, Scalar) and element.is_floating):
            return value
        move = self._number if isinstance(value, int | float | complex) else self._array
        if element.base == "complex":
            parts_moved = move(np.real(value), element.kind), move(np.imag(value), element.kind)
            return parts_moved[0] + 1j * parts_moved[1]
        return move(value, element.kind)

    def _number(self, value: Any, kind: int) -> Any:
        if not abs(value) < _largest(kind):
            return value
        mantissa = abs(math.frexp(value)[0])
        if not self.short_too and math.ldexp(mantissa, _short_bits(kind)).is_integer():
            return value
        choice = (int(math.ldexp(mantissa, 53)) | 1) * self.salt >> 40 & 3
        return value * (1 + self.sign * (-2, -1, 1, 2)[choice] * _last_bit(kind))

    def _array(self, value: Any, kind: int) -> Any:
        values = np.asarray(value, float)
        movable = np.abs(values) < _largest(kind)
        mantissas = np.abs(np.frexp(np.where(movable, values, 0.0))[0])
        if not self.short_too:
            movable &= np.ldexp(mantissas, _short_bits(kind)) % 1 != 0
        with np.errstate(all="ignore"):
            choices = (np.ldexp(mantissas, 53).astype("u8") | 1) * np.uint64(self.salt) >> 40 & 3
        moved = values * (
            1 + self.sign * np.array((-2, -1, 1, 2))[choices] * movable * _last_bit(kind)
        )
        if self.short_too and values.ndim > 1:
            # Zeros make some of the Fortran's sums exact. A port that reflects or rotates a matrix
            # in another way fills them with the rounding of its largest elements.
            last_bit = np.abs(values[movable]).max(initial=0.0) * _last_bit(kind)
            fill = np.random.default_rng(self.salt).uniform(-last_bit, last_bit, values.shape)
            return np.where(values == 0, fill, moved)
        return moved


def _last_bit(kind: int) -> float:
    return 2.0**-23 if kind == 4 else 2.0**-52


def _largest(kind: int) -> float:
    return 1e38 if kind == 4 else 1e308


def _short_bits(kind: int) -> int:
    return 12 if kind == 4 else 20
