"""Judges each output of one case of ``source.pair``."""

import dataclasses
import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from harness.cases.case import ALLOWED, Outputs
from harness.cases.rounding import is_floating
from harness.checking.ports import LeftOut
from harness.checking.routine_pair import RoutinePair
from harness.compare import compare
from harness.compare.structures import general_name
from harness.compare.tolerance import EXACT, Tolerance
from harness.runtime.values import Unreadable, same

MEASURED = "measured"


@dataclass(slots=True)
class Judged:
    """One output of one case.

    Attributes
    ----------
    error, limit
        The error and what was allowed. Under a measured tolerance both are fractions of the
        output's peak, or for a failure of the element that is most wrong.
    failure, is_numerical
        What is wrong, and whether it is a difference between values, which rounding might explain.
    beyond
        How many times its allowance the error is.
    doubt
        Why an agreement shows nothing, if it does not.
    """

    output: str
    size: int
    error: float = 0.0
    limit: float = 0.0
    tolerance: Tolerance | None = None
    failure: str = ""
    is_numerical: bool = False
    beyond: float = 0.0
    doubt: str = ""

    def stated_tolerance(self) -> Tolerance:
        """Return its tolerance as reports give it."""
        return self.tolerance or Tolerance(
            self.limit if math.isfinite(self.limit) else 1.0, MEASURED
        )


NO_DIGIT = "the Fortran has no correct digit"
NO_NUMBER = "neither side gives a finite number"


def judge_outputs(
    pair: RoutinePair, expected: Outputs, actual: Outputs, allowed: Mapping[str, Any]
) -> list[Judged]:
    """Judge flat outputs. ``allowed`` has the measured allowance of each real one."""
    judged = [
        _judge(pair, name, value, actual, allowed)
        for name, value in expected.items()
        if name != ALLOWED
    ]
    if len(actual) > len(judged) or any(each.failure for each in judged):
        for name in (
            each
            for each in actual
            if each not in expected and not isinstance(actual[each], LeftOut)
        ):
            judged.append(
                Judged(
                    name,
                    0,
                    math.inf,
                    failure=f"{name}: the port gives it, and the Fortran has none",
                )
            )
    return judged


def exceeding(error: float, limit: float) -> str:
    """Say by how much an error is too large, if it is a number."""
    return f"error {error:.3g} exceeds {limit:.3g}; " if math.isfinite(error) else ""


def _judge(
    pair: RoutinePair, name: str, expected: Any, outputs: Outputs, allowed: Mapping[str, Any]
) -> Judged:
    actual = outputs.get(name, _MISSING)
    is_real = is_floating(expected)
    tolerance = pair.stated_tolerance(general_name(name), is_real) if pair.tolerance else None
    if type(expected) is float and isinstance(actual, float) and math.isfinite(expected):
        # The commonest case by far, without NumPy.
        gap, size = abs(actual - expected), abs(expected) or 1.0
        if gap == 0 or (tolerance is None and gap <= allowed.get(name, 0.0) < size):
            return Judged(name, 1, gap / size, allowed.get(name, 0.0) / size, tolerance)
    if isinstance(actual, LeftOut):
        if same(expected, actual.start):
            return Judged(name, 0, tolerance=tolerance or (None if is_real else EXACT))
        actual = _MISSING
    if isinstance(expected, Unreadable):
        return _failed(name, f"it is {expected.reason}, which cannot be compared: ignore it")
    if actual is _MISSING:
        return _failed(name, f"{pair.routine} changes it, and the port leaves it out")
    if expected is None or actual is None:
        side = "the Fortran" if expected is None else "the port"
        return (
            Judged(name, 1, tolerance=EXACT)
            if expected is actual
            else _failed(name, f"only {side} leaves it unallocated")
        )
    try:
        first, second = np.asarray(expected), np.asarray(actual)
    except ValueError:
        return _failed(name, "the port gives a ragged list")
    if first.shape != second.shape:
        return _failed(name, f"shapes: Fortran {first.shape}, port {second.shape}")
    if first.size and (second.dtype.kind not in ("US" if first.dtype.kind == "U" else "biufc")):
        return _failed(
            name, f"the port gives {actual!r:.60}, where the Fortran has {expected!r:.60}"
        )
    if tolerance and first.dtype.kind != "U":
        found = compare(first, second, _with_equal_nan(tolerance), ("Fortran", "port"))
        failure = (
            found.failure and f"{name}: {exceeding(found.error, tolerance.limit)}{found.failure}"
        )
        doubt = NO_NUMBER if first.size and not np.isfinite(first).any() else ""
        return Judged(
            name, first.size, found.error, tolerance.limit, tolerance, failure, True, 1.0, doubt
        )
    if is_real:
        return within_allowance(name, first, second, allowed.get(name, 0.0))
    return _exactly(name, first, second)


def within_allowance(name: str, first: Any, second: Any, allowed: Any) -> Judged:
    """Judge reals against what rounding can explain for each of them."""
    with np.errstate(all="ignore"):
        first, second = np.asarray(first) * np.float64(1), np.asarray(second) * np.float64(1)
        finite = np.isfinite(first)
        # An overflow and a NaN both say that there is no number. Opposite infinities do not agree.
        neither = ~finite & ~np.isfinite(second) & ~(first == -second)
        gaps = np.where(neither | (first == second), 0.0, np.abs(first - second))
        gaps = np.where(np.isnan(gaps), math.inf, gaps)
        allowed = np.broadcast_to(allowed, gaps.shape)
        sizes = np.where(finite, np.abs(first), 0.0)
        peak = float(sizes.max(initial=0.0))
        wrong = gaps > allowed
        if not wrong.any():
            unsure = (gaps > 0) & (allowed >= peak) & (gaps > 0.01 * peak)
            doubt = (
                NO_DIGIT if unsure.any() else NO_NUMBER if first.size and not finite.any() else ""
            )
            error, limit = (
                float(each.max(initial=0.0)) / (peak or 1.0) for each in (gaps, allowed)
            )
            return Judged(name, first.size, error, limit, doubt=doubt)
        scales = np.where(sizes > 0, sizes, np.where(np.isfinite(second), np.abs(second), 1.0))
        errors = np.where(wrong, gaps / scales, 0.0)
        at = np.unravel_index(np.argmax(errors), errors.shape)
        error, limit = float(errors[at]), float(allowed[at] / scales[at])
        beyond = float(np.max(np.where(wrong, gaps / allowed, 0.0)))
    measured = (
        f"error {error:.3g}, where rounding explains {limit:.2g}; " if math.isfinite(error) else ""
    )
    return Judged(
        name,
        first.size,
        error,
        limit,
        None,
        f"{name}: {measured}{_sides(first, second, at)}",
        True,
        beyond,
    )


def _exactly(name: str, first: Any, second: Any) -> Judged:
    if first.dtype.kind == "U" and first.size:
        second = np.asarray(np.strings.rstrip(second.astype(str), " "))
    differ = np.asarray(first != second)
    if not differ.any():
        return Judged(name, first.size, tolerance=EXACT)
    at = np.unravel_index(np.argmax(differ), differ.shape)
    error = (
        abs(complex(first[at]) - complex(second[at])) / max(abs(float(first[at])), 1.0)
        if first.dtype.kind != "U"
        else math.inf
    )
    return Judged(
        name,
        first.size,
        error if error == error else math.inf,
        0.0,
        EXACT,
        f"{name}: {_sides(first, second, at)}",
        True,
        1.0,
    )


def _sides(first: Any, second: Any, at: tuple[Any, ...]) -> str:
    place = f"at index {[int(each) for each in at]}: " if at else ""
    return f"{place}Fortran {first[at].item()!r}, port {second[at].item()!r}"


def _failed(name: str, reason: str) -> Judged:
    return Judged(name, 0, math.inf, failure=f"{name}: {reason}")


@functools.cache
def _with_equal_nan(tolerance: Tolerance) -> Tolerance:
    """Drawn inputs often overflow, and the port is right if it then does the same."""
    return dataclasses.replace(tolerance, equal_nan=True)


_MISSING = object()
