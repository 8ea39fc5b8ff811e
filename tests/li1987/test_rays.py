"""The ray model and its echoes against independent mathematics."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar
from scipy.signal import hilbert

from harness.studies.li1987.inputs import PULSE, listed_stack
from harness.studies.li1987.pairs.programs import REFERENCE
from pyport.decon.dereverberation import dereverberate
from pyport.marine.echoes import add_ghost, add_reverberation, marine_trace
from pyport.marine.rays import Arrival, trace_rays
from pyport.marine.zoeppritz import Medium
from pyport.programs.li1987.composite import SURVEY, listed_arrivals, weighted
from pyport.wavelets.damped_sine import damped_sine

DT = 0.001
TIMES = DT * np.arange(600)
SMOOTH = np.exp(-3000 * (TIMES - 0.1) ** 2) * np.sin(2 * np.pi * 90 * TIMES)


def of_kind(model, kind):
    return [ray for ray in trace_rays(model) if ray.kind == kind]


def least(time, reach):
    return minimize_scalar(time, bounds=(0, reach), options={"xatol": 1e-9}).fun


def test_composite_matches_the_reference():
    expected = np.loadtxt(REFERENCE / "composite.csv", delimiter=",", skiprows=4)[:, -1]
    found = listed_stack(weighted(listed_arrivals(SURVEY)), PULSE)
    assert found == pytest.approx(expected, abs=1e-12)


@given(st.floats(1, 20_000), st.floats(900, 4000), st.floats(0.5, 300))
def test_sub_bottom_rays_obey_fermat_at_any_offset(offset, speed, thickness):
    model = replace(SURVEY, offset=offset, sediment=Medium(speed, 400, 1.5), thickness=thickness)

    def time(wet):
        return np.hypot(wet, 82.5) / 1520 + np.hypot(offset - wet, 2 * thickness) / speed

    assert of_kind(model, "sub-bottom")[0].time == pytest.approx(least(time, offset), rel=1e-9)


def test_head_wave_obeys_fermat_and_begins_at_the_critical_distance():
    fastest = least(lambda wet: np.hypot(wet, 82.5) / 1520 + (298 - wet) / 1850, 298)
    assert of_kind(SURVEY, "head")[0].time == pytest.approx(fastest, rel=1e-12)
    assert not of_kind(replace(SURVEY, offset=118.8), "head")
    start = replace(SURVEY, offset=119.0)
    assert of_kind(start, "head")[0].time == pytest.approx(of_kind(start, "bottom")[0].time)


@pytest.mark.parametrize("speed", [1400, 1520])
def test_a_floor_no_faster_than_water_has_no_head_wave(speed):
    rays = trace_rays(replace(SURVEY, sediment=Medium(speed, 200, 1.4)))
    assert (len(rays), rays[0].kind) == (26, "direct")
    assert "head" not in {ray.kind for ray in rays}


def test_source_and_receiver_are_reciprocal():
    swapped = replace(SURVEY, source_depth=10.0, receiver_depth=7.5)
    first, second = (
        [(ray.time, ray.amplitude) for ray in trace_rays(m)] for m in (SURVEY, swapped)
    )
    assert np.array(first) == pytest.approx(np.array(second))


def test_the_surface_is_free():
    model = replace(SURVEY, receiver_depth=1e-7, offset=60.0)
    assert np.abs(marine_trace(SMOOTH, DT, trace_rays(model), 600)).max() < 1e-8


def test_a_complex_amplitude_rotates_the_phase():
    ray = Arrival("bottom", 0.0503, np.exp(1j), 1.0, 70.0)
    late = np.exp(-3000 * (TIMES - 0.1503) ** 2) * np.sin(2 * np.pi * 90 * (TIMES - 0.0503))
    expected = (np.exp(1j) * hilbert(late)).real
    assert marine_trace(SMOOTH, DT, [ray], 600) == pytest.approx(expected, abs=1e-9)


def test_a_ghost_notches_the_spectrum():
    gain = np.abs(np.fft.rfft(add_ghost(SMOOTH, DT, 7.3)) / np.fft.rfft(SMOOTH))[30:80]
    hertz = np.fft.rfftfreq(600, DT)[30:80]
    assert gain == pytest.approx(2 * np.abs(np.sin(2 * np.pi * hertz * 7.3 / 1520)), abs=1e-8)


@pytest.mark.parametrize("order", [1, 2])
def test_dereverberation_undoes_the_ringing(order):
    ringing = add_reverberation(SMOOTH, DT, 0.0263, 0.3, order=order)
    assert np.abs(ringing - SMOOTH).max() > 0.25
    assert dereverberate(ringing, DT, 0.0263, 0.3, order=order) == pytest.approx(SMOOTH, abs=1e-7)


def test_many_traces_keep_their_shape_and_precision_and_dead_ones_stay_dead():
    rows = np.stack([SMOOTH, 0 * SMOOTH]).astype(np.float32)[None]
    for result in (add_ghost(rows, DT, 7.5), add_reverberation(rows, DT, 0.004, 0.5)):
        assert (result.shape, result.dtype) == (rows.shape, np.float32)
        assert result.any(axis=-1).tolist() == [[True, False]]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"source_depth": 60.0}, "source_depth of 60 m is at or below the sea floor"),
        ({"receiver_depth": 50.0}, "receiver_depth of 50 m is at or below the sea floor"),
        ({"source_depth": -1.0}, "source_depth must be positive"),
        ({"offset": np.nan}, "offset"),
        ({"offset": 0.0, "source_depth": 10.0}, "receiver at the source"),
        ({"thickness": None}, "given together"),
        ({"thickness": 0.0}, "thickness"),
        ({"water": Medium(1520, 100, 1)}, "water must be a fluid"),
        ({"sediment": Medium([1600, 1700], 0, 1)}, "sediment must be one medium"),
    ],
)
def test_impossible_models_are_refused_by_name(change, message):
    with pytest.raises(ValueError, match=message):
        replace(SURVEY, **change)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: trace_rays(SURVEY, -1), "multiples"),
        (lambda: marine_trace(SMOOTH, DT, [], 10), "arrivals"),
        (lambda: marine_trace(SMOOTH, DT, trace_rays(SURVEY), 9, start_time=np.inf), "start_time"),
        (lambda: add_ghost(SMOOTH, DT, 0.0), "depth"),
        (lambda: add_reverberation(SMOOTH, DT, 0.0001, 0.5), "water_time"),
        (lambda: add_reverberation(SMOOTH, DT, 0.04, 1.5), "reflection"),
        (lambda: add_reverberation(SMOOTH, DT, 0.04, 0.5, order=3), "order"),
        (lambda: damped_sine(TIMES, 40, -1), "damping"),
        (lambda: damped_sine(TIMES, 0, 1), "frequency"),
        (lambda: damped_sine(np.nan, 40, 1), "times"),
    ],
)
def test_other_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
