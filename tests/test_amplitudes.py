"""Muting and gain against closed forms and SciPy."""

import dask.array
import numpy as np
import pytest
from scipy.signal import windows

from pyport.amplitudes import automatic_gain, gain, mute

DT = 0.004
TIMES = DT * np.arange(500)


def test_a_mute_keeps_the_samples_at_its_own_times():
    # 0.036 / 0.004 is just under 9 in floating point.
    kept = mute(np.ones(30), DT, 0.236, below=0.28, start_time=0.2)
    assert np.flatnonzero(kept).tolist() == list(range(9, 21))
    assert set(kept) == {0.0, 1.0}


def test_each_trace_may_have_its_own_mute():
    above = np.array([[0.0, 0.1], [0.401, 9.0]])
    muted = mute(-np.ones((2, 2, 500), np.float32), DT, above)
    assert (muted == 0).sum(axis=-1).tolist() == [[0, 25], [101, 500]]
    assert muted.dtype == np.float32
    assert not np.signbit(muted[muted == 0]).any()


def test_two_tapers_make_tukey_s_window():
    muted = mute(np.ones(500), DT, 0.4, below=0.8, taper=0.04)
    np.testing.assert_allclose(muted, np.pad(windows.tukey(101, 0.2), (100, 299)), atol=1e-12)


def test_gain_levels_a_planted_decay():
    times = 0.5 + TIMES
    decayed = np.exp(-0.7 * times) / times**2
    np.testing.assert_allclose(gain(decayed, DT, power=2, exponential=0.7, start_time=0.5), 1.0)


@pytest.mark.parametrize("power", [1.5, -1.5])
def test_a_power_zeroes_time_zero_and_before(power):
    gained = gain(np.ones(20), DT, power=power, start_time=-0.036)
    np.testing.assert_allclose(gained, np.pad((DT * np.arange(1, 11)) ** power, (10, 0)))


@pytest.mark.parametrize("reach", [1, 7, 62, 249, 250, 600])
def test_agc_divides_by_the_rms_of_the_live_samples_in_the_window(reach):
    # The tail is 200 dB below the start, where differences of a running sum hold no digits.
    trace = np.random.default_rng(1).standard_normal(500) * 10.0 ** (-5 * TIMES)
    trace[:40] = 0.0
    around = [trace[max(i - reach, 40) : i + reach + 1] for i in range(40, 500)]
    expected = trace[40:] / [np.sqrt(np.mean(window**2)) for window in around]
    found = automatic_gain([trace, 1e200 * trace, 0 * trace], DT, 2 * reach * DT)
    np.testing.assert_allclose(found, np.outer([1, 1, 0], np.pad(expected, (40, 0))), rtol=1e-12)


@pytest.mark.parametrize(
    "method",
    [lambda x: mute(x, DT, 0.1), lambda x: gain(x, DT, power=2), lambda x: automatic_gain(x, DT)],
)
def test_inputs_are_left_alone_and_may_be_dask_arrays(method):
    traces = np.ones((6, 500), np.float32)
    result = method(traces)
    assert (traces == 1).all()
    assert result.dtype == np.float32
    np.testing.assert_array_equal(method(dask.array.from_array(traces, chunks=4)), result)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda x: mute(x, DT), "give above or below"),
        (lambda x: mute(x, DT, [0.1, 0.2]), r"one for each trace, shape \(3,\)"),
        (lambda x: mute(x, DT, below=np.nan), "below must be finite"),
        (lambda x: mute(x, DT, 0.1, taper=-1), "taper must be at least 0"),
        (lambda x: mute(dask.array.from_array(x), DT, [0, 0, 0]), "single times"),
        (lambda x: gain(x, DT, exponential=50), "overflow float32"),
        (lambda x: gain(x, DT, power=np.inf), "power must be finite"),
        (lambda x: automatic_gain(x, DT, 0.001), "at least two intervals"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(np.ones((3, 500), np.float32))
