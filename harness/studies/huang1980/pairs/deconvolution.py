"""Pairs for the four deconvolutions."""

from typing import Any

import numpy as np
from hypothesis import strategies as st
from scipy.optimize import brentq

from harness import Pair, Tolerance, rounding
from harness.studies.huang1980 import FORTRAN, inputs
from harness.studies.pairing import Cases, Inputs
from harness.studies.stacked import stacked
from harness.studies.strategies import SEEDS, noise, traces
from pyport.arrays import Doubles, Floats
from pyport.decon.burg import burg_deconvolution, burg_filter
from pyport.decon.entropy import minimum_entropy_filter
from pyport.decon.lattice import lattice_deconvolution
from pyport.decon.lms import Output
from pyport.filtering import autocorrelation
from pyport.programs.huang1980 import filters
from pyport.programs.huang1980.complex_trace import centred

DT = 0.004
OUTPUTS: tuple[Output, ...] = ("reverse", "forward", "mean")


def _decon(f: Any, rows: Doubles, points: int) -> dict[str, Any]:
    operators = [f.decon(row, points)[1] for row in rows]
    filtered = [f.fold(row, each)[1][: len(row)] for row, each in zip(rows, operators, strict=True)]
    return {"filter": operators, "output": filtered}


def _burg(rows: Doubles, points: int) -> dict[str, Any]:
    length = (points - 1) * DT
    # A window that overhangs both ends is the whole trace.
    operators = burg_filter(rows[None], DT, length, window=(-0.1, DT * rows.shape[1] + 0.1))
    return {"filter": operators[0], "output": burg_deconvolution(rows, DT, length)}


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
    found = lattice_deconvolution(
        rows[None], DT, order * step, relaxation * step, gap=gap, stride=stride, warm_up=(0.0, 0.3)
    )
    return np.asarray(found[0])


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
    start = given.get("polarity", 1.0) * np.eye(points)[spike]
    delay = spike + 1 if spike % 2 and spike < points - 2 else 0
    _, operator, norm, wavelet = f.wvinv(
        rows.T,
        rows.shape[1],
        given["taper"],
        given["smoothing"],
        delay,
        given["zero_lag"],
        given.get("shortest", 1),
        given["iterations"],
        start + bool(delay),
    )
    size = 2 * points + 3 * (given["smoothing"] - 1)
    return {"filter": operator, "norm": norm, "wavelet": wavelet[:size]}


def _listed_entropy(
    rows: Doubles, points: int, spike: int, smoothing: int, taper: int, **given: Any
) -> dict[str, Any]:
    start = given.pop("polarity", 1.0) * np.eye(points)[spike]
    operator, norm = filters.wvinv(rows, start, taper=abs(taper), **given)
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


def _wvinv_in_full(
    f: Any, trace: Doubles, points: int, percent: float, others: Any = (), iterations: int = 3
) -> dict[str, Any]:
    rows, start = np.array([trace, *others]), np.eye(points)[(points - 1) // 2]
    design = (0, 0, 0, 1 + percent / 100, points, iterations, start)
    operator = f.wvinv(rows.T, len(trace), *design)[1]
    # With no iteration, WVINV only measures the norm.
    norms = [f.wvinv(row, len(trace), 0, 0, 0, 1.0, points, 0, operator)[2] for row in rows]
    output = f.fold(trace, operator)[1][(points - 1) // 2 :][: len(trace)]
    return {"filter": operator, "norm": np.mean(norms), "output": output}


def _entropy(
    trace: Doubles, points: int, percent: float, others: Any = (), iterations: int = 3
) -> dict[str, Any]:
    # The design must not depend on a size whose fourth power would overflow, nor on a dead trace.
    rows = np.array([[2.0**300 * trace, *others, np.ones(len(trace))]])
    length = (points - 1) * DT
    found = minimum_entropy_filter(rows, DT, length, iterations=iterations, white_noise=percent)
    output = stacked(found.apply)(trace)
    return {"filter": found.coefficients, "norm": found.varimax[-1], "output": output}


def _equal_norms() -> Cases:
    """Return unlike traces of one norm, which WVINV and eq. 2-23 weight alike for an iteration."""

    def spiky(power: float, seed: int) -> Doubles:
        values = noise(seed, 120, 0.5)
        return centred(np.sign(values) * np.abs(values) ** power)

    def excess(power: float, seed: int) -> float:
        squares = spiky(power, seed) ** 2
        return float(squares @ squares / squares.sum() ** 2 - 0.1)

    trace, *others = (spiky(brentq(excess, 1.0, 9.0, (seed,)), seed) for seed in (1, 2, 3))
    given = {"trace": trace, "others": 1e-3 * np.array(others), "points": 8, "percent": 1.0}
    return {"three traces of one norm": given | {"iterations": 1}}


def _sample_on_the_mean() -> Cases:
    trace = np.random.default_rng(1).permutation(np.arange(-20.0, 21.0)) ** 3
    return {"a sample on the mean": {"trace": trace, "points": 6, "percent": 1.0}}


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


def _fixed_lattices() -> Cases:
    def case(rows: Doubles, order: int, relaxation: float) -> Inputs:
        return {"rows": rows, "order": order, "relaxation": relaxation, "stride": 1, "idle": 0}

    figures = ((2, 12, 0.16), (3, 3, 0.16), (6, 9, 0.32))
    cases = {f"figure 2.{n}": case(inputs.section(), order, time) for n, order, time in figures}
    return cases | {"more stages than the warm-up has points": case(noise(1, (1, 120)), 41, 50.0)}


def _uneven_strides() -> Cases:
    def case(samples: int, stride: int) -> dict[str, object]:
        rows = np.pad(noise(1, (1, samples)), ((0, 0), (170, 4 * stride)))
        return {"rows": rows, "order": 4, "relaxation": 20.0, "stride": stride, "idle": 0}

    return {f"{samples} samples in threes": case(samples, 3) for samples in (100, 101, 102)}


def _power_thresholds() -> Cases:
    """Return samples on both thresholds of the running power, and a tail on that of the first."""
    rows = 0.1 * noise(1, (1, 60))
    rows[0, [20, 30]], rows[0, -4:] = (1e-5, 1e-4), (0.0, 0.001, 0.0, 0.0)
    return {
        "on its thresholds": {"rows": rows, "points": 3, "rate": 0.01, "distance": 1, "option": 3}
    }


def _predictor_lengths() -> Cases:
    """Return noise whose first lag does not pay for a longer predictor, or only just does."""
    given = {"points": 5, "spike": 2, "smoothing": 1, "taper": 0, "zero_lag": 1.1, "iterations": 1}
    seeds = {"no gain from the first lag": 1, "just enough gain": 30}
    return {name: {"rows": noise(seed, (1, 80))} | given for name, seed in seeds.items()}


def _reversed_start() -> Cases:
    """Return a start from a negative spike, so that the filter's largest point is negative."""
    given = {"points": 10, "spike": 4, "smoothing": 1, "taper": 0, "zero_lag": 1.1, "iterations": 6}
    return {"reversed polarity": {"rows": inputs.station_seven()[None], "polarity": -1.0} | given}


PAIRS = [
    Pair(
        "DECON",
        FORTRAN,
        fortran=_decon,
        python=_burg,
        tolerance=rounding(5e-14),
        published=lambda: {"figure 2.16": {"rows": inputs.station_seven()[None], "points": 10}},
        strategy=st.fixed_dictionaries({"rows": traces(60, 600, 3), "points": st.integers(2, 25)})
        | st.just({"rows": np.zeros((1, 20)), "points": 3}),
    ),
    Pair(
        "BAFL",
        FORTRAN,
        fortran=_bafl,
        python=lambda rows, **given: filters.bafl(rows, **given),
        tolerance=rounding(5e-14),
        published=_fixed_lattices,
        strategy=_lattices(muted=False),
    ),
    Pair(
        "BAFL against lattice_deconvolution",
        FORTRAN,
        fortran=_bafl,
        python=_lattice,
        tolerance=rounding(5e-14),
        published=_uneven_strides,
        strategy=_lattices(muted=True),
    ),
    Pair(
        "ADECON",
        FORTRAN,
        fortran=lambda f, rows, points, rate, distance, option: [
            f.adecon(row, option, rate, points, distance) for row in rows
        ],
        python=lambda rows, option, **given: filters.adecon(
            rows, output=OUTPUTS[option - 1], **given
        ),
        tolerance=rounding(5e-14),
        published=lambda: (
            (
                {
                    name: {
                        "rows": inputs.section(),
                        "points": points,
                        "rate": rate,
                        "distance": 1,
                        "option": 3,
                    }
                    for name, points, rate in (("THYSS", 10, 0.01), ("figure 2.15", 7, 0.1))
                }
            )
            | _power_thresholds()
        ),
        strategy=_descents(),
    ),
    Pair(
        "WVINV",
        FORTRAN,
        fortran=_wvinv,
        python=_listed_entropy,
        tolerance=Tolerance(5e-13, "each iteration cubes the output, and with it the rounding"),
        published=lambda: (
            (
                {
                    "figure 2.16": {
                        "rows": inputs.station_seven()[None],
                        "points": 10,
                        "spike": 4,
                        "smoothing": 1,
                        "taper": 0,
                        "zero_lag": 1.1,
                        "shortest": 1,
                        "iterations": 6,
                    }
                }
            )
            | _predictor_lengths()
            | _reversed_start()
        ),
        strategy=_entropies(),
    ),
    Pair(
        "WVINV against minimum_entropy_filter",
        FORTRAN,
        fortran=_wvinv_in_full,
        python=_entropy,
        tolerance=Tolerance(
            1e-5, "the listing weights the end lags by sin(1.57), which is 1 - 3e-7"
        ),
        published=lambda: (
            {"figure 2.16": {"trace": inputs.station_seven(), "points": 10, "percent": 10.0}}
            | _equal_norms()
            | _sample_on_the_mean()
        ),
        strategy=st.fixed_dictionaries(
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
        fortran=lambda f, lagged, wanted, record, shortest: f.wllsef(
            record, lagged, wanted, shortest
        )[0],
        python=filters.wllsef,
        tolerance=rounding(5e-14),
        published={
            "a gain equal to its cost": {
                "lagged": np.array([1.0, 0.5, 0.1]),
                "wanted": np.ones(3),
                "record": 5,
                "shortest": 1,
            }
        },
        strategy=_normal_equations(),
    ),
]
