"""Pairs for the Wiener transform and all that is built on it."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness import Pair, Tolerance, rounding
from harness.studies.hato1986 import FORTRAN, inputs
from harness.studies.hato1986.inputs import DT
from harness.studies.pairing import Cases, Inputs
from harness.studies.stacked import stacked
from harness.studies.strategies import SEEDS, noise, traces
from pyport.arrays import Doubles, Floats
from pyport.decon import phase
from pyport.decon.wiener import wiener_deconvolution, wiener_filter
from pyport.wavelets import minimum_phase
from pyport.wavelets.minimum_phase import wiener_transform

_PERCENT = st.sampled_from([0.0, 0.1, 1.0, 5.0])
_MAGNIFIED = "rounding, magnified by the normal equations"
_LONG_INVERSE = 200


def _padded(wavelet: Doubles, points: int) -> Doubles:
    return np.pad(wavelet, (0, points - len(wavelet)))


def _matched(f: Any, wavelet: Doubles) -> Any:
    return f.mnorm86(wavelet, f.wtran86(wavelet, 1, 0.0))


@st.composite
def _mixed_phase(draw: st.DrawFn) -> Doubles:
    """Draw a wavelet whose zeros lie on both sides of the unit circle, and well clear of it."""
    rng = np.random.default_rng(draw(SEEDS))
    count = draw(st.integers(1, 3))
    radii = rng.uniform(0.3, 0.6, count) ** rng.choice([-1.0, 1.0], count)
    # One pair of zeros in each third of the band keeps the spectrum's range small.
    zeros = radii * np.exp(1j * np.pi * (np.arange(count) + rng.uniform(0.1, 0.9, count)) / 3)
    wavelet = np.poly([*zeros, *zeros.conj()]).real * draw(st.sampled_from([-2.0, 0.1, 30.0]))
    return np.pad(wavelet, (draw(st.integers(0, 2)), draw(st.integers(0, 1))))


@st.composite
def _designs(draw: st.DrawFn) -> Inputs:
    # More traces than one tile holds are costly in Fortran calls, so they come rarely.
    rows = draw(traces(120, 200, draw(st.sampled_from([2, 2, 2, 2, 2, 70]))))
    rows[1::7] = 0.0
    return {
        "rows": rows,
        "first": draw(st.integers(1, 30)),
        "gate": draw(st.integers(60, 90)),
        "order": draw(st.integers(1, 25)),
        "distance": draw(st.integers(1, 10)),
        "percent": draw(_PERCENT),
    }


def _seconds(first: int, gate: int, order: int, distance: int, percent: float) -> dict[str, Any]:
    """Give lags that must be rounded down or up, and leave the default white noise unsaid."""
    return {
        "dt": DT,
        "length": (order + distance - 1 + 0.4 * (-1) ** order) * DT,
        **({} if percent == 0.1 else {"white_noise": percent}),
        "window": ((first - 1 + 0.4) * DT, (first + gate - 2 - 0.4) * DT),
    }


def _pdcon86(
    f: Any, rows: Doubles, first: int, gate: int, order: int, distance: int, percent: float
) -> Any:
    return [f.pdcon86(row, first, gate, order, distance, percent / 100) for row in rows]


def _deconvolved(rows: Doubles, **design: Any) -> Floats:
    gap = design["distance"] * DT if design["distance"] > 1 else None
    return wiener_deconvolution(rows, gap=gap, **_seconds(**design))


def _pefilt(f: Any, trace: Doubles, points: int, distance: int, percent: float = 0.1) -> Any:
    return f.pefilt(f.corr85(trace, trace, points + distance), distance, percent / 100)


def _error_filter(trace: Doubles, points: int, distance: int, percent: float | None = None) -> Any:
    given = {} if percent is None else {"white_noise": percent}
    length = (points + distance - 1) * DT
    return stacked(wiener_filter)(trace, DT, length, gap=distance * DT, **given)


def _singular() -> Cases:
    """Return a pulse with no energy in most of the band, which both sides must refuse."""
    pulse = np.exp(-((np.arange(-60, 61) / 8.0) ** 2))
    return {"singular": {"trace": pulse, "points": 40, "distance": 1, "percent": 0.0}}


def _wtran86(f: Any, wavelet: Doubles, percent: float) -> Any:
    return f.wtran86(wavelet, 1, percent / 100)


def _transform(wavelet: Doubles, percent: float) -> Any:
    inverse = stacked(wiener_transform)(wavelet, white_noise=percent)
    return inverse / float(inverse[0]) if wavelet.any() else inverse


def _mnorm86(f: Any, wavelet: Doubles, points: int) -> dict[str, Any]:
    inverse = _matched(f, _padded(wavelet, points))
    return {"inverse": inverse, "g": f.conv85(wavelet, inverse, len(wavelet) + points - 1)}


def _compensator(wavelet: Doubles, points: int) -> dict[str, Any]:
    inverse = stacked(wiener_transform)(wavelet, points)
    return {"inverse": inverse, "g": phase.phase_compensator(wavelet, points)}


def _twice(f: Any, wavelet: Doubles) -> dict[str, Any]:
    result = _matched(f, _matched(f, _padded(wavelet, _LONG_INVERSE)))[: len(wavelet)]
    return dict.fromkeys(("wiener", "hilbert", "roots"), result) | {"dead": f.zero85(wavelet)}


def _equivalents(wavelet: Doubles) -> dict[str, Any]:
    return {
        "wiener": stacked(minimum_phase.minimum_phase_wiener)(
            wavelet, inverse_points=_LONG_INVERSE
        ),
        "dead": minimum_phase.minimum_phase_wiener(0 * wavelet),
        "hilbert": stacked(minimum_phase.minimum_phase_hilbert)(wavelet),
        "roots": stacked(minimum_phase.minimum_phase_roots)(wavelet),
    }


@st.composite
def _phase_cases(draw: st.DrawFn) -> Inputs:
    source = draw(_mixed_phase())
    design = {"first": draw(st.integers(1, 20)), "gate": draw(st.integers(60, 80)), "distance": 1}
    return {
        "trace": noise(draw(SEEDS), 100, 0.5),
        "source": source,
        "origin": draw(st.integers(0, len(source) - 1)),
        "band": draw(st.sampled_from([None, [5.0, 10.0, 60.0, 80.0]])),
        "design": design | {"order": draw(st.integers(10, 20)), "percent": draw(_PERCENT)},
    }


def _phase_in_fortran(
    f: Any, trace: Doubles, source: Doubles, origin: int, band: Any, design: dict[str, Any]
) -> dict[str, Any]:
    samples, points, fraction = len(trace), design["order"] + 1, design["percent"] / 100
    (spiked,) = _pdcon86(f, trace[None], **design)
    inverse = f.wtran86(_padded(source, points), 1, fraction)
    compensator = f.conv85(source, inverse, len(source) + points - 1)
    # The white noise passes through the inverse too, and takes its share of the unit energy.
    energy = compensator @ compensator + fraction * (source @ source) * (inverse @ inverse)
    equivalent = f.wtran86(f.wtran86(source, 1, fraction), 1, fraction)
    outputs = {
        "S-H": f.corr85(np.pad(spiked, (origin, 0)), compensator / np.sqrt(energy), samples),
        "R-J": f.conv85(spiked, equivalent, samples),
    }
    if band is None:
        return outputs
    pulse = f.filt86(2 * samples - 1, DT, *band, 0, 1)
    return {k: f.conv85(each, pulse, len(pulse))[samples - 1 :] for k, each in outputs.items()}


def _phase_in_python(
    trace: Doubles, source: Doubles, origin: int, band: Any, design: dict[str, Any]
) -> dict[str, Any]:
    given = {"signature": source, "band": band, **_seconds(**design)}
    between = origin + (0.4 if origin < len(source) / 2 else -0.4)
    centre: dict[str, Any] = {"origin": between * DT} if origin else {}
    return {
        "S-H": stacked(phase.sengbush_hato_deconvolution)(trace, **centre, **given),
        "R-J": stacked(phase.ristow_jurczyk_deconvolution)(trace, **given),
    }


def _signatures() -> dict[str, Inputs]:
    return {
        "figure 17, on a stand-in": {"wavelet": inputs.vaporchoc(), "percent": 0.0},
        "figure 19, on a stand-in": {"wavelet": inputs.watergun(), "percent": 0.0},
        "figure 21, on a stand-in": {"wavelet": inputs.klauder(), "percent": 0.5},
    }


def _awkward_wavelets() -> Cases:
    wavelets = {
        "zeros near the circle": np.convolve([1.0, 0.8], [0.8, -1.0]),
        "faint": 1e-10 * np.array([1.0, 2.0]),
        "ends at rounding level": np.array([1e-250, 1.0, 2.5, 1.0, 1e-200, 0.0]),
        "ten live samples": 0.6 ** np.arange(10)[::-1],
    }
    return {name: {"wavelet": wavelet} for name, wavelet in wavelets.items()}


PAIRS = [
    Pair(
        "PDCON86",
        FORTRAN,
        fortran=_pdcon86,
        python=_deconvolved,
        tolerance=rounding(2e-13),
        strategy=_designs(),
    ),
    Pair(
        "PEFILT",
        FORTRAN,
        fortran=_pefilt,
        python=_error_filter,
        tolerance=rounding(),
        published=_singular,
        stop_matches=ValueError,
        strategy=st.fixed_dictionaries(
            {"trace": traces(80, 200), "points": st.integers(1, 30), "distance": st.integers(1, 9)}
        ),
    ),
    Pair(
        "WTRAN86",
        FORTRAN,
        fortran=_wtran86,
        python=_transform,
        tolerance=Tolerance(2e-12, _MAGNIFIED),
        published=lambda: _signatures() | {"dead": {"wavelet": np.zeros(4), "percent": 0.0}},
        strategy=st.fixed_dictionaries({"wavelet": traces(1, 40), "percent": _PERCENT}),
    ),
    Pair(
        "MNORM86 against phase_compensator",
        FORTRAN,
        fortran=_mnorm86,
        python=_compensator,
        tolerance=Tolerance(5e-13, _MAGNIFIED),
        published=lambda: (
            {"a delayed spike": {"wavelet": np.r_[0.0, 2.0], "points": 2}}
            | {"unit energy": {"wavelet": np.array([0.5, 0.5, 0.5, -0.5]), "points": 4}}
            | {"a slow decay": {"wavelet": np.r_[0.8, 1.0], "points": 60}}
        ),
        strategy=st.fixed_dictionaries({"wavelet": _mixed_phase(), "points": st.integers(10, 60)}),
    ),
    Pair(
        "WTRAN86 twice, against the minimum-phase methods",
        FORTRAN,
        fortran=_twice,
        python=_equivalents,
        tolerance=Tolerance(1e-12, _MAGNIFIED),
        published=_awkward_wavelets,
        strategy=st.fixed_dictionaries({"wavelet": _mixed_phase()}),
    ),
    Pair(
        "PDCON86 against Sengbush-Hato and Ristow-Jurczyk",
        FORTRAN,
        fortran=_phase_in_fortran,
        python=_phase_in_python,
        tolerance=Tolerance(3e-13, _MAGNIFIED),
        strategy=_phase_cases(),
    ),
]
