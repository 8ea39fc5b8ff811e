"""The coefficients against physics, bruges and the reference tables."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.studies.li1987.pairs.programs import REFERENCE
from pyport.marine.zoeppritz import Medium, zoeppritz

ANGLES = np.linspace(0, 90, 361)
WATER, MUD = Medium(1520, 0, 1.02), Medium.from_poisson(1850, 0.3, 1.4)
FLUID, BASE = Medium(1850, 0, 1.4), Medium.from_poisson(1750, 0.3, 1.4)
GRANITE = Medium(5500, 3200, 2.7)

media = st.builds(
    Medium.from_poisson,
    st.floats(300, 7000),
    st.just(0.5) | st.floats(0.05, 0.499),
    st.floats(0.5, 3.5),
)


def waves(upper, lower, angles):
    """Return the coefficients, and each wave's speed, density and sine, as rows."""
    speeds = np.array([[each.p_velocity, each.s_velocity] for each in (upper, lower)]).reshape(4, 1)
    density = np.repeat([upper.density, lower.density], 2)[:, None]
    found = np.array(list(vars(zoeppritz(upper, lower, angles)).values()))
    return found, speeds, density, speeds / upper.p_velocity * np.sin(np.radians(angles))


@given(media, media)
def test_energy_is_conserved_at_every_angle(upper, lower):
    found, speeds, density, _ = waves(upper, lower, ANGLES)
    ratio, cosine = speeds / upper.p_velocity, np.cos(np.radians(ANGLES))
    flux = density * speeds * np.sqrt(np.maximum(1 - ratio**2 + (ratio * cosine) ** 2, 0))
    assert (flux * np.abs(found) ** 2).sum(axis=0) / flux[0] == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize(
    ("upper", "lower"), [(MUD, BASE), (MUD, GRANITE), (WATER, MUD), (WATER, GRANITE), (MUD, WATER)]
)
def test_agrees_with_bruges_in_sign_and_phase(upper, lower):
    from bruges.reflection import scattering_matrix

    found, speeds, *_ = waves(upper, lower, ANGLES[:-1])
    properties = (float(value) for each in (upper, lower) for value in vars(each).values())
    theirs = scattering_matrix(*properties, ANGLES[:-1])[:, 0].T
    # bruges reports an S wave even in a fluid.
    assert found == pytest.approx(theirs * (speeds > 0), abs=1e-11)


@pytest.mark.parametrize(
    ("name", "upper", "lower"),
    [("fluid_fluid", WATER, FLUID), ("fluid_solid", WATER, MUD), ("solid_solid", MUD, BASE)],
)
def test_magnitudes_match_the_reference(name, upper, lower):
    angles, *expected = np.loadtxt(REFERENCE / f"ai_{name}.csv", delimiter=",", skiprows=2).T
    found, _, _, sines = waves(upper, lower, angles)
    assert np.abs(found) * (sines <= 1) == pytest.approx(np.array(expected), abs=1e-13)


def test_two_fluids_follow_rayleigh():
    cosine = np.cos(np.radians(ANGLES))
    below = np.conj(np.sqrt(1 - (1850 / 1520) ** 2 * (1 - cosine**2) + 0j))
    hard, soft = 1850 * 1.4 * cosine, 1520 * 1.02 * below
    found = zoeppritz(WATER, FLUID, ANGLES).reflected_p
    assert found == pytest.approx((hard - soft) / (hard + soft), abs=1e-12)


@given(media)
def test_no_contrast_reflects_nothing_even_at_grazing_incidence(medium):
    found = zoeppritz(medium, medium, ANGLES)
    assert np.abs(found.reflected_p).max() < 1e-12
    assert found.transmitted_p == pytest.approx(1)


def test_interfaces_and_angles_vectorise():
    speeds = np.linspace(1400, 4000, 300).reshape(3, 100)
    found = zoeppritz(WATER, Medium.from_poisson(speeds, 0.3, 2.0), ANGLES).transmitted_s
    alone = zoeppritz(WATER, Medium.from_poisson(speeds[2, 70], 0.3, 2.0), ANGLES[200])
    assert (found.shape, alone.transmitted_s.shape) == ((3, 100, 361), ())
    assert found[2, 70, 200] == pytest.approx(alone.transmitted_s)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Medium(-1, 0, 1), "p_velocity"),
        (lambda: Medium(1500, 1400, 1), "s_velocity"),
        (lambda: Medium(1500, np.nan, 1), "s_velocity"),
        (lambda: Medium(1500, 0, 0), "density"),
        (lambda: Medium([1500, 1600], [0, 0, 0], 1), "do not broadcast"),
        (lambda: Medium.from_poisson(1500, 0.6, 1), "poisson"),
        (lambda: zoeppritz(WATER, MUD, [10, 91]), "angles"),
        (lambda: zoeppritz(WATER, MUD, np.nan), "angles"),
        (lambda: zoeppritz(Medium([1, 2], 0, 1), Medium([1, 2, 3], 0, 1), 0), "does not pair"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
