import numpy as np
import pytest

from harness.studies.strategies import noise
from pyport import attenuation
from pyport.attenuation import (
    attenuate,
    attenuation_filter,
    inverse_q,
    phase_velocity,
    q_from_attenuation,
)
from pyport.programs.hato1986.routines import Attenuation
from pyport.similarity import correlation_coefficient
from pyport.wavelets.minimum_phase import minimum_phase_hilbert
from pyport.wavelets.trapezoid import bandpass

DT = 0.004
SIZE = 8192
HERTZ = np.fft.rfftfreq(SIZE, DT)
BAND = (HERTZ >= 5) & (HERTZ <= 65)


@pytest.mark.parametrize("alpha", [0.02, 0.05, 0.1])
@pytest.mark.parametrize("tau", [0.0, 0.5, 1.0])
def test_the_spectrum_is_the_linear_law(alpha, tau):
    response = attenuation_filter(tau, DT, q_from_attenuation(alpha / 2, 2.0), 8.0)
    gain = np.abs(np.fft.rfft(response, SIZE))
    np.testing.assert_allclose(gain[BAND], np.exp(-alpha * HERTZ[BAND] * tau), atol=1e-5)


@pytest.mark.parametrize(("points", "limit"), [(32, 0.03), (512, 2e-4)])
def test_the_programs_short_filter_tends_to_the_linear_law(points, limit):
    (response,) = Attenuation(points, 0.05, 1.0, 1.0).filters(1, DT)
    gain = np.abs(np.fft.rfft(response, SIZE))
    np.testing.assert_allclose(gain[BAND], np.exp(-0.05 * HERTZ[BAND]), atol=limit)


def test_the_filter_is_minimum_phase():
    response = attenuation_filter(0.5, DT, 100.0, 1.0)
    np.testing.assert_allclose(minimum_phase_hilbert(response), response, atol=1e-10)


def test_two_paths_attenuate_as_their_sum():
    first, second, both = attenuation_filter([0.3, 0.9, 1.2], DT, 50.0, 0.4)
    np.testing.assert_allclose(np.convolve(first, second)[: len(both)], both, atol=1e-15)


def test_the_inverse_restores_a_trace():
    trace = bandpass(noise(1, 500), DT, (5, 10, 40, 60))
    faded = attenuate(trace, DT, 100.0)
    outputs = [faded, inverse_q(faded, DT, 100.0, gain_limit=80)]
    before, after = correlation_coefficient(outputs, trace, DT, max_shift=0).coefficient
    assert before < 0.999 < after


@pytest.mark.parametrize("limit", [0.0, 20.0, 60.0, 120.0])
def test_the_gain_follows_its_formula_and_keeps_its_limit(limit):
    # The filter of the last sample, read off as the response to a spike at each lag.
    response = inverse_q(np.eye(65)[::-1], DT, 40.0, gain_limit=limit, start_time=3 - 64 * DT)[
        :, -1
    ]
    gain, floor = 20 * np.log10(np.abs(np.fft.rfft(response, SIZE))), 0.1 ** (limit / 10)
    wanted = -10 * np.log10((1 - floor) * np.exp(-2 * np.pi * HERTZ * 3 / 40) + floor)
    np.testing.assert_allclose(gain[HERTZ > 5], wanted[HERTZ > 5], atol=0.5)
    assert gain.max() < limit + 0.5


def test_start_time_continues_a_record():
    trace = np.pad(noise(2, 150), (100, 0))
    for method in (attenuate, inverse_q):
        late = method(trace[100:], DT, 80.0, start_time=0.4)
        np.testing.assert_allclose(late, method(trace, DT, 80.0)[100:], atol=1e-9)


def test_no_attenuation_changes_nothing():
    rows = noise(3, (2, 40)).astype(np.float32)
    for method in (attenuate, inverse_q):
        output = method(rows, DT, q_from_attenuation(0.0))
        assert output.dtype == np.float32
        np.testing.assert_allclose(output, rows, atol=1e-7)


def test_blocks_share_one_design():
    attenuation._inverse.cache_clear()
    rows = noise(4, (4, 100))
    blocks = [inverse_q(row, DT, 70.0) for row in rows]
    np.testing.assert_array_equal(blocks, inverse_q(rows, DT, 70.0))
    assert attenuation._inverse.cache_info().misses == 1


def test_phase_velocity_is_that_of_the_filter():
    lag = -np.unwrap(np.angle(np.fft.rfft(attenuation_filter(0.2, DT, 30.0, 8.0), SIZE)))[BAND]
    turns = 2 * np.pi * HERTZ[BAND]
    velocity = phase_velocity(HERTZ[BAND], DT, 30.0, 400.0, 0.2)
    np.testing.assert_allclose(velocity, turns * 400 / (lag + turns * 0.2), rtol=1e-6)


def test_dispersion_follows_the_constant_q_law():
    slow, fast = phase_velocity([10.0, 100.0], 1e-4, 50.0, 400.0, 0.2)
    assert 400 / slow - 400 / fast == pytest.approx(0.2 * np.log(10) / (50 * np.pi), rel=1e-3)


def test_the_kernel_gives_the_same_interpreted():
    rows, filters = noise(5, (2, 12)), noise(6, (12, 4))
    interpreted = np.empty_like(rows)
    attenuation._filter_rows.py_func(rows, filters, interpreted)
    np.testing.assert_array_equal(interpreted, attenuation.filter_by_sample(rows, filters))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x: inverse_q(x, DT, 0.0), "q must"),
        (lambda x: inverse_q(x, DT, np.nan), "q must"),
        (lambda x: inverse_q(x, DT, 50, gain_limit=-3), "gain_limit"),
        (lambda x: inverse_q(x, DT, 50, start_time=np.inf), "start_time"),
        (lambda x: inverse_q(x, DT, 50, length=0.001), "length"),
        (lambda x: attenuate(x, DT, 5, start_time=4, length=0.04), "lengthen"),
        (lambda x: attenuation_filter(-1, DT, 50, 0.1), "travel_times"),
        (lambda x: phase_velocity(200, DT, 50, 1, 1), "Nyquist"),
        (lambda x: q_from_attenuation(-0.1), "alpha"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(np.ones(50))
