"""Domains, the search, the measured tolerance and the report, on bugs that sampling would miss."""

import json
import math
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from harness import ArrayOf, check_pair
from harness.checking import routine_cases
from harness.checking.checks import prepare
from pyport.errors import InputError


def function(body, arguments="x", declared="real(8) x"):
    return f"real(8) function g({arguments})\n{declared}\n{body}\nend\n"


@pytest.mark.parametrize(
    ("test", "domain"),
    [
        ("k == 0", {}),
        ("k == 77777", {"k": (0, 100_000)}),
        ("3*k + 1 == 77776", {"k": (0, 100_000)}),
        ("x > 31.4159d0 .and. x < 31.41591d0", {"x": (0.0, 100.0)}),
        ("abs(x*x - 70) < 1d-7", {"x": (0.0, 100.0)}),
        ("k == 4242 .and. abs(x - 7.7d0) < 1d-5", {"k": (0, 100_000), "x": (0.0, 100.0)}),
        ("exp(-x) < 1d-300 .and. exp(-x) > 1d-300/2", {"x": (0.0, 1e4)}),
    ],
)
@pytest.mark.parametrize("seed", [0, 1, 2])
def test_the_search_reaches_a_branch_that_the_port_lacks(source, test, domain, seed):
    code = source(function(f"g = x\nif ({test}) g = -1 - x", "x, k"))
    check = check_pair(code.pair("g", lambda x: x, domain=domain), seed=seed)
    assert check.branches[0] == check.branches[1]
    assert [fault.lines for fault in check.faults] == [("code.f90:4",)]


def test_branches_that_no_case_takes_are_counted_and_named(source):
    code = source(function("g = x\nif (x > 2) g = 0"))
    check = check_pair(code.pair("g", lambda x: x, domain={"x": (0, 1)}))
    assert (check.passed, check.cases, check.branches[1] - check.branches[0]) == (True, 2000, 1)
    assert check.notes == ("no case took some branches at code.f90:4",)


def test_the_seed_alone_decides_the_cases(source):
    def drawn(seed):
        seen = []
        pair = source(function("g = max(x, 1d0)")).pair("g", lambda x: seen.append(x) or max(x, 1))
        check_pair(pair, seed=seed, examples=300)
        return seen

    assert drawn(1) == drawn(1) != drawn(2)


def test_every_case_lies_within_the_domain(source):
    text = """subroutine s(n, a, b, z, kode, x, lda)
    real(8) a, b, x(n)
    complex(8) z
    if (a > 50 .or. kode == 3) x = 0
    end"""
    seen = []

    def port(n, a, b, z, kode, x, lda):
        seen.append((n, a, b, z, kode, x, lda))
        return {}

    domain = {
        "n": (2, 6),
        "a": (0, 10),
        "b": (-1.0, 9.0),
        "z": (1 - 2j, 3 + 0j),
        "kode": [1, 2],
        "x": ArrayOf((1.0, 2.0)),
        "lda": lambda n: n + 1,
    }
    check_pair(source(text).pair("s", port, domain=domain, where=lambda a, b: a < b), examples=500)
    assert len(seen) == 500
    for n, a, b, z, kode, x, lda in seen:
        assert (0 <= a < b <= 9, 1 <= z.real <= 3, -2 <= z.imag <= 0) == (True, True, True)
        assert (2 <= n <= 6, len(x), lda, kode in (1, 2)) == (True, n, n + 1, True)
        assert 1 <= x.min() <= x.max() <= 2


TWICE = (
    "subroutine tw(n, x, y, k, w)\nreal(8) x(n), y(n), w(9)\ninteger(2) k\ny = 2*x\nw(k) = 1\nend"
)


def twice(x, k):
    return {"y": 2 * x, "w": np.arange(1, 10) == k}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"domain": {"n": (5, 1)}}, "the domain of n is empty: 5 lies above 1"),
        ({"domain": {"n": []}}, "the domain of n is empty"),
        ({"domain": {"n": (1, 2, 3)}}, "must be a range"),
        ({"domain": {"m": (1, 2)}}, r"m is no argument of SUBROUTINE TW\(N, X\(N\)"),
        ({"domain": {"n": (0.5, 2)}}, r"N is INTEGER\*4, and cannot hold 0.5"),
        ({"domain": {"k": (0, 40_000)}}, r"K is INTEGER\*2, and cannot hold 40000"),
        ({"domain": {"n": (-3, 2)}}, r"n = -3 would give X\(N\) a negative size"),
        ({"domain": {"w": ArrayOf(shape=4)}}, r"W\(9\) cannot have the shape"),
        ({"domain": {"n": lambda k: k, "k": lambda n: n}}, "need each other"),
        ({"where": lambda n: n < 0}, "is empty: none of 2000 inputs met its condition"),
        ({"where": lambda m: m}, "m is no argument"),
        ({"domain": {"n": (1, 3), "k": (1, 12)}}, r"breaks a bound, since TW wrote outside W\(9\)"),
    ],
)
def test_a_bad_domain_is_named(source, options, message):
    def attempt():
        pair = source(TWICE).pair("tw", twice, **options)
        prepare(pair)
        raise InputError(check_pair(pair, examples=100).failure)

    with pytest.raises(ValueError, match=message):
        attempt()


def test_a_million_elements_are_drawn_like_ten(source):
    pair = source(TWICE).pair("tw", twice, domain={"n": 1_000_000, "k": 1})
    check = check_pair(pair, examples=3)
    assert (check.failure, check.cases) == ("", 3)


SUM = function(
    "g = 0\ndo i = 1, n\ng = g + x(i)*0.78539816339744831d0\nend do", "n, x", "real(8) x(n)"
)


def test_a_rearranged_sum_passes_and_a_constant_cut_to_eleven_digits_fails(source):
    code = source(SUM)
    assert check_pair(code.pair("g", lambda x: math.fsum(x[::-1]) * math.pi / 4)).failure == ""
    check = check_pair(code.pair("g", lambda x: x.sum() * 0.78539816340))
    assert "where rounding explains" in check.failure
    assert check.faults[0].nearer == "the Fortran"


def test_a_double_port_of_single_precision_code_is_held_to_single_precision(source):
    code = source("function g(x)\ng = 0.1*x**2 + sin(x)\nif (x > 0.1) g = g + 1\nend")

    def port(tenth):
        return lambda x: tenth * x**2 + math.sin(x) + (x > 0.1)

    assert check_pair(code.pair("g", port(0.1))).failure == ""
    assert not check_pair(code.pair("g", port(0.10001))).passed


def test_where_the_fortran_has_no_correct_digit_the_case_is_counted_apart(source):
    code = source(function("g = (1 - cos(x))/x**2"))

    def port(x):
        return 2 * (math.sin(x / 2) / x) ** 2

    domain = {"x": (1e-12, 1.0)}
    check = check_pair(code.pair("g", port, domain=domain))
    assert (check.failure, list(check.apart)) == ("", ["the Fortran has no correct digit"])
    assert not check_pair(code.pair("g", lambda x: port(x) * (1 + 1e-9), domain=domain)).passed


def test_a_branch_that_rounding_decides_is_counted_apart_but_a_wrong_tie_is_not(source):
    code = source(function("g = 1\nif (x*0.1d0*3 > 0.3d0*x) g = 2\nif (x > 7.3d0) g = 3"))
    domain = {"x": (1.0, 9.0)}
    check = check_pair(code.pair("g", lambda x: 3 if x > 7.3 else 1, domain=domain))
    assert (check.failure, list(check.apart)) == ("", ["rounding decides a branch"])
    wrong = check_pair(code.pair("g", lambda x: 3 if x >= 7.3 else 1, domain=domain))
    assert wrong.faults[0].inputs == {"x": 7.3}


TWO_BUGS = function(
    "if (x < 12) then\ng = 8*x\nelse if (x < 99) then\ng = x\nelse\ng = x + 1d-7\nend if"
)
PAIRS = """
from harness import FortranFiles
PAIRS = [FortranFiles("a folder/code.f90").pair("g", lambda x: {}, domain={{"x": (0.0, 100.0)}})]
"""


def test_each_bug_is_reported_with_its_size_share_lines_and_a_simple_input(source):
    check = check_pair(source(TWO_BUGS).pair("g", lambda x: x, domain={"x": (0.0, 100.0)}))
    gross, slight = check.faults
    assert (round(gross.error, 3), gross.lines, slight.lines) == (
        0.875,
        ("code.f90:4",),
        ("code.f90:8",),
    )
    assert (gross.share, slight.error) == (pytest.approx(0.12, abs=0.06), pytest.approx(1e-9, 0.02))
    assert gross.inputs["x"] == float(f"{gross.inputs['x']:.1g}")


def test_the_command_saves_failures_and_reports_and_draws_them(
    source, seisport, tmp_path, monkeypatch
):
    source(TWO_BUGS)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    Path("pairs.py").write_text(PAIRS.format("x"))
    reports = "--json", "a.json", "--junit", "a.xml", "--plot", "a.png"
    status, output, _ = seisport("verify", "--pairs", "pairs.py", *reports)
    (check,) = json.loads(Path("a.json").read_text())["checks"]
    assert (status, "Fault 2 of 2" in output, len(check["faults"])) == (1, True, 2)
    assert check["branches"]["reached"] == check["branches"]["all"]
    assert (
        "They are the cases that run code.f90:8"
        in next(ElementTree.parse("a.xml").iter("failure")).text
    )
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")

    # Two cases would hardly find the second bug, but its input is tried first.
    Path("pairs.py").write_text(PAIRS.format("8 * x if x < 12 else x"))
    assert seisport("verify", "--pairs", "pairs.py", "--examples", 2)[0] == 1
    Path("pairs.py").write_text(PAIRS.format("8 * x if x < 12 else x + 1e-7 * (x >= 99)"))
    assert seisport("verify", "--pairs", "pairs.py")[0] == 0
    assert not list(Path("failed").rglob("*.npz"))


def test_a_port_that_crashes_among_many_cases_is_shown_its_input(
    source, seisport, tmp_path, monkeypatch
):
    source(function("g = x"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    Path("pairs.py").write_text(
        PAIRS.format("__import__('signal').raise_signal(9) if x == 100 else x")
    )
    status, output, _ = seisport("verify", "--pairs", "pairs.py")
    assert (status, "the port crashed: SIGKILL\ninput (generated):\n  x = 100.0" in output) == (
        1,
        True,
    )


def test_a_mistake_that_spoils_two_outputs_is_one_fault(source):
    code = source("subroutine s(x, a, b)\nreal(8) x, a, b\na = 1 + x*x\nb = 1 + x\nend")

    def port(x):
        wrong = x * 1.001
        return {"a": 1 + wrong * wrong, "b": 1 + wrong}

    check = check_pair(code.pair("s", port, domain={"x": (0.0, 2.0)}))
    assert [fault.output for fault in check.faults] == ["a"]


def test_an_input_that_the_routine_borrows_and_restores_is_no_output(source):
    code = source("subroutine s(x, y)\nreal(8) x, y\nx = -x\ny = 2*x\nx = -x\nend")
    assert check_pair(code.pair("s", lambda x: {"y": -2 * x}), examples=100).failure == ""


def test_cases_of_a_routine_with_a_labelled_loop_share_a_process(source):
    text = "function g(x)\ng = getpid()\ndo 10 k = 1, 2\n10 g = g + 0*x\nend"
    code = source(text)
    with routine_cases.opened(code.pair("g", lambda x: x), 0) as cases:
        runs = cases.observer.drawn([cases.observer.sampler.draw() for _ in range(20)])
        processes = {run.seen.values["result"] for run in runs}
    assert (len(runs), len(processes)) == (20, 1)


def test_a_port_may_fill_the_zeros_of_a_matrix_with_rounding_but_no_more(source):
    code = source("subroutine s(a, y)\nreal(8) a(2, 2), y(2)\ny = a(:, 1) + a(:, 2)\nend")
    turn = np.array([[0.6, 0.8], [-0.8, 0.6]])
    domain = {"a": [np.array([[0.0, 0.0], [0.1, 0.7]])]}

    def check(stray):
        def port(a):
            return turn.T @ (turn @ a).sum(axis=1) + [stray, 0]

        return check_pair(code.pair("s", port, domain=domain), examples=20)

    assert (check(1e-16).failure, check(1e-12).passed) == ("", False)


def test_a_residual_that_is_all_rounding_is_not_judged_although_its_path_varies(source):
    body = """g = 0
    do i = 1, 40
    t = (x + i*0.1d0) - i*0.1d0 - x
    if (t > 0) g = g + t*sqrt(1d0*i)
    end do"""
    code = source(function(body, declared="real(8) x, t"))
    domain = {"x": (0.1, 0.9)}
    check = check_pair(code.pair("g", lambda x: 1e-15, domain=domain), examples=200)
    assert (check.failure, "the Fortran has no correct digit" in check.apart) == ("", True)
    assert not check_pair(code.pair("g", lambda x: 1e-9, domain=domain), examples=200).passed
