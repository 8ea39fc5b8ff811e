"""Planted faults, on a small port whose every fault's fate is known."""

import ast
import importlib
import sys

import numpy as np
import pytest

from harness import Pair, Tolerance
from harness.audit.baseline import establish
from harness.audit.mutants import all_mutants, sample
from harness.audit.mutation import kernel_bounds, mutation
from harness.audit.package_port import PackagePort
from harness.audit.population import numerical_modules, read_module
from harness.audit.scoring import UNCHANGED, Reasons
from harness.audit.unported import unported_nodes
from harness.studies.audit import PORT
from harness.studies.pairing import EXACT

KERNELS = """
import numba

HALF = 0.5

@numba.njit(cache=True)
def inner(x, plain):
    return x / HALF if plain else 7.0

@numba.njit(cache=True)
def outer(x):
    return inner(x, True)
"""
METHODS = """
from toyport.kernels import outer

LIMIT = 100
UNUSED = 11.0

def double(x, faint=1e-9, spare=13.0):
    room = LIMIT - 1
    if len(x) > room:
        raise ValueError(f"at most {room + 0}")
    ignored = spare
    ignored += 17.0
    return [outer(each) + faint for each in x.reshape(-1)]

def shared(x):
    return 19.0 * x

def never():
    return 23.0
"""


SUMS = """
from dataclasses import dataclass

import numba

@numba.njit
def first(x, count):
    for i in range(count):
        last = x[i]
    return x[0] if count else last

@dataclass
class Scaler:
    factor: float = 2.0

    def apply(self, x):
        return x * self.factor
"""


@pytest.fixture
def toy(tmp_path, monkeypatch):
    folder = tmp_path / "toyport"
    folder.mkdir()
    for name, text in {"__init__": "", "kernels": KERNELS, "methods": METHODS}.items():
        (folder / f"{name}.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield folder
    for name in [name for name in sys.modules if name.startswith("toyport")]:
        del sys.modules[name]


def _keys(folder):
    modules = numerical_modules("toyport", folder).values()
    return [mutant.key for module in modules for mutant in all_mutants(module)]


def _files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_every_fault_meets_its_known_fate(toy, awkward):
    def pairs(_):
        methods = importlib.import_module("toyport.methods")
        return [
            Pair(
                "TWICE",
                awkward,
                lambda f, x: f.twice(methods.shared(x)),
                lambda x: methods.double(methods.shared(x), spare=0.0),
                Tolerance(1e-6, "a faint offset", "absolute"),
                {"ramp": {"x": np.arange(3.0)}},
            )
        ]

    def key(text):
        (found,) = (each for each in _keys(toy) if text in each)
        return found

    baselines = establish([("toy", pair) for pair in pairs("toy")], True, toy.parent)
    before = _files(toy)
    assert any(path.suffix == ".nbc" for path in before)
    claimed = {key("25.5"): "never read", key("1.5e-09"): "a false claim"}
    finding = mutation(
        PackagePort("toyport", toy, pairs, reasons=Reasons(claimed, {})), baselines, 99, 0, ""
    )
    figures = finding.figures
    changed = "it changes an output of toy TWICE on verify's inputs"
    assert {
        each["mutant"]: (each["verdict"], each["evidence"]) for each in figures["survivors"]
    } == {
        key("25.5"): ("equivalent", UNCHANGED),
        key("ignored -= 17.0"): ("survived", "no pair fails"),
        key("1.5e-09"): ("survived", changed),
        key("outer(each) - faint"): ("survived", "no pair fails"),
        # Both sides run it, so verify would not notice.
        key("28.5"): ("survived", "no pair fails"),
    }
    # Two in a kernel's callee or in the constant that only it reads, and one both sides share.
    assert figures["killed_by"] == {"differed": 3}
    assert (figures["mutants"], figures["equivalent"], figures["mutation_score"]) == (8, 1, 3 / 7)
    assert figures["unreached_by_module"] == {"toyport.kernels": 1, "toyport.methods": 3}
    assert not finding.passed
    assert _files(toy) == before


def _sums(toy, awkward, extra):
    """Return a port with one pair for its kernel, and one for its class."""
    (toy / "sums.py").write_text(SUMS)

    def pairs(_):
        sums, cases = importlib.import_module("toyport.sums"), {"ramp": {"x": np.arange(1.0, 4.0)}}
        return [
            Pair(
                "TWICE",
                awkward,
                lambda f, x: f.twice(x)[0] / 2,
                lambda x: sums.first(x, len(x) + extra),
                EXACT,
                cases,
            ),
            Pair(
                "TWICE, as a class",
                awkward,
                lambda f, x: f.twice(x),
                lambda x: sums.Scaler().apply(x),
                EXACT,
                cases,
            ),
        ]

    return PackagePort("toyport", toy, pairs), establish(
        [("toy", each) for each in pairs("")], False, toy.parent
    )


@pytest.mark.parametrize("extra", [0, 1])
def test_a_kernel_that_reads_past_its_array_fails_only_with_bounds_checks(toy, awkward, extra):
    port, baselines = _sums(toy, awkward, extra)
    assert not any(each.failure for each in baselines)
    finding = kernel_bounds(port, baselines)
    assert finding.passed == (extra == 0)
    assert ["IndexError" in each for each in finding.details] == [True] * extra


def test_kills_are_counted_by_what_they_needed(toy, awkward):
    figures = mutation(*_sums(toy, awkward, 0), 99, 0, "sums").figures
    # The index; the product and a default that only the pair's own call reads; the longer loop.
    assert figures["killed_by_means"] == {"plain": 4, "bounds": 1}
    assert [each["mutant"] for each in figures["survivors"]] == [
        "sums.first: range(count) -> range(count - 1)"
    ]


def test_code_that_is_no_port_is_left_out_of_the_score_and_counted(toy, awkward):
    port, baselines = _sums(toy, awkward, 0)
    (toy / "sums.py").write_text(SUMS.replace("@numba", "# Unported: a kernel.\n@numba"))
    figures = mutation(port, baselines, 99, 0, "sums").figures
    assert (figures["population"], figures["unported"], figures["mutation_score"]) == (2, 4, 1.0)


MARKED = """
_OWN, _SHARED, PUBLIC = 1.0, 2.0, 3.0
_LIMIT = 4.0

def _bound():
    return _LIMIT

def step(x, bounded):
    # Unported: the listing does not bound its step,
    # and so may diverge.
    if bounded:
        x = _bound() or _OWN or PUBLIC or 5.0
    return x or _SHARED or 6.0
"""


@pytest.mark.parametrize(
    ("text", "covered"),
    [
        (MARKED, {4.0, 5.0}),
        (MARKED.replace("_SHARED or", "_LIMIT or"), {5.0}),
        (MARKED.replace("Unported:", "Unported module:"), {1.0, 2.0, 3.0, 4.0, 5.0, 6.0}),
        (MARKED.replace("Unported:", "Note:"), set()),
    ],
)
def test_a_mark_covers_its_statement_and_what_only_that_uses(tmp_path, text, covered):
    (tmp_path / "m.py").write_text(text)
    nodes = unported_nodes(read_module("m", tmp_path / "m.py"))
    assert {node.value for node in nodes if isinstance(node, ast.Constant)} == covered


def test_a_mark_above_nothing_is_refused(tmp_path):
    (tmp_path / "m.py").write_text("# Unported: stray.\n\nx = 1\n")
    with pytest.raises(ValueError, match="line 1: no statement"):
        unported_nodes(read_module("m", tmp_path / "m.py"))


def test_checks_and_what_feeds_them_are_not_numerical_code(toy):
    assert not [key for key in _keys(toy) if "LIMIT" in key or "room" in key or "shape(-2" in key]


def test_each_kind_of_fault(tmp_path):
    (tmp_path / "m.py").write_text(
        "def f(x, n):\n    for i in range(n):\n        x = max(-x, i < n)"
    )
    assert {key.partition(" -> ")[2] for key in _keys(tmp_path)} == {
        "range(n + 1)",
        "range(n - 1)",
        "x = min(-x, i < n)",
        "x = max(+x, i < n)",
        "x = max(-x, i <= n)",
        "x = max(-x, i > n)",
    }


def test_the_sample_follows_the_seed_and_outlasts_edits(toy):
    def drawn(seed):
        mutants = all_mutants(numerical_modules("toyport", toy)["toyport.methods"])
        return [each.key for each in sample(mutants, 4, seed)]

    before = drawn(0)
    (toy / "methods.py").write_text("import os\n\n" + METHODS)
    assert before == drawn(0) != drawn(1)


def test_every_listed_survivor_is_still_in_the_code():
    modules = numerical_modules(PORT.package, PORT.folder).values()
    keys = {mutant.key for module in modules for mutant in all_mutants(module)}
    reasons = PORT.reasons
    assert reasons.equivalent
    assert sorted({*reasons.equivalent, *reasons.missed} - keys) == []
