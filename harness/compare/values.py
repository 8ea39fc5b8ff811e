"""Comparison of two outputs, sample by sample."""

import math
from typing import Any

import numpy as np

from harness.compare.arrays import ArrayComparison
from harness.compare.lines import text_of
from harness.compare.reading import has_special, numbers_in
from harness.compare.scales import Difference
from harness.compare.texts import compare_texts
from harness.compare.tolerance import Tolerance

__all__ = ["Difference", "compare", "numbers_in"]


def compare(
    expected: Any, actual: Any, tolerance: Tolerance, sides: tuple[str, str] = ("Fortran", "Python")
) -> Difference:
    """Compare two arrays, numbers or texts. Anything not comparable is an infinite error."""
    if isinstance(expected, str) and isinstance(actual, str):
        return _compare_strings(expected, actual, tolerance, sides)
    if isinstance(expected, bytes) and isinstance(actual, bytes):
        same = expected == actual
        return Difference(0.0) if same else Difference(math.inf, "the bytes differ")
    first, second = np.asarray(expected), np.asarray(actual)
    if first.dtype.kind == second.dtype.kind == "U" and first.shape == second.shape:
        return _compare_strings("\n".join(first.flat), "\n".join(second.flat), tolerance, sides)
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
    comparison = ArrayComparison(tolerance, sides)
    comparison.add([0] * max(first.ndim, 1), np.atleast_1d(first), np.atleast_1d(second))
    return comparison.difference()


def _compare_strings(
    expected: str, actual: str, tolerance: Tolerance, sides: tuple[str, str]
) -> Difference:
    # Most outputs of a right port are equal, and need no reading.
    if expected == actual and "**" not in expected and not has_special(expected):
        return Difference(0.0)
    return compare_texts(text_of(expected), text_of(actual), tolerance, sides)
