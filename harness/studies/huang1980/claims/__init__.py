"""Every figure and stated result of Huang, McGillem and Anuta (1980)."""

from functools import partial

from harness.studies.claims import Claim, redrawn, stand_in_figure, unavailable
from harness.studies.huang1980.claims import attributes, conclusions, experiments, figures, numbers
from harness.studies.huang1980.claims.experiments import stations
from pyport.programs.huang1980 import filters, huang


def _lattice(number: int, order: int, relaxation: float, of: str) -> Claim:
    title = f"Adaptive deconvolution with {order} stages and a relaxation time of {relaxation:g} s"
    drawing = partial(figures.both_decays, order, relaxation)
    return redrawn(f"2.{number}", title, drawing, of=of)


def _noisier(number: int, ratio: float) -> list[Claim]:
    scale = experiments.noise_scale(ratio)
    return [
        stand_in_figure(
            f"2.{number}",
            f"The section at a signal-to-noise ratio of {ratio}",
            lambda: figures.sections({f"Noise scale {scale:.2f} (inferred)": stations(scale)}),
            "noise-tolerance",
        ),
        stand_in_figure(
            f"2.{number + 1}",
            f"Its adaptive deconvolution, at a ratio of {ratio}",
            lambda: figures.both_decays(7, scale=scale),
            "noise-tolerance",
        ),
    ]


def _process(number: int, title: str, note: str, of: str) -> Claim:
    return redrawn(f"4.{number}", title, partial(figures.process, number), of, note)


_FIGURES = [
    redrawn("1.1", "The bright-spot model", figures.model, of="bright-spot"),
    redrawn(
        "1.2",
        "Its section of 13 stations",
        lambda: figures.sections({"Without noise": stations(0.0)}),
        of="pull-down",
    ),
    unavailable("processes", "The diagrams of processes 1-3", "Drawings.", source="Section 1.1"),
    _lattice(2, 12, 0.16, "filter-length-listing"),
    _lattice(3, 3, 0.16, "filter-length-listing"),
    _lattice(4, 9, 0.08, "relaxation-listing"),
    _lattice(5, 9, 0.16, "relaxation-listing"),
    _lattice(6, 9, 0.32, "relaxation-listing"),
    *_noisier(7, 2.22),
    *_noisier(9, 1.48),
    *_noisier(11, 1.03),
    *_noisier(13, 0.74),
    redrawn(
        "2.15",
        "Gradient-descent deconvolution",
        lambda: figures.sections({"7 points, rate 0.1": filters.adecon(stations(), 7, 0.1)}),
        note="With the figure's settings. THYSS passes 10 points and a rate of 0.01.",
        of="best-method-listing",
    ),
    redrawn(
        "2.16",
        "The deconvolutions compared at station 7",
        figures.comparison,
        of="best-method-listing",
    ),
    unavailable("figure-3.1", "A complex trace", "A field trace from Taner and others (1979)."),
    redrawn(
        "3.3",
        "Attributes of the eight pulses; dotted lines mark the arrivals of pulses 1 to 7",
        partial(figures.pulse_attributes, huang.ECHOES),
        of="train-phase",
    ),
    _process(
        1,
        "Attributes without noise (process 1)",
        "MCGIL as printed does not run this. Without noise its phases are ill conditioned.",
        "parabola",
    ),
    _process(2, "Attributes with noise (process 2)", "MCGIL runs this one.", "noisy-polarity"),
    _process(
        3,
        "Attributes after adaptive deconvolution (process 3)",
        "MCGIL as printed computes this input but does not use it.",
        "apparent-polarity",
    ),
]

CLAIMS = [*conclusions.CLAIMS, *attributes.CLAIMS, *numbers.CLAIMS, *_FIGURES]
