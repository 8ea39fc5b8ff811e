"""Comparison of two outputs, sample by sample."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.compare.scales import Difference, scaled_errors
from harness.compare.texts import compare_texts, numbers_in
from harness.compare.tolerance import Tolerance

__all__ = ["Difference", "compare", "numbers_in"]


def compare(
    expected: Any, actual: Any, tolerance: Tolerance, sides: tuple[str, str] = ("Fortran", "Python")
) -> Difference:
    """Compare two arrays, numbers or texts. Anything not comparable is an infinite error."""
    if isinstance(expected, str) and isinstance(actual, str):
        return compare_texts(expected, actual, tolerance, sides)
    if isinstance(expected, bytes) and isinstance(actual, bytes):
        same = expected == actual
        return Difference(0.0) if same else Difference(math.inf, "the bytes differ")
    first, second = np.asarray(expected), np.asarray(actual)
    if first.dtype.kind == second.dtype.kind == "U" and first.shape == second.shape:
        return compare_texts("\n".join(first.flat), "\n".join(second.flat), tolerance, sides)
    for side, values in zip(sides, (first, second), strict=True):
        if values.dtype.kind not in "biufc":
            return Difference(math.inf, f"{side} gave {values.dtype} values, not numbers")
        if not tolerance.equal_nan and not np.isfinite(values).all():
            index = np.argwhere(~np.isfinite(np.atleast_1d(values)))[0].tolist()
            return Difference(math.inf, f"{side} is not finite at index {index}")
    if first.shape != second.shape:
        return Difference(math.inf, f"shapes: {sides[0]} {first.shape}, {sides[1]} {second.shape}")
    if tolerance.scale == "digit":
        return Difference(math.inf, "a tolerance in printed digits applies only to texts")
    return _compare_arrays(np.atleast_1d(first), np.atleast_1d(second), tolerance, sides)


def _compare_arrays(
    expected: NDArray[Any], actual: NDArray[Any], tolerance: Tolerance, sides: tuple[str, str]
) -> Difference:
    first, second = (each.astype(np.result_type(each, np.float64)) for each in (expected, actual))
    finite = np.isfinite(first) & np.isfinite(second)
    sizes = np.abs(np.where(finite, first, 0))
    gaps = np.abs(np.where(finite, first, 0) - np.where(finite, second, 0))
    if expected.dtype.kind in "iu" and actual.dtype.kind in "iu":
        # A double cannot tell large integers apart.
        gaps = np.maximum(gaps, expected != actual)
    errors = scaled_errors(gaps, sizes, float(sizes.max(initial=0.0)), tolerance)
    alike = (first == second) | (np.isnan(first) & np.isnan(second))
    errors = np.where(finite | alike, errors, math.inf)
    failure = ""
    if (errors > tolerance.limit).any():
        where = tuple(np.argwhere(errors > tolerance.limit)[0].tolist())
        failure = (
            f"first at index {list(where)}: "
            f"{sides[0]} {first[where].item()!r}, {sides[1]} {second[where].item()!r}"
        )
    return Difference(float(errors.max(initial=0.0)), failure)
