"""Judging, shrinking and isolation, on Fortran that misbehaves."""

import numpy as np
import pytest
from hypothesis import strategies as st

from harness import FortranError, Tolerance, assert_pair, check_pair
from harness.checking.checks import collect_cases

COUNTS = st.fixed_dictionaries({"n": st.integers(0, 1000)})


def test_a_right_port_passes_on_published_and_generated_inputs(twice):
    check = check_pair(twice(published={"one": {"x": np.ones(3)}}), examples=20)
    assert (check.failure, check.cases, check.error, check.oracle) == ("", 21, 0.0, "live")


def test_a_failure_is_shrunk_to_the_smallest_input(twice):
    pair = twice(
        fortran=lambda f, n: f.twice([n]), python=lambda n: [2.0 * n + (n >= 37)], strategy=COUNTS
    )
    with pytest.raises(
        AssertionError, match=r"Fortran 74.0, Python 75.0\nshrunk input:\n  n = 37$"
    ):
        assert_pair(pair)


def _in_place(x):
    x *= 2
    return x


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"python": lambda x: 2 * x * np.nan}, "not finite"),
        ({"python": lambda x: 2 * x[1:]}, "shapes"),
        ({"python": lambda x: {"y": 2 * x}}, "outputs: Fortran has ['result'], Python ['y']"),
        ({"python": lambda x: 1 / 0}, "the Python side raised ZeroDivisionError"),
        ({"python": lambda x: __import__("sys").exit(0)}, "the Python side raised SystemExit"),
        ({"python": _in_place}, "it modified its input 'x'"),
        ({"fortran": lambda f, x: f.thrice(x)}, "there is no routine THRICE"),
        ({"tolerance": {"other": Tolerance(1, "test")}}, "'result' has no tolerance"),
        ({"strategy": None}, "nothing was compared"),
        ({"fortran": lambda f, x: [], "python": lambda x: []}, "nothing was compared"),
    ],
)
def test_no_way_of_giving_nothing_passes(twice, changes, message):
    check = check_pair(twice(**changes), examples=3)
    assert not check.passed
    assert message in check.failure


def test_a_stop_is_a_failure_with_its_message_and_smallest_input(twice):
    pair = twice(fortran=lambda f, n: f.quit(n) or 0, python=lambda n: 0, strategy=COUNTS)
    failure = check_pair(pair).failure
    assert failure == "QUIT stopped (status 0): STOP TOO MANY\nshrunk input:\n  n = 7"


@pytest.mark.parametrize(
    ("routine", "message"),
    [
        ("silent", "SILENT stopped (status 0)"),
        ("crash", "CRASH crashed (SIG"),
        ("spin", "SPIN did not return within 0.5 s"),
    ],
)
def test_the_caller_outlives_the_fortran(twice, routine, message):
    timeout = 0.5 if routine == "spin" else 60.0
    pair = twice(fortran=lambda f, x: getattr(f, routine)(), timeout=timeout)
    assert message in check_pair(pair, examples=2).failure
    assert check_pair(twice(), examples=2).passed


def test_common_is_reachable_and_starts_afresh_with_each_session_and_crash(awkward):
    for _ in range(2):
        with awkward.open() as module:
            assert module.tally() == 1
            module.state.calls = 40
            assert (module.tally(), module.state.calls) == (41, 41)
            with pytest.raises(FortranError):
                module.crash()
            assert module.tally() == 1


def test_state_left_by_one_case_fails_the_next(twice):
    pair = twice(fortran=lambda f, x: f.tally(), python=lambda x: 1)
    assert "depends on state that earlier calls left behind" in check_pair(pair).failure


def test_the_seed_alone_decides_the_inputs(twice):
    def drawn(seed):
        return [case.inputs["x"].tolist() for case in collect_cases(twice(), 10, seed)]

    assert drawn(3) == drawn(3) != drawn(4)


def test_the_audit_collects_the_cases_that_verify_compares(twice):
    seen = []
    check_pair(twice(python=lambda x: seen.append(x.tolist()) or 2 * x))
    assert seen == [case.inputs["x"].tolist() for case in collect_cases(twice(), 30)]


def test_a_strategy_that_gives_too_few_inputs_gets_a_note(twice):
    few = st.fixed_dictionaries({"x": st.sampled_from([(1.0,), (2.0,)]).map(np.array)})
    check = check_pair(twice(strategy=few))
    assert (check.failure, check.cases) == ("", 2)
    assert any("gave only 2 of the 30 inputs" in note for note in check.notes)


def test_a_strategy_that_gives_no_input_fails_by_name(twice):
    check = check_pair(twice(strategy=COUNTS.filter(lambda _: False)))
    assert "its strategy gave no input" in check.failure
