"""``seisport init``, and the audit of the pair that comes of it."""

import json
from pathlib import Path

import pytest

from harness import check_pair
from harness.checking.suites import file_suite

FOLDER = Path(__file__).with_name("fortran")
HABITS = (FOLDER / "old.f", FOLDER / "new.F90", f"--flag=-I{FOLDER / 'inc'}")
LIMIT = """SUBROUTINE LIMIT(N, X, Y, WORK)
REAL X(N), Y(N), WORK(N)
DO I = 1, N
WORK(I) = X(I) + 1000.
Y(I) = WORK(I) - 1000.
IF (X(I) .GT. 100.) THEN
Y(I) = 100.
END IF
END DO
UNUSED = X(N + 1)
END
SUBROUTINE OTHER(X)
X = 1.
END"""
PORT = "import numpy as np\n\n\ndef limit(x):\n    return np.where(x > 100, 100, 1 * x)\n"


@pytest.fixture(autouse=True)
def _in_a_new_folder(gfortran, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)


def test_without_a_routine_it_lists_them(seisport):
    status, output, _ = seisport("init", *HABITS, FOLDER / "scale.f")
    assert status == 0
    assert "  REAL*8 FUNCTION THIRD(X)\n" in output
    assert "  SUBROUTINE RESET(C) in BOX (cannot be called: C is of a derived type)\n" in output
    assert "scale.f\n  PROGRAM SCALE\n" in output
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("routine", "wanted"),
    [
        ("mixed", "the port of MIXED"),
        ("total", "the port of TOTAL"),
        ("say", "the port of SAY"),
        ("corners", "the port of CORNERS"),
        ("drive", "write RATE"),
    ],
)
def test_the_pair_loads_and_fails_until_the_port_is_written(seisport, routine, wanted):
    assert seisport("init", *HABITS, "--routine", routine)[0] == 0
    (pair,) = file_suite(Path("pairs.py")).pairs
    assert wanted in check_pair(pair, examples=1).failure


def test_a_program_gets_a_pair_too(seisport):
    assert seisport("init", FOLDER / "scale.f", "--routine", "scale")[0] == 0
    (pair,) = file_suite(Path("pairs.py")).pairs
    assert "Cannot open file 'FACTOR'" in check_pair(pair, examples=1).failure


@pytest.mark.parametrize(
    ("routine", "out", "message"),
    [
        ("clip", "mine.py", "mine.py exists"),
        ("clop", "new.py", "no routine CLOP"),
        ("reset", "new.py", "C is of a derived type"),
        ("halve", "new.py", "generic name: choose one of HALVE_"),
    ],
)
def test_refusals_write_nothing(seisport, routine, out, message):
    Path("mine.py").write_text("mine")
    status, _, error = seisport("init", *HABITS, "--routine", routine, "--out", out)
    assert (status, message in error) == (2, True)
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"mine.py": "mine"}


def test_the_audit_shows_what_a_green_pair_leaves_out(seisport, write):
    seisport("init", write("limit.f", LIMIT, indent=True), "--routine", "limit", "--double")
    text = Path("pairs.py").read_text()
    stub = 'raise NotImplementedError("write the port of LIMIT")'
    text = text.replace(stub, 'return {"y": limit_port.limit(x)}')
    Path("pairs.py").write_text(text.replace("FOLDER =", "import limit_port\nFOLDER ="))
    Path("limit_port.py").write_text(PORT)

    status, output, _ = seisport("audit", "--pairs", "pairs.py", "--json", "a.json")
    found = json.loads(Path("a.json").read_text())
    assert status == 1
    assert found["fortran_lines_missed"] == ["a folder/limit.f:7: Y(I) = 100."]
    assert "of array 'x' above upper bound" in found["memory_faults"][0]
    assert "as given" in output
    assert 0 < found["killed"] < found["mutants"]
    assert all("100" in each["mutant"] or "/" in each["mutant"] for each in found["survivors"])
    assert {each["place"] for each in found["survivors"]} == {"limit_port.py:5"}


def test_an_integer_result_is_held_exactly_beside_single_reals(seisport):
    Path("ran.f90").write_text("FUNCTION RAN(ISEED)\nISEED = ISEED + 1\nRAN = ISEED\nEND")
    assert seisport("init", "ran.f90", "--routine", "RAN", "--out", "ran.py")[0] == 0
    (pair,) = file_suite(Path("ran.py")).pairs
    assert [pair.tolerance_for(name).limit for name in ("iseed", "result")] == [0, 1e-5]
