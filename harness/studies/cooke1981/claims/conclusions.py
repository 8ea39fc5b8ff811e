"""Cooke's conclusions, judged with his iteration as we reconstruct it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from harness.studies.claims import Limit, unavailable
from harness.studies.cooke1981.claims import earths, sections
from harness.studies.cooke1981.claims.experiments import Experiment
from harness.studies.trials import SEEDS, STATED, Values, Variant, on_stand_ins
from pyport.arrays import Doubles
from pyport.inversion import listing

Family = Callable[[int], Experiment]

_EXACTLY = (0.5, "half the last digit to which appendix A's table gives errors of inversion")
EXACT = Limit("largest error of impedance (%)", "at most", *_EXACTLY)
_BEATS = Limit("rms error over that with one impedance for each sample", "under", 1, STATED)
_RIVAL = (
    "The rival is layer stripping. It has no guess to supply its low frequencies, so we charge it "
    "only with the change that {} makes in its result."
)


def _exactness(seed: int, family: Family, **changes: Any) -> Values:
    trial = replace(family(seed), **changes) if changes else family(seed)
    return {EXACT: trial.largest_error()}


def _wavelet(seed: int, **changes: Any) -> Values:
    trial = replace(earths.unknown_wavelet(seed), **changes)
    found, true = trial.setup.wavelet_of(trial.solution.shape), trial.source
    limit = Limit("largest error of the wavelet (% of its peak)", "at most", *_EXACTLY)
    return {EXACT: trial.largest_error(), limit: 100 * np.abs(found - true).max() / true.max()}


def _against_samples(
    trial: Experiment, baseline: Doubles, found: Doubles, damping: float = 1e-3
) -> Values:
    """Compare the error of ``found`` with the rival's departure from ``baseline``."""
    ours = trial.rms_error(found)
    rival = trial.rms_error(trial.true * trial.sample_by_sample(damping) / baseline)
    return {_BEATS: ours / rival, "rms error of impedance (%)": ours}


def _phase_error(seed: int, whole: bool = False, solved: bool = True) -> Values:
    trial = earths.three_layers(seed)
    unturned = replace(trial, true_wavelet=trial.wavelet).sample_by_sample()
    found = trial.found if solved else trial.profile(trial.history[0].state)
    return _against_samples(trial, trial.true if whole else unturned, found)


def _wins_in_noise() -> dict[str, int]:
    wins = dict.fromkeys((1e-3, 0.1), 0)
    for seed in SEEDS:
        clean, noisy = earths.unknown_wavelet(seed), earths.unknown_wavelet(seed, 2.0)
        for damping in wins:
            values = _against_samples(noisy, clean.sample_by_sample(damping), noisy.found, damping)
            wins[damping] += bool(values[_BEATS] < 1)
    return {
        f"wins of {len(SEEDS)} stand-ins, with the rival damped by {x:.1%}": wins[x] for x in wins
    }


def _recursive(seed: int, scale: float = 2.0) -> Values:
    trial = earths.three_layers(seed)
    error = trial.rms_error(trial.recursive(scale))
    origin = "ours: a quarter of the least contrast, so that every layer stays plain"
    return {Limit("rms error of impedance (%)", "over", 5, origin): error}


def _bandwidth(seed: int, by_sample: bool = False) -> Values:
    trial = earths.random_earth(seed)
    profiles = trial.true, trial.sample_by_sample() if by_sample else trial.found
    true, found = np.fft.rfft(np.diff(np.log(profiles)), 500)[:, 81:]
    limit = Limit("energy of the error there (% of the earth's)", "under", 50, "most is then found")
    return {limit: 100 * np.sum(np.abs(found - true) ** 2) / np.sum(np.abs(true) ** 2)}


def _contrast_left(seed: int, real: bool = False) -> Values:
    values = earths.ringing(seed, real).solution.layers[0]
    left = 100 * np.abs(values[[3, 5]] / values[[2, 4]] - 1).max()
    return {Limit("largest contrast left (%)", "at most", *_EXACTLY): left}


def _slope_error(seed: int, step: float) -> float:
    trial = earths.three_layers(seed)

    def slope(change: float) -> Doubles:
        moved = replace(trial.truth, layers=trial.truth.layers * [1.0, 1.0 + change, 1.0])
        after, before = (listing.synthetic(trial.setup, each) for each in (moved, trial.truth))
        return (after - before) / change

    exact = slope(1e-7)
    return float(100 * np.abs(slope(step) - exact).max() / np.abs(exact).max())


def _slope_errors() -> dict[str, float]:
    return {
        f"a step of {step:.1%}": float(np.median([_slope_error(seed, step) for seed in SEEDS]))
        for step in (0.001, 0.01, 0.1)
    }


def _iterations(seed: int, adjacent: bool = True, change: float = 0.02, tops: int = 1) -> Values:
    trial = earths.next_trace(seed, change, tops)
    start = earths.random_earth(seed).solved if adjacent else earths.random_earth(seed, 0.25).guess
    near = replace(trial, guess=start)
    ratio = (len(near.history) - 1) / (len(trial.history) - 1)
    # Fewer iterations are no gain if they end at a wrong earth.
    return {
        Limit("iterations over those from a rough guess", "under", 1, STATED): ratio,
        EXACT: near.largest_error(),
    }


CLAIMS = [
    on_stand_ins(
        "half-lobe",
        "How good a guess must be",
        f"{sections.GUESS}; figure 12",
        "Boundaries within half the wavelet's central lobe, with contrasts of the right sign, "
        "converge on the true earth.",
        "Earths have 3 to 8 boundaries, at least 20 ms apart, with contrasts of 6% to 49%. The "
        "guess has each up to half a lobe away, and only its sign right.",
        partial(_exactness, family=earths.random_earth),
        Variant("The guess a whole lobe later", family=partial(earths.random_earth, lobes=1.0)),
    ),
    unavailable(
        "resolution",
        "Resolution of boundaries, against recursive inversion",
        "The thesis compares the two on field data, which are lost. On a blocky stand-in the "
        "method is told every boundary to half a lobe and its rival is told none, so a win would "
        "only repeat that the guess converges.",
        "Abstract (p. iii); figure 37",
        "The method is designed to improve on it.",
    ),
    on_stand_ins(
        "bandwidth",
        "Frequencies beyond the data's band",
        f"{sections.CONCLUSIONS}, first paragraph",
        "Forcing the boundaries to be sharp gives the result a broader band than the data.",
        "On the earths that test the guess, we compare the solution's reflectivity with the "
        "earth's above 80 Hz, where the wavelet ends.",
        _bandwidth,
        Variant("One impedance for each sample, by layer stripping", by_sample=True),
        "Those frequencies are right because these earths are blocky, as the method assumes.",
    ),
    on_stand_ins(
        "unknown-wavelet",
        "Solving for the wavelet",
        f"{sections.RESULTS}, on figure 13",
        "Earth and wavelet are solved for together, and the wavelet is found exactly.",
        "One reflector. The true wavelet is narrower than the guess, has 60-100% of its gain at "
        "the high corner, and is turned by up to 15 degrees.",
        _wavelet,
        Variant("The wavelet is not solved for", solve=()),
    ),
    on_stand_ins(
        "phase-error",
        "A wrong wavelet that is not solved for",
        f"{sections.RESULTS}, on figures 7 and 14; {sections.CONCLUSIONS}",
        "With a phase error of 22.5 degrees, layers give a far better result than one impedance "
        "for each sample.",
        f"Three layers, with the published wavelets. {_RIVAL.format('the phase error')}",
        _phase_error,
        Variant("The guess, not iterated", solved=False),
        "The conclusions also call the effect negligible, and give no amount.",
        guess="the stand-in for Vandell's program, which made figure 7 and is not printed",
        reading=Variant("The rival is charged with its whole error", whole=True),
    ),
    unavailable(
        "white-noise",
        "Inversion at a signal-to-noise ratio of 2",
        "The thesis gives no amount for slight, so only the order could be judged. "
        + _RIVAL.format("the noise")
        + " On stand-ins with one reflector and an unknown wavelet, layers usually win. How often "
        "depends on how we damp the rival, and lies too near three in four for a verdict.",
        f"{sections.RESULTS}, on figure 15; {sections.CONCLUSIONS}",
        "Layers avoid inverting the noise between boundaries, so it has only a slight effect.",
        ours=_wins_in_noise,
    ),
    on_stand_ins(
        "gradient",
        "A layer with a gradient",
        f"{sections.RESULTS}, on figure 16",
        "It is solved for exactly, from a guess with no gradients.",
        "Five layers, of which the third rises by 10% to 30%. The iteration stops by the "
        "listing's tighter limits, for which the scan shows no condition.",
        partial(_exactness, family=earths.graded, tight=True),
        Variant("Gradients are not solved for", solve=()),
        "If those limits applied only when the wavelet is solved for, about four in five would "
        "pass, and the rest would stop a little early. The trace comes from the forward model "
        "that is fitted, as Cooke's did; one from a model that differs by under 1% leaves errors "
        "of about 2%.",
        guess="the rule for stopping",
        reading=Variant("The looser limits for stopping", tight=False),
    ),
    on_stand_ins(
        "false-boundaries",
        "Boundaries guessed where multiples arrive",
        f"{sections.RESULTS}, on figure 17",
        "Both false contrasts are removed.",
        "Four layers with two strong multiples near the published 180 and 275 ms. The guess puts "
        "a contrast of 10% on each, and has its boundaries up to two samples out.",
        _contrast_left,
        Variant("Real boundaries at those times", real=True),
    ),
    on_stand_ins(
        "wrong-scale",
        "Recursive inversion of a wrongly scaled trace",
        f"{sections.SCALE}, on figure 9",
        "An unknown scale of 2 puts the impedances in error.",
        "We apply eq. 23 to the impulse response of three layers.",
        _recursive,
        Variant("A scale of 1", scale=1.0),
    ),
    on_stand_ins(
        "unknown-scale",
        "Solving for the scale",
        f"{sections.RESULTS}, on figure 18",
        "Solving for a scale of 2 removes the error that it causes.",
        "Three layers, whose multiple is over a tenth of the first primary. The guess has a scale "
        "of 1, and 80% to 100% of each contrast.",
        partial(_exactness, family=earths.scaled),
        Variant("The scale is not solved for", solve=()),
        "From a weak guess, our reconstruction lets the scale grow too large, and it does not "
        "come back.",
        guess="how strong the guessed contrasts are, which the thesis only plots",
        reading=Variant("20% to 60% of each", family=partial(earths.scaled, shares=(0.2, 0.6))),
    ),
    unavailable(
        "multiples-for-scale",
        "The multiples that the scale needs",
        "This is a rule of thumb from runs that the thesis does not describe. On stand-ins the "
        "outcome turns on the guess more than on the multiple, so we found no fair test.",
        f"{sections.SCALE}, last paragraph",
        "In practice they must exceed the noise, and a tenth of the primary.",
    ),
    unavailable(
        "finite-difference",
        "The step of a finite difference",
        "The thesis does not say how near is very good. We give the derivative's largest error, "
        "in percent of its peak, for the middle of three stand-in layers (the median over "
        "earths). INVER takes the largest step.",
        f"{sections.DERIVATIVES}, citing Vandell (1979)",
        "Steps of 0.1% to 10% of an impedance approximate its derivative very well.",
        ours=_slope_errors,
    ),
    on_stand_ins(
        "neighbour",
        "Starting from the adjacent trace's solution",
        sections.CONCLUSIONS,
        "It would take fewer iterations.",
        "The thesis did not try this. We change a random earth's impedances by up to 2% and one "
        "boundary by a sample, and start from the solution for the unchanged earth.",
        _iterations,
        Variant("Starting from another rough guess", adjacent=False),
        guess="how much the earth changes from one trace to the next",
        reading=Variant("Up to 10%, and three boundaries", change=0.1, tops=3),
    ),
]
