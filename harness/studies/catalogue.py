"""Finds a study's pairs, claims and benchmarks by its name."""

import importlib
from collections.abc import Sequence

from harness.bench.races import Benchmark
from harness.checking.suites import Suite
from harness.studies.claims import Claim
from harness.studies.fixtures import FIXTURES


def study_suite(study: str) -> Suite:
    """Return a study's pairs."""
    pairs = importlib.import_module(f"harness.studies.{study}.pairs").PAIRS
    return Suite(study, pairs, FIXTURES / study / "recorded")


def study_claims(study: str) -> Sequence[Claim]:
    """Return a study's inventory."""
    claims: Sequence[Claim] = importlib.import_module(f"harness.studies.{study}.claims").CLAIMS
    return claims


def study_benchmarks(study: str) -> Sequence[Benchmark]:
    """Return a study's benchmarks."""
    module = importlib.import_module(f"harness.studies.{study}.benchmarks")
    benchmarks: Sequence[Benchmark] = module.BENCHMARKS
    return benchmarks
