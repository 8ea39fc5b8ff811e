"""Pairs for the Wiener transform and all that is built on it."""

import math
from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness.pair import Inputs, Pair, Tolerance, rounding
from harness.strategies import SEEDS, noise, traces
from harness.studies.hato1986 import FORTRAN, stand_ins
from harness.studies.hato1986.stand_ins import DT
from harness.studies.stacked import stacked
from pyport._checks import Doubles, Floats
from pyport.decon import phase
from pyport.decon.wiener import wiener_deconvolution, wiener_filter, wiener_transform
from pyport.wavelets import minimum_phase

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
        **{"rows": rows, "first": draw(st.integers(1, 30)), "gate": draw(st.integers(60, 90))},
        **{"order": draw(st.integers(1, 25)), "distance": draw(st.integers(1, 10))},
        "percent": draw(_PERCENT),
    }


def _seconds(first: int, gate: int, order: int, distance: int, percent: float) -> dict[str, Any]:
    """Give lags that must be rounded down or up, and leave the default white noise unsaid."""
    return {
        **{"dt": DT, "length": (order + distance - 1 + 0.4 * (-1) ** order) * DT},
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


def _pefilt(f: Any, trace: Doubles, points: int, distance: int) -> Any:
    return f.pefilt(f.corr85(trace, trace, points + distance), distance, 0.001)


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


def _restated_hilbert(f: Any, wavelet: Doubles, fft_size: int | None) -> Any:
    """Follow appendix A: the phase is the log amplitude's periodic Hilbert transform."""
    size = fft_size or 2 ** math.ceil(math.log2(64 * len(wavelet)))
    amplitude = np.abs(np.fft.fft(wavelet, size))
    if not wavelet.any():
        return wavelet
    logs = np.log(amplitude.clip(1e-12 * amplitude.max()))
    harmonics = np.arange(1, math.ceil(size / 2))
    kernel = 2 / size * np.sin(2 * np.pi * (np.outer(range(size), harmonics) % size) / size).sum(1)
    lag = f.conv85(np.tile(logs, 2), kernel, 2 * size)[size:]
    return np.fft.ifft(np.exp(logs - 1j * lag)).real[: len(wavelet)]


def _notched() -> dict[str, Inputs]:
    """Return wavelets whose cepstra are long, so that the transform's length shows."""
    wavelets = {"a zero on the circle": np.ones(2), "eight samples": np.r_[0.99, np.zeros(6), 1]}
    wavelets["dead"] = np.zeros(2)
    return {name: {"wavelet": each, "fft_size": None} for name, each in wavelets.items()}


@st.composite
def _phase_cases(draw: st.DrawFn) -> Inputs:
    source = draw(_mixed_phase())
    design = {"first": draw(st.integers(1, 20)), "gate": draw(st.integers(60, 80)), "distance": 1}
    return {
        **{"trace": noise(draw(SEEDS), 100, 0.5), "source": source},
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
        "figure 17, on a stand-in": {"wavelet": stand_ins.vaporchoc(), "percent": 0.0},
        "figure 19, on a stand-in": {"wavelet": stand_ins.watergun(), "percent": 0.0},
        "figure 21, on a stand-in": {"wavelet": stand_ins.klauder(), "percent": 0.5},
    }


PAIRS = [
    Pair("PDCON86", FORTRAN, _pdcon86, _deconvolved, rounding(2e-13), strategy=_designs()),
    Pair(
        "PEFILT",
        FORTRAN,
        _pefilt,
        lambda trace, points, distance: stacked(wiener_filter)(
            trace, DT, (points + distance - 1) * DT, gap=distance * DT
        ),
        rounding(),
        strategy=st.fixed_dictionaries(
            {"trace": traces(80, 200), "points": st.integers(1, 30), "distance": st.integers(1, 9)}
        ),
    ),
    Pair(
        "WTRAN86",
        FORTRAN,
        _wtran86,
        _transform,
        Tolerance(2e-12, _MAGNIFIED),
        _signatures,
        st.fixed_dictionaries({"wavelet": traces(1, 40), "percent": _PERCENT}),
    ),
    Pair(
        "MNORM86, and the phase compensator",
        FORTRAN,
        _mnorm86,
        _compensator,
        Tolerance(5e-13, _MAGNIFIED),
        {"a delayed spike": {"wavelet": np.r_[0.0, 2.0], "points": 2}},
        st.fixed_dictionaries({"wavelet": _mixed_phase(), "points": st.integers(10, 60)}),
    ),
    Pair(
        "WTRAN86 twice, and three minimum-phase methods",
        FORTRAN,
        _twice,
        _equivalents,
        Tolerance(1e-12, _MAGNIFIED),
        strategy=st.fixed_dictionaries({"wavelet": _mixed_phase()}),
    ),
    Pair(
        "CONV85, in the restated Hilbert method",
        FORTRAN,
        _restated_hilbert,
        lambda wavelet, fft_size: minimum_phase.minimum_phase_hilbert(wavelet, fft_size=fft_size),
        rounding(5e-14),
        _notched,
        st.fixed_dictionaries({"wavelet": _mixed_phase(), "fft_size": st.integers(10, 25)}),
        share=0.5,
    ),
    Pair(
        "PDCON86, with phase compensation",
        FORTRAN,
        _phase_in_fortran,
        _phase_in_python,
        Tolerance(3e-13, _MAGNIFIED),
        strategy=_phase_cases(),
    ),
]
