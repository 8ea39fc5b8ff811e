"""The four deconvolutions, the attributes and the synthetics against the Fortran."""

import functools
from collections.abc import Callable
from typing import Any

import legacy_fortran
from harness.benchmark import Benchmark, Race
from harness.pair import rounding
from harness.strategies import noise
from pyport._checks import Doubles
from pyport.blocks import in_blocks
from pyport.decon.burg import burg_deconvolution

DT = 0.004
TRACES = 4096


def _batch(
    name: str,
    size: str,
    gain: str,
    fortran: Callable[[Any, Doubles], Any],
    port: Callable[[Doubles], Any],
) -> Benchmark:
    def race(count: int) -> Race:
        module, rows = legacy_fortran.load("huang1980"), noise(1, (count, 512), 0.5)
        return Race(
            lambda: [fortran(module, row) for row in rows],
            lambda: port(rows),
            rounding(1e-12),
            (lambda: in_blocks(port, rows, workers=2)) if count > 1 else None,
        )

    work = f"{TRACES:,} traces of 512 samples, {size}"
    races = (functools.partial(race, count) for count in (TRACES, 1))
    return Benchmark(name, "fortran", 3.0, work, gain, *races)


BENCHMARKS = [
    _batch(
        "Burg",
        "10 points",
        "sums vectorised along time",
        lambda f, row: f.fold(f.decon(row, 10)[1], row)[1][: len(row)],
        lambda rows: burg_deconvolution(rows, DT, 9 * DT),
    ),
]
