"""Wrong ports that once passed, and what is said beside a pass that shows little."""

import math
import signal
import time
from xml.etree import ElementTree

import numpy as np
import pytest

from harness import FortranFiles, Pair, Tolerance, assert_pair, check_pair
from harness.cases import recordings
from harness.checking import report
from harness.checking.checks import failed_check
from harness.checking.suites import Suite, record, staleness
from harness.runtime.jobs import in_workers

ROUNDING = Tolerance(1e-6, "rounding")


@pytest.fixture
def pair(habits):
    def make(fortran, python, *xs, tolerance=ROUNDING, **options):
        cases = {f"case {number}": {"x": x} for number, x in enumerate(xs, 1)}
        return Pair("G", habits, fortran, python, tolerance, cases, **options)

    return make


def _result(name):
    return lambda f, x: f.call(name, x=x)["result"]


def test_where_the_fortran_works_in_place_only_the_right_port_passes(pair):
    def clip(f, x):
        f.clip(x)
        return x

    x = np.array([1.0, 3.0])
    assert "Fortran 2.0, Python 3.0" in check_pair(pair(clip, lambda x: x, x)).failure
    assert check_pair(pair(clip, lambda x: np.minimum(x, 2), x)).passed


def test_a_changed_argument_must_be_read_or_ignored(pair):
    sides = _result("ROOT"), lambda x: max(x, 0) ** 0.5
    failure = check_pair(pair(*sides, 4.0, -4.0)).failure
    assert failure.startswith("ROOT changed ier, which the pair does not read")
    assert check_pair(pair(*sides, 4.0, -4.0, ignore=["IER"])).passed


def test_a_scalar_that_f2py_drops_is_noted_with_the_output_that_never_varied(pair):
    def root(f, x):
        return f.root(x, flag := np.array(0, "i")), flag

    assert check_pair(pair(root, lambda x: (max(x, 0) ** 0.5, 0), 4.0, -4.0)).notes == (
        "ROOT can set IER, which f2py does not return: use f.call to compare it",
        "output 2 never varied, so a constant would pass",
    )


def test_an_input_that_was_left_out_is_noted(pair):
    (note,) = check_pair(pair(lambda f, x: f.call("THIRD")["result"], lambda x: 0, 1)).notes
    assert note == "X is an input of THIRD, but was left out and so is zero"


def test_an_element_below_the_tolerance_is_noted_and_relative_judges_it(pair):
    sides = lambda f, x: f.call("GAS", x=x)["d"], lambda x: [1e15 * x, 0.0]
    with pytest.warns(UserWarning, match=r"result at \[1\] stayed below the tolerance"):
        assert_pair(pair(*sides, 1.0, 2.0))
    each = Tolerance(1e-6, "rounding", "relative")
    assert "first at index [1]" in check_pair(pair(*sides, 1.0, tolerance=each)).failure


def test_an_element_that_one_case_shows_is_not_noted(pair):
    sides = lambda f, x: f.call("CLIP", x=x)["x"], lambda x: np.float32(x)
    assert check_pair(pair(*sides, [1, 1e-9, 0], [1, 1])).notes == ()
    assert "[2]" in check_pair(pair(*sides, [1, 1e-9, 1e-9], [1, 1])).notes[0]


def test_a_pair_that_runs_no_fortran_agrees_with_none(pair):
    assert "ran no Fortran" in check_pair(pair(lambda f, x: x, lambda x: x, 1.0)).failure


def test_a_failure_says_whether_it_depends_on_earlier_calls(pair):
    stateful = check_pair(pair(_result("HIGHEST"), lambda x: x, 1.0, 2.0, 1.0))
    plain = check_pair(pair(_result("HIGHEST"), lambda x: 1.0, 1.0, 2.0))
    assert "passes in a fresh Fortran process" in stateful.failure
    assert plain.failure.endswith("x = 2.0")


def test_a_stop_agrees_with_an_exception_only_if_declared_and_on_both_sides(pair, tmp_path):
    def strict(port, **options):
        return pair(_result("STRICT"), port, 4.0, -1.0, **options)

    declared = strict(lambda x: math.sqrt(x), stop_matches=ValueError)
    assert "STOP NEGATIVE" in check_pair(strict(lambda x: math.sqrt(x))).failure
    assert check_pair(declared).passed
    lax = check_pair(strict(lambda x: abs(x) ** 0.5, stop_matches=ValueError))
    assert lax.failure.startswith("only the Fortran side refused")
    record(Suite("mine", [declared], tmp_path))
    assert check_pair(declared, recorded=tmp_path).passed


def test_a_missing_routine_is_no_refusal(pair):
    sides = lambda f, x: f.call("DRAW"), lambda x: math.sqrt(-1)
    assert "PLOTS is missing" in check_pair(pair(*sides, 1, stop_matches=ValueError)).failure


def test_nan_agrees_only_if_declared(pair):
    sides = lambda f, x: f.call("with_root", x=x)["y"], lambda x: [x, np.nan]
    lenient = Tolerance(0, "the same", equal_nan=True)
    assert "not finite" in check_pair(pair(*sides, -1.0)).failure
    assert check_pair(pair(*sides, -1.0, tolerance=lenient)).passed
    assert not check_pair(pair(*sides, 1.0, tolerance=lenient)).passed


def test_integers_that_differ_within_a_tolerance_are_noted(pair):
    def seed(f, x):
        return int(f.call("THIRD", x=x)["result"])

    check = check_pair(pair(seed, lambda x: 2_000_000_900, 6e9))
    assert "the whole numbers in result differ" in check.notes[0]
    assert not check_pair(pair(seed, lambda x: 2_000_000_000, 6e9)).notes


def test_a_bare_number_is_no_tolerance(pair):
    for tolerance in (1e-6, {"result": 1e-6}):
        with pytest.raises(ValueError, match="tolerance must be"):
            pair(abs, abs, tolerance=tolerance)


def test_a_port_that_hangs_fails(pair):
    failure = check_pair(pair(_result("THIRD"), lambda x: time.sleep(600), 1, timeout=0.5)).failure
    assert failure.startswith("the port did not return within 0.5 s")


def _deaf(x):
    signal.signal(signal.SIGALRM, signal.SIG_IGN)
    time.sleep(600)


@pytest.mark.parametrize(
    ("port", "how"),
    [(lambda x: signal.raise_signal(signal.SIGKILL), "crashed: SIGKILL"), (_deaf, "timed out")],
)
def test_a_port_that_takes_its_worker_down_is_a_failed_row(pair, monkeypatch, port, how):
    monkeypatch.setattr("harness.runtime.jobs._GRACE_SECONDS", 2.0)
    doomed = pair(_result("THIRD"), port, 1.5, timeout=0.5)
    (lost,) = in_workers(check_pair, [doomed], fresh=True, quiet=True)
    failure = failed_check(doomed, "live", lost).failure
    assert failure == f"the port {how}\ninput (case 1):\n  x = 1.5"


def test_junit_is_well_formed_whatever_either_side_prints(pair):
    def babble(x):
        raise ValueError("\0\x1b\udcff")

    checks = [
        check_pair(pair(lambda f, x: f.call("BABBLE"), abs, 1)),
        check_pair(pair(_result("THIRD"), babble, 1)),
    ]
    root = ElementTree.fromstring(
        report.as_junit([("a", each) for each in checks], "live").encode()
    )
    assert [each.get("message")[-3:] for each in root.iter("failure")] == ["D??", "???"]


def test_a_recording_of_other_source_text_is_stale(write, tmp_path, monkeypatch):
    path = write("g.f90", "function g(x)\ng = 2*x\nend")
    doubled = Pair(
        "G", FortranFiles(path), _result("G"), lambda x: 2 * x, ROUNDING, {"a": {"x": 1}}
    )
    new, old = tmp_path / "new", tmp_path / "old"
    record(Suite("mine", [doubled], new))
    recordings.save(old / "g.npz", recordings.load(new / "g.npz"))
    assert [staleness(doubled, folder) for folder in (new, old)] == ["", ""]
    assert all(check_pair(doubled, recorded=folder).passed for folder in (new, old))

    path.write_text(path.read_text().replace("2", "3"))
    assert all("is stale" in check_pair(doubled, recorded=folder).failure for folder in (new, old))
    monkeypatch.setenv("PATH", "")
    assert "made from other source text" in check_pair(doubled, recorded=new).failure
    assert "cannot tell" in check_pair(doubled, recorded=old).notes[0]
