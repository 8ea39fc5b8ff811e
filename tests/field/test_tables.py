import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyport import InputError
from pyport.io.tables.parser import parse_table

CLEAN = [[0.0, 1.5], [0.004, -1234.25]]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("0 1.5\n0.004 -1234.25", None),
        ("0,1.5\n0.004,-1234.25\n", None),
        ("0, 1.5,\n\n,,\n0.004, -1234.25,", None),
        ("0\t1,5\n0,004\t-1234,25", None),
        ("0 1,5\n0,004 -1234,25", None),
        ("sep=;\nShot 4 of 2020-01-05\nt;a\n0;1,5\n0,004;-1.234,25", ("t", "a")),
        ('"t","a"\n"0","1,5"\n"0,004","-1234,25"', ("t", "a")),
        ('t,a\n0,1.5\n0.004,"-1,234.25"', ("t", "a")),
        ("0|1.5\n0.004|\u22121 234.25", None),
        ("0.0D0 0.15d+01\n4D-3 -.123425E4", None),
        ("# time (s)   volts\n0 1.5 # first\n% aside\n0.004 -1234.25", ("time (s)", "volts")),
        ("time,a\nms,-\n0,1.5\n0.004,-1234.25", ("time (ms)", "a")),
        ("t a\n--- ---\n0 1.5\n0.004 -1234.25", ("t", "a")),
        ("# Amplitude against time\nx y\n0 1.5\n0.004 -1234.25", ("x", "y")),
        ("t a\n# checked twice\n0 1.5\n0.004 -1234.25", ("t", "a")),
        ("Gun at 6 m depth\n0 1.5\n0.004 -1234.25", None),
        ('"t" "(a)"\n0 1.5\n0.004 -1234.25', ("t", "(a)")),
        ("Shot 4\n0 1.5\n0.004 -1234.25", None),
        ("rock,t,a\nshale,0,1.5\ngas sand,0.004,-1234.25", ("t", "a")),
        ("t,a,remark\n0,1.5,checked\n0.004,-1234.25,", ("t", "a")),
    ],
)
def test_dialects_give_the_clean_values(text, columns):
    table = parse_table(text, "f")
    assert (table.values.tolist(), table.columns) == (CLEAN, columns)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no row of numbers"),
        ("1,5\n2,5", "line 1: the commas in '1,5' may be decimal marks or separators"),
        ("0,000,1,5\n0,004,2,5", "decimal marks or separators"),
        ("1\t1,234\n2\t2,500", "line 1: the mark in '1,234' may be a decimal mark or group"),
        ("0.5;1\n0,25;2", "mixes decimal marks"),
        ("0 1\n1\n2 3", "line 2: expected 2 values, as on line 1, found 1"),
        ("0 1\n1 nan", "line 2, column 2: expected a finite number, found 'nan'"),
        ("0 1\n1 1e999", "line 2, column 2"),
        ("0;1;2\n1;;3", "line 2, column 2: expected a finite number, found an empty cell"),
        ("0 1.2x\n1 2", "line 1"),
        ("t,a\n#DIV/0!,0\n0.1,2", "line 2, column 1"),
        ("t,a\n0.1,2\n#N/A,0", "line 3, column 1"),
        ("t,a\nabout 0.0,0\n0.1,2", "line 2: 'about 0.0,0' may be a header or a damaged row"),
        ("0,1.5,checked\n0.1,2", "line 2: expected 3 values"),
    ],
)
def test_doubt_is_named_and_no_row_is_lost(text, message):
    with pytest.raises(InputError, match=message):
        parse_table(text, "f")


def test_a_header_or_the_caller_settles_a_lone_comma():
    assert parse_table("top,impedance\n1,5", "f").values.tolist() == [[1, 5]]
    assert parse_table("1,5", "f", min_columns=2).values.tolist() == [[1, 5]]
    assert parse_table("1,5\n0,05", "f").values.tolist() == [[1.5], [0.05]]


def test_fortran_drops_the_letter_of_a_long_exponent():
    assert parse_table("0.5-100", "f").values.item() == 0.5e-100


@given(
    st.lists(st.tuples(*[st.floats(-1e30, 1e30)] * 3), min_size=1, max_size=5),
    st.sampled_from([(" ", "."), (",", "."), (";", "."), (";", ","), ("\t", ","), ("  ", ",")]),
)
def test_any_numbers_come_back(rows, dialect):
    separator, mark = dialect
    text = "\n".join(separator.join(f"{x:.17e}".replace(".", mark) for x in row) for row in rows)
    np.testing.assert_array_equal(parse_table(text, "f").values, rows)
