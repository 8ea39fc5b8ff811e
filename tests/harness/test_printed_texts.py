"""How printed output is read and judged, kind by kind."""

import math
import random
import tracemalloc
from dataclasses import replace

import pytest

from harness import Tolerance
from harness.compare import compare, lines, numbers_in
from harness.compare.quantities import shares_of_peak
from harness.compare.texts import compare_texts

DIGIT = Tolerance(1, "test", "digit")
PEAK = Tolerance(1e-5, "test")
RELATIVE = Tolerance(1e-5, "test", "relative")
ABSOLUTE = Tolerance(1e-3, "test", "absolute")
EVERY_SCALE = pytest.mark.parametrize(
    "tolerance", [DIGIT, PEAK, RELATIVE, ABSOLUTE], ids=lambda each: each.scale
)


def differ(first, second, tolerance=DIGIT):
    return compare(first, second, tolerance, ("A", "B"))


@pytest.mark.parametrize(
    ("line", "values"),
    [
        (" 3.25010+12 6.10002-38-1.5-3", [3.2501e12, 6.10002e-38, -1.5e-3]),
        ("0.1234E 02 0.5000D 01 1.0Q+02", [12.34, 5.0, 100.0]),
        ("0.1E 02 .5E  2 0.25E- 1 12.5E 45", [10.0, 50.0, 0.025, 12.5, 45]),
        ("0.1234E 020.5678E 01", [12.34, 5.678]),
        ("0.000E+002.000E+01", [0.0, 20.0]),
        ("0.12E+0010.34E-005", [1.2, 0.34e-5]),
        ("0.123-1000.456-101", [0.123e-100, 0.456e-101]),
        ("0.250E+01123", [2.5, 123]),
        (" 0.0-100 12.5-20", [0.0, -100, 12.5, -20]),
        ("1.0-2.0-.5", [1.0, -2.0, -0.5]),
        ("2345.6782345.6782345.678", [2345.678] * 3),
        (" 2.330248+29228 3  1    5", [233.0248, 9228, 3, 1, 5]),
        ("12,  2*5, 2*(1.5,-2.)", [12, 5, 5, 1.5, -2, 1.5, -2]),
        ("ENERGY12.5 FILE3 REAL*8", [12.5, 8]),
        ("1.5*****2.5", [1.5, 2.5]),
        ("Infinity-Infinity", [math.inf, -math.inf]),
    ],
)
def test_what_fortran_prints_is_read(line, values):
    assert numbers_in(line) == [values]


@pytest.mark.parametrize(
    ("table", "last_row"),
    [
        (" 101.0 345.55\n 101.02345.55", [101.0, 2345.55]),
        (" 1.500  12\n 1.5001234", [1.5, 1234]),
        ("   12   34\n   1234567", [12, 34567]),
        (" 1.5  20\n 1.5-120", [1.5, -120]),
        (" 1.5  12\n 1.50012", [1.50012]),
        ("1 2 3\n123 3", [123, 3]),
        ("1.5   2.0\n1.255 2.0", [1.255, 2.0]),
    ],
)
def test_other_rows_of_a_fixed_table_show_where_fields_end(table, last_row):
    assert numbers_in(table)[-1] == last_row


@EVERY_SCALE
@pytest.mark.parametrize(
    ("first", "second"),
    [
        (" 9.999999-5", " 1.000000-4"),
        (" 0.1234E 02", " 0.1234E+02"),
        ("1.5-3", "0.0015"),
        (" 2.5-10", "2.5 -10"),
        (" 101.02345.55", "101.0 2345.55"),
        (" 12 5 5\n T T F", " 12,  2*5\n 2*T,  F"),
        (" 1.0 2.0 3.0", " 1.,  2.\n ,  3."),
        (" (1.50,2.00) (1.50,2.00)", "2*(1.5, 2.)"),
        (" 0.10000000000000001", "0.1"),
        ('&IN\n S=2*"a b ",\n L=T,\n /', " $in s = 'a b', 'a b', l = .true. $end"),
    ],
)
def test_other_spellings_of_the_same_numbers_agree(first, second, tolerance):
    assert not differ(first, second, tolerance).failure


@EVERY_SCALE
@pytest.mark.parametrize(
    ("first", "second"),
    [
        (" 3.25010+12", " 3.25090+12"),
        ("0.000E+002.000E+01", "0.000E+007.000E+01"),
        ("0.000E+002", "0.000E+007"),
        ("0.000E+0020", "0.000E+0070"),
        (" 0.0-100", " 0.0-250"),
        (" 0.1-100", " 0.1-250"),
        (" 1.50-20", " 1.70-20"),
        (" 1.23456-20", " 1.23456-70"),
        ("1001.02000.55", "1001.03000.55"),
        ("1001.02000.53000.5", "1001.02999.53000.5"),
        ("3*1.0", "1.0 1.0"),
        ("1.0,,3.0", "1.0,3.0,"),
        ("1,05", "1,5"),
        ("1.5 *****", "1.5 123.4"),
        ("NaNNaN", "NaNNaN"),
        ("1.00E+400", "1.50E+400"),
        ("&IN S='a' /", "&IN S='A' /"),
    ],
)
def test_no_spelling_hides_a_difference(first, second, tolerance):
    assert differ(first, second, tolerance).failure


@pytest.mark.parametrize(
    ("first", "second", "agrees"),
    [
        ("0.333333343", "0.3333333", True),
        ("0.333333343", "0.3333335", False),
        ("0.333333343", "0.33333", False),
        ("0.33333333333333331", "0.333333333333333", True),
        ("0.33333333333333331", "0.3333333", False),
        ("0.33333333333333331", "0.33333333333333333", False),
        ("0." + "3" * 33, "0." + "3" * 32 + "4", True),
        ("0." + "3" * 33, "0." + "3" * 32 + "5", False),
        ("1.00E-400", "1.01E-400", True),
        ("1.00E-400", "1.02E-400", False),
        ("9007199254740992", "9007199254740993", False),
        ("1" * 400, "1" * 399 + "2", False),
    ],
)
def test_the_last_digit_of_long_numbers(first, second, agrees):
    assert (not differ(first, second).failure) == agrees


@pytest.mark.parametrize(
    "text",
    [
        "pressure max = 1.0E+05\nice max = {}",
        "PRESSURE\n0.0 1.0E+05\nOZONE\n0.0 {}",
        "PRESSURE\nmax = 1.0E+05\nOZONE\nmax = {}",
        "SPECIES 1\nmax = 1.0E+05\nSPECIES 2\nmax = {}",
        "0.0 1.0E+05\n\n0.0 {}",
        "T = 1.0\n0.0 1.0E+05\nT = 2.0\n0.0 {}",
        "0.0 1.0E+05 1.0\n0.0 {}",
        "1.0E+05 {}",
        "&G P=1.0E+05,\n Q={}, /",
    ],
)
def test_a_large_quantity_excuses_no_other(text):
    assert differ(text.format("3.0E-08"), text.format("3.0E-05"), PEAK).error == pytest.approx(999)


@pytest.mark.parametrize(
    "text",
    [
        "0.0 1.0E+05\n1.0 {}",
        "0.0 {}\n1.0 1.0E+05",
        "STEP 1 RESIDUAL 1.0E+05\nENERGY 2.0\nSTEP 2 RESIDUAL {}",
        " 1.0E+05 1.0E+05\n 1.0E+04 1.0E+04\n {}",
    ],
)
def test_its_own_peak_excuses_a_number_and_that_is_said(text):
    found = differ(text.format("3.0E-08"), text.format("3.0E-05"), PEAK)
    assert found.error == pytest.approx(2.997e-10)
    assert found.notes["small"].endswith("A 3.0E-08, B 3.0E-05")
    assert min(shares_of_peak(text.format("3.0E-08"), PEAK).values()) == pytest.approx(3e-13)


@pytest.mark.parametrize(
    ("first", "second", "tolerance", "causes"),
    [
        ("1.0000", "1.0001", DIGIT, []),
        ("0.001", "0.002", DIGIT, []),
        ("4.", "4.9000", DIGIT, ["small"]),
        ("1.0E-06", "9.0E-06", ABSOLUTE, ["small"]),
        ("-8.0E-16", "1.4E-15", replace(DIGIT, floor=1e-6), ["small"]),
        ("SEED 2000000", "SEED 2000001", RELATIVE, ["whole"]),
        ("2345.6782345.678", "2345.6792345.678", DIGIT, ["guessed"]),
        ("2345.6782345.678", "2345.6792345.678", replace(DIGIT, widths=[8]), []),
        ("0.12345-100", "0.54321-120", ABSOLUTE, ["small", "exponent"]),
        ("1.0 2.0", "1.0\n2.0", DIGIT, ["lines"]),
        ("1.0\n\n2.0", "1.0\n2.0", DIGIT, ["lines"]),
        ("1.0\n\n\n", "1.0", DIGIT, []),
        ("X = *****", "X = *****", DIGIT, ["stars"]),
        ("1.5" + "*" * 40, "1.6" + "*" * 40, DIGIT, ["stars"]),
        (*["*" * 60 + "\n*** PAGE 1 ***\nX**2 = 4.0"] * 2, DIGIT, []),
    ],
)
def test_what_an_agreement_may_hide_is_said(first, second, tolerance, causes):
    found = differ(first, second, tolerance)
    assert (found.failure, list(found.notes)) == ("", causes)


def test_widths_settle_what_a_guess_would_cut_wrongly():
    first, second = "TITLE OF 1981\n 101.02345.55", "TITLE OF 1981\n 101.03345.55"
    assert "guessed" in differ(first, second).notes
    found = differ(first, second, replace(DIGIT, widths=[6, 7]))
    assert found.failure.startswith("first on line 2, number 2: A 2345.55, B 3345.55")
    with pytest.raises(ValueError, match="widths must be a list of positive integers"):
        replace(DIGIT, widths=8)


@pytest.mark.parametrize("scale", ["digit", "absolute"])
def test_a_floor_counts_in_every_scale(scale):
    tolerance = Tolerance(1e-20, "test", scale, floor=1e-6)
    assert not differ("0.000E+00 -8.0E-16", "1.000E-07 1.4E-15", tolerance).failure
    assert differ("0.000E+00", "2.000E-06", tolerance).failure


def test_the_first_difference_and_the_worst_are_shown_in_their_lines():
    found = differ("X 1.00 2.00\nDONE\nX 3.00 4.00", "X 1.00 2.05\nLOST\nX 3.90 4.00")
    assert found.failure.splitlines() == [
        "first on line 1, number 2: A 2.00, B 2.05",
        "    A | X 1.00 2.00",
        "    B | X 1.00 2.05",
        "               ^^^^",
        "  worst on line 3, number 1: A 3.00, B 3.90",
        "    A | X 3.00 4.00",
        "    B | X 3.90 4.00",
        "          ^^^^",
        "  2 numbers differ, by up to 90 in the last digit",
        "  line 2: A 'DONE', B 'LOST'",
    ]


@pytest.mark.parametrize("aligned", [False, True])
@pytest.mark.parametrize("later", ["NaN", "OTHER", "  2.0", "", "2.0\n3.0"])
def test_no_later_difference_is_named_first(later, aligned):
    found = differ("1.0\n2.0", f"5.0\n{later}", replace(DIGIT, aligned=aligned))
    assert found.failure.startswith("first on line 1, number 1")


@pytest.mark.parametrize(
    ("second", "start"),
    [
        ("1.0 2.0", "B ends before line 2 of A: '3.0 4.0'"),
        ("1.0 2.0\n3.0", "B ends within line 2 of A"),
        ("1.0 2.0\nNOTE\n3.0 4.0", "line 2: A '3.0 4.0', B 'NOTE'; nothing after it was compared"),
        ("1.0\n2.0\n3.5 4.0", "first on line 2, number 1 (line 3, number 1 of B): A 3.0, B 3.5"),
        ("1.0 ***\n3.0 4.0", "line 1: A '1.0 2.0', B '1.0 ***' (stars stand for a number that"),
    ],
)
def test_texts_of_another_shape_are_told_apart(second, start):
    assert differ("1.0 2.0\n3.0 4.0", second).failure.startswith(start)


@pytest.mark.parametrize("second", ["1.0\n2.0\n3.0", "1.0 2.0\n\n3.0", "1.0 2.0 3.0"])
def test_aligned_texts_keep_their_lines(second):
    assert "columns of line" in differ("1.0 2.0\n3.0", second, replace(DIGIT, aligned=True)).failure


def _report(draw):
    """Return the rows of a report with headings, labelled lines and tables."""
    rows = []
    for part in range(4):
        rows += [["PART", str(part)]] * draw.randint(0, 1)
        for _ in range(draw.randint(1, 25)):
            values = [f"{draw.uniform(1, 9) * 10 ** draw.randint(-3, 3):.6E}" for _ in range(2)]
            rows.append([draw.choice(["E", "F"]), *values] if part % 2 else values)
    return rows


@pytest.mark.parametrize("tolerance", [DIGIT, Tolerance(1e-3, "test")], ids=["digit", "peak"])
def test_the_verdict_does_not_depend_on_where_blocks_end(monkeypatch, tolerance):
    draw, failures = random.Random(0), 0
    for _ in range(40):
        rows = _report(draw)
        first = "\n".join(map(" ".join, rows))
        for row in draw.sample(rows, 2):
            row[-1] = row[-1] if row[0] == "PART" else f"{float(row[-1]) * 1.05:.6E}"
        second = "\n".join(map(draw.choice([" ", "\n"]).join, rows))
        whole = differ(first, second, tolerance)
        with monkeypatch.context() as patch:
            patch.setattr(lines, "BLOCK_LINES", draw.randint(1, 9))
            assert differ(first, second, tolerance) == whole
        failures += bool(whole.failure)
    assert failures > 10, "too few of the changes show, so little was tried"


def test_a_long_line_is_read_in_pieces_and_its_numbers_keep_their_places(monkeypatch):
    monkeypatch.setattr(lines, "PIECE", 100)
    monkeypatch.setattr(lines, "LONGEST_WHOLE_LINE", 1000)
    values = [f"{each}.500" for each in range(2000)]
    first = "TOP\n" + " ".join(values) + " 900*7.000\nEND"
    assert differ(first, first.replace("900*7.000", "7.000 " * 900)).notes == {}
    found = differ(first, first.replace("1777.500", "1777.505"))
    assert found.failure.startswith("first on line 2, number 1778: A 1777.500, B 1777.505")
    assert not differ(first, first.replace("TOP", "T0P"), replace(DIGIT, ignore=["T.P"])).failure
    with pytest.raises(ValueError, match="matches in line 2, which is too long"):
        differ(first, first + " ", replace(DIGIT, ignore=["^.*1777.*$"]))


@pytest.mark.parametrize("row", ["1.500 2.500\n", "1.500 2.500 "], ids=["lines", "one line"])
def test_memory_does_not_grow_with_the_text(monkeypatch, row):
    monkeypatch.setattr(lines, "PIECE", 4000)
    monkeypatch.setattr(lines, "LONGEST_WHOLE_LINE", 8000)
    monkeypatch.setattr("harness.compare.quantities._MOST_QUEUED", 8000)

    def peak_bytes(chunks):
        both = [lambda each=each: [each * 300] * chunks for each in (row, row.replace("0 ", "1 "))]
        tracemalloc.start()
        try:
            assert compare_texts(*both, replace(PEAK, limit=1e-3), ("A", "B")).error > 1e-4
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak_bytes(80) < 1.3 * peak_bytes(10)
