"""Pairs for the library's filters across several traces, which the listings never reach.

Their references restate the report's equations around the Fortran's routines.
"""

import math
from typing import Any

import numpy as np
from hypothesis import strategies as st

from harness.pair import Inputs, Pair, Tolerance, rounding
from harness.strategies import SEEDS, noise
from harness.studies.huang1980 import FORTRAN
from pyport._checks import Doubles, Floats
from pyport.decon.entropy import minimum_entropy_filter
from pyport.decon.lattice import lattice_deconvolution

DT = 0.004


def _delayed(rows: Doubles) -> Doubles:
    return np.pad(rows, ((0, 0), (1, 0)))[:, :-1]


def _burg_stages(f: Any, gate: Doubles, order: int) -> list[tuple[float, float]]:
    """Return each stage's coefficient, by DECON, and the mean power that enters it."""
    stages, operator = [], np.ones(1)
    for stage in range(1, order + 1):
        forward, backward = (
            f.fold(gate, each)[1][: len(gate)] for each in (operator, operator[::-1])
        )
        power = np.sum(forward[stage:] ** 2 + backward[stage - 1 : -1] ** 2) / len(gate)
        operator = f.decon(gate, stage + 1)[1]
        stages.append((operator[-1], power))
    return stages


def _restated_lattice(f: Any, rows: Doubles, order: int, **given: float) -> Doubles:
    """Take one stage at a time through the whole section, averaging as in eq. 2-9 with FOLD."""
    steps, traces = rows.shape[1] - order, np.arange(len(rows))
    decay = math.exp(-DT / given.get("relaxation_time", 0.16))
    fading = decay ** np.arange(steps)
    behind = traces[:, None] - traces
    across = given.get("relaxation_traces")
    weights = np.tril(np.exp(-np.abs(behind) / across)) if across else behind == 0

    def averaged(products: Doubles, start: Doubles) -> Doubles:
        sums = [f.fold(row[order:], (1 - decay) * fading)[1][:steps] for row in products]
        return np.asarray(weights @ (sums + np.outer(start, decay * fading)))

    forward = backward = rows
    for first, power in np.transpose([_burg_stages(f, row, order) for row in rows], (1, 2, 0)):
        held = _delayed(backward)
        cross = averaged(forward * held, -first * power / 2)
        total = averaged(forward**2 + held**2, power)
        later = -2 * cross / np.where(total > 0, total, 1.0)
        coefficients = np.hstack([np.outer(first, np.ones(order)), later])
        forward, backward = forward + coefficients * held, held + coefficients * forward
    return forward


def _lattice(rows: Doubles, order: int, **given: Any) -> Floats:
    return np.asarray(lattice_deconvolution(rows[None], DT, order * DT, **given)[0])


def _section(seed: int, traces: int, order: int, options: dict[str, float]) -> Inputs:
    rows = 0.2 * noise(seed, (traces, 40 + seed % 30), 0.6)
    rows[0] *= seed % 3 > 0
    return {"rows": rows, "order": order, **options}


def _restated_entropy(f: Any, rows: Doubles, points: int) -> dict[str, Any]:
    """Iterate eq. 2-23 six times on the live traces, with 0.1% of white noise."""
    live = [f.remav(row)[0] for row in rows if row.min() < row.max()]
    operator, norms = np.eye(points)[(points - 1) // 2], []

    def correlated(series: Doubles, row: Doubles) -> Any:
        return f.fold(series, row[::-1])[1][len(row) - 1 :][:points]

    while True:
        outputs = [f.fold(row, operator)[1] for row in live]
        norms.append(np.mean([np.sum(y**4) / (y @ y) ** 2 for y in outputs]))
        if len(norms) > 6:
            return {"filter": operator, "varimax": norms}
        pairs = list(zip(live, outputs, strict=True))
        lagged = sum(np.sum(y**4) / (y @ y) ** 3 * correlated(x, x) for x, y in pairs)
        wanted = sum(correlated(y**3, x) / (y @ y) ** 2 for x, y in pairs)
        lagged = lagged * np.append(1.001, np.ones(points - 1))
        operator = f.wllsef(1, lagged, wanted, points)[0]
        operator /= np.abs(operator).max()


def _entropy(rows: Doubles, points: int) -> dict[str, Any]:
    found = minimum_entropy_filter(rows, DT, (points - 1) * DT)
    return {"filter": found.coefficients, "varimax": found.varimax}


def _spiky(seed: int, points: int) -> Inputs:
    """Return a loud, a faint and a flat trace, and one with samples equal to its mean."""
    rows = noise(seed, (4, 90)) ** 3 * np.array([[50.0], [0.001], [0.0], [0.0]])
    rows[3, [20, 21, 60]] = 3.0, -1.0, -2.0
    return {"rows": rows, "points": points}


_OPTIONS = st.fixed_dictionaries(
    {}, optional={"relaxation_time": st.floats(0.02, 0.5), "relaxation_traces": st.floats(0.5, 9)}
)

PAIRS = [
    Pair(
        "DECON, in the restated lattice",
        *(FORTRAN, _restated_lattice, _lattice, rounding(5e-14)),
        {"two tiles": _section(3, 66, 2, {"relaxation_traces": 3.0})},
        st.builds(_section, SEEDS, st.integers(2, 4), st.integers(1, 5), _OPTIONS),
        share=0.3,
    ),
    Pair(
        "WLLSEF, in the restated minimum-entropy filter",
        *(FORTRAN, _restated_entropy, _entropy),
        Tolerance(5e-14, "each iteration cubes the output, and with it the rounding"),
        strategy=st.builds(_spiky, SEEDS, st.integers(2, 12)),
        share=0.2,
    ),
]
