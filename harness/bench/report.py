"""The results of benchmarks, and their table."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from rich import box
from rich.console import Console
from rich.table import Table


@dataclass(frozen=True)
class Row:
    """One comparison. Its fields are the keys of the JSON report, so none may be renamed.

    ``ratio`` is their time over ours, and a ``target`` of 0 is none. ``agreement`` says how the
    results were checked, or how they differ.
    """

    name: str
    baseline: str
    target: float
    size: str
    gain: str
    ratio: float
    their_seconds: float
    our_seconds: float
    first_call_seconds: float
    two_thread_gain: float | None
    agrees: bool
    agreement: str
    single_case_ratio: float | None = None


def print_report(rows: Sequence[Row], legend: str) -> None:
    """Print the table, a sentence on each row, and the spread of the ratios to the Fortran."""
    console = Console(highlight=False, markup=False)
    console.width = console.width if console.is_terminal else 130
    console.print(_table(rows))
    for row in rows:
        gain = f" Gain: {row.gain}." if row.gain else ""
        console.print(f"{row.name}: {row.size}.{gain} Check: {row.agreement}.")
    console.print(f"\n{legend}")
    agreeing = [row for row in rows if row.baseline == "fortran" and row.agrees]
    single = [row.single_case_ratio for row in agreeing if row.single_case_ratio is not None]
    for label, ratios in (
        ("Against the Fortran", [row.ratio for row in agreeing]),
        ("One case against the Fortran", single),
    ):
        if len(ratios) > 1:
            console.print(
                f"{label}, of {len(ratios)}: median {_times(statistics.median(ratios))}, "
                f"range {_times(min(ratios))} to {_times(max(ratios))}"
            )


def _table(rows: Sequence[Row]) -> Table:
    columns = {
        "Theirs": [_duration(row.their_seconds) for row in rows],
        "Ours": [_duration(row.our_seconds) for row in rows],
        "Ratio": [_times(row.ratio) if row.agrees else "DISAGREE" for row in rows],
        "Target": [_target(row) for row in rows],
        "Two threads": [_times(row.two_thread_gain) for row in rows],
        "One case": [_times(row.single_case_ratio) for row in rows],
        "First call": [_duration(row.first_call_seconds) for row in rows],
    }
    filled = {heading: cells for heading, cells in columns.items() if set(cells) != {"-"}}
    table = Table("Work", "Baseline", box=box.SIMPLE_HEAD, pad_edge=False)
    for heading in filled:
        table.add_column(heading, justify="right")
    for row, *cells in zip(rows, *filled.values(), strict=True):
        table.add_row(row.name, row.baseline, *cells)
    return table


def _target(row: Row) -> str:
    return f"{row.target:g}x{' missed' * (row.ratio < row.target)}" if row.target else "-"


def _times(ratio: float | None) -> str:
    if ratio is None:
        return "-"
    return f"{ratio:.2g}x" if ratio < 0.1 else f"{ratio:.2f}x" if ratio < 2 else f"{ratio:.1f}x"


def _duration(seconds: float) -> str:
    if not seconds:
        return "-"
    unit, size = ("s", 1) if seconds >= 1 else ("ms", 1e-3) if seconds >= 1e-3 else ("us", 1e-6)
    return f"{seconds / size:.{2 if unit == 's' else 1}f} {unit}"
