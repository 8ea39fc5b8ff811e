"""Deconvolution keeps the band of a stack, or says that it has not."""

import numpy as np
import pytest
from scipy.signal import welch

from pyport import bandpass, burg_filter, lattice_deconvolution
from pyport.io import Traces, read_traces, write_traces

DT = 0.004


def deep_share(name):
    frequencies, power = welch(read_traces(name).data[:, 200:], 1 / DT, nperseg=128)
    return power[:, (frequencies > 8) & (frequencies < 32)].sum() / power.sum()


@pytest.fixture
def stack():
    """Reflections of 8 to 35 Hz, and under the mute a burst of high frequency on each trace."""
    random = np.random.default_rng(0)
    traces = bandpass(np.tile(random.standard_normal(1000), (60, 1)), DT, (5, 10, 30, 45))
    traces = traces / traces.std() + 0.05 * random.standard_normal(traces.shape)
    spikes = np.zeros_like(traces)
    spikes[np.arange(60), random.integers(40, 60, 60)] = random.choice([-1, 1], 60)
    bursts = bandpass(spikes, DT, (35, 45, 70, 80))
    traces += 4 * bursts / abs(bursts).max()
    traces[:, :30] = 0
    write_traces("in.sgy", Traces(traces, DT))


@pytest.mark.usefixtures("stack")
def test_minimum_entropy_does_not_trade_the_band_for_bursts(ok):
    assert "made on pieces" in ok("decon med in.sgy out.sgy")
    assert deep_share("out.sgy") > 0.8 * deep_share("in.sgy")


@pytest.mark.usefixtures("stack")
@pytest.mark.parametrize("method", ["wiener", "burg", "lattice", "lms"])
def test_a_lost_band_is_told_and_a_whitened_one_is_not(ok, method):
    assert "lost" not in ok(f"decon {method} in.sgy out.sgy")
    said = ok(f"decon {method} in.sgy high.sgy --band 50,60,80,90")
    assert "lost the band of 12 to 32 Hz" in said


def test_white_noise_acts_as_noise_added_to_the_trace():
    trace, noise = np.random.default_rng(1).standard_normal((2, 200_000))
    trace = bandpass(trace, DT, (5, 10, 50, 70))
    expected = burg_filter(trace + 0.1 * trace.std() * noise, DT, 0.06)
    np.testing.assert_allclose(burg_filter(trace, DT, 0.06, white_noise=1), expected, atol=0.02)
    # With an endless memory the lattice is Burg's filter.
    found = lattice_deconvolution(trace, DT, 0.06, 1e6, white_noise=1)
    assert np.std(found - np.convolve(trace, expected)[: len(trace)]) < 0.02 * found.std()


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("method", ["burg", "lattice", "lms", "med"])
def test_the_npra_line_keeps_its_band_and_gains_no_streaks(ok, shared, method):
    def streaks(name):
        return np.diff(np.log(read_traces(name).data[:, 200:].std(axis=1))).std()

    line = shared / "data/npra/31_81_PR.sgy"
    assert "lost" not in ok(f"decon {method} {line} out.sgy")
    assert deep_share("out.sgy") > 24 / 125, "the share of a white spectrum"
    assert streaks("out.sgy") < 1.5 * streaks(line)
