"""Inversion of a line."""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from harness.studies.cooke1981.benchmarks.layers import impedance_error
from harness.studies.cooke1981.inputs import DT, WAVELET, layers, recovered
from harness.studies.strategies import noise
from pyport.inversion.blocky import invert_line
from pyport.inversion.forward import blocky_synthetic

# The second top dips by many lobes along the line.
WEDGE = [layers([50, 80 + 2.7 * step], [16, 24 + step / 10, 18]) for step in range(24)]


def line_of(earths):
    return np.array([blocky_synthetic(earth, WAVELET, DT, 100) for earth in earths])


def test_a_dipping_top_is_followed_both_ways_and_across_a_dead_trace():
    traces, done = line_of(WEDGE), []
    traces[15] = 0.0
    found = invert_line(traces, DT, WAVELET, WEDGE[10], first_trace=10, progress=done.append)
    assert [step for step in range(24) if not recovered(found.models[step], WEDGE[step])] == [15]
    assert np.flatnonzero(found.dead).tolist() == [15]
    np.testing.assert_array_equal(found.impedance[15], WEDGE[10].sample(DT, 100))
    assert found.converged.all()
    assert done == list(range(1, 25))


def test_a_bad_trace_does_not_spoil_those_after_it():
    traces = line_of([WEDGE[8]] * 5)
    traces[2] = 0.1 * noise(0, 100)
    found = invert_line(traces, DT, WAVELET, WEDGE[7])
    assert recovered(found.models[3], WEDGE[8])
    assert found.misfit[2] > 0.5 > 0.001 > found.misfit[3]


def test_without_a_guess_layers_appear_and_go():
    plain, sand = layers([50], [16, 24]), layers([50, 120, 140], [16, 24, 19, 24])
    earths = [plain, plain, sand, sand, plain, plain]
    found = invert_line(line_of(earths), DT, WAVELET, background=16000)
    for impedance, earth in zip(found.impedance, earths, strict=True):
        np.testing.assert_allclose(impedance, earth.sample(DT, 100), rtol=0.005)


@pytest.mark.parametrize("guess", [None, WEDGE[8]])
def test_noise_does_not_build_up_along_a_line(guess):
    traces = line_of([WEDGE[8]] * 60) + 0.02 * noise(1, (60, 100))
    found = invert_line(traces, DT, WAVELET, guess, background=16000)
    errors = [impedance_error(row, WEDGE[8].sample(DT, 100)) for row in found.impedance]
    assert np.mean(errors[-20:]) < min(1.5 * np.mean(errors[:20]), 6.0)


def test_the_scale_is_solved_on_the_first_trace_and_kept():
    earths = [layers([40, 90 + step], [16, 44, 14]) for step in range(3)]
    solve = ("top", "impedance", "scale")
    found = invert_line(2 * line_of(earths), DT, WAVELET, earths[0], solve=solve, scale=1.5)
    assert found.scale == pytest.approx(2.0, rel=1e-3)
    assert recovered(found.models[2], earths[2])


def test_a_dead_line_is_the_background():
    found = invert_line(np.zeros((2, 30)), DT, WAVELET, background=3.0)
    assert (found.impedance == 3.0).all()


@pytest.mark.parametrize(
    ("traces", "first", "complaint"),
    [(np.ones(9), 0, "traces must have the shape"), (np.ones((2, 9)), 2, "first_trace")],
)
def test_bad_lines_are_refused(traces, first, complaint):
    with pytest.raises(ValueError, match=complaint):
        invert_line(traces, DT, WAVELET, first_trace=first)


def test_field_traces_agree_with_a_commercial_inversion(shared):
    traces, theirs = (
        np.loadtxt(shared / "data/f3" / name, skiprows=36, max_rows=8)[:, 2:]
        for name in ("export_inline362.ascii", "Ai_inline362_horizons.dat")
    )
    # The survey's polarity is reversed. Their window starts at 408 ms and has nulls at its ends.
    ours = invert_line(-traces, 0.004, (4, 10, 60, 80)).impedance[:, 102:285]
    known = (theirs < 1e20).all(axis=0)
    logs = (np.log(each[:, known]) for each in (ours, theirs))
    bands = [(gaussian_filter1d(each, 1) - gaussian_filter1d(each, 12)).ravel() for each in logs]
    assert np.corrcoef(bands)[0, 1] > 0.7


def test_field_traces_are_fitted_without_drift(shared):
    traces = np.loadtxt(shared / "data/f3/export_inline362.ascii", max_rows=16)[:, 2:]
    found = invert_line(traces, 0.004, (4, 10, 60, 80))
    assert found.converged.all()
    assert (found.misfit**2).max() < 0.5, "over half of each trace's energy is explained"
    assert np.abs(np.log(found.impedance).mean(axis=1)).max() < 0.1
