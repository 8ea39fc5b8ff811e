"""Wavelets by name and from files: their interval, their time zero and their phase."""

from pathlib import Path

import bruges
import numpy as np
import pytest
from scipy.signal import hilbert

from pyport import InputError, trapezoid_wavelet
from pyport.cli.wavelet import read_source
from pyport.io import read_traces
from pyport.io.wavelets import read_wavelet

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# Its time zero is its third sample, which is neither its peak nor its middle.
VALUES = [0.125, -0.25, 0.5, 0.75, 1.0, -0.5, 0.25, 0.0625]
COLUMN = "\n".join(map(str, VALUES))
PETREL = "WAVELET-NAME  W 1\nWAVELET-TFS  -4.0\nSAMPLE-RATE  2.0\nWAVELET-DESC\n 128 2 1\nEOH\n"
OPENDTECT = (
    "dTect V6.6\nWavelet\nTue 02 Jan 2024, 09:00:00\n!\n"
    "Length: 8\nIndex First Sample: -2\nSample Rate: 2\nName: W 1\n!\n"
)


def read(text, dt=0.002, time_zero=None):
    Path("w.txt").write_text(text)
    values, origin = read_wavelet(Path("w.txt"), dt, time_zero)
    return values.tolist(), origin


def rows(first, step):
    return "\n".join(f"{first + step * n:g} {value}" for n, value in enumerate(VALUES))


def ricker(times):
    return (1 - 2 * (np.pi * 25 * times) ** 2) * np.exp(-((np.pi * 25 * times) ** 2))


@pytest.mark.parametrize(
    "text",
    [
        rows(-4, 2),
        "time (us) amplitude\n" + rows(-4000, 2000),
        "Elapsed time,amplitude\n" + rows(-0.004, 0.002).replace(" ", ","),
        "# times in ms\n" + rows(-4, 2),
        "# Time window (ms): 800 1600\ntime amplitude\n" + rows(-0.004, 0.002),
        "# Ricker 25 Hz, 16 ms long\n" + rows(-0.004, 0.002),
        "# dt 2 ms, 8 samples\n" + rows(-0.004, 0.002),
        "time_axis wavelet\n" + rows(-0.004, 0.002),
        "# dt = 0.002 s\ntime amplitude\n" + rows(-4, 2),
        "# dt = 0.002\n# first sample time = -0.004\n" + COLUMN,
        "# dt=2ms\n# start time=-4ms\n" + rows(0, 1),
        "No.,Time (ms),Amplitude\n"
        + "".join(f"{n},{2 * n - 4},{v}\n" for n, v in enumerate(VALUES)),
        "Sample interval: 2 ms\nStart time = -4 ms\n" + COLUMN,
        f"{PETREL}{rows(0, 2)}\nEOD\n",
        f"{PETREL}{rows(-4, 2)}\n",
        f"#STRATA_WHIST\nFrom 2 wells\n#STRATA_WPARAMS\n~SR 2\n~TZ 3\n~NS 8\n~PR 0\n{COLUMN}\n",
        f"Landmark ASCII Wavelet\n8 3 2.0\n{COLUMN}",
        f"{OPENDTECT}{COLUMN}\n",
        f"{OPENDTECT}{' '.join(map(str, VALUES))}\n!\n",
    ],
)
def test_the_same_wavelet_however_it_is_saved(text):
    assert read(text) == (VALUES, 2)


def test_landmark_s_time_zero_is_counted_from_nought_if_that_is_the_peak():
    with pytest.warns(UserWarning, match="sample 4, is counted from 0"):
        assert read(f"Landmark ASCII Wavelet\n8\n4\n2\n{COLUMN}") == (VALUES, 4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (rows(-2, 1), "steps by 1 from -2 and names no unit"),
        ("time,amplitude\n-2 ms,0.5\n0 ms,1\n2 ms,0.25", "line 2"),
        ("amplitude,time\n,hours\n0.5,-2\n1,0\n0.25,2", r"'time \(hours\)' is not time"),
        (rows(-500, 250), "steps by 250"),
        ("depth amplitude\n" + rows(-0.004, 0.002), "'depth' is not time"),
        (f"{PETREL}{rows(0, 4)}", "Petrel wavelet whose 8 times, 0 to 28, do not fit"),
        (f"{PETREL}{rows(0, 2)}\nEOD\n{PETREL}{rows(0, 2)}\nEOD", "several"),
        (f"~SR 2\n~NS 8\n{COLUMN}", "Hampson-Russell wavelet, but gives no number for ~TZ"),
        (f"~SR 2\n~TZ 3\n~NS 9\n{COLUMN}", "states 9 samples, but holds 8"),
        (f"Landmark ASCII Wavelet\n{COLUMN}", "Landmark wavelet"),
        (f"Other format\n-4\n2\n16\n{COLUMN}\n{COLUMN}", "16 looks like a header's count"),
    ],
)
def test_a_doubtful_wavelet_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(("choice", "origin"), [("0.004", 2), ("peak", 4), ("0", 0)])
def test_the_option_sets_time_zero(choice, origin):
    assert read(rows(-0.006, 0.002), time_zero=choice) == (VALUES, origin)
    with pytest.raises(InputError, match=r"0 to 0\.014 seconds"):
        read(rows(0, 2), time_zero="4")


@pytest.mark.parametrize(("first", "choice"), [(-0.0613, None), (-0.063, "middle")])
@pytest.mark.parametrize("dt", [0.001, 0.002, 0.004])
def test_a_time_zero_between_samples_is_interpolated(first, choice, dt):
    times = first + 0.002 * np.arange(64)
    values, origin = read("".join(f"{t:.4f} {ricker(t)}\n" for t in times), dt, choice)
    np.testing.assert_allclose(values, ricker(dt * (np.arange(len(values)) - origin)), atol=2e-3)


def test_only_a_symmetric_wavelet_gets_the_note(recwarn):
    read(rows(0, 0.002))
    assert not recwarn
    with pytest.warns(UserWarning, match=r"symmetric about 0\.06 s"):
        read("".join(f"{t:.3f} {-ricker(t - 0.06)}\n" for t in 0.002 * np.arange(100)))


def test_ricker_by_name_is_bruges_and_turns_as_a_trapezoid_does():
    wavelet = read_source("ricker:25", 0.0, 0.002)
    times = 0.002 * (np.arange(len(wavelet)) - len(wavelet) // 2)
    expected = bruges.filters.ricker(None, None, 25, t=times, return_t=True).amplitude
    np.testing.assert_allclose(wavelet, expected, atol=1e-12)
    turned = read_source("Ricker:25", 60.0, 0.002)
    analytic = hilbert(np.pad(wavelet, (len(turned) - len(wavelet)) // 2))
    np.testing.assert_allclose(turned, (analytic * np.exp(1j * np.pi / 3)).real, atol=2e-4)
    trapezoid = trapezoid_wavelet((5, 20, 30, 60), 0.002, 0.002 * (len(turned) - 1), phase=60)
    assert np.corrcoef(turned, trapezoid)[0, 1] > 0.98


def test_ricker_serves_wherever_a_wavelet_is_taken(ok, refused):
    Path("m.csv").write_text("top,impedance\n0,4000\n0.4,6000\n")
    ok("synth m.csv t.sgy --wavelet ricker:25")
    expected = 0.2 * ricker(0.004 * np.arange(151) - 0.4)
    np.testing.assert_allclose(read_traces("t.sgy").data[0], expected, atol=1e-6)
    ok("invert t.sgy z.sgy --wavelet ricker:25 --background 4000")
    assert read_traces("z.sgy").data[0, [99, 100]] == pytest.approx([4000, 6000], 1e-3)
    ok("decon wiener t.sgy d.sgy --signature ricker:25")
    assert read_traces("d.sgy").data.argmax() == 100
    assert "as in ricker:25" in refused("synth m.csv u.sgy --wavelet ricker")
    assert "to 62.5 Hz" in refused("synth m.csv u.sgy --wavelet ricker:100")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{OPENDTECT}{COLUMN}\n1.0", "OpendTect wavelet that states 8 samples, but holds 9"),
        (OPENDTECT.replace("Sample Rate", "Rate") + COLUMN, "gives no number for Sample Rate"),
        (f"Sample rate: 250\n{COLUMN}", "'Sample rate: 250' has no unit of time"),
    ],
)
def test_a_header_that_cannot_be_used_is_not_passed_over(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
