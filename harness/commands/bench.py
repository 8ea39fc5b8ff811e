"""``seisport bench``."""

import contextlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from harness.commands.earlier_outputs import is_bench_report
from harness.commands.options import (
    Force,
    JsonFile,
    PairFiles,
    Studies,
    build_fortran,
    check_reports,
    chosen_studies,
    chosen_suites,
)
from pyport.errors import InputError

if TYPE_CHECKING:
    from harness.bench.races import Benchmark
    from harness.bench.report import Row
    from harness.checking.suites import Suite

_LEGEND = (
    "Ratio: their time over ours. Two threads: our gain from the second. One case: the ratio at "
    "the published size. First call: with any kernels not yet compiled."
)
_PAIRS_LEGEND = (
    "For a pair, theirs is the time inside the Fortran, without passing arguments between "
    "processes and without Python callbacks; ours is the whole of the pair's Python function, "
    "or the process of its Command."
)


def bench(
    studies: Studies = None,
    pairs: PairFiles = None,
    only: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="Only the benchmarks or pairs whose names start so; 'file' is the file jobs.",
        ),
    ] = "",
    gathers: Annotated[
        int,
        typer.Option(
            min=2,
            metavar="N",
            help="The size of the file jobs, in gathers of 100 traces. They need 1.6 MB of the "
            "temporary folder for each.",
        ),
    ] = 2000,
    json_file: JsonFile = None,
    force: Force = False,
) -> None:
    """Time the port against the Fortran and other libraries, or both sides of your own pairs.

    Both sides get one thread and the same input, and must agree. The status is 1 if they do not;
    a missed speed target is only reported. With no study named, it also times `decon wiener` from
    file to file, and the harness's own checking. Run it on an idle machine.
    """
    import dataclasses
    import json

    from harness.bench.report import print_report
    from pyport.io.atomic import write_files

    chosen = chosen_studies(studies) if studies or not pairs else []
    with _empty_numba_cache():
        suites = chosen_suites(None, pairs) if pairs else []
        check_reports({json_file: is_bench_report}, suites, force)
        rows = [*_races(chosen, only), *_own_pairs(suites, only)]
        if not studies and not pairs:
            rows += _checking(only)
            rows += _file_jobs(gathers + gathers % 2, only)
    if not rows:
        raise InputError("no benchmark can run" + (f" whose name starts {only!r}" if only else ""))
    legends = (text for text, applies in ((_LEGEND, chosen), (_PAIRS_LEGEND, pairs)) if applies)
    print_report(rows, " ".join(legends))
    if json_file:
        report = json.dumps([dataclasses.asdict(row) for row in rows], indent=1)
        write_files({json_file: report + "\n"})
    raise typer.Exit(0 if all(row.agrees for row in rows) else 1)


@contextlib.contextmanager
def _empty_numba_cache() -> Iterator[None]:
    """Make each first call include compilation. Numba must not have been imported yet."""
    import os
    import tempfile

    before = os.environ.get("NUMBA_CACHE_DIR")
    with tempfile.TemporaryDirectory() as cache:
        os.environ["NUMBA_CACHE_DIR"] = cache
        try:
            yield
        finally:
            del os.environ["NUMBA_CACHE_DIR"]
            if before is not None:
                os.environ["NUMBA_CACHE_DIR"] = before


def _races(studies: list[str], only: str) -> "Iterator[Row]":
    if not studies:
        return
    from harness.bench.races import time_benchmark
    from harness.studies.catalogue import study_benchmarks

    for study in studies:
        for each in study_benchmarks(study):
            if not _is_chosen(each.name, only):
                continue
            if missing := _missing(each):
                print(f"NOT RUN {each.name}: {missing}")
                continue
            with _status(each.name):
                yield time_benchmark(each)


def _file_jobs(gathers: int, only: str) -> "list[Row]":
    import shutil
    import tempfile
    from pathlib import Path

    from harness.studies import file_job

    names = [name for name in file_job.NAMES if _is_chosen(name, only)]
    if not names:
        return []
    with tempfile.TemporaryDirectory() as folder:
        if (needed := file_job.bytes_needed(gathers)) > shutil.disk_usage(folder).free:
            print(
                f"NOT RUN the file jobs: they need {needed / 1e9:.1f} GB of temporary files; "
                "lower --gathers, or set TMPDIR"
            )
            return []
        with _status("the file jobs"):
            return list(file_job.time_file_jobs(Path(folder), gathers, names))


def _checking(only: str) -> "list[Row]":
    from harness.bench import checking
    from harness.fortran import toolchain

    if not _is_chosen(checking.NAME, only):
        return []
    if not toolchain.available():
        print(f"NOT RUN {checking.NAME}: gfortran is not installed")
        return []
    return [checking.time_checking()]


def _own_pairs(suites: "list[Suite]", only: str) -> "Iterator[Row]":
    if not suites:
        return
    from harness.bench.pairs import time_pair

    build_fortran(suites, "timing a pair")
    for pair in (pair for suite in suites for pair in suite.pairs):
        if _is_chosen(pair.name, only):
            yield time_pair(pair)


def _is_chosen(name: str, only: str) -> bool:
    return name.lower().startswith(only.lower())


def _status(name: str) -> contextlib.AbstractContextManager[object]:
    from rich.console import Console

    # A still status, since a spinner's thread would disturb the timing.
    return Console(stderr=True).status(f"Timing {name}", refresh_per_second=0.1)


def _missing(benchmark: "Benchmark") -> str:
    import importlib.util

    import legacy_fortran

    if benchmark.baseline == "fortran":
        return "" if legacy_fortran.available() else "install gfortran, then seisport again"
    if importlib.util.find_spec(benchmark.baseline):
        return ""
    return f"it needs {benchmark.baseline}, from seisport's 'bench' extra"
