"""The stand-ins on which Cooke's conclusions are judged must be fair to his iteration."""

from dataclasses import replace

import numpy as np
import pytest

from harness.studies.cooke1981.claims import earths
from harness.studies.cooke1981.inputs import DT
from pyport.inversion import listing
from pyport.inversion.forward import blocky_synthetic

FAMILIES = {
    "random": earths.random_earth,
    "wavelet": earths.unknown_wavelet,
    "gradient": earths.graded,
    "multiples": earths.ringing,
    "scale": earths.scaled,
    "gas": lambda seed: earths.gas(seed, np.inf, "none", False)[1],
}


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_an_iteration_that_starts_at_the_true_earth_finds_no_misfit(family):
    for trial in map(family, range(5)):
        assert listing.rms_error(trial.setup, trial.truth) < 1e-15
        assert trial.history[0].error > 1e-3


def test_a_trace_from_another_forward_model_spoils_the_gradient():
    def error(seed, foreign):
        trial = replace(earths.graded(seed), tight=True)
        difference = blocky_synthetic(trial.earth, trial.source, DT, 130) - trial.setup.trace
        assert np.linalg.norm(difference) < 0.01 * np.linalg.norm(trial.setup.trace)
        return replace(trial, noise=foreign * difference).largest_error()

    own, foreign = (np.median([error(seed, each) for seed in range(9)]) for each in (0, 1))
    assert own < 0.1
    assert 1 < foreign < 3
