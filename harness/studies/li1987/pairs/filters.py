"""Pairs for the routines of WAVPRO, and for the library's wavelet processing."""

from typing import Any

import numpy as np
from scipy.linalg import toeplitz

from harness import Pair, Tolerance, rounding
from harness.studies.li1987 import WAVPRO
from harness.studies.li1987.pairs.generated import Random, seeded
from harness.studies.pairing import EXACT, Cases, Inputs
from harness.studies.stacked import stacked
from harness.studies.strategies import noise
from pyport.arrays import Doubles
from pyport.decon.matched import apply_matched_filter, matched_filter, wavelet_processing
from pyport.filtering import correlate
from pyport.programs.li1987.series import INTERVAL, moved, unit_energy, unit_peak
from pyport.programs.li1987.wavpro import rounded_band
from pyport.similarity import correlation_coefficient
from pyport.wavelets.minimum_phase import wiener_transform

SHORT_PI = Tolerance(1e-7, "the listing's pi is 3.14159265")
SHORTER_PI = Tolerance(1e-6, "BPASS's pi is 3.1415926")


def _series(random: Random) -> Inputs:
    a, b = (random.standard_normal(random.integers(2, 60)) for _ in range(2))
    return {"a": a, "b": b, "shift": int(random.integers(-70, 70))}


def _pair(name: str, fortran: Any, python: Any, tolerance: Tolerance, make: Any = _series) -> Pair:
    return Pair(
        name,
        WAVPRO,
        fortran=fortran,
        python=python,
        tolerance=tolerance,
        strategy=seeded(make),
        share=0.4,
    )


def _equations(random: Random) -> Inputs:
    size = int(random.integers(1, 12))
    # An orthogonal matrix is well conditioned, and still needs its rows exchanged.
    return {
        "a": np.linalg.qr(random.standard_normal((size, size)))[0],
        "b": random.normal(size=size),
    }


def _spectrum(random: Random) -> Inputs:
    values = random.standard_normal((2, 2 ** int(random.integers(3, 9))))
    values[:, :5] = [[0, 0, 0, 1, -1], [0, 1, -1, 0, 0]]
    return {"values": values[0] + 1j * values[1]}


def _phases(values: Any) -> Any:
    angle = np.angle(values)
    return np.abs(values), np.where(angle == np.pi, -np.pi, angle)


def band(random: Random) -> Inputs:
    """Return the four corners of a pass band."""
    return {"corners": np.cumsum(random.uniform([0, 2, 20, 5], [15, 15, 90, 40])).tolist()}


def _flow(random: Random) -> Inputs:
    return {
        "trace": random.standard_normal(random.integers(200, 400)),
        "signature": random.standard_normal(random.integers(9, 17)),
        "points": int(random.integers(2, 30)),
        "noises": random.uniform(0.1, 5.0, 2).tolist(),
    }


def _zero_phase(f: Any, signature: Doubles, size: int) -> Doubles:
    amplitude = f.spectr(f.fft(f.prefft(signature, size), 1.0), 1)
    wavelet = f.fft(f.prefft(f.factor(amplitude, 1.0), size), -1.0).real / np.sqrt(size)
    return np.asarray(wavelet[np.abs(np.arange(1 - len(signature), len(signature)))])


def _jobs(f: Any, trace: Doubles, signature: Doubles, points: int, noises: list[float]) -> Any:
    """Jobs 2, 3 and 4 in turn, with no gain, and with nothing cut off in between."""
    last, half, lags = len(trace) - 1, len(signature) - 1, points - 1
    matched = _zero_phase(f, signature, 256 if len(signature) <= 16 else 512)
    spiking = f.wiener(trace[50:151], points, noises[0] / 100)
    spiked = f.convo(trace, 0, last, spiking, 0, lags, last)
    outputs = {"filter": matched, "filtered": f.convo(trace, 0, last, matched, -half, half, last)}
    for name, percent in zip(("same noise", "own noise"), noises, strict=True):
        inverse = f.wiener(signature, points, percent / 100)
        compensator = f.convo(signature, 0, half, inverse, 0, lags, half + lags)
        compensated = f.correl(spiked, compensator, -half, last + half)
        limited = f.convo(compensated, -half, last + half, matched, -half, half, last)
        outputs[name] = f.factor(limited, 1.0)
    return outputs


def _processed(trace: Doubles, signature: Doubles, points: int, noises: list[float]) -> Any:
    outputs = {
        "filter": matched_filter(signature),
        "filtered": stacked(apply_matched_filter)(trace, signature),
    }
    for name, percent in (("same noise", None), ("own noise", noises[1])):
        result = stacked(wavelet_processing)(
            trace,
            INTERVAL,
            (points - 1) * INTERVAL,
            signature,
            white_noise=noises[0],
            compensator_noise=percent,
            window=(0.05, 0.15),
        )
        outputs[name] = unit_peak(result)
    return outputs


def _likeness(a: Doubles, b: Doubles, shift: int) -> Any:
    return correlation_coefficient(a, moved(b, 0, len(a)), INTERVAL, max_shift=0.0).coefficient


def _normal_equations(a: Doubles, b: Doubles, shift: int) -> Any:
    return toeplitz(np.r_[1.01 * a[0], a[1:]]), np.eye(len(a))[0]


def _long_signature() -> Cases:
    signature, trace = noise(1, 17), noise(2, 200)
    given = {"trace": trace, "signature": signature, "points": 9, "noises": [1.0, 2.0]}
    return {"a signature that needs a longer transform": given}


PAIRS = [
    _pair(
        "ZERO", lambda f, a, b, shift: f.zero(len(a)), lambda a, b, shift: np.zeros_like(a), EXACT
    ),
    _pair(
        "MOVE",
        lambda f, a, b, shift: f.move(shift, a, len(b) + 40),
        lambda a, b, shift: moved(a, shift, len(b) + 40),
        EXACT,
    ),
    _pair(
        "FACTOR",
        lambda f, a, b, shift: [f.factor(a, 1.0), f.factor(0 * a, 1.0)],
        lambda a, b, shift: unit_peak(np.array([a, 0 * a])),
        EXACT,
    ),
    _pair("MAXMUM", lambda f, a, b, shift: f.maxmum(a), lambda a, b, shift: a.max(), EXACT),
    _pair(
        "NORMAL of WAVPRO",
        lambda f, a, b, shift: f.normal(a),
        lambda a, b, shift: unit_energy(a),
        rounding(1e-14),
    ),
    _pair(
        "SIMIL",
        lambda f, a, b, shift: f.simil(a, moved(b, 0, len(a))),
        _likeness,
        rounding(1e-14, floor=1.0),
    ),
    _pair(
        "CORREL",
        lambda f, a, b, shift: f.correl(a, b, 0, len(a) - 1),
        lambda a, b, shift: correlate(a, b, 0),
        rounding(1e-14, floor=1.0),
    ),
    _pair(
        "CONVO",
        lambda f, a, b, shift: f.convo(a, 0, len(a) - 1, b, -1, len(b) - 2, len(a) - 1),
        lambda a, b, shift: correlate(a, b[::-1], len(b) - 2),
        rounding(1e-14, floor=1.0),
    ),
    _pair("MATRIX", lambda f, a, b, shift: f.matrix(a, 0.01), _normal_equations, EXACT),
    _pair(
        "GAUSS",
        lambda f, a, b: f.gauss(a, b),
        lambda a, b: np.linalg.solve(a, b),
        rounding(4e-14),
        _equations,
    ),
    _pair(
        "WIENER",
        lambda f, a, b, shift: f.factor(f.wiener(a, len(b), 0.001), 1.0),
        lambda a, b, shift: unit_peak(wiener_transform(a, len(b), white_noise=0.1)),
        rounding(5e-13),
    ),
    _pair(
        "PREFFT",
        lambda f, a, b, shift: f.prefft(a, len(b)),
        lambda a, b, shift: moved(a, 0, len(b)),
        EXACT,
    ),
    _pair(
        "FFT",
        lambda f, values: (f.fft(values, -1.0), f.fft(values, 1.0)),
        lambda values: (np.fft.fft(values, norm="ortho"), np.fft.ifft(values, norm="ortho")),
        SHORT_PI,
        _spectrum,
    ),
    _pair(
        "SPECTR",
        lambda f, values: (f.spectr(values, 1), f.spectr(values, 0)),
        _phases,
        SHORT_PI,
        _spectrum,
    ),
    Pair(
        "BPASS",
        WAVPRO,
        fortran=lambda f, corners: f.bpass(41, *corners, INTERVAL),
        python=lambda corners: rounded_band(corners, INTERVAL, 41),
        tolerance=SHORTER_PI,
        published={"narrow": {"corners": [0, 10, 55, 70]}, "wide": {"corners": [0, 10, 100, 120]}},
        strategy=seeded(band),
        share=0.4,
    ),
    Pair(
        "FFT and WIENER against wavelet_processing",
        WAVPRO,
        fortran=_jobs,
        python=_processed,
        tolerance=SHORT_PI,
        published=_long_signature,
        strategy=seeded(_flow),
        share=0.4,
    ),
]
