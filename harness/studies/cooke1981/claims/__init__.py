"""The inventory of Cooke (1981)."""

from functools import partial

from harness.studies.claims import Claim, redrawn, unavailable
from harness.studies.cooke1981.claims import figures, verdicts

_DRAWING = "A drawing, not a computed result."
_FIELD = "The field trace and its well log were not published."


def _inversion(figure: int, title: str, published: str, judge: verdicts.Judge) -> Claim:
    return Claim(f"figure-{figure}", title, published, judge, partial(figures.inversion, figure))


def _gas(figure: int, title: str, published: object, judge: verdicts.Judge) -> Claim:
    draw = partial(figures.gas_inversion, figure)
    return Claim(f"figure-{figure}", title, published, judge, draw)


CLAIMS = [
    unavailable("figure-1", "Flow chart of the iteration", _DRAWING),
    Claim(
        "figure-2",
        "Successive iterations",
        "Successive corrections approach the earth.",
        verdicts.converging,
        figures.iterations,
    ),
    unavailable("figure-3", "Sketch of the error surface", _DRAWING),
    unavailable("figure-4", "Ray paths in one layer", _DRAWING),
    unavailable("figure-5", "The layered model", _DRAWING),
    unavailable("figure-6", "Many layers as one", _DRAWING),
    Claim(
        "equation-13",
        "One layer's series, evaluated for coefficients of 0.2 and 0.5",
        [0.2, 0.48, -0.048, 0.0048],
        verdicts.series,
    ),
    Claim(
        "figure-7",
        "One impedance a sample, with a phase error of 22.5 degrees",
        "The wrong wavelet spoils the impedance.",
        verdicts.wrong_wavelet,
        figures.wrong_wavelet,
    ),
    redrawn("figure-8", "The wavelet's parameters", figures.parameters, "Figure 7's wavelet."),
    Claim("table-1", "Impedance from a wrongly scaled coefficient", None, verdicts.scale_table),
    Claim(
        "figure-9",
        "Recursive inversion of a trace scaled by 2",
        "An unknown scale spoils the impedance.",
        verdicts.wrong_scale,
        figures.wrong_scale,
    ),
    Claim(
        "multiples-for-scale",
        "The share of a primary that multiples must reach to give the scale",
        0.1,
        verdicts.weak_multiples,
    ),
    unavailable("figure-10", "A continuous log beside its blocks", _DRAWING),
    redrawn("figure-11", "The doublet", figures.doublet),
    Claim(
        "finite-difference",
        "The step of a finite difference",
        "Steps from 0.1% to 10% of an impedance give good derivatives.",
        verdicts.difference_step,
    ),
    Claim(
        "half-lobe",
        "How good a guess must be",
        "Tops within half the central lobe, and contrasts of the right sign, suffice.",
        verdicts.reach,
    ),
    _inversion(
        12,
        "One reflector",
        "It is recovered from the edge of the region of convergence.",
        verdicts.exact(12, "One reflector, guessed 6 ms late."),
    ),
    Claim(
        "figure-12-iterations",
        "Iterations for one reflector",
        "Nine, because a boundary moves one 2 ms sample in each.",
        verdicts.slow_boundary,
    ),
    _inversion(
        13,
        "An unknown wavelet",
        "Earth and wavelet are both recovered.",
        verdicts.exact(13, "One reflector, with all six wavelet parameters wrong."),
    ),
    _inversion(
        14,
        "A phase error of 22.5 degrees that is not solved for",
        "Layers do far better than the samples of figure 7.",
        verdicts.phase_error,
    ),
    _inversion(
        15,
        "An unknown wavelet at a signal-to-noise ratio of 2",
        "The noise has only a slight effect.",
        verdicts.noisy,
    ),
    _inversion(
        16,
        "A gradient",
        "It is recovered from a guess with none.",
        verdicts.exact(16, "Five layers, one with a gradient."),
    ),
    _inversion(
        17,
        "False boundaries on the multiples at 180 and 275 ms",
        "Both contrasts vanish.",
        verdicts.false_boundaries,
    ),
    _inversion(
        18,
        "An unknown scale of 2",
        "Solving for it removes the error of figure 9.",
        verdicts.exact(18, "Three layers with a strong multiple."),
    ),
    unavailable("figure-19", "The gas sand's setting", _DRAWING),
    Claim(
        "figure-20",
        "Traces off and on the gas sand",
        "A multiple arrives where the sand's top would.",
        verdicts.hidden_sand,
        partial(figures.gas_traces, 22),
    ),
    Claim(
        "figure-21",
        "One guess for both traces",
        "The guess holds the gas sand.",
        verdicts.gas_guess,
        figures.gas_earths,
    ),
    _gas(22, "Both traces without noise", "Each is recovered exactly.", verdicts.clean_gas),
    Claim(
        "figure-23",
        "Both traces with noise",
        "The same noise is added to both.",
        verdicts.gas_noise,
        partial(figures.gas_traces, 25),
    ),
    Claim(
        "figure-24",
        "The filtered noise",
        "It is strongest where the sand and the multiple arrive.",
        verdicts.gas_noise,
        figures.gas_noise,
    ),
    _gas(25, "Noise and free gradients: bottom impedance over true", 2.0, verdicts.free_gradients),
    _gas(26, "Noise and no gradients", "The runaway is gone.", verdicts.constrained(26)),
    _gas(
        27,
        "Noise, free gradients and a fixed last layer",
        "The error is slight, and the sand is plain.",
        verdicts.constrained(27),
    ),
    *(
        unavailable(f"figure-{number}", title, _FIELD)
        for number, title in {
            28: "The field trace and log",
            29: "Its first inversion",
            30: "That synthetic and its misfit",
            31: "A second inversion, from the first",
            32: "That synthetic and its misfit",
            33: "An inversion with a trend and an unknown wavelet",
            34: "That synthetic and its misfit",
        }.items()
    ),
    redrawn(
        "figure-35",
        "The guessed and solved field wavelets",
        figures.field_wavelets,
        "From the published parameters; they cannot be solved for again without the trace.",
    ),
    unavailable("figure-36", "The field trace beside the last synthetic", _FIELD),
    unavailable("figure-37", "The solution, the log and a recursive inversion", _FIELD),
    unavailable(
        "field-wavelet",
        "The wavelet solved from the field trace",
        _FIELD,
        {"corners (Hz)": [18.1, 29.5, 95.6, 104], "high gain": 0.2, "phase (degrees)": 6.7},
    ),
    unavailable(
        "field-cost",
        "The field inversion on a CDC Cyber 720",
        _FIELD,
        {"seconds": 760, "iterations": 12, "words (octal)": 156000},
    ),
    Claim(
        "neighbour",
        "Starting from the next trace's solution",
        "It takes fewer iterations.",
        verdicts.neighbour,
    ),
    Claim(
        "table-A1",
        "Distortion of a deeper coefficient by the scale",
        {"x = 0.5": 0.97, "x = 1.5": 1.05, "x = 2": 1.14, "x = 10": 0.32, "x = 100": -0.002},
        verdicts.distortion_table,
    ),
    Claim(
        "scale-formula",
        "A scale of 2 from two primaries and a multiple",
        2.0,
        verdicts.scale_formula,
    ),
]
