"""The signature search and the echoes, which no listing has, against independent answers."""

import numpy as np
import pytest
from scipy.optimize import curve_fit

from harness.studies.strategies import noise
from pyport import add_ghost, add_reverberation, estimate_far_field

DT, VELOCITY = 0.002, 1520.0
TIMES = DT * np.arange(110)
# The ghost comes five samples late, so that the model below needs no interpolation.
DEPTH = 5 * DT * VELOCITY / 2


def _ghosted(times, size, frequency, damping, phase):
    """Li's eq. 1 from time 0, less the same a ghost's delay later."""

    def pulse(ages):
        wave = np.exp(-damping * ages**2) * np.sin(2 * np.pi * frequency * ages + np.radians(phase))
        return size * wave * (ages > -DT / 2)

    return pulse(times) - pulse(times - 5 * DT)


@pytest.mark.parametrize("seed", range(12))
def test_any_planted_pulse_comes_back(seed):
    random = np.random.default_rng(seed)
    planted = random.uniform([0.1, 20, 500, -170], [50, 110, 4000, 170])
    onset = DT * random.integers(5, 50)
    fit = estimate_far_field(_ghosted(TIMES - onset, *planted), DT, DEPTH)
    found = [fit.amplitude, fit.frequency, fit.damping, fit.phase, fit.onset]
    assert found == pytest.approx([*planted, onset], rel=1e-5)


@pytest.mark.parametrize("seed", range(6))
def test_in_noise_the_search_fits_as_well_as_scipy_started_from_the_truth(seed):
    planted = [3.0, 45.0, 1500.0, 60.0]
    data = _ghosted(TIMES - 0.06, *planted) + 0.1 * noise(seed, len(TIMES))
    fit = estimate_far_field(data, DT, DEPTH)
    best, _ = curve_fit(_ghosted, fit.times - 0.06, fit.observed, planted)
    theirs = np.linalg.norm(_ghosted(fit.times - 0.06, *best) - fit.observed)
    # Ours may also move the onset, and no more than that can be gained.
    assert 0.9 * theirs < np.linalg.norm(fit.fitted - fit.observed) <= theirs * (1 + 1e-9)


def _bell(delay):
    return np.exp(-(((DT * np.arange(400) - 0.1 - delay) / 0.01) ** 2))


@pytest.mark.parametrize("order", [1, 2])
def test_ringing_between_samples_is_the_series_of_delayed_pulses(order):
    # The last echo inside the trace ends well before the trace does.
    expected = sum((n + 1) ** (order - 1) * (-0.6) ** n * _bell(n * 0.1571) for n in range(9))
    found = add_reverberation(_bell(0.0), DT, 0.1571, 0.6, order=order)
    np.testing.assert_allclose(found, expected, atol=1e-11)


def test_a_ghost_between_samples_is_the_delayed_pulse():
    found = add_ghost(_bell(0.0), DT, 7.3, reflection=-0.9)
    np.testing.assert_allclose(found, _bell(0.0) - 0.9 * _bell(2 * 7.3 / VELOCITY), atol=1e-11)
