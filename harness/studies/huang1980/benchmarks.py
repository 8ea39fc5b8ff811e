"""The four deconvolutions, the attributes and the synthetics against the Fortran and SciPy."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.signal

import legacy_fortran
from harness import Tolerance, rounding
from harness.bench.races import Benchmark, Race
from harness.studies.strategies import noise
from pyport import attributes
from pyport.arrays import Doubles, Floats
from pyport.blocks import in_blocks
from pyport.decon.burg import burg_deconvolution
from pyport.programs.huang1980 import filters
from pyport.synthetics import layered_response

DT = 0.004
TRACES = 4096
SAMPLES = 512
_ROUNDING = rounding(1e-12)


def _noise(count: int) -> Doubles:
    return noise(1, (count, SAMPLES), 0.5)


def _batch(
    name: str,
    size: str,
    gain: str,
    fortran: Callable[[Any, Doubles], Any],
    port: Callable[[Doubles], Any],
    *,
    make: Callable[[int], Doubles] = _noise,
    count: int = TRACES,
    blocked: bool = False,
    tolerance: Tolerance = _ROUNDING,
) -> Benchmark:
    """Declare a method that the Fortran applies to one trace a call."""

    def race(traces: int) -> Race:
        module, rows = legacy_fortran.load("huang1980"), make(traces)
        return Race(
            lambda: [fortran(module, row) for row in rows],
            lambda: in_blocks(port, rows, workers=1) if blocked else port(rows),
            tolerance,
            (lambda: in_blocks(port, rows, workers=2)) if traces > 1 else None,
        )

    work = f"{count:,} traces of {SAMPLES} samples, {size}"
    return Benchmark(name, "fortran", 3.0, work, gain, lambda: race(count), lambda: race(1))


def _entropy(count: int) -> Race:
    module, rows, start = legacy_fortran.load("huang1980"), _noise(count) ** 3, np.eye(10)[4]
    return Race(
        lambda: module.wvinv(rows.T, SAMPLES, 0, 0, 0, 1.1, 1, 6, start)[1],
        lambda: filters.wvinv(rows, start, 1.1, 6)[0],
        _ROUNDING,
    )


def _centred_without_nyquist(count: int) -> Doubles:
    spectrum = np.fft.rfft(_noise(count))
    spectrum[:, [0, -1]] = 0
    return np.fft.irfft(spectrum)


def _attributes_in_fortran(f: Any, row: Doubles) -> Any:
    trace, _, _, amplitude, phase = f.cmptrc(row)
    return amplitude, f.deriva2(f.drum(phase), DT) / (2 * np.pi * 100), f.polaty(trace, amplitude)


def _attributes(rows: Doubles) -> Floats:
    signal = attributes.analytic_signal(rows)
    frequency = attributes.instantaneous_frequency(signal, 100 * DT)
    polarity = attributes.apparent_polarity(signal, lookahead=2)
    return np.stack([attributes.envelope(signal), frequency, polarity], axis=1)


def _wifle(f: Any, row: Doubles) -> Any:
    response = f.wifle(1, row, row, row)[1]
    response[0] = 0.0
    return response


def _well_logs(count: int) -> Doubles:
    return np.pad(0.03 * _noise(count)[:, 1:], ((0, 0), (1, 0)))


def _envelope_against_scipy() -> Race:
    rows = np.random.default_rng(1).standard_normal((20_000, 1500), np.float32)

    def with_scipy() -> Floats:
        result = np.empty_like(rows)
        for first in range(0, len(rows), 100):
            result[first : first + 100] = np.abs(scipy.signal.hilbert(rows[first : first + 100]))
        return result

    return Race(
        with_scipy,
        lambda: attributes.envelope(rows),
        Tolerance(2e-6, "both transform in single precision"),
        lambda: in_blocks(attributes.envelope, rows, workers=2),
    )


_LANES = "the same recursion, on eight traces side by side"

BENCHMARKS = [
    _batch(
        "Burg",
        "10 points",
        "the same sums, vectorised along time",
        lambda f, row: f.fold(f.decon(row, 10)[1], row)[1][:SAMPLES],
        lambda rows: burg_deconvolution(rows, DT, 9 * DT),
    ),
    _batch(
        "Lattice",
        "10 stages",
        f"{_LANES}, a stage at a time",
        lambda f, row: f.bafl(1, 10, 40, 50, 40.0, 0.0, 0, row),
        lambda rows: filters.bafl(rows, 10, 40.0),
    ),
    _batch(
        "LMS",
        "10 points",
        _LANES,
        lambda f, row: f.adecon(row, 3, 0.01, 10, 1),
        lambda rows: filters.adecon(rows, 10, 0.01),
    ),
    Benchmark(
        "Minimum entropy",
        "fortran",
        3.0,
        f"one 10-point filter for {TRACES:,} traces of {SAMPLES} samples, 6 iterations",
        "the same sums, vectorised along time",
        functools.partial(_entropy, TRACES),
        functools.partial(_entropy, 1),
    ),
    _batch(
        "Attributes",
        "envelope, frequency and polarity",
        "real transforms from SciPy, and a vectorised arctangent",
        _attributes_in_fortran,
        _attributes,
        make=_centred_without_nyquist,
        blocked=True,
        tolerance=Tolerance(1e-6, "the listing's pi is 3.14159265"),
    ),
    _batch(
        "Layered synthetics",
        "an interface at every sample",
        "another algorithm: waves are scattered directly, with no dot product to wait for",
        _wifle,
        lambda rows: layered_response(rows, surface=1.0),
        make=_well_logs,
        count=1024,
    ),
    Benchmark(
        "Envelope",
        "scipy",
        1.2,
        "20,000 traces of 1,500 samples, float32",
        "a real inverse transform where SciPy's is complex",
        _envelope_against_scipy,
    ),
]
