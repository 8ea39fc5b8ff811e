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


@pytest.mark.parametrize(("stretch", "count"), [(0.0, 40), (0.1, 20)])
def test_unrelated_traces_seldom_pass_the_level_of_chance(stretch, count):
    traces = [
        np.convolve(row, PULSE, "same")
        for row in np.random.default_rng(1).standard_normal((count, 150))
    ]
    ties = [tie_well(LOG, trace, DT, BAND, max_stretch=stretch) for trace in traces]
    excess = np.array([tie.correlation / tie.chance for tie in ties])
    assert (excess > 1).sum() <= count / 20
    assert excess.max() > 0.8, "the level is one that chance does approach"
    assert sum(tie.weak for tie in ties) >= 0.95 * count


def drifted(drift):
    times = DT * np.arange(len(LOG))
    fine = FINE * np.arange(EARTH.shape[1])
    earth = np.interp(fine - np.interp(fine, times, drift), fine, EARTH[4])
    return survey(earth[None], "none", noise=0.1).traces[0]


def test_a_planted_drift_comes_back_within_its_limit_and_raises_the_level_of_chance():
    drift = 0.008 + 0.012 * np.sin(2 * np.pi * np.arange(len(LOG)) / len(LOG))
    rigid, held, found = (
        tie_well(LOG, drifted(drift), DT, multiples="none", max_stretch=limit)
        for limit in (0.0, 0.03, 0.1)
    )
    assert rigid.correlation < held.correlation < 0.97 < found.correlation
    assert rigid.chance < held.chance < found.chance
    assert (rigid.stretch, held.stretch) == pytest.approx((0.0, 0.03), abs=1e-3)
    assert found.shifts[25:-25] == pytest.approx(drift[25:-25], abs=1.5e-3)
    assert abs(found.phase) < 10
    remade = impedance_synthetic(found.impedance, found.wavelet, multiples="none")
    np.testing.assert_allclose(remade[30:-30], found.synthetic[30:-30], atol=0.02 * remade.max())


def test_noise_alone_does_not_stretch_a_log():
    assert tie_well(LOG, planted(0.013, 40, noise=0.7), DT).stretch == 0


def test_the_phase_and_the_length_of_the_wavelet_can_be_fixed():
    found = tie_well(LOG, planted(0.013, 40), DT, phase=390, wavelet_length=0.16, max_stretch=0)
    assert (found.phase, *found.phase_range) == pytest.approx([30] * 3)
    assert len(found.wavelet) == 41
    assert found.shift == pytest.approx(0.013, abs=1.5e-3)
    assert found.correlation > 0.93


def test_the_range_of_the_phase_holds_the_planted_one_19_times_in_20():
    clean = planted(0.013, 40, "none", noise=0.0)[4]
    noises = [
        np.convolve(row, PULSE, "same")
        for row in np.random.default_rng(2).standard_normal((40, len(clean)))
    ]
    traces = [clean + noise * clean.std() / noise.std() for noise in noises]
    ties = [tie_well(LOG, each, DT, BAND, multiples="none", max_stretch=0) for each in traces]
    low, high = np.transpose([tie.phase_range for tie in ties])
    assert ((low < 40) & (high > 40)).sum() >= 35
    assert np.mean(high - low) == pytest.approx(4 * np.std([tie.phase for tie in ties]), rel=0.3)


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
        ({"max_stretch": 5}, "max_stretch"),
        ({"wavelet_length": 0.004}, "wavelet_length"),
        ({"phase": np.nan}, "phase"),
        ({"measured": (1.0, 0.5)}, "measured"),
        ({"multiples": "all"}, "multiples"),
    ],
)
def test_what_cannot_be_tied_is_refused(bad, complaint):
    with pytest.raises(ValueError, match=complaint):
        tie_well(**{"impedance": LOG, "traces": np.sin(np.arange(500.0)), "dt": DT} | bad)
