"""Pairs for the general routines, the d-filter and the correlation coefficient."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness import Pair, Tolerance, rounding
from harness.studies.hato1986 import FORTRAN
from harness.studies.hato1986.inputs import BAND, D_FILTER_POINTS, DT
from harness.studies.pairing import EXACT, Cases
from harness.studies.stacked import stacked
from harness.studies.strategies import awkward_series, traces
from pyport.arrays import Doubles
from pyport.filtering import apply_filter, correlate
from pyport.programs.hato1986 import routines
from pyport.similarity import Similarity, correlation_coefficient
from pyport.wavelets.trapezoid import bandpass, trapezoid_wavelet

_ONE = st.fixed_dictionaries({"trace": awkward_series(4, 60)})
_TWO = st.fixed_dictionaries({"trace": traces(4, 100), "other": traces(4, 40)})
_INTERVALS = st.sampled_from([0.001, 0.002, 0.004])
_HILBERT_REACH = 4000


def _norm85(f: Any, trace: Doubles) -> dict[str, Any]:
    gated = {f"mode {mode}": f.norm85(trace, 2, len(trace) - 1, mode) for mode in (1, 2, 3)}
    return gated | {"whole": f.norm85(trace, 1, len(trace), 1)}


def _normalised(trace: Doubles) -> dict[str, Any]:
    sizes = routines.root_mean_square(trace[1:-1]), trace[1], np.abs(trace[1:-1]).max()
    gated = {f"mode {mode}": trace / (size or 1.0) for mode, size in enumerate(sizes, 1)}
    return gated | {"whole": routines.unit_rms(trace)}


@st.composite
def _bands(draw: st.DrawFn, upright: bool = True) -> list[int]:
    """Draw corners in hertz. With ``upright``, an edge may have no slope."""
    low_cut, *steps = (draw(st.integers(least, 30)) for least in (0, 3, 1, 3))
    steps[0] *= not (upright and draw(st.booleans()))
    steps[2] *= not (upright and draw(st.booleans()))
    return [int(corner) for corner in np.cumsum([low_cut, *steps])]


def _filt86(f: Any, points: int, dt: float, corners: list[float], taper: int) -> Any:
    return f.norm85(f.filt86(points, dt, *corners, taper, 1), points // 2 + 1, points, 2)


def _rotated(f: Any, half: int, corners: list[float], phase: float) -> Any:
    wavelet = _filt86(f, 2 * (_HILBERT_REACH + half) + 1, DT, corners, 0)
    lags = np.arange(-_HILBERT_REACH, _HILBERT_REACH + 1)
    operator = np.sin(np.radians(phase)) * 2 / np.pi * (lags % 2) / np.where(lags, lags, 1)
    operator[_HILBERT_REACH] = np.cos(np.radians(phase))
    return f.corr85(wavelet, operator, 2 * half + 1)


def _bandpassed(f: Any, trace: Doubles, dt: float, corners: list[float]) -> Any:
    whole = f.filt86(2 * len(trace) - 1, dt, *corners, 0, 1)
    return f.conv85(trace, whole, 2 * len(trace) - 1)[len(trace) - 1 :]


def _simlr86(f: Any, trace: Doubles, other: Doubles) -> dict[str, Any]:
    best, shift, in_place = f.simlr86(0, trace, other)
    near = max((f.simlr86(lag, trace, other)[2] for lag in range(-2, 3)), key=abs)
    found = {"coefficient": best, "in place": in_place, "within two samples": near}
    return found | {"shift": shift * DT, "polarity": np.sign(best)}


def _similarity(trace: Doubles, other: Doubles) -> dict[str, Any]:
    rows = correlation_coefficient([[trace[::-1], trace]], [[3 * other]], DT)
    best = Similarity(rows.coefficient[0, 1], rows.shift[0, 1])
    found = {
        name: correlation_coefficient(trace, other, DT, max_shift=limit).coefficient
        for name, limit in (("in place", 0.0), ("within two samples", 2 * DT))
    }
    return found | {"coefficient": best.coefficient, "shift": best.shift, "polarity": best.polarity}


def _pair(
    name: str,
    fortran: Any,
    python: Any,
    tolerance: Any,
    strategy: Any,
    published: Cases | None = None,
) -> Pair:
    return Pair(
        name,
        FORTRAN,
        fortran=fortran,
        python=python,
        tolerance=tolerance,
        published=published or {},
        strategy=strategy,
        share=0.5,
    )


def _overlaps() -> Cases:
    early, late = np.array([1.0, 0.1, 0.0, 0.2, 0.0]), np.array([0.1, 0.0, 0.2, 0.0, 0.0, -1.0])
    return {
        "the latest shift": {"trace": late, "other": early},
        "the earliest shift": {"trace": early, "other": late},
    }


PAIRS = [
    _pair(
        "NORM85",
        _norm85,
        _normalised,
        rounding(1e-14),
        _ONE,
        published={"dead": {"trace": np.zeros(4)}},
    ),
    _pair("ZERO85", lambda f, trace: f.zero85(trace), lambda trace: 0 * trace, EXACT, _ONE),
    _pair("MOVE85", lambda f, trace: f.move85(trace), lambda trace: trace.copy(), EXACT, _ONE),
    _pair(
        "CORR85",
        lambda f, trace, other: f.corr85(np.r_[0.0, 0.0, trace], other, len(trace)),
        lambda trace, other: stacked(correlate)(trace, other, 2),
        rounding(2e-14),
        _TWO,
    ),
    _pair(
        "CONV85",
        lambda f, trace, other: f.conv85(trace, other, len(trace)),
        lambda trace, other: apply_filter(trace, other),
        rounding(2e-14),
        _TWO,
    ),
    _pair(
        "RAND85",
        lambda f, samples: f.rand85(samples, 0.0, 1.0),
        routines.gaussian_noise,
        EXACT,
        st.fixed_dictionaries({"samples": st.integers(1, 600)}),
    ),
    _pair(
        "DEVI85",
        lambda f, trace: f.devi85(trace, trace[::-1]),
        lambda trace: routines.root_mean_square(trace - trace[::-1]),
        rounding(1e-14),
        _ONE,
    ),
    _pair(
        "FILT86",
        _filt86,
        lambda points, dt, corners, taper: routines.d_filter(points, dt, corners, bool(taper)),
        rounding(1e-11),
        st.fixed_dictionaries(
            {
                "points": st.integers(2, 125),
                "dt": _INTERVALS,
                "corners": _bands(),
                "taper": st.integers(0, 1),
            }
        ),
        published={
            "figure29": {"points": D_FILTER_POINTS, "dt": DT, "corners": list(BAND), "taper": 1}
        },
    ),
    _pair(
        "FILT86 against trapezoid_wavelet",
        _rotated,
        lambda half, corners, phase: trapezoid_wavelet(
            corners, DT, 2 * (half + 0.4 * (-1) ** half) * DT, phase=phase
        ),
        Tolerance(1e-7, "the Fortran's Hilbert operator ends at 4,000 samples"),
        st.fixed_dictionaries(
            {"half": st.integers(3, 30), "corners": _bands(False), "phase": st.integers(-180, 180)}
        ),
    ),
    _pair(
        "FILT86 against bandpass",
        _bandpassed,
        lambda trace, dt, corners: stacked(bandpass)(trace, dt, corners),
        rounding(1e-11),
        st.fixed_dictionaries({"trace": traces(20, 200), "dt": _INTERVALS, "corners": _bands()}),
    ),
    _pair(
        "SIMLR86",
        _simlr86,
        _similarity,
        {"shift": EXACT, "polarity": EXACT, "*": rounding(1e-14, floor=1.0)},
        _TWO,
        published={"dead": {"trace": np.zeros(9), "other": np.ones(4)}} | _overlaps(),
    ),
]
