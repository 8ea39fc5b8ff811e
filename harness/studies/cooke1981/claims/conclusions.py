"""Cooke's conclusions, judged with his iteration. Our solver's result stands beside each."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from harness.studies.claims import unavailable
from harness.studies.cooke1981 import inputs
from harness.studies.cooke1981.claims import earths, sections
from harness.studies.cooke1981.claims.experiments import LAYERS, Experiment
from harness.studies.cooke1981.inputs import DT
from harness.studies.trials import Limit, Values, Variant, on_stand_ins
from pyport.arrays import Doubles
from pyport.inversion.forward import blocky_synthetic
from pyport.inversion.result import Inversion
from pyport.inversion.source import Trapezoid, trapezoid_samples

Solver = Callable[[Experiment], Inversion]
Family = Callable[[int], Experiment]

_EXACTLY, _SLIGHTLY, _MUCH_LESS = 0.5, 5, 2 / 3
_EXACT = Limit("largest error of impedance (%)", "at most", _EXACTLY)
_EXACT_WAVELET = Limit("largest error of the wavelet (% of its peak)", "at most", _EXACTLY)
_REMOVED = Limit("largest contrast left (%)", "at most", _EXACTLY)
_SLIGHT = Limit("rms error of impedance (%)", "at most", _SLIGHTLY)
_SPOILT = Limit(_SLIGHT.measure, "over", _SLIGHTLY)
_SAND_SEEN = Limit("share of the sand's contrast found in B", "at least", 0.5)
_NO_FALSE_SAND = Limit("share of it found in A", "under", 0.5)
_LESS_ERROR = Limit("rms error over that with no constraint", "at most", _MUCH_LESS)
_FEWER = Limit("iterations over those from a rough guess", "at most", _MUCH_LESS)
_GOOD_SLOPE = Limit("largest error of the derivative (% of its peak)", "under", 10)

_OURS = "Our solver, invert_trace"
_OURS_FREE = f"{_OURS}, without its pull toward the guess"
_RECONSTRUCTED = (
    "Much of his iteration is our reconstruction, its rule for stopping included, so a miss may "
    "be ours."
)
_FROM_PLOTS = "The thesis shows its result only as a plot, so the limit for an exact one is ours."
_GAS = (
    "A 20 ms gas sand lies where a hard bed's multiple arrives. Trace A misses the sand and trace "
    "B has it, and both start from one guess that has it."
)
_NOISY_GAS = (
    f"{_GAS} Filtered noise peaks at the sand's top, as described. Its level is not given, so "
    "the signal-to-noise ratio is drawn from 2 to 8."
)


def _his(trial: Experiment) -> Inversion:
    return trial.cooke


def _ours(trial: Experiment) -> Inversion:
    return trial.default


def _exactness(family: Family, solver: Solver, seed: int) -> Values:
    trial = family(seed)
    return {_EXACT.measure: trial.largest_error(solver(trial).impedance)}


def _solving(family: Family, *unknowns: str) -> Family:
    return lambda seed: replace(family(seed), solve=unknowns)


def _wavelet(family: Family, solver: Solver, seed: int) -> Values:
    trial = family(seed)
    solved = solver(trial).wavelet
    assert isinstance(solved, Trapezoid)
    found, true = (trapezoid_samples(each, DT, 99) for each in (solved, trial.true_wavelet))
    error = 100 * np.abs(found - true).max() / np.abs(true).max()
    return {**_exactness(family, solver, seed), _EXACT_WAVELET.measure: error}


def _rms(family: Family, profile: Callable[[Experiment], Doubles], seed: int) -> Values:
    trial = family(seed)
    return {_SLIGHT.measure: trial.rms_error(profile(trial))}


def _noisy(seed: int) -> Experiment:
    return earths.unknown_wavelet(seed, 2.0)


def _contrast_left(solver: Solver, seed: int, real: bool = False) -> Values:
    values = solver(earths.ringing(seed, real)).model.impedances
    return {_REMOVED.measure: 100 * np.abs(values[[3, 5]] / values[[2, 4]] - 1).max()}


def _sand(traces: tuple[Experiment, Experiment], solver: Solver, gas: bool = True) -> Values:
    without, with_gas = traces
    true = earths.sand_contrast(with_gas.earth, with_gas.true)
    in_a, in_b = (
        earths.sand_contrast(with_gas.earth, solver(trial).impedance) / true
        for trial in (without, with_gas if gas else without)
    )
    return {_SAND_SEEN.measure: in_b, _NO_FALSE_SAND.measure: in_a}


def _clean_gas(solver: Solver, seed: int, constraint: earths.Constraint = "none") -> Values:
    traces = earths.gas(seed, False, constraint)
    return {_EXACT.measure: max(each.largest_error(solver(each).impedance) for each in traces)}


def _gas_error(traces: tuple[Experiment, Experiment], solver: Solver) -> float:
    return max(each.rms_error(solver(each).impedance) for each in traces)


def _runaway(noisy: bool, solver: Solver, seed: int) -> Values:
    traces = earths.gas(seed, noisy, "none")
    bottom = max(solver(each).impedance[-1] / each.true[-1] for each in traces)
    return {_SPOILT.measure: _gas_error(traces, solver), "last impedance over true": bottom}


def _constrained(constraint: earths.Constraint, solver: Solver, seed: int) -> Values:
    held, free = (_gas_error(earths.gas(seed, True, each), solver) for each in (constraint, "none"))
    return {_LESS_ERROR.measure: held / free}


def _slope_error(step: float, seed: int) -> Values:
    earth = earths.three_layers(seed).earth

    def slope(change: float) -> Doubles:
        moved = replace(earth, impedances=earth.impedances * [1.0, 1.0 + change, 1.0])
        after, before = (blocky_synthetic(each, inputs.WAVELET, DT, 100) for each in (moved, earth))
        return (after - before) / change

    exact = slope(1e-7)
    return {_GOOD_SLOPE.measure: 100 * np.abs(slope(step) - exact).max() / np.abs(exact).max()}


def _iterations(adjacent: bool, seed: int) -> Values:
    trial, solution = earths.next_trace(seed), earths.random_earth(seed).cooke.model
    start = solution if adjacent else earths.random_earth(seed, 0.25).guess
    counts = [len(each.cooke.misfits) - 1 for each in (replace(trial, guess=start), trial)]
    return {_FEWER.measure: counts[0] / counts[1]}


CLAIMS = [
    on_stand_ins(
        "half-lobe",
        "How good a guess must be",
        source=f"{sections.GUESS}; figure 12",
        published="Boundaries within half the wavelet's central lobe, with contrasts of the right "
        "sign, converge on the true earth.",
        method="Earths have 3 to 8 boundaries with contrasts of 6% to 49%. The guess has each "
        "up to half a lobe away, and only its sign right.",
        measure=partial(_exactness, earths.random_earth, _his),
        limits=[_EXACT],
        control=Variant(
            "The guess a whole lobe later",
            partial(_exactness, lambda seed: earths.random_earth(seed, 1.0), _his),
        ),
        beside=Variant(_OURS, partial(_exactness, earths.random_earth, _ours)),
        note=_RECONSTRUCTED,
    ),
    on_stand_ins(
        "unknown-wavelet",
        "Solving for the wavelet",
        source=f"{sections.RESULTS}, on figure 13",
        published="Earth and wavelet are solved for together, and the wavelet is found exactly.",
        method="One reflector. The true wavelet is narrower than the guess, has 60-100% of its "
        "gain at the high corner, and is turned by up to 15 degrees.",
        measure=partial(_wavelet, earths.unknown_wavelet, _his),
        limits=[_EXACT, _EXACT_WAVELET],
        control=Variant(
            "The wavelet is not solved for",
            partial(_wavelet, _solving(earths.unknown_wavelet, *LAYERS), _his),
        ),
        beside=Variant(_OURS, partial(_wavelet, earths.unknown_wavelet, _ours)),
        note=_RECONSTRUCTED,
    ),
    on_stand_ins(
        "phase-error",
        "A wrong wavelet that is not solved for",
        source=f"{sections.RESULTS}, on figures 7 and 14; {sections.CONCLUSIONS}",
        published="With layers as the unknowns, a phase error of 22.5 degrees has little effect.",
        method="Three layers, with the published wavelets.",
        measure=partial(_rms, earths.three_layers, lambda each: each.cooke.impedance),
        limits=[_SLIGHT],
        control=Variant(
            "One impedance for each sample, by layer stripping",
            partial(_rms, earths.three_layers, Experiment.sample_by_sample),
        ),
        beside=Variant(_OURS, partial(_rms, earths.three_layers, lambda e: e.default.impedance)),
        note="Vandell's program, which made figure 7, is not printed. Layer stripping stands in "
        "for it, and part of its error is the lack of frequencies below 5 Hz.",
    ),
    on_stand_ins(
        "white-noise",
        "Inversion at a signal-to-noise ratio of 2",
        source=f"{sections.RESULTS}, on figure 15",
        published="The noise has only a slight effect.",
        method="One reflector and an unknown wavelet, as for figure 13, in white noise.",
        measure=partial(_rms, _noisy, lambda each: each.cooke.impedance),
        limits=[_SLIGHT],
        control=Variant(
            "One impedance for each sample, by layer stripping",
            partial(_rms, _noisy, Experiment.sample_by_sample),
        ),
        beside=Variant(_OURS, partial(_rms, _noisy, lambda each: each.default.impedance)),
    ),
    on_stand_ins(
        "gradient",
        "A layer with a gradient",
        source=f"{sections.RESULTS}, on figure 16",
        published="It is solved for exactly, from a guess with no gradients.",
        method="Five layers, of which the third rises by 10% to 30%.",
        measure=partial(_exactness, earths.graded, _his),
        limits=[_EXACT],
        control=Variant(
            "Gradients are not solved for",
            partial(_exactness, _solving(earths.graded, *LAYERS), _his),
        ),
        beside=Variant(_OURS, partial(_exactness, earths.graded, _ours)),
        note="Most of the gradient is found, as the control's error shows, but the iteration "
        f"stalls before the fit is exact. {_FROM_PLOTS} {_RECONSTRUCTED}",
    ),
    on_stand_ins(
        "false-boundaries",
        "Boundaries guessed where multiples arrive",
        source=f"{sections.RESULTS}, on figure 17",
        published="Both false contrasts are removed.",
        method="Four layers with two strong multiples near the published 180 and 275 ms. The "
        "guess puts a contrast of 10% on each, and has its boundaries up to two samples out.",
        measure=partial(_contrast_left, _his),
        limits=[_REMOVED],
        control=Variant("Real boundaries at those times", partial(_contrast_left, _his, real=True)),
        beside=Variant(_OURS, partial(_contrast_left, _ours)),
        note=_RECONSTRUCTED,
    ),
    on_stand_ins(
        "wrong-scale",
        "Recursive inversion of a wrongly scaled trace",
        source=f"{sections.SCALE}, on figure 9",
        published="An unknown scale of 2 puts the impedances in error.",
        method="We apply eq. 23 to the impulse response of three layers.",
        measure=partial(_rms, earths.three_layers, lambda each: each.recursive(2.0)),
        limits=[_SPOILT],
        control=Variant(
            "A scale of 1", partial(_rms, earths.three_layers, lambda each: each.recursive(1.0))
        ),
    ),
    on_stand_ins(
        "unknown-scale",
        "Solving for the scale",
        source=f"{sections.RESULTS}, on figure 18",
        published="Solving for a scale of 2 removes the error that it causes.",
        method="Three layers, whose multiple is over a tenth of the first primary. The guess has "
        "20% to 100% of each contrast, and a scale of 1.",
        measure=partial(_exactness, earths.scaled, _his),
        limits=[_EXACT],
        control=Variant(
            "The scale is not solved for",
            partial(_exactness, _solving(earths.scaled, *LAYERS), _his),
        ),
        beside=Variant(_OURS_FREE, partial(_exactness, earths.scaled, _ours)),
        note="It depends on the guess, which the thesis only plots. The trials that pass start "
        "with two thirds or more of each contrast. From a weaker guess the scale grows too large, "
        "and does not come back. We chose the range of guesses after seeing first results, and "
        f"the rate mostly reflects that range. {_RECONSTRUCTED}",
    ),
    unavailable(
        "multiples-for-scale",
        "The multiples that the scale needs",
        "This is a rule of thumb from runs that the thesis does not describe. On stand-ins the "
        "outcome turns on the guess more than on the multiple, so we found no fair test.",
        source=f"{sections.SCALE}, last paragraph",
        published="In practice they must exceed the noise, and a tenth of the primary.",
    ),
    on_stand_ins(
        "gas-sand",
        "Telling a gas sand from a multiple",
        source=f"{sections.RESULTS}, on figures 19-22",
        published="Without noise, the inversions show which trace has the sand.",
        method=_GAS,
        measure=lambda seed: _sand(earths.gas(seed, False, "none"), _his),
        limits=[_SAND_SEEN, _NO_FALSE_SAND],
        control=Variant(
            "No gas under B", lambda seed: _sand(earths.gas(seed, False, "none"), _his, gas=False)
        ),
        beside=Variant(_OURS_FREE, lambda seed: _sand(earths.gas(seed, False, "none"), _ours)),
    ),
    on_stand_ins(
        "gas-sand-exact",
        "Accuracy of the gas sand's inversion",
        source=f"{sections.RESULTS}, on figure 22",
        published="Without noise, both traces are inverted perfectly.",
        method=f"{_GAS} The shale has a slight gradient.",
        measure=partial(_clean_gas, _his),
        limits=[_EXACT],
        control=Variant(
            "Gradients are not solved for", partial(_clean_gas, _his, constraint="no gradients")
        ),
        beside=Variant(_OURS_FREE, partial(_clean_gas, _ours)),
        note="These are the trials in which the sand is told from the multiple. The error is "
        f"mostly smaller if gradients are not solved for. {_FROM_PLOTS} {_RECONSTRUCTED}",
    ),
    on_stand_ins(
        "noisy-gradients",
        "Gradients in noise",
        source=f"{sections.RESULTS}, on figures 23-25; {sections.CONCLUSIONS}",
        published="Noise spoils the gradients. In figure 25 the last impedance more than doubles.",
        method=f"{_NOISY_GAS} We judge the worse trace. The doubling belongs to one noise "
        "record, and is shown but not judged.",
        measure=partial(_runaway, True, _his),
        limits=[_SPOILT],
        control=Variant("No noise", partial(_runaway, False, _his)),
        beside=Variant(_OURS_FREE, partial(_runaway, True, _ours)),
        note=_RECONSTRUCTED,
    ),
    on_stand_ins(
        "constraints",
        "Constraints against noise",
        source=f"{sections.RESULTS}, on figure 27; {sections.CONCLUSIONS}",
        published="Constraints can lessen the effect of the noise on the gradients.",
        method=f"{_NOISY_GAS} We fix the last layer at its true value, as in figure 27.",
        measure=partial(_constrained, "last layer", _his),
        limits=[_LESS_ERROR],
        control=Variant(
            "The last layer is fixed 50% too high", partial(_constrained, "wrong last layer", _his)
        ),
        beside=Variant(_OURS_FREE, partial(_constrained, "last layer", _ours)),
        note="The thesis names no amount, so our limit asks more than it claims. Its example also "
        "has more to mend: its last impedance doubles, and ours seldom strays far. "
        f"{_RECONSTRUCTED}",
    ),
    on_stand_ins(
        "gas-sand-noisy",
        "Telling the gas sand in noise",
        source=f"{sections.RESULTS}, on figure 27",
        published="With the last layer fixed, the sand is identified without trouble.",
        method=_NOISY_GAS,
        measure=lambda seed: _sand(earths.gas(seed, True, "last layer"), _his),
        limits=[_SAND_SEEN, _NO_FALSE_SAND],
        control=Variant(
            "No gas under B",
            lambda seed: _sand(earths.gas(seed, True, "last layer"), _his, gas=False),
        ),
        beside=Variant(_OURS_FREE, lambda seed: _sand(earths.gas(seed, True, "last layer"), _ours)),
        note="Strong noise at the sand's top looks like a sand, or hides one, to any solver.",
    ),
    on_stand_ins(
        "finite-difference",
        "The step of a finite difference",
        source=f"{sections.DERIVATIVES}, citing Vandell (1979)",
        published="Steps of 0.1% to 10% of an impedance approximate its derivative very well.",
        method="We take the largest step, which INVER uses, for the middle of three layers.",
        measure=partial(_slope_error, 0.1),
        limits=[_GOOD_SLOPE],
        control=Variant("A step of 100%", partial(_slope_error, 1.0)),
        note="The limit is generous. Most of these errors are over the 5% that we call slight for "
        "an impedance.",
    ),
    on_stand_ins(
        "neighbour",
        "Starting from the adjacent trace's solution",
        source=sections.CONCLUSIONS,
        published="It would take fewer iterations, and much less time.",
        method="The thesis did not try this. We change a random earth's impedances by up to 2% "
        "and one boundary by a sample, and start from the solution for the unchanged earth.",
        measure=partial(_iterations, True),
        limits=[_FEWER],
        control=Variant("Starting from another rough guess", partial(_iterations, False)),
    ),
]
