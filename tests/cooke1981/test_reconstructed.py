"""Each reconstructed Fortran routine against mathematics, since the port shares its design."""

import numpy as np
import pytest
from scipy import integrate

import legacy_fortran
from harness.studies.cooke1981 import inputs
from harness.studies.cooke1981.inputs import example
from harness.studies.cooke1981.pairs.generated import (
    SWITCHES,
    fortran_run,
    packed,
    random_problem,
    state_of,
)
from harness.studies.cooke1981.pairs.modelling import fortran_model, fortran_sensitivity
from harness.studies.strategies import noise
from pyport.inversion.iteration import first_step
from pyport.inversion.listing import doublet_for

pytestmark = pytest.mark.fortran
SHAPE = np.array([5.0, 15.0, 60.0, 80.0, 22.5, 0.6, 1.0, 0.0])


@pytest.fixture(scope="module")
def f():
    return legacy_fortran.load("cooke1981")


def test_fwrd_gives_the_series_of_equation_13(f):
    trace, _ = f.fwrd(np.append([1.0, 1.5], np.full(6, 4.5)), 7, [1.0], 2.0, 0.0)
    np.testing.assert_allclose(trace / 2, [0.2, *(0.48 * (-0.1) ** np.arange(7))], atol=1e-15)


def test_fwrd_conserves_energy(f):
    # All that is not reflected is transmitted, so no frequency comes back amplified.
    profile = np.append(np.exp(0.3 * noise(0, 12)), np.full(2036, 1e12))
    spectrum = np.fft.rfft(f.fwrd(profile, 12, [1.0], 1.0, 0.0)[0])
    np.testing.assert_allclose(np.abs(spectrum), 1.0, atol=1e-6)


def test_wavgen_is_the_integral_of_its_spectrum(f):
    frequencies = np.linspace(5, 80, 7501)
    gain = np.interp(frequencies, SHAPE[:4], [0, 1, 0.6, 0])
    angles = 2 * np.pi * np.outer(0.002 * np.arange(-20, 21), frequencies) + np.radians(22.5)
    expected = integrate.simpson(gain * np.cos(angles)) / integrate.simpson(gain)
    np.testing.assert_allclose(f.wavgen(41, 0.002, SHAPE), expected, atol=1e-9)


def test_timu_and_gauss_solve_least_squares(f):
    matrix, data = noise(0, (50, 7)), noise(1, 50)
    np.testing.assert_allclose(
        f.gauss(f.timu(matrix, data)[1])[-1], np.linalg.lstsq(matrix, data)[0]
    )


def test_prtbnd_is_near_the_change_from_moving_a_boundary(f):
    wavelet = f.wavgen(61, 0.001, np.append(SHAPE[:4], [0, 1, 1, 0]))
    early, here, late = (
        f.fwrd(np.where(np.arange(80) < base, 1.0, 1.5), 79, wavelet, 1.0, 0.0)[0]
        for base in (39, 40, 41)
    )
    column = f.prtbnd(here, [40.0], doublet_for(wavelet), 14)[:, 0]
    np.testing.assert_allclose(column[25:54], (late - early)[25:54] / 2, atol=0.001)


def test_prtimp_predicts_what_apcorr_and_model_then_give(f):
    case = packed(*random_problem(2, frozenset(SWITCHES), 0.0))
    case["ifix"][:], case["sets"][2:4] = 0, (0.0, 250.0)
    matrix, count = fortran_sensitivity(f, case)
    before = fortran_model(f, case)[2]
    for column, nudge in zip(matrix.T, 1e-4 * np.eye(matrix.shape[1]), strict=True):
        p = f.apcorr(nudge, count, 0, case["p"], case["isw"], case["sets"])
        change = (fortran_model(f, case | {"p": p})[2] - before) / 1e-4
        assert np.abs(change - column).max() < 0.1 * np.abs(column).max()


def test_search_comes_near_the_best_of_many_dampings(f):
    case = packed(*random_problem(4, frozenset({"scale"}), 0.003))
    matrix, count = fortran_sensitivity(f, case)
    *_, difference, start = fortran_model(f, case)
    trace, normal = f.timu(matrix, difference)
    rest = (normal, count, 0, *(case[k] for k in ("p", "obsdat", "npm", "wave", "isw", "sets")))
    errors = [f.eerms(start, trace * k, case["p"], *rest)[1] for k in np.logspace(-15, 3, 200)]
    assert errors[-1] == pytest.approx(start, rel=0.01)
    assert f.search(1e-15 * trace, trace, start, *rest)[0] < min(1.05 * min(errors), start)


def test_difadb_moves_one_sample_and_keeps_every_interval(f):
    bases = f.difadb([9.0, 0.1, -0.3, 0.5, -0.4], [3, 6, 9, 12, 13, 20], [0, 0, 0, 0, 0.6], 0.2)[0]
    assert bases.tolist() == [4, 6, 8, 12, 13, 20]


def test_difadw_keeps_the_corners_in_order_and_in_band(f):
    shape = f.difadw([-9, -9, 9, 9, -9], [5, 6, 60, 80, 0, 1, 1, 0], 5.0, 81.0)
    assert shape.tolist() == [5, 6, 62, 81, 0, 0.01, 1, 0]


def test_iterat_lowers_the_error_until_it_finds_the_earth(f):
    setup, guess = example()
    case = packed(setup, first_step(setup, guess).state)
    history = fortran_run(f, case, 40)
    assert (np.diff([each[2] for each in history]) <= 0).all()
    state = state_of(history[-1][0], case["sets"])
    np.testing.assert_allclose((state.bases[:-1] - 1) * inputs.DT, inputs.GRADED.tops[1:])
    np.testing.assert_allclose(state.layers[0], inputs.GRADED.impedances, rtol=0.005)
