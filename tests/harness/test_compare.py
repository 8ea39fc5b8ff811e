import math

import numpy as np
import pytest

from harness import Tolerance
from harness.compare import compare, numbers_in
from harness.studies.pairing import EXACT, FORMATTED, PRINTED

PEAK = Tolerance(1e-6, "test")


def test_one_wrong_sample_among_many_is_found_and_named():
    expected = np.ones((3, 1000))
    actual = expected.copy()
    actual[2, 998] += 2e-6
    found = compare(expected, actual, PEAK)
    assert found.error == pytest.approx(2e-6)
    assert "index [2, 998]" in found.failure


@pytest.mark.parametrize(
    ("tolerance", "error"),
    [
        (PEAK, 0.005),
        (Tolerance(1e-6, "test", floor=1000.0), 0.0005),
        (Tolerance(1e-6, "test", "absolute"), 0.5),
    ],
)
def test_scales(tolerance, error):
    assert compare([1.0, -100.0], [1.5, -100.0], tolerance).error == pytest.approx(error)


@pytest.mark.parametrize(
    ("expected", "actual", "message"),
    [
        ([1.0, np.nan], [1.0, np.nan], "Fortran is not finite at index [1]"),
        ([1.0], [np.inf], "Python is not finite"),
        ([1.0, 1.0], [1.0], "shapes"),
        ([1.0], 1.0, "shapes"),
        ([1.0], None, "not numbers"),
        ("1.0", 1.0, "not numbers"),
    ],
)
def test_what_cannot_be_compared_fails(expected, actual, message):
    found = compare(expected, actual, Tolerance(1e9, "anything goes"))
    assert math.isinf(found.error)
    assert message in found.failure


def test_zeros_imaginary_parts_and_unsigned_numbers_hide_nothing():
    assert compare([0.0], [1e-3], PEAK).failure
    assert compare([1 + 1j], [1 - 1j], PEAK).failure
    assert compare(np.uint8([2]), np.uint8([3]), EXACT).error == 0.5


@pytest.mark.parametrize(
    ("expected", "actual", "agrees"),
    [
        (" 0.002", " 0.003", True),
        (" 0.002", " 0.004", False),
        ("-0.000", " 0.000", True),
        ("0.1234E+05", "0.1235D+05", True),
        ("0.1234E+05", "0.1236E+05", False),
        ("0.1234-100", "0.1235E-100", True),
        ("N = 12", "N = 13", False),
        ("-.864-.203", "-.864-.204", True),
        ("-.864-.203", "-.864 .203", False),
        ("FILE3 1.0", "FILE4 1.0", False),
        ("1.0\n2.0\n", "1.0\n", False),
        ("1.0 2.0", "1.0", False),
        ("1.0 NaN", "1.0 NaN", False),
        ("1.0\n\n", "  1.0", True),
    ],
)
def test_printed_files(expected, actual, agrees):
    assert (compare(expected, actual, PRINTED).failure == "") == agrees


@pytest.mark.parametrize(
    ("actual", "agrees"),
    [
        ("  12  0.000  10.00 M  ", True),
        ("  12 -0.000   9.99 M", True),
        (" 12  -0.000  10.00 M", False),
        ("  12 -0.000   10.0 M", False),
        ("  12 -0.000  10.00  M", False),
    ],
)
def test_formatted_files_keep_their_columns_and_places(actual, agrees):
    expected = "  12 -0.000  10.00 M"
    assert compare(expected, actual, PRINTED).failure == ""
    assert (compare(expected, actual, FORMATTED).failure == "") == agrees


def test_a_text_is_scaled_column_by_column():
    found = compare("1000.0 0.001\n500.0 0.002", "1000.0 0.001\n500.0 0.003", PEAK)
    assert found.error == pytest.approx(0.5)
    assert "line 2, number 2" in found.failure


def test_numbers_in():
    assert numbers_in("X1 = 1.5D1-.5\n\n3") == [[15.0, -0.5], [], [3.0]]


@pytest.mark.parametrize("fields", [(-1, "a"), (math.nan, "a"), (1, " "), (1, "a", "decibel")])
def test_a_tolerance_needs_a_limit_a_reason_and_a_scale(fields):
    with pytest.raises(ValueError, match="must"):
        Tolerance(*fields)


def test_the_last_digit_before_an_exponent_may_move_where_fields_touch():
    assert not compare("0.1234E+010.5678E+01", "0.1235E+010.5678E+01", PRINTED).failure
