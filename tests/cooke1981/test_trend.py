"""Layers under a background's trend, and without multiples."""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from harness.studies.cooke1981.benchmarks.layers import layered_earth
from pyport import (
    BlockyModel,
    blocky_synthetic,
    impedance_synthetic,
    invert_line,
    invert_trace,
    trapezoid_wavelet,
)
from pyport.inversion._problem import Problem
from pyport.inversion._unknowns import Constraints, Estimate
from pyport.inversion.record import Record

DT = 0.004
PULSE = trapezoid_wavelet((5, 10, 50, 70), DT, 0.8)
TIMES = DT * np.arange(400)
BED = np.where(abs(TIMES - 0.8) < 0.015, 1.15, 1.0)
RAMP = np.linspace(3e6, 9e6, 400)
TRACE = impedance_synthetic(BED, PULSE)


@pytest.mark.parametrize("trend", [RAMP, 5e6 * np.exp(0.2 * np.sin(np.pi * TIMES / 0.8))])
def test_a_trend_survives_with_the_bed_on_it(trend):
    found = invert_trace(TRACE, DT, PULSE, background=trend)
    np.testing.assert_allclose(found.impedance, trend * BED, rtol=0.025)
    np.testing.assert_array_equal(found.impedance, found.model.sample(DT, 400))
    remade = blocky_synthetic(found.model, PULSE, DT, 400)
    np.testing.assert_allclose(remade[20:-20], TRACE[20:-20], atol=0.05 * TRACE.max())
    named = [int(name[4:-1]) for name in found.standard_errors if name.startswith("top")]
    assert found.model.tops[named] == pytest.approx([0.788, 0.816], abs=1e-3)


def test_a_trend_keeps_to_the_bounds_and_the_number_of_layers():
    found = invert_trace(
        TRACE, DT, PULSE, background=RAMP, max_layers=3, bounds={"impedance": (4e6, 8e6)}
    )
    assert len(found.model.tops) == 3
    assert (found.impedance.min(), found.impedance.max()) == pytest.approx((4e6, 8e6), rel=1e-3)


@pytest.mark.parametrize("width", [10, 25])
def test_a_background_that_is_the_layers_smoothed_adds_no_gradients(width):
    true = layered_earth(1, 400, 10, 8).sample(DT, 400)
    background = np.exp(gaussian_filter1d(np.log(true), width, mode="nearest"))
    found = invert_trace(impedance_synthetic(true, PULSE), DT, PULSE, background=background)
    assert not found.model.gradients.any()
    np.testing.assert_allclose(found.impedance, true, rtol=0.01)


def test_each_trace_of_a_line_follows_its_own_background():
    trends = np.array([RAMP, 1.2 * RAMP, RAMP[::-1]])
    found = invert_line([TRACE, 0 * TRACE, TRACE], DT, PULSE, background=trends)
    np.testing.assert_allclose(found.impedance, trends * [BED, BED**0, BED], rtol=0.025)


def test_primaries_alone_are_the_convolution_and_invert_exactly():
    beds = BlockyModel(0.1 * np.arange(16), [4e6, 5.68e6] * 8)
    true = beds.sample(DT, 400)
    trace = impedance_synthetic(true, PULSE, multiples="none")
    ours = blocky_synthetic(beds, PULSE, DT, 400, multiples="none")
    np.testing.assert_allclose(ours, trace, atol=1e-12)
    found = invert_trace(trace, DT, PULSE, background=4e6, multiples="none")
    np.testing.assert_allclose(found.impedance, true, rtol=1e-3)


def test_the_derivatives_of_primaries_match_differences():
    model = BlockyModel([0, 0.101, 0.17], [4.0, 7.0, 3.0], [0.0, 5.0, 0.0])
    unknowns = Constraints(("top", "impedance", "gradient"), (), {})
    problem = Problem(
        TRACE[:80], Record(DT, 80, 0.0, PULSE, False), Estimate(model, PULSE, 1.0), unknowns
    )
    x = np.ones(len(problem.steps))
    changes = [problem.synthetic(x + h) - problem.synthetic(x - h) for h in 1e-6 * np.eye(len(x))]
    np.testing.assert_allclose(problem.sensitivity(x), np.array(changes) / 2e-6, atol=1e-8)
