import numpy as np
import pytest
import scipy.signal
from hypothesis import given
from hypothesis import strategies as st

from harness.studies.handley1978.claims import experiments
from harness.studies.handley1978.inputs import SWEEP_60, TIMES
from harness.studies.strategies import SEEDS, noise
from pyport.vibroseis import vibrolokator
from pyport.vibroseis.correlation import correlate_sweep, vibrogram
from pyport.vibroseis.vibrolokator import (
    SweepProduct,
    stepped_frequency_record,
    sweep_product,
    vibrolokator_one,
    vibrolokator_two,
)
from pyport.wavelets import sweeps
from pyport.wavelets.sweeps import Sweep, klauder_wavelet

DT = 0.004
UP, DOWN = Sweep(10.0, 50.0, 20.0, 0.5), Sweep(50.0, 10.0, 20.0, 0.5)
SILENCE = np.zeros(5001)


def test_vibrolokator_two_recovers_ten_mixed_reflections():
    record = experiments.library_record(SWEEP_60, experiments.MIXED)
    peaks = record.peaks(TIMES)
    assert peaks.times == pytest.approx(TIMES, abs=2e-4)
    assert peaks.values == pytest.approx(experiments.MIXED, rel=0.04)
    assert record.spread(TIMES, experiments.MIXED) == pytest.approx(0.021, abs=5e-4)


def test_the_library_has_none_of_the_listings_size_limits():
    times = np.linspace(0.4, 16.0, 40)
    sizes = np.resize([1.0, -0.6, 0.8], 40)
    up, down = (
        sweep_product(vibrogram(times, sizes, sweep, 0.002), sweep, 0.002, decimation=4)
        for sweep in (Sweep(8.0, 120.0, 400.0, 1.0), Sweep(120.0, 8.0, 400.0, 1.0))
    )
    assert up.values.shape == (50_001,)
    assert vibrolokator_two(up, down, 16.0)[200::200] == pytest.approx(sizes, rel=0.01)


@given(
    st.integers(50, 750),
    st.floats(-3.0, 3.0),
    st.sampled_from([0.0, 0.5, 0.99]),
    st.sampled_from([(10.0, 50.0), (70.0, 15.0)]),
)
def test_one_weighted_sweep_gives_the_coefficient_less_the_late_share(
    sample, phase, constant, band
):
    sweep = Sweep(*band, 20.0, phase=phase)
    trace = vibrogram([sample * DT], [-0.7], sweep, DT)
    product = sweep_product(trace, sweep, DT, filter_constant=constant)
    record = vibrolokator_one(product, 4.0, weighted=True)
    assert record.argmin() == sample
    assert record.min() == pytest.approx(-0.7 * np.cos(np.pi * sample * DT / 40) ** 2, rel=0.01)


def test_chichinins_record_is_true_only_for_slow_sweeps():
    peaks = []
    for duration in (60.0, 3000.0):
        sweep = Sweep(10.0, 50.0, duration)
        product = sweep_product(vibrogram([1.0], [1.0], sweep, DT), sweep, DT, decimation=50)
        peaks.append(vibrolokator_one(product, 2.0)[250])
    assert peaks == pytest.approx([-0.51, 1.0], abs=0.01)


def test_a_recorded_pilot_supplies_the_phase_and_may_lack_the_last_sample():
    sent = Sweep(10.0, 50.0, 20.0, 0.5, phase=2.0)
    trace = vibrogram([1.0], [0.5], sent, DT)
    known = sweep_product(trace, sent, DT)
    recorded = sweep_product(trace[:-1], UP, DT, pilot=sent.sample(DT)[:-1])
    assert vibrolokator_one(recorded, 2.0) == pytest.approx(vibrolokator_one(known, 2.0), abs=1e-12)


@given(st.floats(0.0, 120.0), st.floats(0.3, 9.0), st.floats(-3.0, 3.0), st.floats(0.0, 3.0))
def test_an_echo_is_scipys_chirp_delayed(start, duration, phase, delay):
    sweep = Sweep(start, 124.0 - start + 0.123456, duration, 0.1, phase)
    trace = vibrogram([delay], [2.0], sweep, DT, listen=3.0)
    times = DT * np.arange(len(trace)) - delay
    ramps = np.interp(times, [0.0, 0.1, duration - 0.1, duration], [0, 2, 2, 0])
    chirp = scipy.signal.chirp(times, start, duration, sweep.end, phi=np.degrees(phase))
    assert np.abs(trace - ramps * chirp).max() < 1e-8


def test_an_untapered_echo_keeps_both_end_samples():
    sweep = Sweep(10.0, 50.0, 2.0)
    trace = vibrogram([0.036], [1.0], sweep, DT, listen=0.036)
    assert trace == pytest.approx(np.pad(sweep.sample(DT), (9, 0)), abs=1e-12)


@given(st.integers(50, 400))
def test_correlation_turns_a_reflection_into_the_klauder_wavelet(sample):
    record = correlate_sweep(vibrogram([sample * DT], [0.4], UP, DT, listen=2.0), UP, DT)
    wavelet = klauder_wavelet(10.0, 50.0, DT, 0.4, duration=20.0, taper=0.5)
    assert record[sample - 50 : sample + 51] == pytest.approx(0.4 * wavelet, abs=1e-12)


def test_the_klauder_wavelet_follows_klauders_formula():
    lags = 0.001 * np.abs(np.arange(-200, 201))
    envelope = (1 - lags / 10) * np.sinc(6.0 * lags * (10 - lags))
    expected = envelope * np.cos(2 * np.pi * 35.0 * lags)
    assert klauder_wavelet(5.0, 65.0, 0.001, 0.4) == pytest.approx(expected, abs=0.005)


@given(SEEDS)
def test_stepped_frequencies_give_the_plain_fourier_sum(seed):
    readings = noise(seed, (2, 40)).view(complex)
    kernel = np.exp(2j * np.pi * np.outer(710.0 + 25.0 * np.arange(20), 1e-4 * np.arange(151)))
    record = stepped_frequency_record(readings, 710.0, 25.0, 0.015, 1e-4)
    assert record == pytest.approx((readings @ kernel).real / 20, abs=1e-12)


def test_many_single_precision_traces_with_a_dead_one():
    traces = noise(1, (2, 3, 5301)).astype(np.float32)
    traces[1, 1] = 0

    def located(rows):
        return vibrolokator_two(sweep_product(rows, UP, DT), sweep_product(rows, DOWN, DT), 1.2)

    for method in (located, lambda rows: correlate_sweep(rows, UP, DT)):
        result = method(traces)
        assert (result.shape, result.dtype) == ((2, 3, 301), np.float32)
        assert not result[1, 1].any()
        assert result[0, 2] == pytest.approx(method(traces[0, 2].astype(float)), abs=1e-6)
        assert method(traces[:0]).shape == (0, 3, 301)


def test_kernels_give_the_same_when_interpreted(monkeypatch):
    def product():
        sweep = Sweep(10.0, 50.0, 4.0, 0.1)
        return sweep_product(vibrogram([0.1], [1.0], sweep, DT), sweep, DT, decimation=3).values

    compiled = product()
    for module, name in ((sweeps, "_sum_blocks"), (vibrolokator, "_filter_rows")):
        kernel = getattr(module, name)
        monkeypatch.setattr(module, name, getattr(kernel, "py_func", kernel))
    assert product() == pytest.approx(compiled, abs=1e-11)


def quiet(sweep=UP, traces=SILENCE, **options):
    return sweep_product(traces, sweep, DT, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Sweep(10.0, 10.0, 5.0), "must differ"),
        (lambda: Sweep(-1.0, 10.0, 5.0), "start"),
        (lambda: Sweep(1.0, 10.0, 5.0, taper=3.0), "taper"),
        (lambda: Sweep(1.0, 10.0, 5.0, phase=np.nan), "phase"),
        (lambda: UP.sample(0.02), "Nyquist"),
        (lambda: Sweep(1.0, 10.0, 0.001).sample(DT), "less than dt"),
        (lambda: klauder_wavelet(65.0, 5.0, DT, 0.4), "low"),
        (lambda: klauder_wavelet(5.0, 65.0, DT, 101), "length of 101 s"),
        (lambda: klauder_wavelet(5.0, 65.0, DT, DT, duration=DT, taper=DT / 2), "where it is 0"),
        (lambda: vibrogram([1.0], [1.0, 2.0], UP, DT), "1 times but 2 coefficients"),
        (lambda: vibrogram([-1.0], [1.0], UP, DT), "times"),
        (lambda: correlate_sweep(SILENCE, UP, DT), "no listening time"),
        (lambda: correlate_sweep(SILENCE, UP, DT, 21.0), "more than the traces"),
        (lambda: correlate_sweep(SILENCE, np.zeros(9), DT), "pilot is zero"),
        (lambda: quiet(traces=SILENCE[:4000]), "traces must span"),
        (lambda: quiet(traces=SILENCE * np.nan), "finite"),
        (lambda: quiet(pilot=np.ones(9)), "pilot must span"),
        (lambda: quiet(pilot=SILENCE), "pilot is zero"),
        (lambda: quiet(filter_constant=1.0), "filter_constant"),
        (lambda: quiet(decimation=4000), "fewer than 3 points"),
        (lambda: SweepProduct(np.ones(9), UP, DT, 0.99, 1), "5001 points"),
        (lambda: vibrolokator_one(quiet(decimation=25), 6.0), "beyond 2.5 s"),
        (lambda: vibrolokator_one(quiet(), 20.0), "less than the 20 s sweep"),
        (lambda: vibrolokator_one(quiet(), 0.001), "less than dt"),
        (lambda: vibrolokator_two(quiet(DOWN), quiet(), 1.0), "up must rise"),
        (lambda: vibrolokator_two(quiet(), quiet(DOWN, [SILENCE] * 2), 1.0), "same traces"),
        (lambda: stepped_frequency_record([1j * np.inf, 1], 1.0, 1.0, 1.0, 0.1), "readings"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
