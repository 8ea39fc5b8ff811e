"""Wiener deconvolution and inverse attenuation against the Fortran and SciPy."""

import functools

import numpy as np
import scipy.linalg
import scipy.signal

import legacy_fortran
from harness import Tolerance, rounding
from harness.bench.races import Benchmark, Race
from harness.studies.hato1986.inputs import ATTENUATION_POINTS, DT, ORDER, SAMPLES
from harness.studies.strategies import noise
from pyport.arrays import Floats
from pyport.attenuation import filter_by_sample
from pyport.blocks import in_blocks
from pyport.decon.wiener import wiener_deconvolution
from pyport.programs.hato1986.routines import Attenuation

_WIENER_TRACES, _WIENER_SAMPLES = 4096, 1000
_ATTENUATED_TRACES = 1024
_ALPHA = 0.05


def _spike(rows: Floats) -> Floats:
    return wiener_deconvolution(rows, DT, ORDER * DT, white_noise=0.1)


def _wiener(count: int, samples: int) -> Race:
    module, rows = legacy_fortran.load("hato1986"), noise(1, (count, samples), 0.5)
    return Race(
        lambda: [module.pdcon86(row, 1, samples, ORDER, 1, 0.001) for row in rows],
        lambda: in_blocks(_spike, rows, workers=1),
        rounding(1e-12),
        (lambda: in_blocks(_spike, rows, workers=2)) if count > 1 else None,
    )


def _inverse_attenuation(count: int) -> Race:
    module, rows = legacy_fortran.load("hato1986"), noise(1, (count, SAMPLES), 0.5)

    def port(workers: int) -> Floats:
        # The design is timed too, so this goes past the cache that inverse_q keeps.
        filters = Attenuation(ATTENUATION_POINTS, _ALPHA).inverses(SAMPLES, DT)
        return in_blocks(functools.partial(filter_by_sample, filters=filters), rows, workers)

    return Race(
        lambda: [module.invatt(row, DT, ATTENUATION_POINTS, 1.0, _ALPHA) for row in rows],
        lambda: port(1),
        Tolerance(1e-9, "the normal equations' condition number reaches 2e5"),
        (lambda: port(2)) if count > 1 else None,
    )


def _spiking_against_scipy() -> Race:
    rows = np.random.default_rng(1).standard_normal((20_000, 1500), np.float32)

    def with_scipy() -> Floats:
        result, tail = np.empty_like(rows), np.zeros(ORDER)
        for number, row in enumerate(rows):
            lags = np.correlate(np.concatenate([row, tail]), row.astype(np.float64))
            lags[0] *= 1.001
            prediction = scipy.linalg.solve_toeplitz(lags[:-1], lags[1:])
            result[number] = scipy.signal.lfilter(np.concatenate([[1.0], -prediction]), [1.0], row)
        return result

    return Race(
        with_scipy,
        lambda: _spike(rows),
        Tolerance(2e-7, "both sum in double precision and store in single"),
        lambda: in_blocks(_spike, rows, workers=2),
    )


BENCHMARKS = [
    Benchmark(
        "Wiener",
        "fortran",
        3.0,
        f"{_WIENER_TRACES:,} traces of {_WIENER_SAMPLES:,} samples, {ORDER} lags",
        "the same sums, vectorised along time; Levinson's recursion on eight traces side by side",
        lambda: _wiener(_WIENER_TRACES, _WIENER_SAMPLES),
        lambda: _wiener(1, SAMPLES),
    ),
    Benchmark(
        "Inverse Q",
        "fortran",
        3.0,
        f"{_ATTENUATED_TRACES:,} traces of {SAMPLES} samples, {ATTENUATION_POINTS} points",
        "the filters are designed once for all traces, where HOAFIL designs them for each",
        lambda: _inverse_attenuation(_ATTENUATED_TRACES),
        lambda: _inverse_attenuation(1),
    ),
    Benchmark(
        "Spiking deconvolution",
        "scipy",
        8.0,
        f"20,000 traces of 1,500 samples, float32, {ORDER} lags",
        "compiled loops that keep their sums in registers, and no Python call for each trace",
        _spiking_against_scipy,
    ),
]
