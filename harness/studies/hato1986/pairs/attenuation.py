"""Pairs for attenuation and its inverse: the programs' short filters, and the library's."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness import Pair, Tolerance, rounding
from harness.studies.hato1986 import FORTRAN
from harness.studies.hato1986.inputs import ATTENUATION_POINTS, DT
from harness.studies.pairing import Inputs
from harness.studies.stacked import stacked
from harness.studies.strategies import SEEDS, noise, traces
from pyport import attenuation
from pyport.arrays import Doubles
from pyport.programs.hato1986.routines import Attenuation

_CONSTANTS = {"alpha": st.floats(0.0, 0.02), "velocity": st.floats(0.5, 1.5)}
_LONG = 600
_CUT_OFF = "the library's filter is exact; the Fortran's inverse has 600 points"
_CONDITION = "the normal equations' condition"
_FREQUENCIES = np.array([10.0, 30.0, 60.0, 100.0])


def _atten86(f: Any, points: int, alpha: float, velocity: float, tau: float) -> dict[str, Any]:
    modes = enumerate(("zero phase", "minimum phase"))
    filters = {name: f.atten86(DT, points, tau, velocity, alpha, mode) for mode, name in modes}
    return filters | {"applied": filters["minimum phase"]}


def _short_filters(points: int, alpha: float, velocity: float, tau: float) -> dict[str, Any]:
    design = Attenuation(points, alpha, velocity, tau)
    return {
        "zero phase": design.zero_phase(1, DT)[0],
        "minimum phase": design.filters(1, DT)[0],
        # A time of 0 asks for time-variant filters, of which only the first is this one.
        "applied": stacked(design.apply)(np.eye(points)[0], DT) if tau else np.eye(points)[0],
    }


def _spiking(f: Any, points: int, tau: float, loss: float, floor: float = 0.0) -> Any:
    """Invert the uncut filter, whose autocorrelation is the zero-phase filter of twice the time."""
    lags = (1.0 - floor) * f.atten86(DT, 2 * points, 2.0 * tau, 1.0, loss, 0)[points:]
    lags[0] += floor
    operator = f.pefilt(lags, 1, 0.0)
    return operator / np.sqrt(operator @ lags)


def _long_filter(f: Any, tau: float, loss: float) -> Any:
    inverse = _spiking(f, _LONG, tau, loss)
    return f.mnorm86(inverse, f.wtran86(inverse, 1, 0.0))


def _times(trace: Doubles, start: float) -> Doubles:
    return np.maximum(start + DT * np.arange(len(trace)), 0.0)


def _forward_in_fortran(f: Any, trace: Doubles, points: int, start: float, **given: float) -> Any:
    loss = given["alpha"] * given["velocity"]
    filters = [_long_filter(f, tau, loss)[:points] for tau in _times(trace, start)]
    output = [f.pconv86(trace, i, each) for i, each in enumerate(filters, 1)]
    return {"filters": filters, "output": output}


def _forward(trace: Doubles, points: int, start: float, **given: float) -> dict[str, Any]:
    q, length = attenuation.q_from_attenuation(**given), (points - 1.4) * DT
    return {
        "filters": attenuation.attenuation_filter(_times(trace, start), DT, q, length),
        "output": stacked(attenuation.attenuate)(trace, DT, q, start_time=start, length=length),
    }


def _inverse_in_fortran(
    f: Any, trace: Doubles, points: int, start: float, limit: float, **given: float
) -> Any:
    loss, floor = given["alpha"] * given["velocity"], 0.1 ** (limit / 10)
    filters = (_spiking(f, min(points, len(trace)), t, loss, floor) for t in _times(trace, start))
    return [f.pconv86(trace, i, each) for i, each in enumerate(filters, 1)]


def _inverse(trace: Doubles, points: int, start: float, limit: float, **given: float) -> Any:
    q, length = attenuation.q_from_attenuation(**given), (points - 0.6) * DT
    return stacked(attenuation.inverse_q)(
        trace, DT, q, gain_limit=limit, start_time=start, length=length
    )


def _defaults_in_fortran(f: Any, trace: Doubles) -> dict[str, Any]:
    """Return the last sample for 0.512 s of attenuation, and 0.256 s of inverse up to 40 dB."""
    tau = DT * (len(trace) - 1)
    filters = {
        "forward": _long_filter(f, tau, 0.01)[:129],
        "inverse": _spiking(f, 65, tau, 0.05, 1e-4),
    }
    return {name: f.pconv86(trace, len(trace), each) for name, each in filters.items()}


def _defaults(trace: Doubles) -> dict[str, Any]:
    return {
        "forward": stacked(attenuation.attenuate)(trace, DT, attenuation.q_from_attenuation(0.01))[
            -1
        ],
        "inverse": stacked(attenuation.inverse_q)(trace, DT, attenuation.q_from_attenuation(0.05))[
            -1
        ],
    }


def _delays_in_fortran(f: Any, q: float, onset: float) -> Any:
    inverse = _spiking(f, _LONG, onset, np.pi / q)
    response = np.exp(-2j * np.pi * DT * np.outer(_FREQUENCIES, np.arange(_LONG))) @ inverse
    return np.angle(response) / (2 * np.pi * _FREQUENCIES)


@st.composite
def _filter_banks(draw: st.DrawFn) -> Inputs:
    trace = draw(traces(2, 12))
    return {"trace": trace, "filters": noise(draw(SEEDS), (len(trace), draw(st.integers(1, 15))))}


def _records(**more: Any) -> Any:
    starts = st.sampled_from([-0.01, 0.0, 0.3, 0.6])
    return st.fixed_dictionaries(
        {"points": st.integers(4, 12), "start": starts} | _CONSTANTS | more
    )


PAIRS = [
    Pair(
        "ATTEN86",
        FORTRAN,
        fortran=_atten86,
        python=_short_filters,
        tolerance={"zero phase": rounding(1e-14), "*": Tolerance(1e-10, _CONDITION)},
        published={
            f"figure {figure}": {
                "points": ATTENUATION_POINTS,
                "tau": tau,
                "alpha": 0.05,
                "velocity": 1.0,
            }
            for figure, tau in ((32, 0.5), (33, 1.0))
        }
        | {"a long tail": {"points": 64, "tau": 1.0, "alpha": 0.02, "velocity": 1.5}},
        strategy=st.fixed_dictionaries(
            {"points": st.integers(1, 64), "tau": st.floats(0, 1)} | _CONSTANTS
        ),
    ),
    Pair(
        "PCONV86",
        FORTRAN,
        fortran=lambda f, trace, filters: [
            f.pconv86(trace, i, row) for i, row in enumerate(filters, 1)
        ],
        python=lambda trace, filters: attenuation.filter_by_sample(trace, filters),
        tolerance=rounding(2e-14),
        strategy=_filter_banks(),
        share=0.5,
    ),
    Pair(
        "INVATT",
        FORTRAN,
        fortran=lambda f, trace, points, alpha, velocity=1: f.invatt(
            trace, DT, points, velocity, alpha
        ),
        python=lambda trace, **given: stacked(Attenuation(**given).undo)(trace, DT),
        tolerance=rounding(),
        published={"unit velocity": {"trace": noise(3, 30), "points": 9, "alpha": 0.02}},
        strategy=st.fixed_dictionaries(
            {"trace": traces(10, 150), "points": st.integers(1, 40)} | _CONSTANTS
        ),
        share=0.5,
    ),
    Pair(
        "ATTEN86 against attenuate",
        FORTRAN,
        fortran=_forward_in_fortran,
        python=_forward,
        tolerance=Tolerance(1e-8, _CUT_OFF),
        published={
            "table 2": {
                "trace": noise(1, 6),
                "points": 8,
                "start": 0.5,
                "alpha": 0.02,
                "velocity": 1,
            }
        },
        strategy=_records(trace=traces(5, 8)),
        share=0.2,
    ),
    Pair(
        "ATTEN86 against inverse_q",
        FORTRAN,
        fortran=_inverse_in_fortran,
        python=_inverse,
        tolerance=rounding(1e-13),
        strategy=_records(trace=traces(5, 14), limit=st.sampled_from([0.0, 6.0, 20.0, 120.0])),
        share=0.5,
    ),
    Pair(
        "ATTEN86 against both, at their defaults",
        FORTRAN,
        fortran=_defaults_in_fortran,
        python=_defaults,
        tolerance={
            "forward": Tolerance(1e-8, _CUT_OFF, floor=1.0),
            "inverse": Tolerance(5e-12, _CONDITION),
        },
        published={"one second": {"trace": noise(2, 251)}},
    ),
    Pair(
        "ATTEN86 against phase_velocity",
        FORTRAN,
        fortran=_delays_in_fortran,
        python=lambda q, onset: (
            50 / attenuation.phase_velocity(_FREQUENCIES, DT, q, 50, onset) - onset
        ),
        tolerance=Tolerance(1e-4, _CUT_OFF),
        strategy=st.fixed_dictionaries({"q": st.floats(50, 300), "onset": st.floats(0.05, 0.3)}),
        share=0.3,
    ),
]
