"""Every figure, table and stated result of Cooke (1981)."""

from functools import partial

from harness.studies.claims import Claim, redrawn, stand_in_figure, unavailable
from harness.studies.cooke1981.claims import conclusions, earths, figures, numbers, sections

_FIELD = "The field trace and its well log were not published."
_DRAWINGS = {
    1: "Flow chart of the iteration",
    3: "Sketch of the error surface",
    4: "Ray paths in one layer",
    5: "The layered model",
    6: "Many layers as one",
    10: "A continuous log beside its blocks",
    19: "The gas sand's setting",
}
_FIELD_FIGURES = {
    28: "The field trace and log",
    29: "The field trace's first inversion",
    30: "The first inversion's synthetic and misfit",
    31: "A second inversion, from the first",
    32: "The second inversion's synthetic and misfit",
    33: "A third inversion, with a trend and an unknown wavelet",
    34: "The third inversion's synthetic and misfit",
    36: "The field trace beside the last synthetic",
    37: "The solution, the log and a recursive inversion",
}


def _inversion(number: int, title: str, family: conclusions.Family, of: str) -> Claim:
    return stand_in_figure(f"figure-{number}", title, lambda: figures.inversion(family(0)), of)


def _gas(number: int, title: str, noisy: bool, constraint: earths.Constraint, of: str) -> Claim:
    drawing = partial(figures.gas_inversion, noisy, constraint)
    return stand_in_figure(f"figure-{number}", title, drawing, of)


_FIGURES = [
    stand_in_figure("figure-2", "Successive corrections to a guess", figures.iterations),
    stand_in_figure(
        "figure-7",
        "One impedance for each sample, with a phase error of 22.5 degrees",
        figures.wrong_wavelet,
        "phase-error",
    ),
    redrawn("figure-8", "The parameters of a wavelet", figures.parameters, "Figure 7's wavelet."),
    stand_in_figure(
        "figure-9", "Recursive inversion at scales of 1 and 2", figures.wrong_scale, "wrong-scale"
    ),
    redrawn("figure-11", "The doublet, which differentiates a trace", figures.doublet),
    _inversion(12, "One reflector, guessed half a lobe late", earths.one_reflector, "half-lobe"),
    _inversion(13, "An unknown wavelet", earths.unknown_wavelet, "unknown-wavelet"),
    _inversion(14, "Layers, with the same phase error", earths.three_layers, "phase-error"),
    _inversion(
        15,
        "An unknown wavelet at a signal-to-noise ratio of 2",
        lambda seed: earths.unknown_wavelet(seed, 2.0),
        "white-noise",
    ),
    _inversion(16, "A layer with a gradient", earths.graded, "gradient"),
    _inversion(17, "False boundaries on two multiples", earths.ringing, "false-boundaries"),
    _inversion(
        18,
        "An unknown scale of 2, from a guess too weak for Cooke's iteration",
        earths.scaled,
        "unknown-scale",
    ),
    stand_in_figure(
        "figure-20",
        "Traces off and on the gas sand",
        partial(figures.gas_traces, False),
        "gas-sand",
    ),
    stand_in_figure("figure-21", "Both earths, and the one guess", figures.gas_earths, "gas-sand"),
    _gas(22, "Both traces inverted without noise", False, "none", "gas-sand-exact"),
    stand_in_figure(
        "figure-23", "Both traces with noise", partial(figures.gas_traces, True), "noisy-gradients"
    ),
    stand_in_figure("figure-24", "The filtered noise", figures.gas_noise, "noisy-gradients"),
    _gas(25, "Both noisy traces inverted with free gradients", True, "none", "noisy-gradients"),
    _gas(26, "Both noisy traces inverted with no gradients", True, "no gradients", "constraints"),
    _gas(27, "Both noisy traces, with the last layer fixed", True, "last layer", "gas-sand-noisy"),
    redrawn(
        "figure-35",
        "The guessed and solved field wavelets",
        figures.field_wavelets,
        "From the published parameters.",
        of="field-wavelet",
    ),
]

CLAIMS = [
    *conclusions.CLAIMS,
    *numbers.CLAIMS,
    unavailable(
        "figure-12-iterations",
        "Iterations for one reflector",
        "The count depends on how far away the guess was, which only the picture shows.",
        source=f"{sections.RESULTS}, on figure 12",
        published="Nine, because a boundary moves only one 2 ms sample in each.",
    ),
    unavailable(
        "field-wavelet",
        "The wavelet solved from the field trace",
        _FIELD,
        source=f"{sections.RESULTS}, on figure 35",
        published={"corners (Hz)": [18.1, 29.5, 95.6, 104], "high gain": "20%", "phase": "6.7°"},
    ),
    unavailable(
        "field-cost",
        "The field inversion on a CDC Cyber 720",
        _FIELD,
        source=f"{sections.RESULTS}, on figure 29; {sections.CONCLUSIONS}",
        published={"seconds": 760, "iterations": 12, "words (octal)": 156000},
    ),
    *_FIGURES,
    *(unavailable(f"figure-{n}", title, "A drawing.") for n, title in _DRAWINGS.items()),
    *(unavailable(f"figure-{n}", title, _FIELD) for n, title in _FIELD_FIGURES.items()),
]
