"""Section inversion, against planted earths and differences."""

import numpy as np
import pytest
from scipy import ndimage

from harness.studies.cooke1981.benchmarks.earth import FINE, bedded_earth, survey
from pyport import (
    BlockyModel,
    blocky_synthetic,
    impedance_synthetic,
    invert_section,
    layered_response,
    trapezoid_wavelet,
)
from pyport.inversion import _scattering
from pyport.inversion._dips import measure_dips
from pyport.inversion._levels import measure_levels
from pyport.inversion._section_cost import SectionCost
from pyport.inversion.record import Record
from pyport.wavelets.ricker import ricker_wavelet

DT, BAND = 0.004, (5, 10, 50, 70)
PULSE = trapezoid_wavelet(BAND, DT, 0.8)


def smooth(impedance):
    return np.exp(ndimage.gaussian_filter1d(np.log(impedance), 10, mode="nearest"))


def inverted(given, traces=None, **options):
    options = {"scale": 1.0, "multiples": "none"} | options
    traces = given.traces if traces is None else traces
    return invert_section(traces, given.dt, given.wavelet, given.background, **options)


@pytest.fixture(scope="module")
def small():
    return survey(bedded_earth(7, traces=24, seconds=0.8, beds=100), "none")


@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.parametrize("shape", [(1, 2), (1, 9), (2, 12), (4, 2), (9, 9), (4, 12)])
def test_scattering_gives_the_ported_response_and_its_differences(shape, compiled, monkeypatch):
    for name, kernel in vars(_scattering).copy().items():
        if not compiled and hasattr(kernel, "py_func"):
            monkeypatch.setattr(_scattering, name, kernel.py_func)
    coefficients, weights = np.random.default_rng(0).uniform(-0.6, 0.6, (2, *shape))
    up, down = _scattering.scatter(coefficients)
    np.testing.assert_allclose(up, layered_response(coefficients), atol=1e-14)
    last, nudges = coefficients[-1], 1e-6 * np.eye(shape[1])
    changes = layered_response(last + nudges) - layered_response(last - nudges)
    gradient = _scattering.unscatter(coefficients, up, down, weights)
    np.testing.assert_allclose(gradient[-1], changes @ weights[-1] / 2e-6, atol=1e-8)


@pytest.mark.parametrize("multiples", [True, False])
def test_the_gradient_matches_differences_of_the_cost(small, multiples):
    traces = small.traces[:5, :70] * (np.arange(70) > 6)
    record = Record(DT, 70, 0.0, np.roll(small.wavelet, 2), multiples)
    dips = measure_dips(traces, record)
    levels = measure_levels(traces, dips, record, None)
    cost = SectionCost(traces, np.log(small.impedance[:5, :70]), record, dips, levels, 1.0, 1.0)
    x, *ways = np.random.default_rng(1).standard_normal((4, *cost.start().shape))
    for way in ways:
        slope = (cost(x + 1e-5 * way)[0] - cost(x - 1e-5 * way)[0]) / 2e-5
        assert np.vdot(cost(x)[1], way) == pytest.approx(slope, rel=1e-6)


@pytest.mark.parametrize("dip", [-2.3, 0.0, 0.6])
def test_a_planted_dip_is_measured(dip):
    earth = np.exp(np.random.default_rng(2).normal(0, 0.1, 40))
    tops = np.linspace(0, 0.8, 40) + np.random.default_rng(3).uniform(0, 0.015, 40)
    line = [
        blocky_synthetic(BlockyModel(tops + n * dip * DT, earth), BAND, DT, 200) for n in range(6)
    ]
    dips = measure_dips(np.array(line), Record.checked(DT, 200, 0.0, BAND))
    assert dips.delays[:, 30:-30] == pytest.approx(dip, abs=0.1)
    assert dips.likeness[:, 30:-30].min() > 0.9


@pytest.mark.parametrize(("dt", "noise", "beds"), [(0.004, 0.2, 100), (0.002, 0.5, 60)])
def test_the_defaults_halve_the_error_of_the_background_and_measure_the_noise(dt, noise, beds):
    earth = bedded_earth(11, traces=30, seconds=0.8, beds=beds)
    given = survey(earth, "none", dt=dt, noise=noise, wavelet=ricker_wavelet(30.0, FINE))
    found = inverted(given)
    assert given.error(found.impedance) < 0.5 * given.error(given.background)
    assert found.noise == pytest.approx(noise / np.hypot(1, noise), rel=0.15)
    assert found.converged


def test_modelling_multiples_helps_where_there_are_some():
    given = survey(bedded_earth(12, traces=12, contrast=0.16), "internal")
    errors = [given.error(inverted(given, multiples=k).impedance) for k in ("internal", "none")]
    assert errors[0] < 0.85 * errors[1], "the margin that the race asks over a linear inversion"


def test_gained_traces_are_not_taken_to_have_transmission_loss_in_silence(small):
    with pytest.warns(UserWarning, match="set multiples to none"):
        inverted(small, 3 * small.traces[:2], multiples="internal")


@pytest.mark.parametrize("multiples", ["none", "internal"])
def test_strong_beds_come_back_with_their_synthetic(multiples):
    true = np.tile(np.repeat([4e6, 5.68e6], 25), 8)
    trace = impedance_synthetic(true, PULSE, multiples=multiples)
    found = invert_section(trace, DT, PULSE, smooth(true), scale=1, multiples=multiples)
    assert found.impedance[12::25] == pytest.approx(true[12::25], rel=0.02)
    assert found.misfit[0] < 0.01
    predicted = impedance_synthetic(found.impedance, PULSE, multiples=multiples)
    assert found.synthetic[40:-40] == pytest.approx(predicted[40:-40], abs=0.01 * trace.max())


def test_each_trace_keeps_its_own_trend():
    ramps = np.linspace(3e6, 9e6, 400) * np.linspace(1.0, 1.4, 4)[:, None]
    true = ramps * np.where(abs(np.arange(400) - 200) < 3, 1.15, 1.0)
    line = [impedance_synthetic(each, PULSE) for each in true]
    np.testing.assert_allclose(invert_section(line, DT, PULSE, ramps).impedance, true, rtol=0.025)


def test_units_and_polarity_do_not_matter(small):
    other = invert_section(
        -3e4 * small.traces,
        DT,
        10 * small.wavelet,
        1e-6 * small.background,
        scale=-3e3,
        multiples="none",
    )
    np.testing.assert_allclose(1e6 * other.impedance, inverted(small).impedance, rtol=5e-3)


def test_dead_muted_and_wild_traces_do_not_spoil_the_rest(small):
    traces = small.traces.copy()
    traces[3], traces[8:12, :40] = 0.0, 0.0
    traces[18] = 30 * traces.std() * np.random.default_rng(4).standard_normal(200)
    given = traces.copy()
    found = inverted(small, traces)
    np.testing.assert_array_equal(traces, given)
    np.testing.assert_array_equal(found.impedance[3], small.background)
    assert np.flatnonzero(found.dead).tolist() == [3]
    assert not found.synthetic[8:12, :40].any()
    errors = [
        np.log(z / small.impedance).std(axis=1)
        for z in (found.impedance, inverted(small).impedance)
    ]
    assert np.delete(errors[0] / errors[1], [3, 8, 9, 10, 11, 18]).max() < 1.3
    assert errors[0][18] < 1.1 * np.log(small.background / small.impedance[18]).std()


def test_each_option_pulls_its_own_way(small):
    def measures(**options):
        logs = np.log(inverted(small, **options).impedance / small.background)
        return np.array([logs.std(), abs(np.diff(logs)).mean(), abs(np.diff(logs, 2, 0)).mean()])

    usual = measures()
    assert measures(noise=0.9)[0] < 0.9 * usual[0]
    assert measures(blockiness=10)[1] < 0.9 * usual[1]
    assert measures(continuity=0)[2] > 1.1 * usual[2]


def test_too_low_a_noise_does_not_fit_what_no_earth_could_give(small):
    found = inverted(small, noise=0.0)
    assert found.noise == pytest.approx(0.2, rel=0.15)
    assert small.error(found.impedance) < 0.6 * small.error(small.background)


@pytest.mark.parametrize("shape", [(2,), (1, 3), (2, 2), (3, 17)])
@pytest.mark.parametrize("wavelet", [BAND, [1.0]])
def test_the_smallest_sections_work(shape, wavelet):
    traces = np.random.default_rng(5).normal(0, 0.05, shape)
    found = invert_section(traces, DT, wavelet, 5.0)
    assert found.impedance.shape == shape
    assert abs(np.log(found.impedance / 5.0)).max() < 1
    assert np.linalg.norm(found.synthetic - traces) < np.linalg.norm(traces)


def test_a_dead_section_is_the_background():
    assert (invert_section(np.zeros((2, 30)), DT, BAND, 3.0).impedance == 3.0).all()


@pytest.mark.parametrize(
    "bad",
    [
        {"traces": np.ones((2, 2, 9))},
        {"traces": np.full((2, 9), np.nan)},
        {"background": np.ones((3, 9))},
        {"background": 0.0},
        {"multiples": "surface"},
        {"noise": 20},
        {"blockiness": -1},
        {"continuity": np.inf},
        {"scale": 1e-6},
        {"scale": 1e12},
    ],
    ids=lambda bad: next(iter(bad)),
)
def test_bad_arguments_are_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        invert_section(**{"traces": np.ones((2, 9)), "dt": DT, "wavelet": BAND} | bad)
