"""Random values that gfortran prints in random formats: equal ones agree, a changed digit is found.

Each seed gives 60 tables. For a longer search, set SEISPORT_PRINT_SEEDS to more than 4.
"""

import os
import random
import re
import shutil
import subprocess
from dataclasses import dataclass, replace

import numpy as np
import pytest

from harness import Tolerance
from harness.compare import compare, numbers_in

pytestmark = pytest.mark.parametrize("seed", range(int(os.environ.get("SEISPORT_PRINT_SEEDS", 4))))

DIGIT = Tolerance(1, "rounding", "digit")
SIDES = ("A", "B")

# Each line of its input names a way to print, and gives a format and values.
PRINTER = """
program printer
  character(len=1) :: way
  character(len=30) :: form
  integer :: count, n(40)
  real(8) :: x(40)
  real(4) :: y(40)
  complex(8) :: z(2)
  logical :: flags(3)
  character(len=8) :: names(2)
  namelist /group/ n, x, z, flags, names
  do
    read (*, *, end=9) way, form, count, x(:count)
    x(count + 1:) = 0
    n = nint(max(-1d9, min(1d9, x)))
    y = real(x)
    z = cmplx(x(1), x(2), 8)
    flags = x(:3) > 0
    names = 'a b'
    if (way == 'i') print form, n(1)
    if (way == 'r') print form, x(1)
    if (way == 'd') print *, x(:count)
    if (way == 's') print *, y(:count)
    if (way == 'n') write (*, nml=group)
  end do
9 end
"""


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    if not shutil.which("gfortran"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("gfortran is not installed")
    folder = tmp_path_factory.mktemp("printer")
    (folder / "printer.f90").write_text(PRINTER)
    subprocess.run(["gfortran", "printer.f90", "-o", "printer"], cwd=folder, check=True)

    def run(jobs):
        asked = "".join(f"{w} '({f})' {len(x)} {' '.join(map(repr, x))}\n" for w, f, x in jobs)
        done = subprocess.run(folder / "printer", input=asked, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@dataclass
class Column:
    way: str
    form: str
    width: int
    values: list[float]


def _column(draw, rows, spare):
    """Draw a format, and values that leave it at least ``spare`` blanks."""
    kind = draw.choice(["I", "F", "F", "E", "1P,E", "ES", "D", "G", "EN", "E3"])
    decimals, signs = draw.randint(2, 8), draw.choice([[1], [1, -1]])
    room = spare + (len(signs) - 1)
    if kind in ("I", "F"):
        digits = draw.randint(3, 6)
        sizes = [draw.uniform(1, 9.9) * 10 ** draw.randint(-1, digits - 1) for _ in range(rows)]
        width = digits + room + (decimals + 1) * (kind == "F")
        form = f"I{width}" if kind == "I" else f"F{width}.{decimals}"
    else:
        reach = draw.choice([3, 30, 200])
        sizes = [draw.uniform(1, 10) * 10.0 ** draw.randint(-reach, reach) for _ in range(rows)]
        width = decimals + room + {"EN": 8, "E3": 7}.get(kind, 6)
        form = f"E{width}.{decimals}E3" if kind == "E3" else f"{kind}{width}.{decimals}"
    values = [size * draw.choice(signs) * (draw.random() > 0.05) for size in sizes]
    return Column("i" if kind == "I" else "r", form, width, values)


def _tables(printed, seed, spare):
    """Yield a generator of choices, the columns, and the printed fields of each row."""
    draw = random.Random(seed)
    tables = []
    for _ in range(60):
        rows = draw.randint(1, 6)
        tables.append([_column(draw, rows, spare) for _ in range(draw.randint(1, 5))])
    jobs = [(c.way, c.form, [x]) for table in tables for c in table for x in c.values]
    fields = iter(printed(jobs).splitlines())
    for table in tables:
        columns = [[next(fields) for _ in column.values] for column in table]
        yield draw, table, [list(row) for row in zip(*columns, strict=True)]


def _text(rows, between=""):
    return "".join(between.join(row) + "\n" for row in rows)


def _with_a_changed_digit(draw, rows):
    """Return the rows with one digit of a mantissa moved by 2 or more, and where that is."""
    row = draw.randrange(len(rows))
    column = draw.randrange(len(rows[row]))
    field = rows[row][column]
    at = draw.choice([m.start() for m in re.finditer(r"\d", re.match(r" *-?[\d.]*", field)[0])])
    digit = draw.choice([each for each in range(1, 10) if abs(each - int(field[at])) > 1])
    changed = [list(each) for each in rows]
    changed[row][column] = f"{field[:at]}{digit}{field[at + 1 :]}"
    return changed, row + 1, column + 1


def test_every_format_agrees_with_the_values_that_it_printed(printed, seed):
    for _, table, rows in _tables(printed, seed, spare=1):
        columns = [[round(x) if c.way == "i" else x for x in c.values] for c in table]
        truth = _text([map(repr, row) for row in zip(*columns, strict=True)], " ")
        found = compare(_text(rows), truth, replace(DIGIT, limit=0.5))
        assert not found.failure, [each.form for each in table]


def test_a_changed_digit_is_found_at_its_place(printed, seed):
    for draw, _, rows in _tables(printed, seed, spare=1):
        changed, line, number = _with_a_changed_digit(draw, rows)
        failure = compare(_text(rows), _text(changed), DIGIT, SIDES).failure
        assert failure.startswith(f"first on line {line}, number {number}:"), _text(changed)


def test_with_their_widths_fields_that_touch_are_read_as_if_apart(printed, seed):
    for draw, table, rows in _tables(printed, seed, spare=0):
        tolerance = replace(DIGIT, widths=[each.width for each in table])
        assert not compare(_text(rows), _text(rows, "  "), replace(tolerance, limit=0)).failure
        changed, line, number = _with_a_changed_digit(draw, rows)
        failure = compare(_text(rows), _text(changed), tolerance, SIDES).failure
        assert failure.startswith(f"first on line {line}, number {number}:"), _text(changed)


def test_without_their_widths_a_changed_digit_is_still_found_on_its_line(printed, seed):
    for draw, _, rows in _tables(printed, seed, spare=0):
        changed, line, _ = _with_a_changed_digit(draw, rows)
        failure = compare(_text(rows), _text(changed), DIGIT, SIDES).failure
        assert re.match(rf"(first on )?line {line}\b", failure), _text(rows) + _text(changed)


def test_touching_fields_of_one_format_need_no_widths(printed, seed):
    draw = random.Random(seed)
    columns = [_column(draw, draw.randint(2, 8), spare=0) for _ in range(60)]
    columns = [each for each in columns if each.way == "r" and each.form[0] != "G"]
    fields = iter(printed([(c.way, c.form, [x]) for c in columns for x in c.values]).splitlines())
    for column in columns:
        row = [next(fields) for _ in column.values]
        assert numbers_in("".join(row)) == numbers_in(" ".join(row)), (column.form, "".join(row))


def _values(draw):
    """Draw reals with runs of equal ones, which some compilers print with a count."""
    sizes = [draw.uniform(-10, 10) * 10.0 ** draw.randint(-8, 8) for _ in range(draw.randint(3, 9))]
    return [(x, draw.choice([1, 1, 2, 4])) for x in sizes]


def _as_another_compiler(draw, runs, digits):
    """Write runs with fewer digits, counts and commas, and break the lines anywhere."""
    items = [f"{count}*" * (count > 1) + f"{x:.{digits - 1}E}" for x, count in runs]
    return "".join(item + draw.choice([",  ", " ", ",\n ", "\n "]) for item in items)


@pytest.mark.parametrize(("way", "digits"), [("s", 7), ("d", 15)])
def test_a_list_agrees_with_another_compilers(printed, seed, way, digits):
    draw = random.Random(seed)
    lists = [_values(draw) for _ in range(30)]
    if way == "s":
        lists = [[(float(np.float32(x)), count) for x, count in runs] for runs in lists]
    lines = printed([(way, "", [x for x, n in runs for _ in range(n)]) for runs in lists])
    for runs, line in zip(lists, lines.splitlines(), strict=True):
        other = _as_another_compiler(draw, runs, digits)
        assert not compare(line, other, DIGIT).failure
        assert not compare(other, line, DIGIT).failure
        at = draw.randrange(len(runs))
        runs[at] = runs[at][0] * (1 + 10.0 ** (3 - digits)), runs[at][1]
        failure = compare(line, _as_another_compiler(draw, runs, digits), DIGIT).failure
        assert re.match(rf"first on line 1, number {1 + sum(n for _, n in runs[:at])}\b", failure)


def test_a_namelist_agrees_with_another_compilers(printed, seed):
    draw = random.Random(seed)
    for _ in range(5):
        runs = _values(draw)
        x = [each for each, count in runs for _ in range(count)]
        padded = x + [0.0] * (40 - len(x))
        other = (
            " $group\n n = {n},\n x = {x} {zeros}*0.,\n z = 2*({z[0]!r}, {z[1]!r}),\n"
            " flags = {flags},\n names = 'a b', 'a b'\n $end\n"
        )
        parts = {
            "n": ", ".join(str(round(each)) for each in padded),
            "zeros": 40 - len(x),
            "z": x,
            "flags": ", ".join(".true." if each > 0 else ".false." for each in x[:3]),
        }
        ours = printed([("n", "", x)])
        right = other.format(x=_as_another_compiler(draw, runs, 15), **parts)
        assert not compare(ours, right, DIGIT).failure
        runs[-1] = runs[-1][0] * (1 + 1e-12), runs[-1][1]
        wrong = other.format(x=_as_another_compiler(draw, runs, 15), **parts)
        assert f"B {runs[-1][0]:.14E}" in compare(ours, wrong, DIGIT, SIDES).failure
