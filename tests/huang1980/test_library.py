"""The mathematics of the library, without the Fortran."""

import numpy as np
import pytest
import scipy.signal
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import pyport
from harness.studies.strategies import SEEDS, noise, traces
from pyport import attributes, filtering, synthetics
from pyport.decon import burg, entropy, lattice, lms

DT = 0.004
LINEAR = {
    "burg": lambda x: pyport.burg_deconvolution(x, DT, 0.04),
    "lattice": lambda x: pyport.lattice_deconvolution(x, DT, 0.04),
    "gapped lattice": lambda x: pyport.lattice_deconvolution(x, DT, 0.04, gap=0.016, stride=2),
    "lms": lambda x: pyport.lms_deconvolution(x, DT, 0.04),
    "dereverberate": lambda x: pyport.dereverberate(x, DT, 0.05, 0.3),
    "envelope": pyport.envelope,
    "polarity": pyport.apparent_polarity,
    "analytic": pyport.analytic_signal,
}
SCALE_FREE = {
    "phase": pyport.instantaneous_phase,
    "continuous": pyport.continuous_phase,
    "residual": lambda x: pyport.residual_phase(x, DT),
    "frequency": lambda x: pyport.instantaneous_frequency(x, DT),
    "quotient": lambda x: pyport.quotient_frequency(x, DT),
}
METHODS = LINEAR | SCALE_FREE
ENTROPY = {"entropy": lambda x: pyport.minimum_entropy_filter(x, DT, 0.04).apply(x)}


@pytest.mark.parametrize("name", METHODS | ENTROPY)
@given(trace=traces(40, 200), power=st.integers(-30, 30))
def test_scaling_changes_nothing(name, trace, power):
    method = (METHODS | ENTROPY)[name]
    gain = 1.0 if name in SCALE_FREE else 2.0**power
    assert_array_equal(method(trace * 2.0**power), gain * method(trace))


@pytest.mark.parametrize("name", METHODS)
def test_batching_changes_nothing(name):
    cube = noise(0, (3, 25, 90))
    before = cube.copy()
    alone = [[METHODS[name](trace) for trace in line] for line in cube]
    assert_allclose(METHODS[name](cube), alone, rtol=1e-10, atol=1e-12)
    assert_array_equal(cube, before)


@pytest.mark.parametrize("name", METHODS | ENTROPY)
@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_dead_and_muted_traces_come_through(name, kind):
    rows = 1e6 * noise(0, (3, 3000)).astype(kind)
    rows[0], rows[1, :1500], rows[2, 100:] = 0, 0, 0
    result = (METHODS | ENTROPY)[name](rows)
    assert np.isfinite(result).all()
    assert not result[0].any()
    assert abs(result).max() < 1e8
    assert not (METHODS | ENTROPY)[name](rows[0]).any()


@given(traces(30, 200), st.integers(1, 20))
def test_burg_filter_is_minimum_phase(trace, order):
    assert abs(np.roots(pyport.burg_filter(trace, DT, order * DT))).max() < 1


def test_burg_designs_in_its_window():
    trace = noise(0, 300, 0.7)
    inside = pyport.burg_filter(trace, DT, 0.02, window=(0.2, 0.6))
    assert_array_equal(inside, pyport.burg_filter(trace[50:151], DT, 0.02))


@pytest.mark.parametrize("name", ["burg", "lattice", "lms"])
def test_a_resonance_is_whitened(name):
    white = noise(0, 4000)
    coloured = scipy.signal.lfilter([1], [1, -1.2, 0.6], white)
    assert (
        np.corrcoef(coloured, white)[0, 1]
        < 0.6
        < 0.9
        < np.corrcoef(LINEAR[name](coloured), white)[0, 1]
    )


def test_spatial_average_follows_equation_2_9():
    rows, relaxation, distance = noise(0, (70, 12), 0.6), 0.02, 3.0
    rows[:, :3] = 0
    output = pyport.lattice_deconvolution(
        rows, DT, DT, relaxation, relaxation_traces=distance, warm_up=(0, 2 * DT)
    )
    late, early = rows[:, 1:], rows[:, :-1]
    weight = np.exp(-np.arange(70)[::-1, None] / distance - np.arange(11)[::-1] * DT / relaxation)
    coefficient = -2 * np.sum(weight * late * early) / np.sum(weight * (late**2 + early**2))
    assert output[-1, -1] == pytest.approx(late[-1, -1] + coefficient * early[-1, -1], rel=1e-12)


@pytest.mark.parametrize(("rate", "first"), [(0.05, 1), (1.5, 3)])
def test_lms_follows_equations_2_13_to_2_18(rate, first):
    trace, last = noise(0, 60, 0.6), 6
    points, padded = last - first + 1, np.append(np.zeros(last), trace)
    operator, power, decay = np.zeros(points), np.mean(trace**2), 1 - rate / points
    errors = np.zeros((2, 60))
    for way, times in enumerate((range(59, -1, -1), range(60))):
        for time in times:
            past = padded[time : time + points]
            errors[way, time] = trace[time] - operator @ past
            bound = max(past @ past, trace[time] ** 2)
            operator += errors[way, time] * past / max(points * power / rate, bound)
            if way or time:
                power = (
                    decay * power + (1 - decay) * (trace[time] if way else padded[time - 1]) ** 2
                )
    for output, expected in (
        ("reverse", errors[0]),
        ("forward", errors[1]),
        ("mean", errors.mean(0)),
    ):
        found = pyport.lms_deconvolution(trace, DT, last * DT, rate, gap=first * DT, output=output)
        assert_allclose(found, expected, atol=1e-12)


def test_minimum_entropy_spikes_a_mixed_phase_wavelet_and_ends_stationary():
    spikes = noise(0, (6, 400)) * (noise(1, (6, 400)) > 2)
    rows = (
        scipy.signal.convolve(spikes, [[0.4, 1.0, 0.45, -0.1]], "same") * np.arange(1, 7)[:, None]
    )
    found = pyport.minimum_entropy_filter(rows, DT, 0.12, iterations=200, white_noise=0)
    assert abs(np.corrcoef(found.apply(rows)[0], spikes[0])[0, 1]) > 0.95

    def varimax(operator):
        output = scipy.signal.convolve(rows - rows.mean(1, keepdims=True), operator[None])
        return np.mean(np.sum(output**4, 1) / np.sum(output**2, 1) ** 2)

    assert varimax(found.coefficients) == pytest.approx(found.varimax[-1])
    for step in 1e-3 * np.eye(31):
        assert varimax(found.coefficients + step) < found.varimax[-1]


@given(SEEDS, st.integers(1, 120), st.floats(-1, 1))
def test_layer_recursion_inverts(seed, samples, surface):
    reflectivity = np.tanh(noise(seed, (2, samples))) * 0.9 / np.sqrt(samples)
    response = pyport.layered_response(reflectivity, surface=surface)
    found = pyport.reflectivity_from_response(response, surface=surface)
    assert_allclose(found, reflectivity, atol=1e-12)
    back = pyport.reflectivity_from_transmission(pyport.transmission_inverse(reflectivity))
    assert_allclose(back[:, 1:], reflectivity[:, 1:], atol=1e-12)


def test_one_layer_rings_as_a_geometric_series():
    top, base = 0.3, -0.6
    response = pyport.layered_response([0, top, 0, base, 0, 0, 0, 0])
    assert_allclose(response[3::2], (1 - top**2) * base * (-top * base) ** np.arange(3))


@given(traces(4, 300))
def test_envelope_bounds_the_trace_and_matches_scipy(trace):
    assert (pyport.envelope(trace) >= abs(trace)).all()
    expected = scipy.signal.hilbert(trace)
    assert_allclose(pyport.analytic_signal(trace), expected, atol=1e-14 * abs(trace).max())


@given(st.integers(1, 99))
def test_a_tone_has_its_own_frequency(cycles):
    tone = np.cos(2 * np.pi * cycles * np.arange(200) / 200)
    assert_allclose(pyport.instantaneous_frequency(tone, DT), cycles / (200 * DT), rtol=1e-9)
    assert abs(pyport.residual_phase(tone, DT)).max() < 1e-9


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("water_time", [0.4, 0.4137])
def test_dereverberation_leaves_the_primary(order, water_time):
    times, bounce = DT * np.arange(1500), np.arange(40)[:, None]
    pulses = np.exp(-(((times - 0.3 - bounce * water_time) / 0.03) ** 2))
    ringing = np.sum((bounce + 1) ** (order - 1) * (-0.2) ** bounce * pulses, axis=0)
    found = pyport.dereverberate(ringing, DT, water_time, 0.2, order=order)
    assert_allclose(found, pulses[0], atol=1e-7)


def test_berlage_envelope_peaks_at_the_rise_time():
    times = np.arange(0, 10, 0.002)
    shape = pyport.envelope(pyport.berlage_pulse(times, frequency=20, rise_time=0.5))
    assert (times[shape.argmax()], shape.max()) == pytest.approx((0.5, 1.0), abs=3e-3)


def test_wiggles_swing_by_one_spacing_with_time_down():
    axes = pyport.plot_wiggles([[0, 2, 0], [0, -1, 0]], DT, positions=[10, 20], start_time=1.0)
    assert [line.get_xdata()[1] for line in axes.lines] == [20, 15]
    assert axes.get_ylim() == (1.012, 1.0)


def test_kernels_give_the_same_when_interpreted(monkeypatch):
    rows = noise(0, (2, 40), 0.5)
    methods = [*(METHODS | ENTROPY).values(), lambda x: pyport.layered_response(x / 10)]
    compiled = [method(rows) for method in methods]
    for module in (attributes, filtering, synthetics, burg, entropy, lattice, lms):
        for name, value in vars(module).items():
            if hasattr(value, "py_func"):
                monkeypatch.setattr(module, name, value.py_func)
    for method, expected in zip(methods, compiled, strict=True):
        assert_allclose(method(rows), expected, rtol=1e-9, atol=1e-12)


ONES = np.ones(50)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: pyport.envelope([1.0, np.nan]), r"traces must be finite.*\[1\]"),
        (lambda: pyport.envelope(["a"]), "traces must hold real numbers"),
        (lambda: pyport.instantaneous_frequency(ONES[:3], DT), "traces need 4"),
        (lambda: pyport.burg_filter(ONES, DT, 0.2), "length"),
        (lambda: pyport.burg_filter(ONES, -DT, 0.02), "dt"),
        (lambda: pyport.burg_filter(ONES, DT, 0.02, window=(1, 2)), "window"),
        (lambda: pyport.lattice_deconvolution(ONES, DT, 0.02, 0.0), "relaxation_time"),
        (lambda: pyport.lattice_deconvolution(ONES, DT, 0.02, gap=0.04), "gap"),
        (lambda: pyport.lms_deconvolution(ONES, DT, 0.02, 2.0), "rate"),
        (lambda: pyport.minimum_entropy_filter(ONES, DT, 0.02, iterations=0), "iterations"),
        (lambda: pyport.dereverberate(ONES, DT, 0.02, 1.5), "reflection"),
        (lambda: pyport.layered_response([0, 1.0]), "reflectivity"),
        (lambda: pyport.reflectivity_from_response([0, 0.9, 0.9]), "response"),
        (lambda: pyport.reflectivity_from_transmission([1, 2.0]), "inverse"),
        (lambda: pyport.layer_reflectivity([-1, 2], [1, 1], [1], DT, 9), "velocity"),
        (lambda: pyport.lobed_wavelet(0.008, DT), "dt"),
        (lambda: pyport.apply_filter(np.ones((2, 9)), np.ones((3, 2))), "filters"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=name):
        call()
