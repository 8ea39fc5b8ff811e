"""Inversion after a tie, against the logs of stand-in wells and against planted structure."""

import numpy as np
import pytest
from scipy import ndimage

from harness.studies.cooke1981.benchmarks.earth import folded_earth, survey
from harness.studies.cooke1981.benchmarks.field import band_error, field_well
from harness.studies.cooke1981.benchmarks.wells import Tied
from pyport import (
    TieMisfit,
    bandpass,
    impedance_synthetic,
    invert_section,
    trapezoid_wavelet,
    well_background,
)
from pyport.inversion.checks import Agreement
from pyport.inversion.misfit import measure_misfit
from pyport.inversion.record import Record

DT, BAND = 0.004, (5, 10, 50, 70)
PULSE = trapezoid_wavelet(BAND, DT, 0.4)


@pytest.fixture(scope="module")
def wells():
    return [Tied.of(field_well(seed)) for seed in range(6)]


def slow_error(impedance, log):
    return Agreement.of(impedance, log, DT, 3.0).error


@pytest.mark.filterwarnings("ignore:A new implementation of convmtx")
def test_the_result_beats_the_background_and_damped_least_squares(wells):
    pytest.importorskip("pylops")
    ours, theirs, bare = np.transpose(
        [[band_error(z, w.log) for z in (w.ours(), w.pylops(), w.background)] for w in wells]
    )
    assert (ours < bare).all()
    assert np.mean(ours / theirs) < 0.95


def test_the_result_keeps_to_the_background_below_the_band(wells):
    errors = [[slow_error(z, w.log) for z in (w.ours(), w.background)] for w in wells]
    assert np.mean(errors, axis=0)[0] < 1.2 * np.mean(errors, axis=0)[1]


def test_a_tie_s_wavelet_brings_its_misfit_and_another_wavelet_does_not(wells):
    tie, traces, _, background = wells[0]

    def noise(wavelet, **options):
        return invert_section(
            traces, DT, wavelet, background, scale=1, multiples="none", **options
        ).noise

    assert noise(tie.wavelet) == noise(np.array(tie.wavelet), misfit=tie.misfit)
    assert noise(tie.wavelet) == pytest.approx(np.sqrt(1 - tie.correlation**2), rel=0.2)
    assert type(1.0 * tie.wavelet) is np.ndarray
    assert noise(1.0 * tie.wavelet) < 0.6 * noise(tie.wavelet)


def test_the_misfit_finds_the_band_of_planted_noise_and_a_planted_gain():
    random = np.random.default_rng(0)
    log = np.exp(0.05 * random.standard_normal(4000).cumsum())
    synthetic = impedance_synthetic(log, PULSE, multiples="none")
    other = 0.025 * np.convolve(random.standard_normal(4000), PULSE, "same")
    trace = 0.8 * (synthetic + bandpass(other, DT, (28, 30, 100, 110)))
    found = measure_misfit([(trace, synthetic, log)], Record.checked(DT, 4000, 0.0, PULSE))
    unexplained, gain, reflectivity = (
        np.interp([15, 45], found.frequencies, curve)
        for curve in (found.unexplained, found.gain, found.reflectivity)
    )
    assert unexplained == pytest.approx([0.0, 0.5], abs=0.06)
    assert gain == pytest.approx(0.8, rel=0.1)
    assert reflectivity == pytest.approx(0.025**2, rel=0.25)


@pytest.mark.parametrize(
    "curves", [([0, 1], [1], [0, 0]), ([1, 0], [1, 1], [0, 0]), ([0, 1], [1, 1], [0, 2])]
)
def test_an_impossible_misfit_is_refused(curves):
    with pytest.raises(ValueError, match=r"power|frequencies"):
        TieMisfit(*curves, [1, 1], [1, 1])


def test_agreement_leaves_out_what_lies_above_the_band():
    times = DT * (np.arange(500) + 0.5)
    log = np.exp(0.1 * np.cos(2 * np.pi * 5 * times))
    wrong = 0.1 * np.cos(2 * np.pi * 20 * times) + np.cos(2 * np.pi * 100 * times)
    found = Agreement.of(log * np.exp(wrong), log, DT, 60)
    assert (found.error, found.correlation) == pytest.approx((0.1 / 2**0.5, 0.5**0.5))


def moved(shifts):
    """Return a log and its traces, later at each trace by so many samples."""
    log = np.exp(ndimage.uniform_filter1d(np.random.default_rng(1).normal(0, 0.2, 500), 3))
    trace = impedance_synthetic(log, PULSE, multiples="none")
    return (np.array([np.roll(each, n)[100:400] for n in shifts]) for each in (log, trace))


def test_beds_are_followed_both_ways_over_a_fault_and_past_dead_traces():
    across = np.arange(300)
    logs, traces = moved((across - 150) // 8 + 11 * (across > 200))
    traces[60:63] = 0.0
    found = well_background({150: logs[150]}, traces, DT, BAND, smoothing=0)
    errors = np.log(found / logs)[:, 40:-40].std(axis=1)
    assert errors.max() < np.diff(np.log(logs)).std(), "every trace is right to within a sample"
    np.testing.assert_allclose(found[150], logs[150])


def test_beds_divide_the_time_between_horizons_in_proportion():
    log, tops, bases = np.exp(np.arange(50.0) / 50), [10, 14], [20, 34]
    found = well_background(
        {0: log}, np.ones((2, 50)), 1.0, [1.0], smoothing=0, horizons=[bases, tops]
    )
    assert 50 * np.log(found[1, [8, 14, 24, 34, 40]]) == pytest.approx([4, 10, 15, 20, 26])


def test_wells_count_by_distance_and_only_where_they_were_logged():
    deep, short = np.exp(1e-4 * np.arange(40)), np.e * np.exp(1e-4 * np.arange(40).clip(0, 19))
    found = well_background({0: deep, 3: short}, np.ones((4, 40)), 1.0, [1.0], smoothing=0)
    assert np.log(found[:, 5]) == pytest.approx([0, 0.2, 0.8, 1], abs=1e-3)
    assert np.log(found[:, 30]) == pytest.approx([0.003] * 4, abs=1e-3)


def test_one_well_carried_along_strong_structure_takes_a_third_off_the_error():
    given = survey(folded_earth(0), "none")
    line = (given.traces, DT, given.wavelet)
    flat, carried = (
        given.error(invert_section(*line, trend, scale=1, multiples="none").impedance)
        for trend in (given.background, well_background({100: given.impedance[100]}, *line))
    )
    assert carried < 2 / 3 * flat


@pytest.mark.parametrize(
    "bad",
    [
        {"logs": {}},
        {"logs": {3: np.ones(9)}},
        {"logs": {0: np.ones(8)}},
        {"logs": {0: np.zeros(9)}},
        {"horizons": [[0.01]]},
        {"smoothing": -1},
    ],
)
def test_a_bad_background_is_refused_by_name(bad):
    good = {"logs": {0: np.ones(9)}, "traces": np.ones((3, 9)), "dt": DT, "wavelet": BAND}
    with pytest.raises(ValueError, match=next(iter(bad))):
        well_background(**good | bad)
