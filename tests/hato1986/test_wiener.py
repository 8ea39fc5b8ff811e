import dask.array as da
import numpy as np
import pytest
import scipy.linalg
from hypothesis import given
from hypothesis import strategies as st

from harness.studies.strategies import SEEDS, noise, traces
from pyport import _levinson
from pyport.decon.wiener import wiener_deconvolution, wiener_filter
from pyport.polynomials import step_down
from pyport.wavelets.minimum_phase import wiener_transform

DT = 0.004


@given(traces(80, 200), st.integers(1, 8), st.integers(0, 25), st.sampled_from([0, 0.1, 5]))
def test_the_filter_is_scipys_toeplitz_solution(trace, gap, more, percent):
    last = gap + more
    lags = np.correlate(trace, trace, "full")[len(trace) - 1 :]
    lags[0] *= 1 + percent / 100
    prediction = scipy.linalg.solve_toeplitz(lags[: more + 1], lags[gap : last + 1])
    found = wiener_filter(trace, DT, last * DT, gap=gap * DT, white_noise=percent)
    np.testing.assert_allclose(found, np.r_[1, np.zeros(gap - 1), -prediction], atol=1e-11)


@given(traces(2, 40))
def test_the_transform_solves_equation_8_and_is_minimum_phase(wavelet):
    inverse = wiener_transform(wavelet)
    lags = np.correlate(wavelet, wavelet, "full")[len(wavelet) - 1 :]
    spike = scipy.linalg.toeplitz(lags) @ inverse * inverse[0]
    np.testing.assert_allclose(spike, np.eye(len(wavelet))[0], atol=1e-10)
    assert np.abs(step_down(inverse)).max() < 1


@pytest.mark.parametrize(("name", "gap"), [("spiking", None), ("gapped", 0.024)])
def test_output_is_within_a_thousandth_of_seismic_unix(shared, name, gap):
    theirs = np.load(shared / "reference" / "seismic-unix" / f"mobil_{name}.npy")
    ours = wiener_deconvolution(np.load(shared / "data/marine/mobil.npy"), DT, 0.16, gap=gap)
    assert (np.abs(ours - theirs).max(axis=1) / np.abs(theirs).max(axis=1)).max() < 1e-3


def test_a_gap_removes_reverberation_and_keeps_the_wavelet():
    wavelet, train = np.array([0.4, 1.0, -0.7]), np.zeros(600)
    train[::20] = (-0.6) ** np.arange(30)
    trace = np.convolve(train, wavelet)[:600]
    output = wiener_deconvolution(trace, DT, 24 * DT, gap=10 * DT, white_noise=0)
    np.testing.assert_allclose(output, np.pad(wavelet, (0, 597)), atol=1e-6)


def test_only_the_window_shapes_the_filter():
    trace = noise(1, 300, 0.5)
    windowed = wiener_filter(trace, DT, 0.04, window=(0.4, 0.8))
    np.testing.assert_allclose(windowed, wiener_filter(trace[100:201], DT, 0.04), atol=1e-14)


@pytest.mark.parametrize("width", [1, 2, 3, 5, 10, 20])
@pytest.mark.parametrize("gap", [None, 0.02])
def test_a_nearly_singular_trace_is_finite_or_asks_for_white_noise(width, gap):
    pulse = np.exp(-0.5 * ((np.arange(400) - 200) / width) ** 2)
    for method in (
        lambda: wiener_deconvolution(pulse, DT, 0.3, gap=gap, white_noise=0),
        lambda: wiener_transform(pulse),
    ):
        try:
            outcome = bool(np.isfinite(method()).all())
        except ValueError as error:
            outcome = "add white noise" in str(error)
        assert outcome
    assert np.isfinite(wiener_deconvolution(pulse, DT, 0.3, gap=gap)).all()


def test_a_singular_autocorrelation_asks_for_white_noise():
    with pytest.raises(ValueError, match="add white noise"):
        _levinson.error_filters(np.ones(4))


@given(SEEDS)
def test_dead_traces_pass_and_do_not_disturb_their_neighbours(seed):
    rows = noise(seed, (70, 60)).astype(np.float32)
    rows[3] = 0
    output = wiener_deconvolution(rows, DT, 0.04, white_noise=0)
    assert output.dtype == np.float32
    assert not output[3].any()
    np.testing.assert_array_equal(
        output[69], wiener_deconvolution(rows[69], DT, 0.04, white_noise=0)
    )


def test_dask_gives_the_same():
    rows = noise(2, (6, 80))
    lazy = wiener_deconvolution(da.from_array(rows, (2, 30)), DT, 0.04, gap=0.012)
    np.testing.assert_array_equal(lazy.compute(), wiener_deconvolution(rows, DT, 0.04, gap=0.012))


@pytest.mark.parametrize("gap", [0.004, 0.012])
def test_the_kernel_gives_the_same_interpreted(monkeypatch, gap):
    rows = noise(3, (2, 50))
    compiled = wiener_filter(rows, DT, 0.032, gap=gap)
    monkeypatch.setattr(_levinson, "_levinson", _levinson._levinson.py_func)
    np.testing.assert_allclose(wiener_filter(rows, DT, 0.032, gap=gap), compiled, atol=1e-15)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"length": 1.0}, "length"),
        ({"gap": 0.08}, "gap"),
        ({"gap": 0.0}, "gap"),
        ({"white_noise": -1}, "white_noise"),
        ({"window": (0.0, 0.02)}, "window"),
        ({"dt": 0}, "dt"),
        ({"traces": [np.nan] * 50}, "traces"),
        ({"traces": [1e200] * 50}, "too large"),
    ],
)
def test_bad_arguments_are_named(change, message):
    with pytest.raises(ValueError, match=message):
        wiener_deconvolution(**{"traces": np.ones(50), "dt": DT, "length": 0.04} | change)
