"""Filters that no listing has, against closed forms, planted models and SciPy."""

import numpy as np
import pytest
from scipy.signal import lfilter

from harness.studies.strategies import noise
from pyport import dereverberate, lattice_deconvolution, lms_deconvolution, minimum_entropy_filter
from pyport.decon.lms import Descent

DT = 0.004


@pytest.mark.parametrize("points", [1, 2, 7])
def test_a_bounded_step_is_the_least_change_that_cancels_the_error(points):
    # With so little power before it, a plain step would overshoot by a factor of 1e12.
    samples = np.hstack([noise(points, (1, points)), [[0.01]]])
    filters = np.zeros((1, points))
    descent = Descent(points, gain=0.1, decay=1.0, bounded=True)
    errors = descent.run(samples, filters, np.full((1, 1), 1e-13), "forward")
    least = np.linalg.lstsq(samples[:, :-1], samples[:, -1])[0]
    np.testing.assert_allclose(filters[0], least, rtol=1e-12)
    assert abs(errors[0, -1]) < 1e-14


def test_a_sample_that_outweighs_its_predictors_takes_a_smaller_step():
    # Cancelling the error would take a filter of 1000; the step is smaller by the powers' ratio.
    filters = np.zeros((1, 1))
    descent = Descent(1, gain=0.1, decay=1.0, bounded=True)
    descent.run(np.array([[0.002, 2.0]]), filters, np.full((1, 1), 1e-13), "forward")
    kept = (1 - 1e-6) ** 2
    np.testing.assert_allclose(filters, 1000 * (1 - kept), rtol=1e-9)


@pytest.mark.parametrize("points", [1, 5])
@pytest.mark.parametrize("rate", [0.05, 0.6, 1.7])
def test_lms_starts_from_no_filter_and_the_mean_power(rate, points):
    # On a constant, each step then takes the share `rate` off the error, and never more than all.
    errors = lms_deconvolution(np.full(40, -3.0), DT, points * DT, rate, output="reverse")
    expected = -3.0 * max(1 - rate, 0.0) ** np.arange(30)
    np.testing.assert_allclose(errors[::-1][:30], expected, atol=1e-13)


@pytest.mark.parametrize("output", ["reverse", "forward"])
def test_lms_predicts_from_the_first_sample_that_has_a_past(output):
    trace = 1.0 + 0.1 * noise(0, 50)
    errors = lms_deconvolution(trace, DT, 8 * DT, gap=3 * DT, output=output)
    np.testing.assert_array_equal(errors[:3], trace[:3])
    assert errors[3] < trace[3] - 0.05


@pytest.mark.parametrize("seed", range(5))
def test_lms_stays_stable_through_a_first_break(seed):
    trace = 1e-4 * noise(seed, 3000)
    trace[2900:] += np.sin(0.3 * np.arange(100) + seed)
    assert np.abs(lms_deconvolution(trace, DT, 0.08, 0.4, output="forward")).max() < 3.0


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("reflection", [0.45, -0.8])
def test_dereverberation_undoes_scipy_s_recursion(order, reflection):
    primaries = ringing = noise(1, (3, 200))
    for _ in range(order):
        ringing = lfilter([1.0], np.r_[1.0, np.zeros(16), reflection], ringing)
    found = dereverberate(ringing, DT, 17 * DT, reflection, order=order)
    np.testing.assert_allclose(found, primaries, atol=1e-12)


@pytest.mark.parametrize("centre", [0.2, 0.75])
def test_dereverberation_delays_between_samples_and_wraps_nothing_round(centre):
    def pulse(delay):
        return np.exp(-(((DT * np.arange(220) - centre - delay) / 0.02) ** 2))

    expected = pulse(0.0) + 2 * 0.4 * pulse(0.1013) + 0.4**2 * pulse(0.2026)
    np.testing.assert_allclose(dereverberate(pulse(0.0), DT, 0.1013, 0.4), expected, atol=1e-12)


def test_the_lattice_finds_planted_innovations_and_neighbours_steady_it():
    innovations = noise(2, (40, 1500))
    section = lfilter([1.0], [1.0, -1.2, 0.7], innovations)

    def error(**options):
        found = lattice_deconvolution(section, DT, 2 * DT, **options)
        return np.std((found - innovations)[20:, 500:])

    assert error(relaxation_time=4.0) < 0.06
    # Twenty traces' worth of products should leave well under half the scatter.
    assert error(relaxation_traces=10.0) < 0.4 * error()


def test_the_entropy_filter_ignores_each_trace_s_size_order_and_dead_neighbours():
    section = lfilter([0.4, 1.0, -0.5], [1.0], noise(3, (5, 400)) ** 5)
    changed = np.vstack([np.zeros(400), section[::-1] * [[1e3], [-1.0], [1e-3], [7.0], [1.0]]])
    plain, other = (minimum_entropy_filter(each, DT, 10 * DT) for each in (section, changed))
    np.testing.assert_allclose(other.coefficients, plain.coefficients, atol=1e-10)


def test_the_lattice_starts_from_the_mean_powers_of_its_warm_up():
    # The warm-up is constant, so 19 products of +1 in 20 samples fade as products of -1 come in.
    trace = np.r_[(-1.0) ** np.arange(20), np.ones(20)]
    found = lattice_deconvolution(trace, DT, DT, 5 * DT, warm_up=(20 * DT, 39 * DT))
    left = np.exp(-np.arange(1, 20) / 5)
    correlation = (0.95 * left - (1 - left)) / (0.95 * left + (1 - left))
    np.testing.assert_allclose(found[1:20], trace[1:20] - correlation * trace[:19], rtol=1e-12)
