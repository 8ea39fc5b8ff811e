"""Cooke's equations and tables, and the statements that his thesis makes twice."""

import itertools
from collections.abc import Callable

import numpy as np

from harness.studies.claims import equation, numbers, said_twice, unavailable
from harness.studies.cooke1981.claims import sections
from pyport.arrays import Floats
from pyport.inversion.recursive import recursive_inversion
from pyport.synthetics import layered_response

_COEFFICIENTS = list(itertools.product((-0.5, -0.2, 0.1, 0.4), repeat=2))


def _one_layer(top: float, base: float) -> Floats:
    return layered_response([top, base, 0.0, 0.0])


def _worst(error: Callable[[float, float], float]) -> float:
    return max(abs(error(top, base)) for top, base in _COEFFICIENTS)


def _series(top: float, base: float) -> float:
    terms = [top, *((1 - top**2) * base * (-top * base) ** np.arange(3))]
    return float(np.abs(terms - _one_layer(top, base)).max())


def _scale(top: float, base: float) -> float:
    first, second, multiple, _ = np.abs(2.0 * _one_layer(top, base))
    return float(np.sqrt(first * second**2 / multiple + first**2) - 2.0)


def _coefficient(speed: int = 0) -> float:
    """Return how far eq. 22 is from undoing eq. 12, whose denominator starts with that speed."""
    (p0, p1), v = (2.0, 2.4), (8000.0, 10000.0)
    coefficient = (p1 * v[1] - p0 * v[0]) / (p1 * v[speed] + p0 * v[0])
    return float(abs(recursive_inversion([coefficient], p0 * v[0])[0] / (p1 * v[1]) - 1))


def _distortions() -> Floats:
    first, second = _one_layer(0.2, 0.1)[:2]
    return np.asarray(second / (1.0 - (np.array([0.5, 1.5, 2, 100]) * first) ** 2) / 0.1)


def _scaled_impedances() -> dict[str, int]:
    return {
        f"x = {scale:g}": round(float(recursive_inversion([0.2 * scale], 16000.0)[0]))
        for scale in (0.5, 1.0, 1.5, 2.0)
    }


CLAIMS = [
    equation(
        "equation-12",
        "The reflection coefficient",
        f"{sections.FORWARD}, eq. 12",
        "Its denominator is P(j+1) V(j) + P(j) V(j), for densities P and velocities V.",
        _coefficient,
        "The first velocity should be V(j+1), as eq. 22 has it. We undo both "
        "forms by eq. 22 for one boundary. The slip may be the scan's, though it recurs in the "
        "section on the scale. No result is affected.",
        mended={"speed": 1},
    ),
    equation(
        "equation-13",
        "The response of one layer",
        f"{sections.FORWARD}, eq. 13",
        "c₀ + c₁(1 - c₀²)Z - c₀c₁²(1 - c₀²)Z² + c₀²c₁³(1 - c₀²)Z³ + ...",
        lambda: _worst(_series),
        "We compare its four terms with an impulse sent through one layer, for 16 such layers.",
    ),
    unavailable(
        "resolution-matrix",
        "The resolution matrix",
        "This explains how to read the matrix. The thesis shows none for its examples, so there "
        "is no result to check.",
        "Uniqueness and Resolution (p. 17)",
        "An unknown that is resolved has 1 on the diagonal. A row with 1/3 in three places marks "
        "three that cannot be told apart.",
    ),
    unavailable(
        "table-1",
        "Impedance from a wrongly scaled coefficient",
        "The scan lost the table's body. Ours follow from its stated 16,000 and 0.2, by eq. 23.",
        f"{sections.SCALE}, table 1",
        ours=_scaled_impedances,
    ),
    numbers(
        "table-A1",
        "Distortion of a deeper coefficient by a scale x",
        f"{sections.APPENDIX}, table 1",
        {"x = 0.5": 0.97, "x = 1.5": 1.05, "x = 2": 1.14, "x = 100": -0.002},
        _distortions,
        [0.01, 0.01, 0.01, 0.001],
        "The scan has damaged the rows for x = 1, 5 and 10, which should be 1, infinite and -0.32.",
    ),
    equation(
        "scale-formula",
        "The scale from a multiple",
        f"{sections.APPENDIX}, last equation",
        "The sizes of two primaries and their first multiple give the scale.",
        lambda: _worst(_scale),
        "We scale the responses of 16 layers by 2, and take x² = A₀A₁²/M + A₀² from the sizes of "
        "the primaries A₀ and A₁ and the multiple M. The scan shows no root sign on the last "
        "line, but the lines before it solve for x², and so we read it as printed with one.",
    ),
    said_twice(
        "field-basin",
        "Where the field trace was recorded",
        "Abstract; caption of figure 28",
        {"abstract": "Powder River Basin", "figure 28": "Williston Basin"},
        "The thesis has one field example, and names two basins for it. We cannot tell which is "
        "right. No result is affected.",
    ),
    said_twice(
        "field-fixed-wavelet",
        "The wavelet assumed for the first field inversions",
        f"{sections.RESULTS}, on figures 28 and 33",
        {"on figure 28": "5-15-80-105 Hz", "on figure 33": "10-20-90-105 Hz"},
        "The second passage calls its wavelet the one used in all the earlier examples. We "
        "cannot tell which is right, since the trace is lost.",
    ),
]
