"""Every claim of Handley (1978), and those of its figures."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from harness.studies.claims import Claim, Verdict, redrawn, stand_in, unavailable
from harness.studies.handley1978 import inputs
from harness.studies.handley1978.claims import conclusions, experiments, figures, numbers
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

_BENCH = (
    "The readings are lost. The stand-in has the described geometry, a rigid wall, spherical "
    "spreading and sound at 1,130 ft/s. The two strongest peaks must lie within one sample "
    "(0.078 ms) of the direct and reflected times."
)


_ARRIVALS = "The direct wave and the echo appear at their travel times through air."


def _bench(microphones: Sequence[float], _: Any) -> Verdict:
    picks = np.array([experiments.bench_picks(each) for each in microphones])
    errors = picks - [inputs.bench_arrivals(each) for each in microphones]
    computed = {"peaks (ms)": (1e3 * picks).tolist()}
    return stand_in(computed, np.abs(errors).max() <= experiments.BENCH_DT, _BENCH)


def _transform_figures(number: int, model: Model, what: str) -> list[Claim]:
    return [
        redrawn(
            f"figure-{number}",
            f"Products and transform: {what}",
            partial(figures.two_sweeps, model),
        ),
        redrawn(
            f"figure-{number + 1}",
            f"Weighted parts and record: {what}",
            partial(figures.weighted, model),
        ),
    ]


_FIGURES = [
    unavailable("figure-1", "A sweep and its delayed copy", "A sketch."),
    redrawn("figure-2", "The Chichinin wavelet", figures.chichinin_wavelet),
    unavailable("figure-3", "The filter in the z-plane", "A sketch; its pole is checked below."),
    redrawn("figure-4", "Gain of the filter", figures.filter_gain),
    redrawn("figure-5", "Phase lag of the filter", figures.filter_lag),
    unavailable("figure-6", "Layout of the bench model", "A sketch."),
    Claim(
        "figure-7",
        "The first bench reading",
        "It holds two arrivals.",
        partial(_bench, [2.0]),
        figures.bench_readings,
    ),
    Claim(
        "figure-8",
        "Transform of the first bench reading",
        _ARRIVALS,
        partial(_bench, [2.0]),
        partial(figures.bench_records, 2.0),
    ),
    Claim(
        "figure-9",
        "Transforms of the three bench readings",
        _ARRIVALS,
        partial(_bench, [2.5, 2.0, 1.5]),
        partial(figures.bench_records, 2.5, 2.0, 1.5),
    ),
    redrawn("figure-10", "Recording with one sweep", partial(figures.demonstration, 0.0)),
    redrawn(
        "figure-11",
        "Vibrolokator I: 60 s, reflections 0.1 s apart",
        partial(figures.one_sweep, CLOSE_60),
    ),
    redrawn("figure-12", "Vibrolokator I: 60 s", partial(figures.one_sweep, SWEEP_60)),
    redrawn("figure-13", "Vibrolokator I: 600 s", partial(figures.one_sweep, SWEEP_600)),
    redrawn(
        "figure-14",
        "Recording with a down and an up sweep (also appendix A, figures 1-3)",
        partial(figures.demonstration, -10.0),
    ),
    redrawn("figure-14.5", "The cosine and sine weights", figures.weights),
    *_transform_figures(15, CLOSE_60, "60 s, reflections 0.1 s apart"),
    *_transform_figures(17, SWEEP_60, "60 s (also appendix A, figures 4-6)"),
    *_transform_figures(19, SWEEP_30, "30 s"),
    *_transform_figures(21, UNFILTERED_60, "60 s, no filter"),
    *_transform_figures(23, UNFILTERED_30, "30 s, no filter"),
    redrawn(
        "figure-25", "Aliased sum frequencies at 40 ms", partial(figures.aliasing, UNFILTERED_60)
    ),
    redrawn(
        "figure-26", "Aliased sum frequencies at 8 ms", partial(figures.aliasing, UNFILTERED_8MS)
    ),
    unavailable("flow-charts", "The flow charts of the users' manual", "Drawings."),
]


CLAIMS = [*_FIGURES, *numbers.CLAIMS, *conclusions.CLAIMS]
