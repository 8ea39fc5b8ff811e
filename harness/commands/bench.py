"""``seisport bench``."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from harness.commands.options import JsonFile, Studies, chosen_studies
from pyport.errors import InputError

if TYPE_CHECKING:
    from harness.bench.races import Benchmark


def bench(
    studies: Studies = None,
    only: Annotated[
        str, typer.Option(metavar="NAME", help="Only the benchmarks whose names start so.")
    ] = "",
    json_file: JsonFile = None,
) -> None:
    """Time the port against the Fortran, SciPy, bruges and PyLops.

    Both sides get one thread and the same input, and must agree. The status is 1 if they do not;
    a missed speed target is only reported. Run it on an idle machine.
    """
    import json
    import os
    import tempfile

    from pyport.io.atomic import write_files

    # An empty cache, set before Numba loads, makes the first call include compilation.
    with tempfile.TemporaryDirectory() as cache:
        os.environ["NUMBA_CACHE_DIR"] = cache
        try:
            rows = _measure(chosen_studies(studies), only)
        finally:
            del os.environ["NUMBA_CACHE_DIR"]
    _print(rows)
    if json_file:
        write_files({json_file: json.dumps(rows, indent=1) + "\n"})
    raise typer.Exit(0 if all(row["agrees"] for row in rows) else 1)


def _measure(studies: list[str], only: str) -> list[dict[str, Any]]:
    from rich.console import Console

    from harness.bench.races import time_race
    from harness.studies.catalogue import study_benchmarks

    chosen = [
        each
        for study in studies
        for each in study_benchmarks(study)
        if each.name.lower().startswith(only.lower())
    ]
    rows = []
    for each in chosen:
        if missing := _missing(each):
            print(f"NOT RUN {each.name}: {missing}")
            continue
        # A still status, since a spinner's thread would disturb the timing.
        with Console(stderr=True).status(f"Timing {each.name}", refresh_per_second=0.1):
            timing = time_race(each.race())
            single = time_race(each.single()) if each.single else None
        described = {
            key: getattr(each, key) for key in ("name", "baseline", "target", "size", "gain")
        }
        row = described | vars(timing) | {"single_case_ratio": single.ratio if single else None}
        if single and not single.agrees:
            row |= {"agrees": False, "agreement": f"in the single case, {single.agreement}"}
        rows.append(row)
    if not rows:
        raise InputError("no benchmark can run" if chosen else f"no benchmark starts with {only!r}")
    return rows


def _missing(benchmark: "Benchmark") -> str:
    import importlib.util

    import legacy_fortran

    if benchmark.baseline == "fortran":
        return "" if legacy_fortran.available() else "install gfortran, then seisport again"
    if importlib.util.find_spec(benchmark.baseline):
        return ""
    return f"it needs {benchmark.baseline}, from seisport's 'bench' extra"


def _print(rows: list[dict[str, Any]]) -> None:
    import statistics

    from rich import box
    from rich.console import Console
    from rich.table import Table

    def times(ratio: float | None) -> str:
        return "-" if ratio is None else f"{ratio:.2f}x" if ratio < 2 else f"{ratio:.1f}x"

    table = Table("Work", "Baseline", box=box.SIMPLE_HEAD, pad_edge=False)
    for heading in ("Theirs", "Ours", "Ratio", "Target", "Two threads", "One case", "First call"):
        table.add_column(heading, justify="right")
    for row in rows:
        table.add_row(
            row["name"],
            row["baseline"],
            *(f"{1e3 * row[side]:.1f} ms" for side in ("their_seconds", "our_seconds")),
            times(row["ratio"]) if row["agrees"] else "DISAGREE",
            f"{row['target']:g}x" + (" missed" if row["ratio"] < row["target"] else ""),
            times(row["two_thread_gain"]),
            times(row["single_case_ratio"]),
            f"{row['first_call_seconds']:.1f} s",
        )
    console = Console(highlight=False, markup=False)
    console.width = console.width if console.is_terminal else 130
    console.print(table)
    for row in rows:
        console.print(
            f"{row['name']}: {row['size']}. Gain: {row['gain']}. Check: {row['agreement']}."
        )
    console.print(
        "\nRatio: their time over ours, on one thread. Two threads: our gain from the second. One "
        "case: the ratio at the published size. First call: with any kernels not yet compiled."
    )
    if ratios := [row["ratio"] for row in rows if row["baseline"] == "fortran"]:
        console.print(
            f"Geometric mean against the Fortran: {statistics.geometric_mean(ratios):.1f}x"
        )
