"""Both scans against the Fortran, and Zoeppritz's equations against bruges."""

import functools

import numpy as np

import legacy_fortran
from harness import Tolerance, rounding
from harness.bench.races import Benchmark, Race
from harness.studies.li1987 import AIRGUN
from harness.studies.li1987.pairs import generated
from harness.studies.li1987.pairs.signature import fortran_scan, python_scan
from pyport.marine.zoeppritz import Medium, zoeppritz


def _scan(near: bool) -> Race:
    """No trial is good enough, so that both sides try every one."""
    module = legacy_fortran.load(AIRGUN.module)
    case = generated.scan(np.random.default_rng(1), near, "never")
    return Race(
        lambda: fortran_scan(module, **case)["error"],
        lambda: python_scan(**case)["error"],
        rounding(1e-13, floor=1.0),
    )


def _zoeppritz(interfaces: int) -> Race:
    from bruges.reflection import zoeppritz_rpp

    random, angles = np.random.default_rng(1), np.arange(90.0)
    p, density = (random.uniform(*span, (2, interfaces)) for span in ((1800, 4500), (1900, 2700)))
    upper, lower = np.stack([p, p * random.uniform(0.35, 0.62, p.shape), density], axis=1)
    return Race(
        lambda: np.reshape(np.transpose(zoeppritz_rpp(*upper, *lower, angles)), (interfaces, -1)),
        lambda: zoeppritz(Medium(*upper), Medium(*lower), angles).reflected_p,
        Tolerance(1e-10, "rounding, magnified near a critical angle"),
    )


BENCHMARKS = [
    Benchmark(
        "Airgun far-field scan",
        "fortran",
        3.0,
        "the whole published scan, 900 pulses at 14 onsets",
        "sines and envelopes computed once each, and all correlations as matrix products",
        functools.partial(_scan, False),
    ),
    Benchmark(
        "Airgun near-trace scan",
        "fortran",
        3.0,
        "the whole scan, 900 pulses of 27 arrivals at 6 onsets",
        "rays traced once where the listing traces them for every pulse; then as the far field",
        functools.partial(_scan, True),
    ),
    Benchmark(
        "Zoeppritz",
        "bruges",
        5.0,
        "1,000 solid interfaces at 90 angles; all four waves, against bruges' P-P alone",
        "square roots in place of complex trigonometry, and complex numbers only past critical",
        functools.partial(_zoeppritz, 1000),
        functools.partial(_zoeppritz, 1),
    ),
]
