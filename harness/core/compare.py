"""Comparison of two outputs, sample by sample."""

import math
import re
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.core.pair import Tolerance
from pyport.io.reals import parse_real

# A number that is not part of a name. Fixed-width fields may touch, as in "-.864-.203".
_NUMBER = re.compile(
    r"([+-]?(?:(?<![\w.])\d+\.?\d*|\.\d+)(?:[EeDd][+-]?\d+|(?<=\d)[+-]\d{3}(?![\d.]))?)"
)
_NOT_FINITE = re.compile(r"(?<![A-Za-z_])(?:NaN|nan|-?Infinity|-?inf)(?![A-Za-z_])")


@dataclass(frozen=True)
class Difference:
    """The worst error in the tolerance's scale, and where the tolerance first fails, if it does."""

    error: float
    failure: str = ""


def compare(
    expected: Any, actual: Any, tolerance: Tolerance, sides: tuple[str, str] = ("Fortran", "Python")
) -> Difference:
    """Compare two arrays, numbers or texts. Anything not comparable is an infinite error."""
    if isinstance(expected, str) and isinstance(actual, str):
        return _compare_texts(expected, actual, tolerance, sides)
    first, second = np.asarray(expected), np.asarray(actual)
    for side, values in zip(sides, (first, second), strict=True):
        if values.dtype.kind not in "biufc":
            return Difference(math.inf, f"{side} gave {values.dtype} values, not numbers")
        if not np.isfinite(values).all():
            index = np.argwhere(~np.isfinite(np.atleast_1d(values)))[0].tolist()
            return Difference(math.inf, f"{side} is not finite at index {index}")
    if first.shape != second.shape:
        return Difference(math.inf, f"shapes: {sides[0]} {first.shape}, {sides[1]} {second.shape}")
    if tolerance.scale == "digit":
        return Difference(math.inf, "a tolerance in printed digits applies only to texts")
    first, second = (
        np.atleast_1d(each).astype(np.result_type(each, np.float64)) for each in (first, second)
    )
    errors = np.abs(first - second) / _scale(first, tolerance)
    failure = ""
    if (errors > tolerance.limit).any():
        where = tuple(np.argwhere(errors > tolerance.limit)[0].tolist())
        failure = (
            f"first at index {list(where)}: "
            f"{sides[0]} {first[where].item()!r}, {sides[1]} {second[where].item()!r}"
        )
    return Difference(float(errors.max(initial=0.0)), failure)


def numbers_in(text: str) -> list[list[float]]:
    """Return the numbers on each line of a printed file."""
    return [[_value(word) for word in _NUMBER.findall(line)] for line in text.splitlines()]


def _scale(values: NDArray[Any], tolerance: Tolerance) -> float:
    if tolerance.scale != "peak":
        return 1.0
    return max(float(np.abs(values).max(initial=0.0)), tolerance.floor) or 1.0


def _compare_texts(
    expected: str, actual: str, tolerance: Tolerance, sides: tuple[str, str]
) -> Difference:
    for side, text in zip(sides, (expected, actual), strict=True):
        if any(word in text for word in ("NaN", "nan", "Inf", "inf")) and (
            bad := _NOT_FINITE.search(text)
        ):
            line = text.count("\n", 0, bad.start()) + 1
            return Difference(math.inf, f"{side} has {bad[0]} on line {line}")
    found = _differing_numbers(expected, actual, sides, tolerance.aligned)
    if isinstance(found, Difference):
        return found
    scales: list[float] = []
    if found and tolerance.scale == "peak":
        columns = zip_longest(*numbers_in(expected), fillvalue=0.0)
        scales = [_scale(np.array(column), tolerance) for column in columns]
    worst, failure = 0.0, ""
    for line, column, first, second in found:
        error = abs(_value(first) - _value(second))
        if tolerance.scale == "digit":
            error = _in_last_digits(error, first)
        elif scales:
            error /= scales[column]
        if not error <= tolerance.limit and not failure:
            place = f"first on line {line}, number {column + 1}"
            failure = f"{place}: {sides[0]} {first}, {sides[1]} {second}"
        worst = max(worst, error)
    return Difference(worst, failure)


def _differing_numbers(
    expected: str, actual: str, sides: tuple[str, str], aligned: bool
) -> list[tuple[int, int, str, str]] | Difference:
    """List the numbers that are spelt differently; all else must match, apart from blanks."""
    found = []
    lines = zip_longest(expected.rstrip().splitlines(), actual.rstrip().splitlines())
    for line, (first, second) in enumerate(lines, 1):
        if first == second:
            continue
        if first is None or second is None:
            return Difference(math.inf, f"{sides[second is None]} ends before line {line}")
        parts = _NUMBER.split(first), _NUMBER.split(second)
        words = [["".join(word.split()) for word in each[::2]] for each in parts]
        if words[0] != words[1]:
            return Difference(
                math.inf,
                f"line {line}: {sides[0]} {first.strip()!r}, {sides[1]} {second.strip()!r}",
            )
        if aligned and _layout(first) != _layout(second):
            return Difference(
                math.inf, f"columns of line {line}: {sides[0]} {first!r}, {sides[1]} {second!r}"
            )
        numbers = enumerate(zip(parts[0][1::2], parts[1][1::2], strict=True))
        found += [(line, column, a, b) for column, (a, b) in numbers if a != b]
    return found


def _layout(line: str) -> str:
    """Reduce each number to where it ends and where its point is."""

    def mask(number: re.Match[str]) -> str:
        whole, point, rest = number[0].partition(".")
        return " " * len(whole) + point + "0" * len(rest) if point else "0".rjust(len(whole))

    return _NUMBER.sub(mask, line).rstrip()


def _value(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        value = parse_real(word)
        return math.inf if value is None else value


def _in_last_digits(error: float, word: str) -> float:
    match = re.fullmatch(r"[+-]?\d*\.(\d*)[EeDd]?([+-]?\d+)?", word)
    if match is None:
        # Counts and switches are not rounded, so they must be equal.
        return math.inf if error else 0.0
    # Rounded, since 0.003 - 0.002 is slightly more than 0.001 in binary.
    return round(error / (10.0 ** (int(match[2] or 0) - len(match[1])) or math.ulp(0.0)), 3)
