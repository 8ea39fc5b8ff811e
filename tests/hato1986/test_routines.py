"""The d-filter, the correlation coefficient and the noise, against outside references."""

import numpy as np
import pytest
import scipy.signal
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

from harness.studies.strategies import noise, traces
from pyport.filtering import correlate
from pyport.programs.hato1986 import routines
from pyport.similarity import correlation_coefficient
from pyport.wavelets.trapezoid import bandpass, trapezoid_gain, trapezoid_wavelet

DT = 0.004
CORNERS = (5, 15, 50, 70)


@pytest.mark.parametrize("phase", [0, 30, -90, 180])
def test_the_wavelet_has_the_trapezoid_and_the_phase(phase):
    wavelet = trapezoid_wavelet(CORNERS, DT, 40.0, phase=phase)
    spectrum = np.fft.rfft(np.fft.ifftshift(wavelet)) * (50 + 70 - 5 - 15) * DT
    wanted = trapezoid_gain(np.fft.rfftfreq(len(wavelet), DT), CORNERS)
    np.testing.assert_allclose(spectrum, wanted * np.exp(1j * np.radians(phase)), atol=1e-3)


def test_the_tapered_d_filter_is_scipys():
    theirs = scipy.signal.firwin(45, [10, 60], pass_zero=False, fs=1 / DT)
    ours = routines.d_filter(45, DT, (10, 10, 60, 60), tapered=True)
    np.testing.assert_allclose(ours, theirs / theirs[22], atol=1e-14)


@pytest.mark.parametrize(("hertz", "gain"), [(2, 0), (10, 0.5), (30, 1), (65, 0.25), (90, 0)])
def test_bandpass_scales_a_tone_without_moving_it(hertz, gain):
    tone = np.sin(2 * np.pi * hertz * DT * np.arange(2000))
    np.testing.assert_allclose(
        bandpass(tone, DT, CORNERS)[500:1500], gain * tone[500:1500], atol=1e-3
    )


def test_bandpass_does_not_wrap_around():
    assert np.abs(bandpass(np.eye(500)[-1], DT, CORNERS)[:50]).max() < 1e-4


@given(traces(3, 60), traces(3, 60))
def test_the_coefficient_is_appendix_c(trace, other):
    sums = np.correlate(trace, other, "full") / np.sqrt((trace @ trace) * (other @ other))
    best, found = np.abs(sums).argmax(), correlation_coefficient(trace, other, DT)
    assert found.coefficient == pytest.approx(sums[best], abs=1e-14)
    assert found.shift == (best - len(other) + 1) * DT


@given(traces(3, 60), st.integers(0, 20), st.sampled_from([-1e200, -3.0, 1e-200]))
def test_scale_delay_and_polarity_are_told_apart(trace, delay, scale):
    found = correlation_coefficient(scale * np.pad(trace, (delay, 0)), trace, DT)
    assert found.coefficient == pytest.approx(np.sign(scale))
    assert (found.shift, found.polarity) == (delay * DT, np.sign(scale))


def test_a_dead_trace_matches_nothing():
    found = correlation_coefficient(np.zeros((2, 9)), noise(1, 5), DT)
    assert not np.any([found.coefficient, found.shift, found.polarity])


def test_centred_correlation_is_numpys():
    trace, operator = noise(2, 40), noise(3, 7)
    np.testing.assert_allclose(correlate(trace, operator, 3), np.correlate(trace, operator, "same"))


def test_the_noise_is_white_with_the_moments_of_twelve_uniform_numbers():
    series = routines.gaussian_noise(20_000)
    moments = [series.mean(), series.var() - 1, scipy.stats.kurtosis(series) + 0.1]
    neighbours = np.corrcoef(series[1:], series[:-1])[0, 1]
    standard_errors = np.sqrt(np.array([1, 2, 24, 1]) / len(series))
    assert (np.abs([*moments, neighbours]) < 3 * standard_errors).all()


def test_normalising_gives_the_norm_of_ones():
    assert np.linalg.norm(routines.unit_rms(7 * noise(4, 49))) == pytest.approx(7)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: trapezoid_wavelet((5, 4, 50, 60), DT, 0.2), "corners"),
        (lambda: trapezoid_wavelet(CORNERS, DT, 0.2, phase=np.nan), "phase"),
        (lambda: bandpass(np.ones(9), DT, (5, 10, 100, 130)), "Nyquist"),
        (lambda: correlation_coefficient(np.ones((2, 4)), np.ones((3, 4)), DT), "reference"),
        (lambda: correlation_coefficient([1.0], [1.0], DT, max_shift=-1), "max_shift"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
