"""The errors of printed numbers, and which of the allowed ones deserve a word.

The errors of a block are computed together in double precision. The few numbers that this cannot
judge are then taken one by one: those too long or too large for a double, and those that can be
read in two ways.
"""

import decimal
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.compare.reading import are_whole, as_python, has_bare_exponent, spelling, values_of
from harness.compare.scales import notable_change, scaled_errors
from harness.compare.tolerance import Tolerance
from harness.compare.touching import GUESSED, UNKNOWN

Doubles = NDArray[np.float64]

_NEGATIVE_BARE_EXPONENT = re.compile(r"([+-]?\d*\.(\d*))(-\d+)")
_WIDE = decimal.Context(60, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX, traps=[])
_AS_PRINTED = decimal.Context(decimal.MAX_PREC, Emin=_WIDE.Emin, Emax=_WIDE.Emax, traps=[])
# A double keeps any 15 digits. gfortran lists up to 18 of one, and more are of a longer real.
_KEPT_DIGITS, _DOUBLE_DIGITS = 15, 18
_DOUBLE = decimal.Context(_DOUBLE_DIGITS, traps=[])
# "0.123-100" and "1.2345-12" are much more likely to be one number than a real and an integer.
_DIGITS_OF_A_LIKELY_EXPONENT = 6


@dataclass
class Judgement:
    """The error of each pair of numbers.

    ``reasons`` explain, by index, the errors that the values alone would not. ``excused`` rates
    each pair for every cause of a note: 0 if it does not apply, and highest for the best example.
    """

    errors: Doubles
    reasons: dict[int, str] = field(default_factory=dict)
    excused: dict[str, NDArray[Any]] = field(default_factory=dict)


def judge(
    expected: Sequence[str], actual: Sequence[str], peaks: Doubles, tolerance: Tolerance
) -> Judgement:
    """Judge numbers as ``Reading`` spells them, given the peak of each one's quantity."""
    ours, theirs = as_python(expected), as_python(actual)
    first, second = values_of(ours), values_of(theirs)
    whole = are_whole(ours)
    with np.errstate(all="ignore"):
        sizes, gaps = np.abs(first), np.abs(first - second)
        larger = np.maximum(sizes, np.abs(second))
        beside = np.maximum(peaks, sizes)
        units = _units(ours) if tolerance.scale == "digit" else np.ones(len(ours))
        # Rounding to doubles may have changed a tiny gap by much, which matters if it could fail.
        blur = 2 * np.spacing(larger)
        could_fail = scaled_errors(gaps + blur, sizes, beside, tolerance) > tolerance.limit * units
        for index in np.flatnonzero((gaps < 64 * blur) & (could_fail | whole)).tolist():
            gaps[index] = _exact_gap(ours[index], theirs[index], gaps[index])
        errors = scaled_errors(gaps, sizes, beside, tolerance)
        is_notable = gaps > notable_change(tolerance) * sizes
        if tolerance.scale == "digit":
            errors, is_rounding = _in_digits(ours, theirs, first, errors, units, tolerance)
            is_notable &= ~is_rounding
        found = Judgement(np.array(errors))
        found.excused["small"] = np.where(is_notable & (larger > 0), gaps / larger, 0.0)
    if not tolerance.rounded_integers and whole.any():
        found.excused["whole"] = whole & are_whole(theirs) & (gaps > 0)
        found.excused["small"][found.excused["whole"]] = 0.0
    for index in np.flatnonzero(~np.isfinite(larger) | (larger < 1e-290)).tolist():
        # Plain zeros are common, and were judged rightly.
        if ours[index].strip("+-.0E") or theirs[index].strip("+-.0E"):
            found.errors[index] = _extreme_error(
                ours[index], theirs[index], peaks[index], tolerance
            )
    both = "\n".join([*expected, *actual])
    if GUESSED in both or UNKNOWN in both:
        _doubt_the_cuts(found, expected, actual, gaps)
    if has_bare_exponent(both):
        _doubt_the_exponents(found, expected, actual, peaks, tolerance)
    return found


def _exact_gap(first: str, second: str, gap: float) -> float:
    a, b = _AS_PRINTED.create_decimal(first), _AS_PRINTED.create_decimal(second)
    # 0.10000000000000001 and 0.1 are one double, printed in two ways.
    if not gap and not _WIDE.same_quantum(a, b) and _DOUBLE.plus(a) == a and _DOUBLE.plus(b) == b:
        return 0.0
    return float(_WIDE.abs(_WIDE.subtract(a, b)))


def _units(respelt: Sequence[str]) -> Doubles:
    """Return the unit of each number's last digit."""
    powers = []
    for number in respelt:
        mantissa, _, exponent = number.partition("E")
        decimals = len(mantissa.partition(".")[2])
        powers.append(float(exponent) - decimals if exponent else -decimals)
    return np.power(10.0, np.array(powers, np.float64))


def _in_digits(
    ours: Sequence[str],
    theirs: Sequence[str],
    first: Doubles,
    gaps: Doubles,
    units: Doubles,
    tolerance: Tolerance,
) -> tuple[Doubles, NDArray[np.bool_]]:
    """Return the errors in units of the last digit, and which of them rounding explains."""
    other_units = _units(theirs)
    # Rounded, since 0.003 - 0.002 is slightly more than 0.001 in binary.
    errors = np.where(gaps > 0, np.round(gaps / units, 3), 0.0)
    # gfortran lists 9 digits, or 17 or 18, where other compilers round to 7 or 15.
    digits = np.floor(np.log10(np.abs(first) / units) + 1e-12) + 1
    is_single = (digits == 9) & (np.abs(first.astype(np.float32) - first) <= 0.501 * units)
    is_double = (digits > _KEPT_DIGITS) & (digits <= _DOUBLE_DIGITS)
    spare = np.select([is_single, is_double], [100.0, 10 ** (digits - _KEPT_DIGITS)], 0.0)
    most_by_rounding = np.minimum(other_units / units, spare) / 2 + 1
    is_shortened = (other_units > units) & (errors <= most_by_rounding)
    errors = np.where(is_shortened, np.minimum(errors, 1.0), errors)
    # Counts and switches are not rounded, and an exponent would have shown any value but zero.
    is_exact = are_whole(ours) & (not tolerance.rounded_integers)
    for index in np.flatnonzero(first == 0).tolist():
        is_exact[index] |= "E" in ours[index]
    errors[is_exact & (gaps > 0)] = math.inf
    return errors, (gaps > 0) & (errors <= np.where(other_units < units, 0.5, 1.0))


def _extreme_error(first: str, second: str, peak: float, tolerance: Tolerance) -> float:
    """Return the error of a NaN, an infinity, or a number near or past a double's limits."""
    a, b = _AS_PRINTED.create_decimal(first), _AS_PRINTED.create_decimal(second)
    if not (a.is_finite() and b.is_finite()):
        # A bare "Inf" is also how many a word is cut short.
        is_word = first == second and first in ("Inf", "INF")
        alike = (a.is_nan() and b.is_nan()) or a == b
        return 0.0 if is_word or (alike and tolerance.equal_nan) else math.inf
    if not a and not b and first.partition("E")[2][1:] != second.partition("E")[2][1:]:
        # In 0.0E+001 the last digit can only be a field of its own, such as I1.
        return math.inf if re.search(r"E[+-]00[1-9]\b", f"{first} {second}") else 0.0
    with decimal.localcontext(_WIDE):
        gap, floor = abs(a - b), Decimal(tolerance.floor)
        if not gap or (gap <= floor and tolerance.scale != "peak"):
            return 0.0
        is_count = "." not in first and "E" not in first and not tolerance.rounded_integers
        is_exact = is_count or (not a and "E" in first)
        unit = Decimal(0) if is_exact else Decimal(1).scaleb(int(a.as_tuple().exponent))
        scales = {"digit": unit, "relative": abs(a), "peak": max(abs(a), Decimal(peak), floor) or 1}
        return float(abs(gap / scales.get(tolerance.scale, 1)))


def _doubt_the_cuts(
    found: Judgement, expected: Sequence[str], actual: Sequence[str], gaps: Doubles
) -> None:
    """Demand equality where a field's end is unknown, and rate those where it was guessed."""
    found.excused["guessed"] = np.zeros(len(expected), bool)
    for index in np.flatnonzero(gaps > 0).tolist():
        ends = expected[index][-1], actual[index][-1]
        if UNKNOWN in ends:
            found.errors[index] = math.inf
            found.reasons[index] = (
                "it runs into the next number, so it must be equal unless the widths are given"
            )
        found.excused["guessed"][index] = GUESSED in ends


def _doubt_the_exponents(
    found: Judgement,
    expected: Sequence[str],
    actual: Sequence[str],
    peaks: Doubles,
    tolerance: Tolerance,
) -> None:
    """Judge "1.5-100" against "1.5-250" as F4.1,I4 too, where being tiny let the two agree."""
    found.excused["exponent"] = np.zeros(len(expected), bool)
    for index in np.flatnonzero(found.errors <= tolerance.limit).tolist():
        ours = _NEGATIVE_BARE_EXPONENT.fullmatch(spelling(expected[index]))
        theirs = _NEGATIVE_BARE_EXPONENT.fullmatch(spelling(actual[index]))
        if not (ours and theirs):
            continue
        a, b = (_AS_PRINTED.create_decimal(f"{each[1]}E{each[3]}") for each in (ours, theirs))
        size, gap = abs(float(ours[1])), abs(float(ours[1]) - float(theirs[1]))
        if int(ours[3]) != int(theirs[3]):
            # 9.999999-5 and 1.000000-4 are too close for chance.
            agrees = _WIDE.abs(_WIDE.subtract(a, b)) <= _WIDE.abs(_WIDE.divide(a, 4))
        else:
            error = scaled_errors(gap, size, max(size, peaks[index]), tolerance)
            agrees = tolerance.scale == "digit" or error <= tolerance.limit
        if agrees:
            continue
        is_long = len(ours[2] + ours[3][1:]) >= _DIGITS_OF_A_LIKELY_EXPONENT
        if is_long and gap and 0.1 <= size < 10:
            found.excused["exponent"][index] = True
        else:
            found.errors[index] = math.inf
            found.reasons[index] = "they differ if each is a real and then an integer"
