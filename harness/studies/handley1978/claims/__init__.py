"""Every figure and stated result of Handley (1978)."""

from functools import partial

from harness.studies.claims import Claim, redrawn, stand_in_figure, unavailable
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
    return redrawn(f"figure-{number}", title, partial(figures.one_sweep, model), of=of)


def _two_sweeps(number: int, model: Model, what: str, *of: str) -> list[Claim]:
    return [
        redrawn(
            f"figure-{number}",
            f"Products and their transform, from two {what}",
            partial(figures.two_sweeps, model),
            of=of[0],
        ),
        redrawn(
            f"figure-{number + 1}",
            f"The weighted record, from two {what}",
            partial(figures.weighted, model),
            of=of[-1],
        ),
    ]


_FIGURES = [
    unavailable("figure-1", "A sweep and its delayed copy", "A sketch."),
    redrawn("figure-2", "The Chichinin wavelet", figures.chichinin_wavelet),
    unavailable("figure-3", "The filter in the z-plane", "A sketch."),
    redrawn("figure-4", "Gain of the filter", figures.filter_gain, of="filter-corner"),
    redrawn("figure-5", "Phase lag of the filter", figures.filter_lag, of="filter-coefficient"),
    unavailable("figure-6", "Layout of the bench model", "A sketch."),
    stand_in_figure("figure-7", "The first bench reading", figures.bench_readings, "bench"),
    stand_in_figure(
        "figure-8", "The record from that reading", partial(figures.bench_records, 2.0), "bench"
    ),
    stand_in_figure(
        "figure-9",
        "The records from all three readings; dotted lines mark the travel times",
        partial(figures.bench_records, 2.5, 2.0, 1.5),
        "bench",
    ),
    redrawn("figure-10", "Recording with one sweep", partial(figures.demonstration, 0.0)),
    _one_sweep(11, CLOSE_60, "60 s sweep, with reflections 0.1 s apart", "odd-pulse"),
    _one_sweep(12, SWEEP_60, "60 s sweep", "slow-sweep"),
    _one_sweep(13, SWEEP_600, "600 s sweep", "slow-sweep"),
    redrawn(
        "figure-14",
        "Recording with a down and an up sweep (also appendix A, figures 1-3)",
        partial(figures.demonstration, -10.0),
    ),
    redrawn("figure-14.5", "The cosine and sine weights", figures.weights),
    *_two_sweeps(15, CLOSE_60, "60 s sweeps, with reflections 0.1 s apart", "true-amplitude"),
    *_two_sweeps(
        17, SWEEP_60, "60 s sweeps (also appendix A, figures 4-6)", "real-part-signs", "polarity"
    ),
    *_two_sweeps(19, SWEEP_30, "30 s sweeps", "short-sweep-noise"),
    *_two_sweeps(21, UNFILTERED_60, "60 s sweeps with no filter", "unfiltered-weights"),
    *_two_sweeps(23, UNFILTERED_30, "30 s sweeps with no filter", "unfiltered-weights"),
    redrawn(
        "figure-25",
        "Aliased sum frequencies at 40 ms",
        partial(figures.aliasing, UNFILTERED_60),
        of="no-aliasing-8ms",
    ),
    redrawn(
        "figure-26",
        "Aliased sum frequencies at 8 ms",
        partial(figures.aliasing, UNFILTERED_8MS),
        of="no-aliasing-8ms",
    ),
    unavailable("flow-charts", "The programs' flow charts", "Drawings.", source="Appendix B"),
]

CLAIMS = [*conclusions.CLAIMS, *numbers.CLAIMS, *_FIGURES]
