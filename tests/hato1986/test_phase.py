import numpy as np
import pytest
import scipy.signal
from hypothesis import given

from harness.studies.hato1986 import inputs
from harness.studies.hato1986.inputs import DT
from harness.studies.strategies import noise, traces
from pyport.decon.phase import (
    phase_compensator,
    ristow_jurczyk_deconvolution,
    sengbush_hato_deconvolution,
)
from pyport.decon.wiener import wiener_deconvolution
from pyport.similarity import correlation_coefficient
from pyport.wavelets.minimum_phase import (
    minimum_phase_hilbert,
    minimum_phase_roots,
    minimum_phase_wiener,
)
from pyport.wavelets.trapezoid import bandpass

BAND = (5, 10, 55, 65)
METHODS = [minimum_phase_wiener, minimum_phase_hilbert, minimum_phase_roots]


@pytest.mark.parametrize("source", [inputs.watergun, inputs.vaporchoc])
def test_the_three_minimum_phase_methods_agree(source):
    exact = minimum_phase_roots(source())
    for other in (
        minimum_phase_hilbert(source()),
        minimum_phase_wiener(source(), inverse_points=999),
    ):
        np.testing.assert_allclose(other, exact, atol=1e-13)


def test_with_zeros_on_the_unit_circle_the_methods_converge():
    wavelet = inputs.klauder()
    exact = minimum_phase_roots(wavelet)
    assert np.abs(minimum_phase_hilbert(wavelet, fft_size=2**16) - exact).max() < 1e-4
    short, long = (
        np.abs(minimum_phase_wiener(wavelet, inverse_points=points) - exact).max()
        for points in (1000, 4000)
    )
    assert long < min(short / 3, 0.01)


@given(traces(2, 30))
def test_the_equivalent_keeps_the_spectrum_and_has_its_energy_first(wavelet):
    equivalent, energy = minimum_phase_roots(wavelet), wavelet @ wavelet
    spectra = np.abs(np.fft.rfft([wavelet, equivalent], 128)) ** 2
    np.testing.assert_allclose(*spectra, atol=1e-10 * energy)
    assert (np.cumsum(equivalent**2 - wavelet**2) > -1e-10 * energy).all()


@pytest.mark.parametrize("method", METHODS)
def test_dead_wavelets_stay_dead_and_a_delayed_spike_moves_to_the_front(method):
    found = method([[0.0, 0.0, 0.0], [0.0, 0.0, -2.0]])
    np.testing.assert_allclose(found, [[0, 0, 0], [2, 0, 0]], atol=1e-14)


def test_zeros_on_the_unit_circle_are_kept():
    np.testing.assert_allclose(minimum_phase_roots([0, 1, 0, -1]), [1, 0, -1, 0], atol=1e-12)
    np.testing.assert_allclose(minimum_phase_hilbert([1, -1], fft_size=2**16), [1, -1], atol=1e-3)


@pytest.mark.parametrize("source", [inputs.watergun, inputs.vaporchoc])
def test_the_compensator_is_all_pass(source):
    gain = np.abs(np.fft.rfft(phase_compensator(source(), 400), 2048))
    np.testing.assert_allclose(gain, 1, rtol=1e-13)


def test_the_klauder_compensator_tends_to_all_pass_in_the_swept_band():
    """Outside the band the wavelet has spectral zeros, which no filter can fill."""
    hertz = np.fft.rfftfreq(2**14, DT)
    gains = (np.fft.rfft(phase_compensator(inputs.klauder(), n), 2**14) for n in (400, 4000))
    short, long = (np.abs(np.abs(gain) - 1)[(hertz > 5) & (hertz < 65)].max() for gain in gains)
    assert long < short / 5 < 0.03


def test_sengbush_hato_recovers_reflectivity_where_spiking_does_not():
    reflectivity, source = noise(1, 3000), inputs.watergun()
    trace = scipy.signal.lfilter(source, [1, 0, 0, 0, 0, 0.5], reflectivity)
    desired = bandpass(reflectivity, DT, BAND)
    ours = sengbush_hato_deconvolution(trace, DT, 0.24, source, band=BAND)
    spiked = bandpass(wiener_deconvolution(trace, DT, 0.24), DT, BAND)
    scores = correlation_coefficient([ours, spiked], desired, DT)
    assert scores.coefficient[0] > 0.97
    assert scores.shift[0] == 0
    assert abs(scores.coefficient[1]) < 0.7


def test_both_methods_remove_a_reverberation_from_vibroseis_data():
    reflectivity, source = noise(2, 3000), inputs.klauder()
    trace = scipy.signal.lfilter(
        [1], [1, 0, 0, 0, 0, 0.7], np.convolve(reflectivity, source, "same")
    )
    outputs = [
        bandpass(trace, DT, BAND),
        sengbush_hato_deconvolution(trace, DT, 0.4, source, origin=0.2, band=BAND),
        ristow_jurczyk_deconvolution(trace, DT, 0.4, source, band=BAND),
    ]
    scores = correlation_coefficient(outputs, bandpass(reflectivity, DT, BAND), DT, max_shift=0)
    assert scores.coefficient[0] < 0.8
    assert (scores.coefficient[1:] > 0.95).all()


@pytest.mark.parametrize("method", [sengbush_hato_deconvolution, ristow_jurczyk_deconvolution])
def test_single_precision_and_dead_traces_come_through(method):
    rows = np.stack([noise(3, 200), np.zeros(200)]).astype(np.float32)
    output = method(rows, DT, 0.08, inputs.watergun(), band=BAND)
    assert (output.dtype, output.shape) == (np.float32, rows.shape)
    assert output.any(axis=1).tolist() == [True, False]


@pytest.mark.parametrize(
    "change", [{"signature": [0.0, 0.0]}, {"origin": 0.1}, {"band": (5, 10, 60, 200)}]
)
def test_bad_arguments_are_named(change):
    with pytest.raises(ValueError, match=next(iter(change))):
        sengbush_hato_deconvolution(np.ones(50), DT, 0.04, **{"signature": [1.0, 2.0]} | change)
