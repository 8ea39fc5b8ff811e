"""Well ties, against a planted shift, phase and scale."""

import numpy as np
import pytest
from scipy.signal import hilbert

from harness.studies.cooke1981.benchmarks.earth import FINE, bedded_earth, survey
from pyport import impedance_synthetic, tie_well, trapezoid_wavelet

DT, BAND = 0.004, (5, 10, 50, 70)
PULSE = trapezoid_wavelet(BAND, DT, 0.4)
EARTH = bedded_earth(21, traces=9, seconds=1.2, beds=150)
LOG = survey(EARTH, "none").impedance[4]
# Averaging an earth over each sample weakens its reflections by sinc(f dt) squared. The scale makes
# up for that, as an inversion on the same samples needs. This is its rms over the band.
AVERAGING = np.sqrt(np.mean(np.sinc(DT * np.linspace(7.5, 60)) ** 4))


def planted(shift, phase, multiples="internal", noise=0.2):
    """Model at 1 ms, where a shift is a whole number of samples."""
    analytic = hilbert(np.pad(trapezoid_wavelet(BAND, FINE, 0.4), 200))
    wavelet = np.roll((analytic * np.exp(1j * np.radians(phase))).real, round(shift / FINE))
    return survey(EARTH, multiples, wavelet=wavelet, noise=noise).traces


@pytest.mark.parametrize("wavelet", [None, BAND])
@pytest.mark.parametrize(("shift", "phase"), [(0.013, 40), (-0.07, -110), (0.0, 180)])
@pytest.mark.parametrize("multiples", ["none", "internal"])
def test_a_planted_shift_phase_and_scale_come_back(shift, phase, multiples, wavelet):
    found = tie_well(LOG, 300 * planted(shift, phase, multiples), DT, wavelet, multiples=multiples)
    assert found.shift == pytest.approx(shift, abs=1e-3)
    assert abs((found.phase - phase + 180) % 360 - 180) < 8
    assert found.scale == pytest.approx(300 / AVERAGING, rel=0.08)
    assert found.correlation > 0.95
    assert not found.weak


@pytest.mark.parametrize("multiples", ["none", "internal"])
def test_exact_data_tie_exactly_and_the_outputs_remake_the_trace(multiples):
    log = np.pad(LOG, 60, "edge")
    rotated = 7 * trapezoid_wavelet(BAND, DT, 4.0, phase=-65)
    trace = impedance_synthetic(log, rotated, multiples=multiples)[20:]
    found = tie_well(log, trace, DT, BAND, start_time=0.104, multiples=multiples)
    assert (found.shift, found.phase, found.scale) == pytest.approx((0.024, -65, 7), rel=2e-3)
    np.testing.assert_allclose(found.impedance, log[20:], rtol=1e-3)
    remade = impedance_synthetic(found.impedance, found.wavelet, multiples=multiples)
    for each in (found.synthetic, remade):
        np.testing.assert_allclose(each, trace, atol=0.005 * trace.max())


def test_noise_does_not_inflate_the_scale():
    found = tie_well(LOG, planted(0, 0, "none", noise=1.0), DT, BAND, multiples="none")
    assert found.scale == pytest.approx(1, rel=0.15)


def test_unrelated_traces_seldom_pass_the_level_of_chance():
    spikes = np.random.default_rng(1).standard_normal((40, 150))
    ties = [tie_well(LOG, np.convolve(row, PULSE, "same"), DT, BAND) for row in spikes]
    excess = np.array([tie.correlation / tie.chance for tie in ties])
    assert (excess > 1).sum() <= 2
    assert excess.max() > 0.8, "the level is one that chance does approach"
    assert sum(tie.weak for tie in ties) >= 38


def test_a_window_and_a_mute_keep_other_events_out():
    trace = impedance_synthetic(LOG, PULSE)
    trace[:30], trace[200:] = 0.0, 5 * trace[:199:-1]
    found = tie_well(LOG, trace, DT, BAND, window=(0.0, 0.76))
    assert found.window == (0.12, 0.76)
    assert found.correlation > 0.99


def test_the_shift_can_be_held_at_zero():
    assert tie_well(LOG, planted(0.013, 0), DT, max_shift=0).shift == 0


@pytest.mark.parametrize(
    ("bad", "complaint"),
    [
        ({"impedance": np.ones(50)}, "no reflections"),
        ({"impedance": -LOG}, "impedance must be positive"),
        ({"traces": np.zeros(50)}, "dead"),
        ({"traces": np.ones(50)}, "samples that vary"),
        ({"start_time": 3.0}, "misses the log"),
        ({"window": (1.4, 1.9)}, "misses the log"),
        ({"window": (0.5, 0.52)}, "16 live samples"),
        ({"well_trace": 1}, "well_trace"),
        ({"max_shift": 100}, "max_shift"),
        ({"multiples": "all"}, "multiples"),
    ],
)
def test_what_cannot_be_tied_is_refused(bad, complaint):
    with pytest.raises(ValueError, match=complaint):
        tie_well(**{"impedance": LOG, "traces": np.sin(np.arange(500.0)), "dt": DT} | bad)
