"""Logs in two-way time, against closed forms."""

import numpy as np
import pytest

from pyport import Well, well_impedance

DT = 0.002
DEPTH = np.arange(0.0, 2000.1, 0.25)
SURFACE, GRADIENT = 1800.0, 0.9
VELOCITY = SURFACE + GRADIENT * DEPTH
DENSITY = np.full_like(DEPTH, 2200.0)


def _velocity_in_time(samples, stretch=1.0):
    """A linear rise with depth is exponential in time, so its geometric mean is the middle's."""
    return SURFACE * np.exp(GRADIENT * DT * (np.arange(samples) + 0.5) / stretch / 2)


def test_a_velocity_gradient_gives_its_closed_form_down_to_the_last_depth():
    found = well_impedance(Well(DEPTH, VELOCITY, DENSITY), DT)
    bottom = 2 / GRADIENT * np.log(VELOCITY[-1] / SURFACE)
    assert len(found) == int(bottom / DT) + 1
    np.testing.assert_allclose(found[:-1], 2200 * _velocity_in_time(len(found) - 1), rtol=1e-7)


def test_missing_density_is_gardner_s():
    found = well_impedance(Well(DEPTH, VELOCITY, np.nan * DENSITY), DT, 700)
    np.testing.assert_allclose(found, 310 * _velocity_in_time(700) ** 1.25, rtol=1e-7)


def test_checkshots_that_are_all_late_by_a_factor_stretch_the_log():
    depths = DEPTH[::800]
    times = 1.05 * 2 / GRADIENT * np.log1p(GRADIENT * depths / SURFACE)
    found = well_impedance(Well(DEPTH, VELOCITY, DENSITY), DT, 700, time_depth=np.c_[depths, times])
    np.testing.assert_allclose(found, 2200 * _velocity_in_time(700, 1.05), rtol=1e-7)


def test_a_boundary_inside_a_sample_gives_the_geometric_mean_by_time():
    well = Well([0.0, 2.5, 2.5 + 1e-9, 30.0], [2000.0, 2000.0, 3000.0, 3000.0], [2000.0] * 4)
    # The boundary is at 2.5 ms, a quarter of the way through the second sample.
    assert well_impedance(well, DT)[:3] == pytest.approx([4e6, 4e6**0.25 * 6e6**0.75, 6e6])
