"""The forward model and its derivatives, against mathematics that owes nothing to the Fortran."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.studies.cooke1981.inputs import DT, WAVELET, layers, stepped
from pyport.inversion import _propagator
from pyport.inversion._objective import Objective, Prior
from pyport.inversion._problem import Problem
from pyport.inversion._unknowns import Constraints, Estimate
from pyport.inversion.forward import blocky_synthetic
from pyport.inversion.model import BlockyModel
from pyport.inversion.record import Record
from pyport.inversion.recursive import recursive_inversion, scale_from_multiple
from pyport.inversion.source import Trapezoid
from pyport.synthetics import layered_response, reflection_coefficients
from pyport.wavelets.trapezoid import trapezoid_wavelet

SEEDS = st.integers(0, 2**32 - 1)
COEFFICIENTS = st.floats(0.05, 0.8) | st.floats(-0.8, -0.05)
SLOPED = layers([41.3, 77.7, 133.1], [16, 25, 14, 22], [10, 60, -30, 40])
EVERYTHING = ("top", "impedance", "gradient", "scale", "phase", "wavelet")


def problem_for(model, solve, trace=None):
    source = Trapezoid((8.1, 20.3, 60.7, 85.2), 25.0, 0.6)
    start = Estimate(model, source, -1.7)
    trace = np.zeros(100) if trace is None else trace
    return Problem(trace, Record(DT, 100, 0.0, source), start, Constraints(solve, (), {}))


def differences(function, x):
    return np.array([function(x + h) - function(x - h) for h in 1e-6 * np.eye(len(x))]) / 2e-6


@given(COEFFICIENTS, COEFFICIENTS)
def test_one_layer_gives_the_series_of_equation_13(top, base):
    model = BlockyModel([0.0, 3 * DT, 8 * DT], recursive_inversion([0.0, top, base]))
    expected = np.zeros(40)
    expected[3], expected[8::5] = top, base * (1 - top**2) * (-top * base) ** np.arange(7)
    np.testing.assert_allclose(blocky_synthetic(model, [1.0], DT, 40), expected, atol=1e-12)


@given(SEEDS)
def test_tops_between_samples_match_propagator_matrices(seed):
    random = np.random.default_rng(seed)
    tops = np.append(0.0, np.cumsum(random.uniform(0.001, 0.04, 5)))
    impedances = stepped(random.uniform(-0.5, 0.5, 5))
    frequencies = np.fft.rfftfreq(4096, DT)
    # Pressure and velocity are carried up from the half-space.
    pressure, velocity = impedances[-1] + 0j * frequencies, 1.0
    for impedance, time in zip(impedances[-2::-1], np.diff(tops)[::-1], strict=True):
        cos, sin = np.cos(np.pi * frequencies * time), 1j * np.sin(np.pi * frequencies * time)
        pressure, velocity = (
            cos * pressure + sin * impedance * velocity,
            sin * pressure / impedance + cos * velocity,
        )
    response = (pressure - impedances[0] * velocity) / (pressure + impedances[0] * velocity)
    ricker = (frequencies / 40) ** 2 * np.exp(-((frequencies / 40) ** 2))
    wavelet = np.fft.irfft(ricker)[np.arange(-60, 61)]
    found = blocky_synthetic(BlockyModel(tops, impedances), wavelet, DT, 150)
    np.testing.assert_allclose(found, np.fft.irfft(ricker * response)[:150], atol=1e-12)


def test_gradients_on_samples_are_the_sampled_staircase():
    model = layers([40, 78, 134], [16, 25, 14, 22], [10, 60, -30, 40])
    expected = layered_response(reflection_coefficients(model.sample(DT, 100)))
    np.testing.assert_allclose(blocky_synthetic(model, [1.0], DT, 100), expected, atol=1e-12)


def test_a_top_reflects_at_its_time_with_the_trapezoid_wavelet():
    model = BlockyModel([0.0, 1.1], [1.0, 1.5])
    source = Trapezoid(WAVELET.corners, 22.5)
    found = blocky_synthetic(model, source, DT, 101, scale=5.0, start_time=1.0)
    expected = trapezoid_wavelet(source.corners, DT, 0.2, phase=22.5)
    np.testing.assert_allclose(found, expected, atol=1e-5)


def test_a_window_is_part_of_the_whole_trace():
    model = layers([41.3, 77.7, 333.1], [16, 35, 14, 22])
    wavelet = trapezoid_wavelet(WAVELET.corners, DT, 0.1) * np.hanning(51) ** 3
    window = blocky_synthetic(model, wavelet, DT, 60, start_time=0.1)
    np.testing.assert_allclose(window, blocky_synthetic(model, wavelet, DT, 200)[50:110], atol=1e-9)


@pytest.mark.parametrize("solve", [EVERYTHING, ("top", "impedance"), ("gradient[2]", "f3")])
@pytest.mark.parametrize("model", [SLOPED, BlockyModel(SLOPED.tops, SLOPED.impedances)])
def test_derivatives_match_finite_differences(model, solve):
    problem = problem_for(model, solve)
    x = np.ones(len(problem.steps)) + 0.013
    expected = differences(problem.synthetic, x)
    errors = np.abs(problem.sensitivity(x) - expected).max(axis=1)
    assert (errors < 1e-6 * np.abs(expected).max(axis=1)).all()


@pytest.mark.parametrize("blur", [0.0, 3.0])
def test_the_objective_has_exact_derivatives(blur):
    problem = problem_for(SLOPED, EVERYTHING, np.sin(np.arange(100) / 3) / 10)
    objective = Objective(problem, Prior(np.full(4, 18000.0), 0.3), blur)
    x = np.ones(len(problem.steps)) + 0.013
    expected = differences(objective.residuals, x).T
    np.testing.assert_allclose(objective.jacobian(x), expected, atol=1e-7)


def test_the_kernels_give_the_same_interpreted(monkeypatch):
    def sensitivity():
        problem = problem_for(layers([41.3, 77.7], [16, 25, 14]), ("top", "impedance"))
        return problem.sensitivity(np.ones(4))

    compiled = sensitivity()
    for name in ("_climb", "_descend", "_fill_delays", "_interleave", "_load", "_store", "_times"):
        kernel = getattr(_propagator, name)
        monkeypatch.setattr(_propagator, name, getattr(kernel, "py_func", kernel))
    np.testing.assert_allclose(sensitivity(), compiled, atol=1e-13)


@given(SEEDS)
def test_recursive_inversion_undoes_the_coefficients(seed):
    impedance = np.exp(np.random.default_rng(seed).standard_normal((2, 30)))
    impedance[:, 0] = 3.0
    np.testing.assert_allclose(
        recursive_inversion(reflection_coefficients(impedance), 3), impedance
    )


def test_recursive_inversion_keeps_single_precision_and_dead_traces():
    found = recursive_inversion(np.zeros(4, np.float32), 2.0)
    assert found.dtype == np.float32
    assert found.tolist() == [2.0] * 4


@given(COEFFICIENTS, COEFFICIENTS, st.floats(0.01, 1e4))
def test_two_primaries_and_a_multiple_give_the_scale(top, base, scale):
    arrivals = scale * layered_response([top, base, 0.0])
    assert scale_from_multiple(*arrivals) == pytest.approx(scale)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: BlockyModel([0, 0.2, 0.1], [1, 2, 3]), r"top\[2\] is 0.1 s after 0.2"),
        (lambda: BlockyModel([0, 0.1], [1, -2]), r"impedance\[1\] is -2"),
        (lambda: BlockyModel([0, np.nan], [1, 2]), "tops must be finite"),
        (lambda: BlockyModel([0, 0.1], [1, 2, 3]), "impedances needs one value"),
        (lambda: BlockyModel([0, 0.1], [1, 2], fixed=[0, 2]), "fixed must be true or false"),
        (lambda: BlockyModel([0, 0.1], [1, 2], [0, -99]).sample(DT, 99), r"gradient\[1\]"),
        (lambda: blocky_synthetic(SLOPED, (5, 10, 60, 300), DT, 99), "wavelet .*Nyquist"),
        (lambda: blocky_synthetic(SLOPED, [1.0, 2.0], DT, 99), "odd number of samples"),
        (lambda: blocky_synthetic(BlockyModel([0, 900], [1, 2]), [1], DT, 9), "in seconds"),
        (lambda: recursive_inversion([0.0, 1.0]), "reflectivity must be below 1"),
        (lambda: scale_from_multiple(0.2, 0.3, 0.01), "opposite in sign"),
        (lambda: scale_from_multiple(0.2, 0.3, 0.0), "multiple must not be zero"),
    ],
)
def test_bad_arguments_are_refused_by_name(call, complaint):
    with pytest.raises(ValueError, match=complaint):
        call()
