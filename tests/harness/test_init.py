"""``seisport init``, and the audit of the pair that comes of it."""

import json
from pathlib import Path

import pytest

from harness import check_pair
from harness.checking.suites import file_suite

FOLDER = Path(__file__).with_name("fortran")
HABITS = (FOLDER / "old.f", FOLDER / "new.F90", f"--flag=-I{FOLDER / 'inc'}")
LIMIT = """SUBROUTINE LIMIT(N, X, Y, WORK)
REAL X(N), Y(N), WORK(N), SPARE(40)
DO I = 1, N
WORK(I) = X(I) + 1000.
Y(I) = WORK(I) - 1000.
IF (X(I) .GT. 100.) THEN
Y(I) = 100.
END IF
END DO
UNUSED = SPARE(N + 40)
END
SUBROUTINE OTHER(X)
X = 1.
END"""
SEEN = """module stats
integer :: calls = 0
contains
subroutine wmean(n, x, w, mean, work, gain, ierr)
  real(8) :: x(n), w(n), mean, work(n)
  real(8), optional :: gain
  integer, optional :: ierr
  w = w/sum(w)
  work = w*x
  mean = sum(work)
  if (present(gain)) mean = gain*mean
  if (present(ierr)) ierr = 0
  calls = calls + 1
end
end
subroutine turn(a, b, way)
  if (way > 0) b = 2*a
  if (way < 0) a = b/2
end
subroutine square(x, y)
  call turn(t, x, -1.)
  y = t*t
end"""
PORT = "import numpy as np\n\n\ndef limit(x):\n    return np.where(x > 100, 100, 1 * x)\n"


@pytest.fixture(autouse=True)
def _in_a_new_folder(gfortran, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)


def test_without_a_routine_it_lists_them(seisport):
    status, output, _ = seisport("init", *HABITS, FOLDER / "scale.f")
    assert status == 0
    assert "  REAL*8 FUNCTION THIRD(X)\n" in output
    assert "  SUBROUTINE RESET(C) in BOX\n" in output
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
        ("any", "new.py", "ANY cannot be called: X is of assumed rank"),
        ("halve", "new.py", "generic name: choose one of HALVE_"),
    ],
)
def test_refusals_write_nothing(seisport, write, routine, out, message):
    Path("mine.py").write_text("mine")
    rank = write("rank.f90", "subroutine any(x)\nreal x(..)\nend")
    status, _, error = seisport("init", *HABITS, rank, "--routine", routine, "--out", out)
    assert (status, message in error) == (2, True)
    assert {path.name: path.read_text() for path in Path().glob("*.*")} == {"mine.py": "mine"}


def test_the_audit_shows_what_a_green_pair_leaves_out(seisport, write):
    seisport("init", write("limit.f", LIMIT, indent=True), "--routine", "limit", "--double")
    text = Path("pairs.py").read_text()
    stub = 'raise NotImplementedError("write the port of LIMIT")'
    text = text.replace(stub, 'return {"y": limit_port.limit(x)}')
    stated = 'Tolerance(1e-12, "rounding", floor=1), domain={"x": (-9.0, 9.0)}, '
    text = text.replace("port, ", f"port, {stated}").replace(
        "FortranFiles\n", "FortranFiles, Tolerance\n"
    )
    Path("pairs.py").write_text(text.replace("FOLDER =", "import limit_port\nFOLDER ="))
    Path("limit_port.py").write_text(PORT)

    status, output, _ = seisport("audit", "--pairs", "pairs.py", "--json", "a.json")
    found = json.loads(Path("a.json").read_text())
    assert status == 1
    assert found["fortran_lines_missed"] == ["a folder/limit.f:7: Y(I) = 100."]
    assert "of array 'spare' above upper bound" in found["memory_faults"][0]
    assert "as given" in output
    assert 0 < found["killed"] < found["mutants"]
    assert all("100" in each["mutant"] or "/" in each["mutant"] for each in found["survivors"])
    assert {each["place"] for each in found["survivors"]} == {"limit_port.py:5"}


@pytest.mark.parametrize(
    ("routine", "port", "returned", "options"),
    [
        ("wmean", "n, x, w, calls, gain=None", "w, mean, ierr, calls", ', ignore=["work"]'),
        ("square", "x", "y", ""),
    ],
)
def test_the_ports_arguments_and_results_are_those_that_were_seen(
    seisport, write, routine, port, returned, options
):
    assert seisport("init", write("seen.f90", SEEN), "--routine", routine)[0] == 0
    text = Path("pairs.py").read_text()
    assert f'def port({port}):\n    """Return a dict of {returned}.' in text
    assert f'PAIRS = [SOURCE.pair("{routine.upper()}", port{options})]' in text


def test_a_long_chain_of_calls_is_followed(seisport, write):
    chain = "".join(f"subroutine s{n}(x)\ncall s{n + 1}(x)\nend\n" for n in range(1100))
    path = write("chain.f90", chain + "subroutine s1100(x)\nx = 1\nend")
    assert "SUBROUTINE S0(X)" in seisport("init", path)[1]


def test_a_program_that_reads_its_command_line_is_told_so(seisport, write):
    path = write("p.f90", "program p\ncharacter(9) a\ncall get_command_argument(1, a)\nend")
    assert (
        'P reads its command line: give "arguments"' in seisport("init", path, "--routine", "p")[1]
    )
