"""Cooke's conclusions, judged with his iteration as we reconstruct it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from harness.studies.claims import Limit, unavailable
from harness.studies.cooke1981.claims import earths, sections
from harness.studies.cooke1981.claims.experiments import Experiment
from harness.studies.trials import STATED, Values, Variant, on_stand_ins
from pyport.arrays import Doubles
from pyport.inversion import listing
from pyport.inversion.iteration import LARGEST_CORRECTION

Family = Callable[[int], Experiment]

_EXACTLY = (0.5, "half the last digit to which appendix A's table gives errors of inversion")
EXACT = Limit("largest error of impedance (%)", "at most", *_EXACTLY)
_SLIGHTLY = (5, "ours: a quarter of the least contrast, so that every layer stays plain")
_BY_SAMPLE = Variant("One impedance for each sample, by layer stripping", by_sample=True)


def _exactness(seed: int, family: Family, **changes: Any) -> Values:
    trial = replace(family(seed), **changes) if changes else family(seed)
    return {EXACT: trial.largest_error()}


def _wavelet(seed: int, **changes: Any) -> Values:
    trial = replace(earths.unknown_wavelet(seed), **changes)
    found, true = trial.setup.wavelet_of(trial.solution.shape), trial.source
    limit = Limit("largest error of the wavelet (% of its peak)", "at most", *_EXACTLY)
    return {EXACT: trial.largest_error(), limit: 100 * np.abs(found - true).max() / true.max()}


def _rms(seed: int, family: Family, by_sample: bool = False) -> Values:
    trial = family(seed)
    error = trial.rms_error(trial.sample_by_sample() if by_sample else None)
    return {Limit("rms error of impedance (%)", "at most", *_SLIGHTLY): error}


def _recursive(seed: int, scale: float = 2.0) -> Values:
    trial = earths.three_layers(seed)
    error = trial.rms_error(trial.recursive(scale))
    return {Limit("rms error of impedance (%)", "over", *_SLIGHTLY): error}


def _sharpness(seed: int, lobes: float = 0.0) -> Values:
    trial = earths.random_earth(seed, lobes)
    true, ours, theirs = (
        np.diff(np.log(e)) for e in (trial.true, trial.found, trial.sample_by_sample())
    )
    placed, smeared = (np.median(each[true != 0] / true[true != 0]) for each in (ours, theirs))
    return {
        Limit("its lead over layer stripping", "over", 0, STATED): placed - smeared,
        "share of a contrast that falls in its own sample": placed,
    }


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


def _slope_error(seed: int, step: float = 0.1) -> Values:
    trial = earths.three_layers(seed)

    def slope(change: float) -> Doubles:
        moved = replace(trial.truth, layers=trial.truth.layers * [1.0, 1.0 + change, 1.0])
        after, before = (listing.synthetic(trial.setup, each) for each in (moved, trial.truth))
        return (after - before) / change

    exact, correction = slope(1e-7), LARGEST_CORRECTION / trial.truth.layers[0, 1]
    ours, truncation = (np.abs(slope(each) - exact).max() for each in (step, correction))
    origin = "the thesis expects less error here than from truncating its series"
    return {
        Limit("its error over that of linearising", "under", 1, origin): ours / truncation,
        "largest error of the derivative (% of its peak)": 100 * ours / np.abs(exact).max(),
    }


def _iterations(seed: int, adjacent: bool = True) -> Values:
    trial = earths.next_trace(seed)
    start = earths.random_earth(seed).solved if adjacent else earths.random_earth(seed, 0.25).guess
    near, rough = (len(each.history) - 1 for each in (replace(trial, guess=start), trial))
    return {Limit("iterations over those from a rough guess", "under", 1, STATED): near / rough}


CLAIMS = [
    on_stand_ins(
        "half-lobe",
        "How good a guess must be",
        f"{sections.GUESS}; figure 12",
        "Boundaries within half the wavelet's central lobe, with contrasts of the right sign, "
        "converge on the true earth.",
        "Earths have 3 to 8 boundaries with contrasts of 6% to 49%. The guess has each up to "
        "half a lobe away, and only its sign right.",
        partial(_exactness, family=earths.random_earth),
        Variant("The guess a whole lobe later", family=partial(earths.random_earth, lobes=1.0)),
    ),
    on_stand_ins(
        "resolution",
        "Resolution of boundaries, against recursive inversion",
        "Abstract (p. iii); figure 37",
        "The method is designed to improve on it.",
        "On the same noise-free earths we take the share of each contrast that is put in its own "
        "sample. Recursive inversion is given the wavelet to divide out, and strips the multiples.",
        _sharpness,
        Variant("The guess a whole lobe later", lobes=1.0),
        "The earths are blocky, as the method assumes, and the guess has every layer.",
    ),
    on_stand_ins(
        "bandwidth",
        "Frequencies beyond the data's band",
        f"{sections.CONCLUSIONS}, first paragraph",
        "Forcing the boundaries to be sharp gives the result a broader band than the data.",
        "On the same earths we compare the solution's reflectivity with the earth's above 80 Hz, "
        "where the wavelet ends.",
        _bandwidth,
        _BY_SAMPLE,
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
        "With layers as the unknowns, a phase error of 22.5 degrees has little effect.",
        "Three layers, with the published wavelets.",
        partial(_rms, family=earths.three_layers),
        _BY_SAMPLE,
        "Vandell's program, which made figure 7, is not printed. Layer stripping stands in for "
        "it, and part of its error is the lack of frequencies below 5 Hz.",
    ),
    on_stand_ins(
        "white-noise",
        "Inversion at a signal-to-noise ratio of 2",
        f"{sections.RESULTS}, on figure 15",
        "The noise has only a slight effect.",
        "One reflector and an unknown wavelet, as for figure 13, in white noise.",
        partial(_rms, family=partial(earths.unknown_wavelet, signal_to_noise=2.0)),
        _BY_SAMPLE,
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
        "pass, and the rest would stop a little early. We chose between the two after seeing "
        "that. The trace comes from the forward model that is fitted, as Cooke's did; one from "
        "a model that differs by under 1% leaves errors of about 2%.",
        beside=Variant("The looser limits for stopping", tight=False),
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
    on_stand_ins(
        "finite-difference",
        "The step of a finite difference",
        f"{sections.DERIVATIVES}, citing Vandell (1979)",
        "Steps of 0.1% to 10% of an impedance approximate its derivative very well.",
        "We take the largest step, which INVER uses, for the middle of three layers. The error of "
        "linearising is that over the largest correction that the thesis allows, 5,000.",
        _slope_error,
        Variant("A step of 100%", step=1.0),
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
    ),
]
