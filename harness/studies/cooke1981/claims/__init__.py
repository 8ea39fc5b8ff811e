"""Every figure, table and stated result of Cooke (1981)."""

from dataclasses import replace

import numpy as np

from harness.studies.claims import Claim, not_redrawn, redrawn, stand_in_figure, unavailable
from harness.studies.cooke1981.claims import (
    conclusions,
    earths,
    figures,
    gas_sand,
    numbers,
    sections,
)
from harness.studies.cooke1981.claims.experiments import Experiment
from harness.studies.cooke1981.inputs import DT
from pyport.inversion.source import Trapezoid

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


_LAYERS = earths.three_layers(0)
_CLEAN, _NOISY = (earths.gas(0, ratio, "none", False) for ratio in (np.inf, 2.0))
_NAMES = ("A. No gas", "B. Gas")
_FIELD_WAVELETS = {
    "guess": Trapezoid((10.0, 20.0, 90.0, 105.0)),
    "solution": Trapezoid((18.1, 29.5, 95.6, 104.0), 6.7, 0.2),
}


def _inversion(number: int, title: str, trial: Experiment, of: str) -> Claim:
    return stand_in_figure(number, title, lambda: figures.inversion(trial), of)


def _traces(number: int, title: str, pair: tuple[Experiment, Experiment], of: str) -> Claim:
    traces = {name: each.setup.trace for name, each in zip(_NAMES, pair, strict=True)}
    return stand_in_figure(number, title, lambda: figures.logs({}, traces), of)


def _gas(number: int, title: str, ratio: float, constraint: earths.Constraint, of: str) -> Claim:
    trials = dict(zip(_NAMES, earths.gas(0, ratio, constraint, False), strict=True))
    if np.isinf(ratio):
        trials |= {
            f"{name[0]}, tighter limits": replace(e, tight=True) for name, e in trials.items()
        }
    return stand_in_figure(number, title, lambda: figures.solutions(trials), of)


_FIGURES = [
    stand_in_figure(2, "Successive corrections to a guess", figures.iterations),
    stand_in_figure(
        7,
        "One impedance for each sample, with a phase error of 22.5 degrees",
        lambda: figures.against_earth(_LAYERS, {"Solution": _LAYERS.sample_by_sample()}),
        "phase-error",
    ),
    redrawn(8, "The parameters of a wavelet", figures.parameters, note="Figure 7's wavelet."),
    stand_in_figure(
        9,
        "Recursive inversion at scales of 1 and 2",
        lambda: figures.against_earth(
            _LAYERS, {f"Scale {x}": _LAYERS.recursive(x) for x in (1, 2)}
        ),
        "wrong-scale",
    ),
    redrawn(11, "The doublet, which differentiates a trace", figures.doublet),
    _inversion(12, "One reflector, guessed half a lobe late", earths.one_reflector(0), "half-lobe"),
    _inversion(13, "An unknown wavelet", earths.unknown_wavelet(0), "unknown-wavelet"),
    stand_in_figure("13C", "The wavelet that is found", figures.solved_wavelet, "unknown-wavelet"),
    _inversion(14, "Layers, with the same phase error", _LAYERS, "phase-error"),
    _inversion(15, "An unknown wavelet, in noise", earths.unknown_wavelet(0, 2.0), "white-noise"),
    _inversion(16, "A layer with a gradient", replace(earths.graded(0), tight=True), "gradient"),
    _inversion(17, "False boundaries on two multiples", earths.ringing(0), "false-boundaries"),
    _inversion(18, "An unknown scale of 2, from a strong guess", earths.scaled(0), "unknown-scale"),
    _traces(20, "Traces off and on the gas sand", _CLEAN, "gas-sand"),
    stand_in_figure(
        21,
        "The earth with gas, and the one guess",
        lambda: figures.against_earth(_CLEAN[1], {"Guess": _CLEAN[1].guess.sample(DT, 150)}),
        "gas-sand",
    ),
    _gas(22, "Both traces inverted without noise", np.inf, "none", "gas-sand-exact"),
    _traces(23, "Both traces with noise", _NOISY, "noisy-gradients"),
    stand_in_figure(
        24,
        "The noise",
        lambda: figures.logs({}, {"": np.array(_NOISY[0].noise)}),
        "noisy-gradients",
    ),
    _gas(25, "Both noisy traces inverted with free gradients", 2.0, "none", "noisy-gradients"),
    _gas(26, "Both noisy traces inverted with none", 2.0, "no gradients", "zero-gradients"),
    _gas(27, "Both noisy traces, with the last layer fixed", 2.0, "last layer", "constraints"),
    redrawn(
        35,
        "The guessed and solved field wavelets",
        lambda: figures.wavelets(_FIELD_WAVELETS),
        "field-wavelet",
        "From the published parameters.",
    ),
]

CLAIMS = [
    *conclusions.CLAIMS,
    *gas_sand.CLAIMS,
    *numbers.CLAIMS,
    unavailable(
        "field-log",
        "The field inversions against the well's log",
        _FIELD,
        f"{sections.RESULTS}, on figures 28 to 31 and 37",
        "They agree very well, and most boundaries match exactly.",
    ),
    unavailable(
        "field-guess",
        "Dependence on the guess",
        f"{_FIELD} On stand-ins, the guess decides the outcome where the scale is unknown.",
        f"{sections.RESULTS}, on figures 29 and 31",
        "Two guesses with the same boundaries give different solutions for the field trace.",
    ),
    unavailable(
        "figure-12-iterations",
        "Iterations for one reflector",
        "The count depends on how far away the guess was, which only the picture shows.",
        f"{sections.RESULTS}, on figure 12",
        "Nine, because a boundary moves only one 2 ms sample in each.",
    ),
    unavailable(
        "field-wavelet",
        "The wavelet solved from the field trace",
        _FIELD,
        f"{sections.RESULTS}, on figure 35",
        {"corners (Hz)": [18.1, 29.5, 95.6, 104], "high gain": "20%", "phase": "6.7°"},
    ),
    unavailable(
        "field-cost",
        "The field inversion on a CDC Cyber 720",
        _FIELD,
        f"{sections.RESULTS}, on figure 29; {sections.CONCLUSIONS}",
        {"seconds": 760, "iterations": 12, "words (octal)": 156000},
    ),
    *_FIGURES,
    *not_redrawn("A drawing.", _DRAWINGS),
    *not_redrawn(_FIELD, _FIELD_FIGURES),
]
