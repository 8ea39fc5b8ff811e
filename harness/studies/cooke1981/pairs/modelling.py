"""Pairs for the forward model and its derivatives."""

from dataclasses import replace
from typing import Any

import numpy as np
from hypothesis import strategies as st
from scipy import signal

from harness import Pair, Tolerance, rounding
from harness.studies.cooke1981 import FORTRAN
from harness.studies.cooke1981.inputs import example
from harness.studies.cooke1981.pairs.generated import (
    CASES,
    packed,
    random_problem,
    state_of,
    unpacked,
)
from harness.studies.pairing import EXACT, Cases, Inputs
from harness.studies.stacked import stacked
from harness.studies.strategies import SEEDS, awkward_series, noise, traces
from pyport.arrays import Doubles
from pyport.inversion import listing
from pyport.inversion.recursive import recursive_inversion
from pyport.inversion.source import Trapezoid, trapezoid_samples
from pyport.synthetics import reflection_coefficients

DIFFERENCES = Tolerance(1e-8, "a difference over a hundredth of a unit magnifies rounding")


def example_case() -> dict[str, Inputs]:
    """Return the embedded example as a pair's fixed input."""
    return {"stand-in example": packed(*example())}


def fortran_model(f: Any, case: Inputs) -> Any:
    """Return MODEL's wavelet, profile, trace, reflectivity, difference and error."""
    return f.model(*(case[name] for name in ("p", "obsdat", "npm", "wave", "isw", "sets")))


def fortran_sensitivity(f: Any, case: Inputs) -> tuple[Doubles, int]:
    """Return PRTIMP's matrix, and how many of its columns belong to the layers."""
    wave, _, seisig, seisav, _, _ = fortran_model(f, case)
    nparam = (1 + case["isw"][4]) * (len(case["ifix"]) // 2)
    columns = nparam + case["isw"][:4] @ [1, 1, 1, 5]
    rest = (case[name] for name in ("p", "ifix", "isw", "sets"))
    return f.prtimp(seisig, case["npm"], nparam, columns, seisav, wave, *rest), nparam


def _by_column(rows: Doubles) -> dict[str, Doubles]:
    return {f"column {number}": row for number, row in enumerate(rows, 1)}


def _crtrmp(f: Any, p: Doubles, sets: Doubles, obsdat: Doubles, **_: Any) -> Any:
    count = (len(p) - 7) // 5
    return f.crtrmp(len(obsdat), p[:count], p[3 * count : -8], sets[1])


def _profile(p: Doubles, sets: Doubles, obsdat: Doubles, **_: Any) -> Doubles:
    state = state_of(p, sets)
    return listing.profile(state.bases, state.layers, len(obsdat))


def _fwrd(f: Any, **case: Any) -> Any:
    wave = fortran_model(f, case)[0]
    return f.fwrd(_crtrmp(f, **case), case["npm"], wave, *case["p"][-2:])[0]


def _wavpar(f: Any, place: int, **case: Any) -> Any:
    wave, _, _, seisav, _, _ = fortran_model(f, case)
    return f.wavpar(place + 1, wave, seisav, case["sets"][0], case["p"][-8:])


def _prtbnd(f: Any, **case: Any) -> Any:
    dtob = case["p"][: len(case["ifix"]) // 2]
    return f.prtbnd(fortran_model(f, case)[2], dtob, case["filntd"], case["ntdel"]).T


def _by_boundary(**case: Any) -> Doubles:
    setup, state = unpacked(case)
    trace = listing.synthetic(setup, state)
    return listing.by_boundary(trace, state.bases[:-1], setup.doublet, setup.doublet_delay)


def _reinverted(x: Doubles) -> Doubles:
    """Go from impedance to coefficients, back from a first impedance of 1, and forth again."""
    again = stacked(recursive_inversion)(reflection_coefficients(x)[1:])
    return reflection_coefficients(np.append(1.0, again))[1:]


def _spoiled(case: Inputs, fault: int) -> Inputs:
    """Leave a case alone, or take its last impedance or its scale through or to zero."""
    p, count = case["p"].copy(), len(case["ifix"]) // 2 + 1
    if fault == 1:
        p[4 * count - 1] = 0.0
    if fault == 2:
        p[-1] = -p[-2] / 10
    if fault == 3:
        p[-2:] = 0.0
    return dict(case) | {"p": p}


def _shaping(case: Inputs, place: int) -> Inputs:
    p = case["p"].copy()
    p[-4] += 30.0
    return dict(case) | {"p": p, "isw": np.array([1, 0, 0, 1, 0], np.int32), "place": place}


@st.composite
def _wavelets(draw: st.DrawFn) -> Inputs:
    corners = np.cumsum([draw(st.floats(2.0, 30.0)) for _ in range(4)])
    return {
        "points": draw(st.integers(3, 100)),
        "dt": draw(st.sampled_from([0.002, 0.004])),
        "shape": np.append(corners, [draw(st.floats(-180, 180)), draw(st.floats(0.1, 2)), 1, 0]),
    }


@st.composite
def _doublets(draw: st.DrawFn) -> Inputs:
    trace, doublet = draw(traces(2, 60)), draw(traces(1, 30))
    return {
        "trace": trace,
        "depth": draw(st.integers(1, len(trace))),
        "doublet": doublet,
        "delay": draw(st.integers(0, len(doublet) - 1)),
    }


_SERIES = st.fixed_dictionaries({"x": awkward_series(1, 50)})


def _unusual_models() -> Cases:
    setup, state = random_problem(2, frozenset(), 0.0)
    crossing = np.append(state.shape[:6], [-1.5, 1.0])
    return {
        "impedances under 1": packed(setup, replace(state, layers=state.layers / 1e5)),
        "a scale that passes zero at once": packed(setup, replace(state, shape=crossing)),
    }


PAIRS = [
    Pair(
        "ZERO",
        FORTRAN,
        fortran=lambda f, x: f.zero(x),
        python=lambda x: 0.0 * x,
        tolerance=EXACT,
        strategy=_SERIES,
        share=0.2,
    ),
    Pair(
        "MOVE",
        FORTRAN,
        fortran=lambda f, x: f.move(x),
        python=lambda x: x.copy(),
        tolerance=EXACT,
        strategy=_SERIES,
        share=0.2,
    ),
    Pair(
        "IPDRC",
        FORTRAN,
        fortran=lambda f, x: f.ipdrc(x)[:-1],
        python=lambda x: reflection_coefficients(x)[1:],
        tolerance=EXACT,
        strategy=st.builds(
            lambda seed, size: {"x": np.exp(noise(seed, size))}, SEEDS, st.integers(2, 99)
        ),
        share=0.3,
    ),
    Pair(
        "IPDRC against recursive_inversion",
        FORTRAN,
        fortran=lambda f, x: f.ipdrc(x)[:-1],
        python=_reinverted,
        tolerance=rounding(1e-14),
        published={"30 impedances": {"x": np.exp(noise(1, 30))}},
    ),
    Pair(
        "POLYDV",
        FORTRAN,
        fortran=lambda f, divisor, dividend, terms: f.polydv(divisor, dividend, terms),
        python=lambda divisor, dividend, terms: signal.lfilter(dividend, divisor, np.eye(terms)[0]),
        tolerance=rounding(4e-14),
        strategy=st.fixed_dictionaries(
            {
                "divisor": traces(1, 20).map(lambda x: np.append(2 * np.abs(x).sum(), x)),
                "dividend": traces(1, 40),
                "terms": st.integers(1, 60),
            }
        ),
        share=0.3,
    ),
    Pair(
        "FOLD",
        FORTRAN,
        fortran=lambda f, series, wavelet: f.fold(series, wavelet, (len(wavelet) - 1) // 2)[1][
            : len(series)
        ],
        python=listing.fold,
        tolerance=rounding(5e-14),
        strategy=st.fixed_dictionaries({"series": traces(5, 220), "wavelet": traces(1, 100)}),
        share=0.5,
    ),
    Pair(
        "WAVGEN",
        FORTRAN,
        fortran=lambda f, points, dt, shape: f.wavgen(points, dt, shape),
        python=lambda points, dt, shape: trapezoid_samples(
            Trapezoid(tuple(shape[:4]), *shape[4:6]), dt, points
        ),
        tolerance=Tolerance(1e-11, "the corners' terms nearly cancel beside time zero", floor=1.0),
        published={
            "figure 7": {
                "points": 99,
                "dt": 0.002,
                "shape": np.array([5, 10, 115, 120, 22.5, 1, 1, 0]),
            }
        },
        strategy=_wavelets(),
    ),
    Pair(
        "CRTRMP",
        FORTRAN,
        fortran=_crtrmp,
        python=_profile,
        tolerance=rounding(),
        published=example_case,
        strategy=CASES,
        share=0.4,
    ),
    Pair(
        "FWRD",
        FORTRAN,
        fortran=_fwrd,
        python=lambda **case: listing.synthetic(*unpacked(case)),
        tolerance=rounding(4e-13),
        published=example_case,
        strategy=CASES,
        share=0.5,
    ),
    Pair(
        "ERMS",
        FORTRAN,
        fortran=lambda f, **case: f.erms(case["obsdat"], _fwrd(f, **case))[1],
        python=lambda **case: listing.rms_error(*unpacked(case)),
        tolerance=rounding(1e-14, 1.0),
        published=example_case,
        strategy=CASES,
        share=0.2,
    ),
    Pair(
        "MODEL",
        FORTRAN,
        fortran=lambda f, **case: fortran_model(f, case)[5],
        python=lambda **case: listing.rms_error(*unpacked(case)),
        tolerance=rounding(1e-14, 1.0),
        published=lambda: (
            (
                {
                    name: _spoiled(packed(*example()), fault)
                    for fault, name in enumerate(
                        ("stand-in example", "no impedance", "no scale", "zero")
                    )
                }
            )
            | _unusual_models()
        ),
        strategy=st.builds(_spoiled, CASES, st.integers(0, 2)),
        share=0.3,
    ),
    Pair(
        "NTD",
        FORTRAN,
        fortran=lambda f, trace, depth, doublet, delay: f.ntd(
            trace[depth - 1], depth, len(trace), doublet, delay
        ),
        python=lambda trace, depth, doublet, delay: listing.by_boundary(
            trace, np.array([depth]), doublet, delay
        )[0],
        tolerance=EXACT,
        strategy=_doublets(),
        share=0.5,
    ),
    Pair(
        "PRTBND",
        FORTRAN,
        fortran=_prtbnd,
        python=_by_boundary,
        tolerance=rounding(4e-13),
        published=example_case,
        strategy=CASES,
        share=0.3,
    ),
    Pair(
        "WAVPAR",
        FORTRAN,
        fortran=_wavpar,
        python=lambda place, **case: listing.by_shape(*unpacked(case), place),
        tolerance=Tolerance(3e-10, "a difference over 0.6% of a parameter magnifies rounding"),
        strategy=st.builds(_shaping, CASES, st.integers(0, 5)),
        share=0.4,
    ),
    Pair(
        "PRTIMP",
        FORTRAN,
        fortran=lambda f, **case: _by_column(fortran_sensitivity(f, case)[0].T),
        python=lambda **case: _by_column(listing.sensitivity(*unpacked(case))),
        tolerance=DIFFERENCES,
        strategy=CASES,
        share=0.5,
    ),
]
