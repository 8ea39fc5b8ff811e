"""Every figure and stated result of Handley (1978)."""

from functools import partial

from harness.studies.claims import Claim, not_redrawn, redrawn, stand_in_figure, unavailable
from harness.studies.handley1978.claims import conclusions, figures, numbers
from harness.studies.handley1978.inputs import (
    CLOSE_60,
    SWEEP_30,
    SWEEP_60,
    SWEEP_600,
    UNFILTERED_8MS,
    UNFILTERED_30,
    UNFILTERED_60,
)
from pyport.programs.handley1978.generators import Model


def _one_sweep(number: int, model: Model, what: str, of: str) -> Claim:
    title = f"The record from one {what}"
    return redrawn(number, title, partial(figures.one_sweep, model), of)


def _two_sweeps(number: int, model: Model, what: str, *of: str) -> list[Claim]:
    return [
        redrawn(
            number,
            f"Products and their transform, from two {what}",
            partial(figures.two_sweeps, model),
            of[0],
        ),
        redrawn(
            number + 1,
            f"The weighted record, from two {what}",
            partial(figures.weighted, model),
            of[-1],
        ),
    ]


_SKETCHES = {
    1: "A sweep and its delayed copy",
    3: "The filter in the z-plane",
    6: "The bench model",
}
_FIGURES = [
    *not_redrawn("A sketch.", _SKETCHES),
    redrawn(2, "The Chichinin wavelet", figures.chichinin_wavelet),
    redrawn(4, "Gain of the filter", partial(figures.filter_response, True), "filter-corner"),
    redrawn(
        5, "Phase lag of the filter", partial(figures.filter_response, False), "filter-coefficient"
    ),
    stand_in_figure(7, "The first bench reading", figures.bench_readings, "bench"),
    stand_in_figure(
        8, "The record from that reading", partial(figures.bench_records, 2.0), "bench"
    ),
    stand_in_figure(
        9,
        "The records from all three readings; dotted lines mark the travel times",
        partial(figures.bench_records, 2.5, 2.0, 1.5),
        "bench",
    ),
    redrawn(10, "Recording with one sweep", partial(figures.demonstration, 0.0)),
    _one_sweep(11, CLOSE_60, "60 s sweep, with reflections 0.1 s apart", "odd-pulse"),
    _one_sweep(12, SWEEP_60, "60 s sweep", "slow-sweep"),
    _one_sweep(13, SWEEP_600, "600 s sweep", "slow-sweep"),
    redrawn(
        14,
        "Recording with a down and an up sweep (also appendix A, figures 1-3)",
        partial(figures.demonstration, -10.0),
    ),
    redrawn(14.5, "The cosine and sine weights", figures.weights),
    *_two_sweeps(15, CLOSE_60, "60 s sweeps, with reflections 0.1 s apart", "true-amplitude"),
    *_two_sweeps(
        17, SWEEP_60, "60 s sweeps (also appendix A, figures 4-6)", "real-part-signs", "polarity"
    ),
    *_two_sweeps(19, SWEEP_30, "30 s sweeps", "fast-weights"),
    *_two_sweeps(21, UNFILTERED_60, "60 s sweeps with no filter", "unfiltered-weights"),
    *_two_sweeps(23, UNFILTERED_30, "30 s sweeps with no filter", "unfiltered-weights"),
    redrawn(
        25,
        "Aliased sum frequencies at 40 ms",
        partial(figures.aliasing, UNFILTERED_60),
        "no-aliasing-8ms",
    ),
    redrawn(
        26,
        "Aliased sum frequencies at 8 ms",
        partial(figures.aliasing, UNFILTERED_8MS),
        "no-aliasing-8ms",
    ),
    unavailable("flow-charts", "The programs' flow charts", "Drawings.", "Appendix B"),
]

CLAIMS = [*conclusions.CLAIMS, *numbers.CLAIMS, *_FIGURES]
