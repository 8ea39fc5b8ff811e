"""Each fault of the listings, at the size that the errata give."""

import dataclasses

import numpy as np
import pytest

import pyport
from harness.studies.huang1980 import inputs
from harness.studies.huang1980.claims import experiments
from pyport.programs.huang1980 import filters, mcgil, model
from pyport.programs.huang1980.complex_trace import centred, complex_trace

DT = 0.004


def change(first, second):
    return np.abs(first - second).max()


def test_bafl_decay_omits_the_sample_interval():
    trace = inputs.station_seven()
    assert change(filters.bafl(trace, 10, 0.16), filters.bafl(trace, 10, 40)) == pytest.approx(
        0.11, 0.05
    )


def test_bafl_starts_from_a_faulty_backward_state():
    coefficients = np.array([[0.5], [0.25]])
    state = filters._first_state(np.array([[1.0], [0.0]]), coefficients)
    # The second backward error should be x[t-2] + 0.5 x[t-1].
    assert state[1, 0] == 2 * 0.25


def test_bafl_fills_gaps_from_the_end_of_the_trace():
    trace = inputs.station_seven()
    louder = trace * np.where(np.arange(512) > 500, 100, 1)
    listing = [filters.bafl(each, 5, 40, stride=2)[:100] for each in (trace, louder)]
    library = [
        pyport.lattice_deconvolution(each, DT, 0.04, stride=2, warm_up=(0.2, 0.5))[:100]
        for each in (trace, louder)
    ]
    assert change(*listing) > 0.1
    assert change(*library) == 0


def test_mcgil_analyses_the_trace_before_deconvolution_in_radians_a_second():
    lines = mcgil.compute(inputs.mcgil_cards())["FILE5"].splitlines()[6:70]
    printed = np.array(" ".join(lines).split(), float)
    noisy, deconvolved = (2 * np.pi * experiments.process(n)["frequency"][0] / 1500 for n in (2, 3))
    assert change(printed, noisy) <= 5e-4
    assert change(printed, deconvolved) > 0.3


def test_adecon_never_sheds_its_alternating_first_filter():
    trace = inputs.station_seven()
    library = pyport.lms_deconvolution(trace, DT, 0.04, 0.01)
    assert filters.adecon(trace, 10, 0.01).std() / trace.std() == pytest.approx(1.4, abs=0.1)
    assert library.std() < trace.std()


def one_interface(time):
    layers = np.array([[2.0, 1.0, time], [2.0, 3.0, 9.0]])
    return model.synthesize(model.Model(100, 2, 0.024, DT, layers), np.zeros(2))


@pytest.mark.parametrize(("time", "onset"), [(0.0804, 19), (0.0836, 19)])
def test_synth_places_reflectors_one_to_two_samples_early(time, onset):
    assert np.flatnonzero(one_interface(time))[0] - 1 == onset
    assert 1 <= time / DT - onset < 2


def test_wifle_gives_the_first_surface_multiple_the_wrong_sign():
    assert one_interface(0.0804)[2 * 19 + 2] == pytest.approx(+0.25)
    assert pyport.layered_response([0, 0.5, 0], surface=-1.0)[2] == -0.25


def test_wllsef_stops_early():
    trace, start = inputs.station_seven(), np.eye(10)[4]
    early, full = (filters.wvinv(trace, start, 1.1, 6, shortest=n)[0] for n in (1, 10))
    assert change(np.convolve(trace, early), np.convolve(trace, full)) == pytest.approx(
        4e-3, rel=0.15
    )


def test_nyquist_bin_is_doubled():
    traces = centred(inputs.section())
    assert change(abs(complex_trace(traces)), pyport.envelope(traces)) == pytest.approx(
        1.7e-3, rel=0.05
    )


def test_short_pi_moves_the_analytic_signal():
    tone = np.cos(2 * np.pi * 37 * np.arange(512) / 512)
    assert 1e-10 < change(complex_trace(tone), pyport.analytic_signal(tone)) < 2e-8


def test_polaty_drops_a_peak_that_is_topped_two_samples_later():
    signal = np.array([0, 2, 1, 3, 0, 0], complex)
    assert pyport.apparent_polarity(signal).tolist() == [0, 2, 2, 3, 3, 3]
    assert pyport.apparent_polarity(signal, lookahead=2).tolist() == [0, 0, 0, 3, 3, 3]


def test_quotient_formula_reads_low():
    tone = np.cos(2 * np.pi * 25 * DT * np.arange(200))
    assert pyport.quotient_frequency(tone, DT)[100] == pytest.approx(19.8, abs=0.05)


def test_a_short_mcgil_record_keeps_the_tail_of_the_station_before():
    cards = inputs.mcgil_cards()
    models = [cards.models[6], dataclasses.replace(cards.models[0], samples=200)]
    first, second = mcgil.stations(dataclasses.replace(cards, models=models), 0.0)
    assert abs(first[206:]).max() > 0.1
    np.testing.assert_array_equal(second[206:], first[206:])


def test_the_noise_free_polarity_is_set_by_rounding_but_the_parabola_is_not():
    traces = experiments.stations(0.0)
    peaks = experiments.primaries(1)[0] + 3
    assert np.abs(traces[0, peaks]).max() < 1e-8
    assert experiments.process(1)["envelope"][0, peaks].min() > 0.1
    for seed in range(5):
        dither = 1e-6 * np.random.default_rng(seed).standard_normal(traces.shape)
        residual = pyport.residual_phase(complex_trace(traces + dither), DT)
        curvatures = np.polyfit(experiments.TIMES, residual.T, 2)[0]
        assert curvatures[2:].min() > curvatures[:2].max()
