"""Packs, and the kernels built on them at sizes that are no whole number of packs or tiles."""

import numba
import numpy as np
import pytest
import scipy.fft
from scipy.linalg import solve_toeplitz
from scipy.signal import lfilter

import pyport
from pyport._fourier import fast_length
from pyport._simd import LANES, load, maximum, spread, store, total, where_less

DT = 0.004


def every_operation(series, tile, singles):
    a, b = load(series, 3), load(tile, 1)
    store(tile, 0, where_less(a, 0.1, 2.0 - a / b, maximum(a, b) * b + spread(0.5)))
    store(series, 12, 3.0 / maximum(0.2, b) - 1.0)
    store(singles, 1, a)
    return total(a * a)


def test_compiled_packs_do_what_their_numpy_definitions_say():
    rng = np.random.default_rng(0)
    compiled = rng.standard_normal(20), rng.standard_normal((2, LANES)), np.zeros(10, np.float32)
    interpreted = [array.copy() for array in compiled]
    found = numba.njit(every_operation)(*compiled)
    assert found == pytest.approx(every_operation(*interpreted), rel=1e-15)
    for ours, theirs in zip(compiled, interpreted, strict=True):
        np.testing.assert_array_equal(ours, theirs)


def test_packs_have_bounds_checks_when_the_kernel_has():
    summed = numba.njit(boundscheck=True)(lambda series, index: total(load(series, index)))
    assert summed(np.ones(10), 2) == LANES
    for index in (-1, 3):
        with pytest.raises(IndexError):
            summed(np.ones(10), index)


def test_transform_lengths_are_scipy_s():
    sizes = [*range(1, 300), 2999, 100_003]
    assert [fast_length(n) for n in sizes] == [scipy.fft.next_fast_len(n, real=True) for n in sizes]


@pytest.mark.parametrize("samples", [1, 5, 8, 31, 32, 33, 70])
def test_filters_and_correlations_of_every_length_are_scipy_s_and_numpy_s(samples):
    rng = np.random.default_rng(samples)
    traces = rng.standard_normal((2, samples))
    for points in range(1, 75):
        operator = rng.standard_normal(points)
        filtered = pyport.apply_filter(traces, operator)
        np.testing.assert_allclose(filtered, lfilter(operator, 1, traces), atol=1e-13)
        sums = [np.correlate(np.pad(row, (0, points - 1)), row) for row in traces]
        np.testing.assert_allclose(pyport.autocorrelation(traces, points), sums, atol=1e-13)


@pytest.mark.parametrize("gap", [1, 4])
def test_each_lane_solves_its_own_normal_equations(gap):
    traces = np.random.default_rng(gap).standard_normal((2 * LANES + 3, 60))
    filters = pyport.wiener_filter(traces, DT, 9 * DT, gap=gap * DT, white_noise=0)
    for row, found in zip(traces, filters, strict=True):
        lags = np.correlate(np.pad(row, (0, 9)), row)
        np.testing.assert_allclose(
            -found[gap:], solve_toeplitz(lags[:-gap], lags[gap:]), atol=1e-13
        )


@pytest.mark.parametrize(
    "method",
    [
        lambda x: pyport.wiener_deconvolution(x, DT, 0.04),
        lambda x: pyport.burg_deconvolution(x, DT, 0.04),
        lambda x: pyport.lms_deconvolution(x, DT, 0.04),
        lambda x: pyport.lattice_deconvolution(x, DT, 0.04, stride=2, gap=0.016),
        lambda x: pyport.inverse_q(x, DT, 50.0),
        lambda x: pyport.layered_response(0.1 * x),
    ],
)
def test_a_trace_s_result_does_not_depend_on_its_neighbours(method):
    traces = np.random.default_rng(1).standard_normal((2 * LANES + 3, 77))
    traces[3] = 0.0
    traces[LANES, 20:] = 0.0
    np.testing.assert_array_equal(method(traces), [method(row) for row in traces])
