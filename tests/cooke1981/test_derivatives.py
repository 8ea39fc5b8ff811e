"""The default solver's exact derivatives, against differences of the Fortran's forward model."""

import numpy as np
import pytest

import legacy_fortran
from harness.studies.cooke1981.inputs import DT, stepped
from harness.studies.strategies import noise
from pyport import BlockyModel
from pyport.inversion._problem import Problem
from pyport.inversion._unknowns import Constraints, Estimate
from pyport.inversion.record import Record


def _fortran_trace(tops, layers, samples, wavelet):
    f = legacy_fortran.load("cooke1981")
    values = np.delete(layers, len(tops))
    profile = f.crtrmp(samples, np.append(tops[1:], samples), values, layers[1, 0])
    # The listing's impedance runs a sample late.
    longer = np.pad(profile, (1, len(wavelet)), mode="edge")
    return f.fwrd(longer, samples, wavelet, 1.0, 0.0)[0][:samples]


@pytest.mark.fortran
@pytest.mark.parametrize("seed", range(6))
def test_derivatives_by_impedance_gradient_and_scale(seed):
    random, count, scale = np.random.default_rng(seed), seed + 2, -2.5
    *tops, samples = np.append(0, np.cumsum(random.integers(2, 17, count)))
    changes = random.uniform(0.15, 0.5, count - 1) * (-1) ** np.arange(count - 1)
    layers = np.array([stepped(changes), random.uniform(-80, 80, count) * (seed % 3 > 0)])
    wavelet = noise(seed, 8 * seed + 1)

    def trace(values):
        return _fortran_trace(tops, values, samples, wavelet)

    nudges = 0.01 * np.eye(layers.size).reshape(-1, *layers.shape)
    differences = np.array([trace(layers + each) - trace(layers - each) for each in nudges]) / 0.02
    by_impedance, by_gradient = np.split(scale * differences, 2)

    model = BlockyModel(DT * np.array(tops), layers[0], layers[1] / DT, np.zeros(count))
    unknowns = Constraints(("impedance", "gradient", "scale"), (), {})
    record = Record(DT, samples, 0.0, wavelet)
    problem = Problem(np.zeros(samples), record, Estimate(model, wavelet, scale), unknowns)
    start = np.ones(len(problem.steps))
    problem.lengthen(start, 0.0)
    rows = problem.sensitivity(start) / problem.steps[:, None]
    for found, expected in (
        (rows[:count] / layers[0][:, None], by_impedance),
        (rows[count:-1] / DT, by_gradient),
        (rows[-1], trace(layers)),
    ):
        assert np.abs(found - expected).max() < 3e-8 * np.abs(expected).max()
