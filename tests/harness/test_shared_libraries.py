"""Ports in other languages, and what the audit says of what it cannot see."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

from harness import SharedLibrary, check_pair
from harness.fortran import toolchain

EXAMPLES = Path(__file__).parents[2] / "examples"
RAMP = """
subroutine ramp(n, x, y)
  real(8) x(n), y(n), slope, total
  common /line/ slope, total
  y = 2*x + slope*[(i, i=1, n)]
  total = total + 1
end
"""
IN_C = """
struct { double slope, total; } line_;
void ramp_(int *n, double *x, double *y) {
    for (int i = 0; i < *n; i++) y[i] = 2 * x[i] + line_.slope * (i + 1);
    line_.total += 1;
}
"""


def compiled(path):
    library = path.with_suffix(".so")
    subprocess.run([*toolchain.compiler(), "-shared", "-fPIC", path, "-o", library], check=True)
    return library


@pytest.mark.parametrize(
    ("old", "new", "failure"),
    [
        ("", "", ""),
        ("(i + 1)", "i", "y: error"),
        ("i < *n", "i <= *n", "the port, ramp_ wrote outside Y(N)"),
        ("y[i] =", "x[i] = y[i] =", "x: the port changes it, and the Fortran does not"),
        ("line_.total += 1", "*(int *)0 = 1", "the port, ramp_ crashed (SIG"),
        ("struct", "static struct", "total: RAMP changes it, and the port leaves it out"),
        ("ramp_", "slope", "port.so exports no ramp_ or ramp__ or ramp"),
    ],
)
def test_a_function_in_c_shares_common_and_is_watched(source, write, old, new, failure):
    port = SharedLibrary(compiled(write("port.c", IN_C.replace(old, new))))
    found = check_pair(source(RAMP).pair("ramp", port), examples=20).failure
    assert (found[: len(failure)], bool(found)) == (failure, bool(failure))


def test_newer_fortran_can_be_the_port_under_any_name(source, write):
    text = "function cube(x) bind(c, name='third_power')\nreal(8) cube, x\ncube = x*x*x\nend"
    port = SharedLibrary(compiled(write("new.f90", text)), "third_power")
    code = source("function cube(x)\nreal(8) cube, x\ncube = x**3\nend")
    assert check_pair(code.pair("cube", port), examples=50).failure == ""


@pytest.fixture
def here(gfortran, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)


@pytest.mark.usefixtures("here")
def test_the_example_passes_and_its_audit_says_what_it_could_not_see(seisport):
    shutil.copytree(EXAMPLES, "examples")
    compiled(Path("examples/c_port/smooth.c")).rename("examples/c_port/libsmooth.so")
    assert seisport("verify", "--pairs", "examples/c_port/pairs.py", "--examples", 100)[0] == 0
    status, output, _ = seisport("audit", "--pairs", "examples/c_port/pairs.py", "--json", "a.json")
    assert (status, "It cannot see into the port of SMOOTH" in output) == (0, True)
    assert output.endswith(
        "Parts not measured: precision, mutation.\nParts that could not see everything: memory.\n"
    )
    parts = json.loads(Path("a.json").read_text())["parts"]
    assert parts == {"coverage": True, "memory": True, "precision": None, "mutation": None}


@pytest.mark.usefixtures("here")
def test_no_name_exempts_a_port_from_planted_faults_and_ctypes_is_owned_up_to(seisport):
    Path("g.f90").write_text("function g(x)\ng = 2*x + 1\nend")
    Path("pairs.py").write_text(
        "import ctypes\nfrom harness import FortranFiles\n"
        "def as_scaled(x):\n    return check_one(2 * x)\n"
        "def check_one(x):\n    return x + 1\n"
        "PAIRS = [FortranFiles('g.f90').pair('g', as_scaled)]\n"
    )
    output = seisport("audit", "--pairs", "pairs.py", "--part", "mutation")[1]
    assert "Mutation ok: the pairs catch 6 of 6 faults" in output
    assert "It cannot see into what pairs.py calls through ctypes" in output
