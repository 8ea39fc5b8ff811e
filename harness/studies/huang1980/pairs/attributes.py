"""Pairs for the complex-trace attributes."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness import Pair, Tolerance, rounding
from harness.studies.huang1980 import FORTRAN, inputs
from harness.studies.pairing import EXACT, Inputs
from harness.studies.stacked import stacked
from harness.studies.strategies import SEEDS, noise, traces
from pyport import attributes
from pyport.arrays import Complexes, Doubles
from pyport.programs.huang1980 import complex_trace as listing

DT = 0.004
SHORT_PI = "the listing's pi is 3.14159265"
_AS_ANALYTIC = (
    "the listing's pi is 3.14159265; phase and frequency are weighted by the envelope, "
    "since they are ill conditioned where it vanishes"
)
_SIZES = st.integers(0, 7).map(lambda power: 2**power)


def _complex_noise(seed: int, shape: int | tuple[int, ...]) -> Complexes:
    return noise(seed, shape) + 1j * noise(seed + 1, shape)


def _published(name: str) -> Any:
    return lambda: {"figure 2.16": {name: inputs.station_seven()}}


def _smooth(trace: Doubles) -> Doubles:
    """Remove the mean and the Nyquist bin, on which the library and the listing differ."""
    spectrum = np.fft.rfft(trace)
    spectrum[[0, -1]] = 0
    return np.fft.irfft(spectrum)


def _attributes_in_fortran(f: Any, trace: Doubles) -> dict[str, Any]:
    _, real, imaginary, amplitude, phase = f.cmptrc(trace)
    turning = real * f.deriva2(imaginary, DT) - imaginary * f.deriva2(real, DT)
    return {
        "signal": real + 1j * imaginary,
        "envelope": amplitude,
        "phase": amplitude * np.exp(1j * phase),
        "quotient frequency": turning / (2 * np.pi),
    }


def _attributes(trace: Doubles) -> dict[str, Any]:
    amplitude = attributes.envelope(trace)
    return {
        "signal": stacked(attributes.analytic_signal)(trace),
        "envelope": amplitude,
        "phase": amplitude * np.exp(1j * attributes.instantaneous_phase(trace)),
        "quotient frequency": amplitude**2 * stacked(attributes.quotient_frequency)(trace, DT),
    }


def _phases_in_fortran(f: Any, signal: Complexes, first: int) -> dict[str, Any]:
    phase = f.drum(f.polar(signal.real, signal.imag)[1])
    return {
        "continuous": phase,
        "frequency": f.deriva2(phase, DT) / (2 * np.pi),
        "residual": f.fleast(DT * np.arange(first, len(phase) - 1), phase[first:-1]),
    }


def _phases(signal: Complexes, first: int) -> dict[str, Any]:
    window = (first * DT, (len(signal) - 2) * DT)
    return {
        "continuous": stacked(attributes.continuous_phase)(signal),
        "frequency": stacked(attributes.instantaneous_frequency)(signal, DT),
        "residual": stacked(attributes.residual_phase)(signal, DT, window=window)[first:-1],
    }


@st.composite
def _grid_points(draw: st.DrawFn) -> Inputs:
    """Draw small whole numbers, which bring ties, plateaus and points on the axes."""
    rng = np.random.default_rng(draw(SEEDS))
    real, imaginary = rng.integers(-2, 3, (2, draw(st.integers(1, 80))))
    return {"signal": real + 1j * imaginary}


def _polar(f: Any, signal: Complexes) -> tuple[Doubles, Complexes]:
    amplitude, phase = f.polar(signal.real, signal.imag)
    return amplitude, np.exp(1j * phase)


def _analytic_section() -> dict[str, Inputs]:
    return {"station 7": {"signal": stacked(listing.complex_trace)(inputs.station_seven())}}


def _steepest(values: Doubles, spacing: float) -> float:
    """Return the size of a slope's terms, which sets its rounding even where they cancel."""
    return float(np.abs(values).max()) / spacing


def _polaty(f: Any, signal: Complexes) -> Any:
    return f.polaty(signal.real, f.polar(signal.real, signal.imag)[0])


_SPECTRA = st.builds(_complex_noise, SEEDS, _SIZES.map(lambda size: 4 * size))
_POWER_OF_TWO_TRACES = st.builds(noise, SEEDS, _SIZES.map(lambda size: 8 * size))
_SIGNALS = _grid_points() | st.fixed_dictionaries({"signal": _SPECTRA})

PAIRS = [
    Pair(
        "CMPTRC",
        FORTRAN,
        fortran=lambda f, trace: np.array([1, 1j]) @ f.cmptrc(trace)[1:3],
        python=lambda trace: stacked(listing.complex_trace)(trace),
        tolerance=rounding(1e-14),
        published=_published("trace"),
        strategy=st.fixed_dictionaries({"trace": _POWER_OF_TWO_TRACES}),
    ),
    Pair(
        "CMPTRC against the attributes",
        FORTRAN,
        fortran=_attributes_in_fortran,
        python=_attributes,
        tolerance=Tolerance(1e-7, _AS_ANALYTIC),
        published=lambda: (
            {"figure 2.16": {"trace": _smooth(inputs.station_seven())}}
            | {"dead": {"trace": np.zeros(8)}}
        ),
        strategy=st.fixed_dictionaries({"trace": _POWER_OF_TWO_TRACES.map(_smooth)}),
    ),
    Pair(
        "FORK",
        FORTRAN,
        fortran=lambda f, values, sign: f.fork(values, sign),
        python=listing.fork,
        tolerance=rounding(1e-14),
        strategy=st.fixed_dictionaries({"values": _SPECTRA, "sign": st.sampled_from([-1, 1])}),
    ),
    Pair(
        "FFT2D",
        FORTRAN,
        fortran=lambda f, values, sign: f.fft2d(values, sign),
        python=lambda values, sign: listing.fork(listing.fork(values.T, sign).T, sign),
        tolerance=rounding(1e-14),
        strategy=st.fixed_dictionaries(
            {
                "values": st.builds(_complex_noise, SEEDS, st.tuples(_SIZES, _SIZES)),
                "sign": st.sampled_from([-1, 1]),
            }
        ),
        share=0.3,
    ),
    Pair(
        "ANALSPE",
        FORTRAN,
        fortran=lambda f, spectrum: f.analspe(
            spectrum, len(spectrum) // 2 + 1, len(spectrum) // 2 + 2
        ),
        python=listing.one_sided,
        tolerance=EXACT,
        strategy=st.fixed_dictionaries({"spectrum": _SPECTRA}),
    ),
    Pair(
        "POLAR",
        FORTRAN,
        fortran=_polar,
        python=lambda signal: (
            attributes.envelope(signal),
            np.exp(1j * attributes.instantaneous_phase(signal)),
        ),
        tolerance={
            "output 1": EXACT,
            "output 2": Tolerance(4e-9, f"{SHORT_PI}; phase is compared on the unit circle"),
        },
        published=lambda: (
            _analytic_section() | {"minus zero": {"signal": np.array([complex(-0.0, 0.0), 1.0])}}
        ),
        strategy=_SIGNALS,
    ),
    Pair(
        "DRUM, with DERIVA2 and FLEAST",
        FORTRAN,
        fortran=_phases_in_fortran,
        python=_phases,
        tolerance=Tolerance(1e-7, SHORT_PI),
        published=lambda: (
            {name: {**case, "first": 27} for name, case in _analytic_section().items()}
            | {"half turns": {"signal": np.array([1j, -1j, 1j, 1, -1j, 1j, -1j, 1]), "first": 0}}
        ),
        strategy=st.fixed_dictionaries(
            {
                "signal": st.builds(_complex_noise, SEEDS, st.integers(20, 300)),
                "first": st.integers(0, 8),
            }
        ),
    ),
    Pair(
        "DERIVA2",
        FORTRAN,
        fortran=lambda f, values, spacing: f.deriva2(values, spacing) / _steepest(values, spacing),
        python=lambda values, spacing: (
            attributes.slope(values, spacing) / _steepest(values, spacing)
        ),
        tolerance=rounding(1e-14, floor=1.0),
        published=lambda: {"figure 2.16": {"values": inputs.station_seven(), "spacing": DT}},
        strategy=st.fixed_dictionaries(
            {"values": traces(4, 200), "spacing": st.floats(0.001, 1.0)}
        ),
    ),
    Pair(
        "FLEAST",
        FORTRAN,
        fortran=lambda f, values: f.fleast(DT * np.arange(len(values)), values),
        python=lambda values: stacked(attributes.remove_line)(values, slice(None)),
        tolerance=rounding(2e-14),
        published=_published("values"),
        strategy=st.fixed_dictionaries({"values": traces(6, 500)}),
    ),
    Pair(
        "REMAV",
        FORTRAN,
        fortran=lambda f, trace: f.remav(trace)[0],
        python=lambda trace: stacked(listing.centred)(trace),
        tolerance=rounding(1e-14),
        published=_published("trace"),
        strategy=st.fixed_dictionaries({"trace": traces(5, 500)}),
    ),
    Pair(
        "POLATY",
        FORTRAN,
        fortran=_polaty,
        python=lambda signal: stacked(attributes.apparent_polarity)(signal, lookahead=2),
        tolerance=EXACT,
        published=lambda: (
            _analytic_section()
            | {"a peak in quadrature": {"signal": np.array([1, 2j, 1, 0.5, 0.2])}}
        ),
        strategy=_SIGNALS,
    ),
]
