"""Cooke's equations and tables, and the statements that his thesis makes twice."""

import itertools

import numpy as np

from harness.studies.claims import Claim, Verdict, matches, measured, unavailable
from harness.studies.cooke1981.claims import sections
from pyport.arrays import Floats
from pyport.inversion.recursive import recursive_inversion
from pyport.synthetics import layered_response

_COEFFICIENTS = list(itertools.product((-0.5, -0.2, 0.1, 0.4), repeat=2))
_ROUNDING = 1e-9


def _one_layer(top: float, base: float) -> Floats:
    return layered_response([top, base, 0.0, 0.0])


def _series(_: str) -> Verdict:
    def error(top: float, base: float) -> float:
        terms = [top, *((1 - top**2) * base * (-top * base) ** np.arange(3))]
        return float(np.abs(terms - _one_layer(top, base)).max())

    worst = max(itertools.starmap(error, _COEFFICIENTS))
    note = "We compare its four terms with an impulse sent through one layer, for 16 such layers."
    return measured({"largest difference": worst}, worst < _ROUNDING, "arithmetic", note)


def _scale_formula(_: str) -> Verdict:
    def error(top: float, base: float) -> float:
        first, second, multiple, _ = np.abs(2.0 * _one_layer(top, base))
        return float(abs(np.sqrt(first * second**2 / multiple + first**2) - 2.0))

    worst = max(itertools.starmap(error, _COEFFICIENTS))
    note = (
        "We scale the responses of 16 layers by 2, and take x² = A₀A₁²/M + A₀² from the sizes of "
        "the primaries A₀ and A₁ and the multiple M. The scan shows no root sign on the last "
        "line, but the lines before it solve for x²."
    )
    return measured({"largest error of the scale": worst}, worst < _ROUNDING, "arithmetic", note)


def _distortions(published: dict[str, float]) -> Verdict:
    first, second = _one_layer(0.2, 0.1)[:2]
    scales = np.array([float(name.split()[-1]) for name in published])
    found = second / (1.0 - (scales * first) ** 2) / 0.1
    note = (
        "The scan has damaged the rows for x = 1, 5 and 10, which should be 1, infinite and -0.32."
    )
    agrees = matches([*published.values()], found, np.where(scales == 100, 0.001, 0.01))
    return measured(dict(zip(published, found, strict=True)), agrees, "arithmetic", note)


def _scaled_impedances() -> dict[str, int]:
    return {
        f"x = {scale:g}": round(float(recursive_inversion([0.2 * scale], 16000.0)[0]))
        for scale in (0.5, 1.0, 1.5, 2.0)
    }


def _said_twice(id: str, title: str, source: str, published: dict[str, str], note: str) -> Claim:
    def judge(places: dict[str, str]) -> Verdict:
        same = len(set(places.values())) == 1
        return measured(None, same, "comparison", note, contradicted=not same)

    return Claim(id=id, title=title, source=source, published=published, judge=judge)


CLAIMS = [
    Claim(
        id="equation-13",
        title="The response of one layer",
        source=f"{sections.FORWARD}, eq. 13",
        published="c₀ + c₁(1 - c₀²)Z - c₀c₁²(1 - c₀²)Z² + c₀²c₁³(1 - c₀²)Z³ + ...",
        judge=_series,
    ),
    unavailable(
        "table-1",
        "Impedance from a wrongly scaled coefficient",
        "The scan lost the table's body. Ours follow from its stated 16,000 and 0.2, by eq. 23.",
        source=f"{sections.SCALE}, table 1",
        ours=_scaled_impedances,
    ),
    Claim(
        id="table-A1",
        title="Distortion of a deeper coefficient by a scale x",
        source=f"{sections.APPENDIX}, table 1",
        published={"x = 0.5": 0.97, "x = 1.5": 1.05, "x = 2": 1.14, "x = 100": -0.002},
        judge=_distortions,
    ),
    Claim(
        id="scale-formula",
        title="The scale from a multiple",
        source=f"{sections.APPENDIX}, last equation",
        published="The sizes of two primaries and their first multiple give the scale.",
        judge=_scale_formula,
    ),
    _said_twice(
        "field-basin",
        "Where the field trace was recorded",
        "Abstract; caption of figure 28",
        {"abstract": "Powder River Basin", "figure 28": "Williston Basin"},
        "The thesis has one field example, and names two basins for it. We cannot tell which is "
        "right. No result is affected.",
    ),
    _said_twice(
        "field-fixed-wavelet",
        "The wavelet assumed for the first field inversions",
        f"{sections.RESULTS}, on figures 28 and 33",
        {"on figure 28": "5-15-80-105 Hz", "on figure 33": "10-20-90-105 Hz"},
        "The second passage calls its wavelet the one used in all the earlier examples. We "
        "cannot tell which is right, since the trace is lost.",
    ),
]
