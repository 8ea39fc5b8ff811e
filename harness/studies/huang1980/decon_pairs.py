"""Pairs for the four deconvolutions."""

from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness.pair import Inputs, Pair, Tolerance, rounding
from harness.strategies import SEEDS, noise, traces
from harness.studies.huang1980 import FORTRAN, inputs
from harness.studies.stacked import stacked
from pyport._checks import Doubles, Floats
from pyport.decon.burg import burg_deconvolution, burg_filter
from pyport.decon.entropy import minimum_entropy_filter
from pyport.decon.lattice import lattice_deconvolution
from pyport.decon.lms import Output
from pyport.filtering import autocorrelation
from pyport.programs.huang1980 import filters

DT = 0.004
OUTPUTS: tuple[Output, ...] = ("reverse", "forward", "mean")


def _decon(f: Any, rows: Doubles, points: int) -> dict[str, Any]:
    operators = [f.decon(row, points)[1] for row in rows]
    filtered = [f.fold(row, each)[1][: len(row)] for row, each in zip(rows, operators, strict=True)]
    return {"filter": operators, "output": filtered}


def _burg(rows: Doubles, points: int) -> dict[str, Any]:
    length = (points - 1) * DT
    # A window that overhangs both ends is the whole trace.
    operators = burg_filter(rows, DT, length, window=(-0.1, DT * rows.shape[1] + 0.1))
    return {"filter": operators, "output": burg_deconvolution(rows, DT, length)}


def _bafl(f: Any, rows: Doubles, order: int, relaxation: float, stride: int, idle: int) -> Any:
    return [f.bafl(stride, order, 40, 50, relaxation, 10.0, idle, row) for row in rows]


@st.composite
def _lattices(draw: st.DrawFn, muted: bool) -> Inputs:
    order, stride = draw(st.integers(1, 12)), draw(st.integers(1, 3))
    # More traces than one tile holds are costly in Fortran calls, so they come rarely.
    rows = draw(traces(200, 400, draw(st.sampled_from([2, 2, 2, 2, 70]))))
    if muted:
        # With nothing in the gate or at either end, the listing's starting faults are idle.
        rows = np.pad(rows, ((0, 0), (50 + 40 * stride, order * stride)))
    return {
        "rows": rows,
        "order": order,
        "relaxation": draw(st.floats(5.0, 100.0)),
        "stride": stride,
        "idle": draw(st.integers(0, order - 1)),
    }


def _lattice(rows: Doubles, order: int, relaxation: float, stride: int, idle: int) -> Floats:
    step = DT * stride
    gap = (idle + 1) * step if idle else None
    return lattice_deconvolution(
        rows, DT, order * step, relaxation * step, gap=gap, stride=stride, warm_up=(0.0, 0.3)
    )


@st.composite
def _descents(draw: st.DrawFn) -> Inputs:
    rows = noise(draw(SEEDS), (draw(st.integers(1, 3)), draw(st.integers(80, 600))), 0.5)
    # Faint samples and a silent tail reach the listing's three thresholds.
    rows[:, 20:26] *= 10.0 ** -np.arange(3, 6, 0.5)
    rows[:, -draw(st.sampled_from([1, 30])) :] *= draw(st.sampled_from([1.0, 3e-3, 1e-6]))
    return {
        "rows": 0.1 * rows,
        "points": draw(st.integers(3, 20)),
        "rate": draw(st.floats(0.001, 0.05)),
        "distance": draw(st.integers(1, 8)),
        "option": draw(st.integers(1, 3)),
    }


def _wvinv(f: Any, rows: Doubles, points: int, spike: int, **given: Any) -> dict[str, Any]:
    # Without a delay the routine starts from the filter that it is given.
    start, delay = np.eye(points)[spike], spike + 1 if spike % 2 and spike < points - 2 else 0
    _, operator, norm, wavelet = f.wvinv(
        *(rows.T, rows.shape[1], given["taper"], given["smoothing"], delay, given["zero_lag"]),
        *(given.get("shortest", 1), given["iterations"], start + bool(delay)),
    )
    size = 2 * points + 3 * (given["smoothing"] - 1)
    return {"filter": operator, "norm": norm, "wavelet": wavelet[:size]}


def _listed_entropy(
    rows: Doubles, points: int, spike: int, smoothing: int, taper: int, **given: Any
) -> dict[str, Any]:
    operator, norm = filters.wvinv(rows, np.eye(points)[spike], taper=abs(taper), **given)
    wavelet = filters.wavelet_estimate(operator, given["zero_lag"], smoothing)
    return {"filter": operator, "norm": norm, "wavelet": wavelet}


@st.composite
def _entropies(draw: st.DrawFn) -> Inputs:
    points = draw(st.integers(3, 32))
    return {
        "rows": draw(traces(80, 300, 4)) ** 3,
        "points": points,
        "spike": draw(st.integers(0, points - 1)),
        "smoothing": draw(st.integers(1, 3)),
        "taper": draw(st.integers(-10, 10)),
        "zero_lag": draw(st.floats(1.01, 1.2)),
        "shortest": draw(st.integers(1, points)),
        "iterations": draw(st.integers(1, 6)),
    }


def _wvinv_in_full(f: Any, trace: Doubles, points: int, percent: float) -> dict[str, Any]:
    start = np.eye(points)[(points - 1) // 2]
    _, operator, norm, _ = f.wvinv(trace, len(trace), 0, 0, 0, 1 + percent / 100, points, 3, start)
    output = f.fold(trace, operator)[1][(points - 1) // 2 :][: len(trace)]
    return {"filter": operator, "norm": norm, "output": output}


def _entropy(trace: Doubles, points: int, percent: float) -> dict[str, Any]:
    # The design must not depend on the size, even one whose fourth power would overflow.
    huge = 2.0**300 * trace[None, None]
    found = minimum_entropy_filter(huge, DT, (points - 1) * DT, iterations=3, white_noise=percent)
    output = stacked(found.apply)(trace)
    return {"filter": found.coefficients, "norm": found.varimax[-1], "output": output}


@st.composite
def _normal_equations(draw: st.DrawFn) -> Inputs:
    points = draw(st.integers(1, 25))
    lagged = autocorrelation(draw(traces(50, 100)), draw(st.integers(1, 25)))
    # A cut-off autocorrelation stays positive definite if its zero lag dominates.
    lagged[0] = max(lagged[0], 2.2 * np.abs(lagged[1:]).sum() * (len(lagged) < points))
    return {
        "lagged": lagged,
        "wanted": noise(draw(SEEDS), points),
        "record": draw(st.integers(30, 5000)),
        "shortest": draw(st.integers(1, points)),
    }


PAIRS = [
    Pair(
        "DECON",
        FORTRAN,
        _decon,
        _burg,
        rounding(5e-14),
        lambda: {"figure 2.16": {"rows": inputs.station_seven()[None], "points": 10}},
        st.fixed_dictionaries({"rows": traces(60, 600, 3), "points": st.integers(2, 25)})
        | st.just({"rows": np.zeros((1, 20)), "points": 3}),
    ),
    Pair(
        "BAFL",
        FORTRAN,
        _bafl,
        lambda rows, **given: filters.bafl(rows, **given),
        rounding(5e-14),
        lambda: {
            f"figure 2.{figure}": {
                **{"rows": inputs.section(), "order": order},
                **{"relaxation": relaxation, "stride": 1, "idle": 0},
            }
            for figure, order, relaxation in ((2, 12, 0.16), (3, 3, 0.16), (6, 9, 0.32))
        },
        _lattices(muted=False),
    ),
    Pair(
        "BAFL, library", FORTRAN, _bafl, _lattice, rounding(5e-14), strategy=_lattices(muted=True)
    ),
    Pair(
        "ADECON",
        FORTRAN,
        lambda f, rows, points, rate, distance, option: [
            f.adecon(row, option, rate, points, distance) for row in rows
        ],
        lambda rows, option, **given: filters.adecon(rows, output=OUTPUTS[option - 1], **given),
        rounding(5e-14),
        lambda: {
            name: {
                **{"rows": inputs.section(), "points": points},
                **{"rate": rate, "distance": 1, "option": 3},
            }
            for name, points, rate in (("THYSS", 10, 0.01), ("figure 2.15", 7, 0.1))
        },
        _descents(),
    ),
    Pair(
        "WVINV",
        FORTRAN,
        _wvinv,
        _listed_entropy,
        Tolerance(5e-13, "each iteration cubes the output, and with it the rounding"),
        lambda: {
            "figure 2.16": {
                **{"rows": inputs.station_seven()[None], "points": 10, "spike": 4, "smoothing": 1},
                **{"taper": 0, "zero_lag": 1.1, "shortest": 1, "iterations": 6},
            }
        },
        _entropies(),
    ),
    Pair(
        "WVINV, library",
        FORTRAN,
        _wvinv_in_full,
        _entropy,
        Tolerance(1e-5, "the listing weights the end lags by sin(1.57), which is 1 - 3e-7"),
        lambda: {"figure 2.16": {"trace": inputs.station_seven(), "points": 10, "percent": 10.0}},
        st.fixed_dictionaries(
            {
                "trace": traces(80, 300).map(lambda trace: trace**3),
                "points": st.integers(2, 19),
                "percent": st.floats(0.0, 20.0),
            }
        ),
    ),
    Pair(
        "WLLSEF",
        FORTRAN,
        lambda f, lagged, wanted, record, shortest: f.wllsef(record, lagged, wanted, shortest)[0],
        filters.wllsef,
        rounding(5e-14),
        strategy=_normal_equations(),
    ),
]
