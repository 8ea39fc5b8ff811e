"""Each of the audit's Fortran detectors, on a small study with a fault planted for it."""

import json

import numpy as np
import pytest

from harness import Pair, Tolerance, rounding
from harness.audit import coverage
from harness.audit.baseline import establish
from harness.audit.memory import memory_safety
from harness.audit.precision import precision
from harness.checking.suites import Suite
from harness.fortran.files import varied
from harness.studies import STUDIES, audit
from harness.studies.engines import RestoredProgram, run_executable
from harness.studies.pairing import EXACT, PRINTED
from harness.studies.restored import Restored
from legacy_fortran import sources

# Each fault leaves the result of an ordinary build as it should be.
FAULTS = """SUBROUTINE FAULTS(K, X, Y)
INTEGER K, I
REAL X, Y, A(3), UNSET, W
VOLATILE A, W
Cf2py intent(out) y
A = X
IF (K .EQ. 1) W = A(K+3)
IF (K .EQ. 2) W = UNSET*2.0
IF (K .EQ. 3) W = 1.0/(A(1) - X)
IF (K .EQ. 4) W = HUGE(X)*A(1)
IF (K .EQ. 5) W = SQRT(-A(1))
IF (K .EQ. 6) THEN
   W = 6.0
END IF
Y = X
END"""
STUDY = {
    "faults": FAULTS,
    "main": "PROGRAM MAIN\nINTEGER K\nREAL Y\nREAD *, K\nCALL FAULTS(K, 2.0, Y)\n"
    "PRINT '(F5.1)', Y\nEND",
    "cancel": "REAL FUNCTION CANCEL(N, X)\nINTEGER N\nCOMPLEX X(N,2)\nREAL HIDDEN\n"
    "Cf2py intent(hide) n\nCANCEL = HIDDEN(AIMAG(X(N,2))) - 1.0\nEND",
    "hidden": "REAL FUNCTION HIDDEN(X)\nREAL X\nHIDDEN = X + 1.0\nEND",
    "edge": "SUBROUTINE EDGE(X, Y)\nREAL X, Y\nCf2py intent(out) y\nY = 1.0 + AINT(X*10.0)\nEND",
    "idle": "PROGRAM IDLE\nPRINT *, 1\nEND",
}


def _forget_sources():
    sources.modules.cache_clear()
    sources.routines.cache_clear()


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    root = tmp_path_factory.mktemp("sources")
    (root / "toy").mkdir()
    for name, text in STUDY.items():
        lines = [line if "f2py" in line else f"      {line}" for line in text.splitlines()]
        (root / "toy" / f"{name}.f").write_text("\n".join(["C Provenance: printed.", *lines, ""]))
    return root


@pytest.fixture
def builds(study, gfortran, tmp_path, monkeypatch):
    """Make the toy the only study, and return a folder for the audit."""
    monkeypatch.setattr(sources, "ROOT", study)
    _forget_sources()
    yield tmp_path
    _forget_sources()


def _unbuilt(source):
    """Meson has not built the toy, so the builder must."""
    return varied(source, instruments=("-O1",))


def _baselines(builds, *pairs):
    baselines = establish([("toy", pair) for pair in pairs], False, builds)
    assert [each.failure for each in baselines] == [""] * len(pairs)
    return baselines


def _toy():
    return _unbuilt(Restored("toy"))


def _routine(k):
    return Pair("FAULTS", _toy(), lambda f: f.faults(k, 2.0), lambda: 2.0, EXACT, {"a": {}})


def _program(k):
    def run(_):
        return run_executable("main", f"{k}\n", {})["terminal.txt"]

    return Pair("MAIN", _unbuilt(RestoredProgram("main")), run, lambda: "2.0", PRINTED, {"a": {}})


def _cancel(tolerance):
    def run(f):
        return f.cancel(np.array([[0, 0], [0, 1e-6j]]))

    return Pair("CANCEL", _toy(), run, lambda: (1e-6 + 1) - 1, tolerance, {"a": {}})


@pytest.mark.parametrize("pair", [_routine, _program])
@pytest.mark.parametrize(
    "k", range(6), ids=["none", "bounds", "unset", "zero", "overflow", "invalid"]
)
def test_each_memory_detector_fires(builds, pair, k):
    finding = memory_safety(_baselines(builds, pair(k)))
    assert finding.passed == (k == 0)
    sign = "above upper bound" if k == 1 else f"(SIGFPE) at faults.f:{7 + k}"
    assert (sign in "".join(finding.details)) == (k > 0)


def test_missed_lines_and_unpaired_routines_are_listed(builds):
    baselines = _baselines(builds, _program(0), _cancel(EXACT))
    execution = coverage.execute(baselines, builds)
    lines = coverage.line_coverage(execution)
    assert not lines.passed
    assert "toy/faults.f:14: W = 6.0" in lines.details
    assert not [line for line in lines.details if "cancel.f" in line or "main.f" in line]
    assert sorted(audit.completeness(execution, ["toy"]).details) == [
        "toy EDGE: no pair calls it",
        "toy FAULTS: no pair calls it",
        "toy HIDDEN: numerical, but not exposed to any pair",
        "toy IDLE: no pair runs it",
    ]


def _precision(builds, pair):
    return precision(_baselines(builds, pair))


def test_word_lengths_show_cancellation_and_bound_the_tolerance(builds):
    finding = _precision(builds, _cancel(rounding(1e-9)))
    (output,) = finding.figures["precision"]
    assert finding.passed
    assert output["rounding"] == pytest.approx(abs((1e-6 + 1) - 1 - 1e-6) / 1e-6, rel=1e-2)
    assert output["single"] == pytest.approx(1 - 2.0**-20 / 1e-6)
    assert "1e-07 is loose" in _precision(builds, _cancel(rounding(1e-7))).details[-1]


def test_a_knife_edge_is_reported_and_excuses_nothing(builds):
    # Ten times the double nearest to 0.7 is just under 7, but rounds to it.
    pair = Pair("EDGE", _toy(), lambda f: f.edge(0.7), lambda: 8, Tolerance(1e-3, "a"), {"a": {}})
    finding = _precision(builds, pair)
    assert not finding.passed
    assert finding.figures["precision"][0]["knife_edges"] == 1


def test_a_pair_that_fails_as_it_is_cannot_be_audited(builds):
    wrong = Pair("EDGE", _toy(), lambda f: f.edge(0.0), lambda: 2, EXACT, {"a": {}})
    assert "Python 2.0" in establish([("toy", wrong)], False, builds)[0].failure


def test_the_command_exits_1_on_a_missed_target(builds, seisport, monkeypatch, tmp_path):
    monkeypatch.setitem(STUDIES, "toy", "")
    monkeypatch.setattr(audit, "study_suite", lambda name: Suite(name, [_routine(0)], tmp_path))
    status, output, _ = seisport("audit", "toy", "--quick", "--json", tmp_path / "a.json")
    report = json.loads((tmp_path / "a.json").read_text())
    assert status == 1
    assert "The audit missed: completeness, coverage." in output
    assert report["parts"] == {"completeness": False, "coverage": False, "memory": True}
    assert 0 < report["fortran_line_coverage"] < 0.98
    assert [report[key] for key in ("mutants", "killed", "equivalent")] == [None] * 3
    assert seisport("audit", "toy", "--part", "memory")[0] == 0


def test_the_command_needs_a_compiler(seisport, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("FC", raising=False)
    status, _, error = seisport("audit")
    assert (status, "needs gfortran" in error) == (2, True)
