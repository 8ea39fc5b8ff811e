"""The default solver, which no listing has, against planted models, closed forms and SciPy."""

import numpy as np
import pytest
from scipy.optimize import least_squares
from scipy.signal import lfilter

from harness.studies.cooke1981.inputs import DT, WAVELET, layers
from harness.studies.strategies import noise
from pyport import BlockyModel, blocky_synthetic, first_guess, invert_line, invert_trace
from pyport.inversion.listing import doublet_for
from pyport.inversion.stepwise import invert_stepwise

EARTH = layers([61.3, 118.9, 190.4], [16, 24, 18, 27])
GUESS = layers([63, 117, 192], [16, 21, 19, 24])


@pytest.mark.parametrize("seed", range(4))
def test_with_a_loose_prior_the_answer_is_scipy_s_least_squares(seed):
    def synthetic(x):
        model = BlockyModel(np.append(0.0, DT * x[:3]), 16e3 * np.append(1.0, x[3:]))
        return blocky_synthetic(model, WAVELET, DT, 150)

    start = np.append(EARTH.tops[1:] / DT, EARTH.impedances[1:] / 16e3)
    trace = synthetic(start) + 0.002 * noise(seed, 150)
    best = least_squares(lambda x: synthetic(x) - trace, start).x
    found = invert_trace(trace, DT, WAVELET, GUESS, spread=100.0)
    ours = np.append(found.model.tops[1:], found.model.impedances[1:])
    # The solver stops once a step gains under 0.05 in chi-square for each unknown.
    errors = np.array([*found.standard_errors.values()])
    assert (np.abs(ours - np.append(DT * best[:3], 16e3 * best[3:])) < np.sqrt(0.05) * errors).all()


@pytest.mark.parametrize(("thickness", "contrast"), [(1, 200.0), (40, 30.0), (237, 9.0)])
def test_a_bed_that_rings_long_after_the_record_wraps_nothing_round(thickness, contrast):
    model = BlockyModel(DT * np.array([0, 3, 3 + thickness]), [1.0, contrast, 1.0])
    c, trip = (contrast - 1) / (contrast + 1), np.eye(thickness + 1)
    expected = lfilter(c * (trip[0] - trip[-1]), trip[0] - c**2 * trip[-1], np.eye(260)[3])
    np.testing.assert_allclose(blocky_synthetic(model, [1.0], DT, 260), expected, atol=1e-12)


def test_the_first_guess_of_separate_primaries_is_their_layers():
    coefficients = np.zeros(120)
    coefficients[[20, 55, 90]] = 0.1, -0.2, 0.15
    wavelet = np.hanning(13) * np.cos(0.6 * np.arange(-6, 7))
    found = first_guess(np.convolve(coefficients, wavelet, "same"), DT, wavelet, max_layers=4)
    assert found.tops[1:] / DT == pytest.approx([20, 55, 90], abs=0.01)
    ratios = [1.1 / 0.9, 0.8 / 1.2, 1.15 / 0.85]
    assert found.impedances[1:] / found.impedances[:-1] == pytest.approx(ratios, rel=0.01)


def test_a_line_gives_the_same_from_either_end():
    dipping = (BlockyModel(EARTH.tops * (1 + 0.004 * n), EARTH.impedances) for n in range(5))
    line = np.array([blocky_synthetic(each, WAVELET, DT, 150) for each in dipping])
    line += 0.002 * noise(1, line.shape)
    forward = invert_line(line, DT, WAVELET, GUESS)
    backward = invert_line(line[::-1], DT, WAVELET, GUESS, first_trace=4)
    np.testing.assert_allclose(backward.impedance[::-1], forward.impedance, rtol=1e-12)


def test_the_doublet_is_the_wavelet_s_derivative_by_its_delay():
    lags = np.arange(-40.0, 41.0)
    wavelet = np.exp(-((lags / 8) ** 2))
    exact = (2 * lags / 64 * wavelet)[26:55]
    # A difference over a sample or two of so smooth a wavelet is this close.
    np.testing.assert_allclose(doublet_for(wavelet), exact, atol=0.025 * exact.max())


def test_the_first_top_stays_above_a_second_that_is_rounded_past_it():
    guess = BlockyModel([0.0084, 0.0092], [16000.0, 20000.0])
    tops = invert_stepwise([0.0, 0.0, 0.2, 0.0], 0.004, [1.0], guess).model.tops
    assert tops[0] < tops[1] == 0.008
    assert tops[0] == pytest.approx(0.008, abs=1e-8)
