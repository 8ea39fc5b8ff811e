"""The Vibrolokator against the Fortran: VIB10's products, then VIBRO2's record."""

import functools

import legacy_fortran
from harness.bench.races import Benchmark, Race
from harness.studies.handley1978.inputs import SWEEP_60, SWEEP_600
from harness.studies.handley1978.pairs.routines import LONG_PHASE, fortran_parts, fortran_products
from pyport.programs.handley1978.generators import Model, products
from pyport.programs.handley1978.transforms import two_sweep_transform, weighted_parts


def _race(model: Model) -> Race:
    module, constants = legacy_fortran.load("handley1978"), model.constants
    return Race(
        lambda: fortran_parts(module, *fortran_products(module, model), constants)[2:],
        lambda: weighted_parts(two_sweep_transform(*products(model), constants), constants),
        LONG_PHASE,
    )


BENCHMARKS = [
    Benchmark(
        "Vibrolokator",
        "fortran",
        3.0,
        "600 s up and down sweeps at 4 ms with 10 reflections, to the weighted record",
        "another algorithm: phasors are rotated a block at a time, where the listing takes 22 "
        "cosines a sample",
        functools.partial(_race, SWEEP_600),
        functools.partial(_race, SWEEP_60),
    )
]
