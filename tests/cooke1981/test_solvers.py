"""Both solvers on single traces."""

import numpy as np
import pytest

from harness.studies.cooke1981 import inputs
from harness.studies.cooke1981.benchmarks.layers import impedance_error, layered_earth
from harness.studies.cooke1981.inputs import DT, WAVELET, layers, recovered
from harness.studies.strategies import noise
from pyport.inversion.blocky import invert_trace
from pyport.inversion.forward import blocky_synthetic
from pyport.inversion.guess import first_guess
from pyport.inversion.model import BlockyModel
from pyport.inversion.source import Trapezoid
from pyport.inversion.stepwise import invert_stepwise

EARTH, GUESS = inputs.THREE_LAYERS, inputs.THREE_LAYER_GUESS
TRACE = blocky_synthetic(EARTH, WAVELET, DT, 100)
BETWEEN = layers([41.3, 77.7, 133.1, 170.9], [16, 25, 14, 22, 19])
SOLVERS = pytest.mark.parametrize("solver", [invert_trace, invert_stepwise])


def test_success_rates_over_200_random_earths():
    counts = {invert_trace: 0, invert_stepwise: 0}
    for earth, guess in map(inputs.random_case, range(200)):
        trace = blocky_synthetic(earth, WAVELET, DT, 220)
        for solver in counts:
            counts[solver] += recovered(solver(trace, DT, WAVELET, guess, scale=1.0).model, earth)
    assert counts == {invert_trace: 200, invert_stepwise: 195}


@pytest.mark.parametrize("signs", [(1, 1, 1, 1), (-1, -1, -1, -1), (1, -1, 1, -1), (-1, 1, -1, 1)])
def test_tops_between_samples_are_found_from_a_full_half_lobe_away(signs):
    tops = BETWEEN.tops + inputs.HALF_LOBE * np.array([0, *signs])
    guess = BlockyModel(tops, [16000, 18000, 16000, 18000, 16000])
    found = invert_trace(blocky_synthetic(BETWEEN, WAVELET, DT, 110), DT, WAVELET, guess)
    assert found.converged
    assert recovered(found.model, BETWEEN)


def test_no_guess_is_needed_and_picked_multiples_go():
    trace = blocky_synthetic(inputs.RINGING, WAVELET, DT, 150)
    assert len(first_guess(trace, DT, WAVELET).tops) > 4
    found = invert_trace(trace, DT, WAVELET, background=16000)
    assert recovered(found.model, inputs.RINGING)


def test_the_first_guess_has_the_tops_and_their_signs():
    guess = first_guess(TRACE, DT, WAVELET, background=16000, max_layers=3)
    np.testing.assert_allclose(guess.tops, EARTH.tops, atol=DT / 4)
    np.testing.assert_allclose(guess.impedances, EARTH.impedances, rtol=0.03)


def test_a_trend_sets_the_level_of_a_noisy_trace():
    earth = layered_earth(3, 300, 12, 6)
    true, trace = earth.sample(DT, 300), blocky_synthetic(earth, WAVELET, DT, 300)
    trend = np.exp(np.polyval(np.polyfit(np.arange(300), np.log(true), 2), np.arange(300)))
    found = invert_trace(trace + 0.2 * trace.std() * noise(3, 300), DT, WAVELET, background=trend)
    assert impedance_error(found.impedance, true) < impedance_error(trend, true) / 3


@SOLVERS
def test_start_time_units_and_polarity_do_not_matter(solver):
    earth, guess = (BlockyModel(m.tops + 1.5, m.impedances / 8000) for m in (EARTH, GUESS))
    limit = {"max_correction": 5 / 8} if solver is invert_stepwise else {}
    found = solver(-3e4 * TRACE, DT, WAVELET, guess, scale=-3e4, start_time=1.5, **limit)
    assert recovered(found.model, earth)
    np.testing.assert_allclose(found.synthetic, -3e4 * TRACE, atol=30)
    np.testing.assert_allclose(found.impedance, earth.sample(DT, 100, 1.5), rtol=0.005)


@pytest.mark.parametrize("gain", [1e-9, 3e4])
def test_unknown_units_get_a_scale(gain):
    found = invert_trace(gain * TRACE, DT, WAVELET)
    assert found.scale == pytest.approx(gain * np.abs(TRACE).max() / 0.2)
    np.testing.assert_allclose(found.model.tops, EARTH.tops, atol=DT / 10)


def test_two_fixed_layers_give_the_scale():
    guess = BlockyModel(GUESS.tops, [16000, 24000, 17000], fixed=[1, 1, 0])
    found = invert_trace(700 * TRACE, DT, WAVELET, guess, solve=("top", "impedance", "scale"))
    assert found.scale == pytest.approx(700, rel=1e-3)


def test_the_phase_is_solved_without_a_guess():
    trace = blocky_synthetic(BETWEEN, Trapezoid(WAVELET.corners, 22.5), DT, 110)
    found = invert_trace(trace, DT, WAVELET, solve=("top", "impedance", "phase"), max_layers=5)
    assert found.wavelet.phase == pytest.approx(22.5, abs=0.1)


def test_fixed_parameters_stay_exactly():
    found = invert_trace(TRACE, DT, WAVELET, GUESS, fix=("top[2]", "impedance[1]"))
    assert list(found.standard_errors) == ["top[1]", "impedance[2]"]
    assert (found.model.tops[2], found.model.impedances[1]) == (GUESS.tops[2], 20000)
    assert found.model.tops[1] == pytest.approx(EARTH.tops[1], abs=DT / 2)


@SOLVERS
def test_a_fixed_layer_keeps_its_impedance_and_gradient(solver):
    guess = BlockyModel(GUESS.tops, GUESS.impedances, fixed=[1, 0, 1])
    found = solver(TRACE, DT, WAVELET, guess, solve=("top", "impedance", "gradient")).model
    assert (found.impedances[2], found.gradients[2]) == (17000, 0)
    assert found.impedances[1] > 22000


def test_bounds_hold_and_one_layer_overrides_its_kind():
    bounds = {"impedance[1]": (20000, 22000), "impedance": (1000, 17500), "top[1]": (0.071, 0.08)}
    found = invert_trace(TRACE, DT, WAVELET, GUESS, bounds=bounds).model
    assert 21900 < found.impedances[1] <= 22000
    assert found.impedances[2] <= 17500
    assert 0.071 <= found.tops[1] < 0.0711


def test_bounds_hold_without_a_guess():
    found = invert_trace(TRACE, DT, WAVELET, bounds={"impedance": (0.9, 1.3)})
    assert 1.29 < found.impedance.max() <= 1.3 + 1e-12


def test_standard_errors_match_the_scatter():
    runs = [invert_trace(TRACE + 0.01 * noise(seed, 100), DT, WAVELET, EARTH) for seed in range(60)]
    values = [[*run.model.tops[1:], *run.model.impedances[1:]] for run in runs]
    stated = np.mean([list(run.standard_errors.values()) for run in runs], axis=0)
    np.testing.assert_allclose(np.std(values, axis=0), stated, rtol=0.3)


def test_resolution_shows_a_boundary_without_contrast():
    guess = layers([70, 100, 130], [16, 24, 24, 19])
    found = invert_trace(TRACE + 1e-3 * noise(1, 100), DT, WAVELET, guess, fix="impedance")
    diagonal = dict(zip(found.standard_errors, found.resolution.diagonal(), strict=True))
    assert diagonal["top[2]"] < 0.01
    assert min(diagonal["top[1]"], diagonal["top[3]"]) > 0.99


@SOLVERS
@pytest.mark.parametrize("most", [1, 2])
def test_a_run_that_does_not_converge_says_so_and_keeps_its_best(solver, most):
    found = solver(TRACE, DT, WAVELET, GUESS, max_iterations=most)
    assert not found.converged
    assert "did not converge" in found.message
    assert len(found.misfits) == most + 1
    assert found.misfit == found.misfits.min() < found.misfits[0]
    left = blocky_synthetic(found.model, WAVELET, DT, 100) - TRACE
    assert np.linalg.norm(left) / np.linalg.norm(TRACE) == pytest.approx(found.misfit, abs=0.005)


@SOLVERS
def test_a_dead_trace_keeps_the_guess(solver):
    found = solver(np.zeros(100), DT, WAVELET, GUESS)
    np.testing.assert_allclose(found.impedance, GUESS.sample(DT, 100))
    assert np.isfinite(found.misfits).all()


def test_a_dead_trace_without_a_guess_is_the_background():
    assert invert_trace(np.zeros(50), DT, WAVELET, background=7).impedance.tolist() == [7.0] * 50


@SOLVERS
@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({"guess": layers([70, 300], [16, 20, 17])}, r"top\[2\] at 0.3 s, outside the trace"),
        ({"guess": layers([70], [16, 20], [0, -900])}, r"gradient\[1\] takes the impedance"),
        ({"guess": [0.07, 20000]}, "guess must be a BlockyModel"),
        ({"trace": np.append(TRACE, np.nan)}, r"trace must be finite.*\[100\]"),
        ({"trace": 1e4 * TRACE, "scale": 1.0}, "scale of 1 is too small"),
        ({"solve": ("impedance", "depth")}, "solve"),
        ({"solve": ("impedance", "phase"), "wavelet": [1.0]}, "must be a Trapezoid"),
        ({"dt": 0.0}, "dt must be positive"),
        ({"max_iterations": 0}, "max_iterations"),
    ],
)
def test_impossible_arguments_are_refused_by_name(solver, given, complaint):
    with pytest.raises(ValueError, match=complaint):
        solver(**{"trace": TRACE, "dt": DT, "wavelet": WAVELET, "guess": GUESS} | given)


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({"guess": GUESS, "bounds": {"impedance": (1, 2)}}, r"impedance\[1\] = 20000, outside"),
        ({"guess": GUESS, "bounds": {"top": (2, 1)}}, r"bounds for top must be \(low, high\)"),
        ({"guess": GUESS, "fix": "top[3]"}, r"fix names 'top\[3\]'"),
        ({"fix": "top[1]"}, "only with a guess"),
        ({"background": np.ones(7)}, "background needs one value"),
        ({"background": -1.0}, "background must be positive"),
        ({"spread": 0.0}, "spread must be positive"),
        ({"max_layers": 0}, "max_layers"),
    ],
)
def test_impossible_constraints_are_refused_by_name(given, complaint):
    with pytest.raises(ValueError, match=complaint):
        invert_trace(TRACE, DT, WAVELET, **given)


def test_cookes_iteration_needs_tops_on_separate_samples():
    with pytest.raises(ValueError, match=r"top\[1\] on the same sample"):
        invert_stepwise(TRACE, DT, WAVELET, layers([70, 70.4], [16, 20, 17]))
