import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.signal import hilbert

from pyport import attributes
from pyport.amplitudes import automatic_gain
from pyport.attenuation import inverse_q
from pyport.decon.burg import burg_deconvolution
from pyport.decon.dereverberation import dereverberate
from pyport.decon.entropy import minimum_entropy_filter
from pyport.decon.lattice import lattice_deconvolution
from pyport.decon.lms import lms_deconvolution
from pyport.decon.wiener import wiener_deconvolution
from pyport.io import Traces, read_traces, write_traces
from pyport.io.wavelets import read_wavelet
from pyport.plotting.displays import View, mean_autocorrelation, mean_spectrum
from pyport.wavelets.trapezoid import bandpass

DT = 0.004
# line.sgy starts at 0.2 s.
WINDOW, GATE = "--window 0.4,1.2", (0.2, 1.0)
TIMES = 0.2 + DT * np.arange(300)
BAND = "--band 5,10,50,70"


def limited(traces):
    return bandpass(traces, DT, (5, 10, 50, 70))


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("decon wiener", lambda x: wiener_deconvolution(x, DT, 0.16)),
        (
            f"decon wiener --length 0.1 --gap 0.012 --white-noise 2 {WINDOW} --band 5,10,50,70",
            lambda x: bandpass(
                wiener_deconvolution(x, DT, 0.1, gap=0.012, white_noise=2, window=GATE),
                DT,
                (5, 10, 50, 70),
            ),
        ),
        ("decon wiener --dt 0.002", lambda x: wiener_deconvolution(x, 0.002, 0.16)),
        (
            f"decon burg --length 0.04 --white-noise 0 {WINDOW}",
            lambda x: burg_deconvolution(x, DT, 0.04, window=GATE),
        ),
        (
            f"decon lattice --relaxation-time 0.3 --relaxation-traces 2 --gap 0.008 {WINDOW}",
            lambda x: lattice_deconvolution(
                x, DT, 0.06, 0.3, relaxation_traces=2, gap=0.008, warm_up=GATE, white_noise=1
            ),
        ),
        (
            "decon lms --rate 0.2 --output forward",
            lambda x: lms_deconvolution(x, DT, 0.08, 0.2, output="forward"),
        ),
        (
            f"decon med --iterations 3 {WINDOW}",
            lambda x: minimum_entropy_filter(x, DT, 0.16, iterations=3, window=GATE).apply(x),
        ),
        (
            "inverse-q --q 50 --gain-limit 20",
            lambda x: inverse_q(x, DT, 50, gain_limit=20, start_time=0.2),
        ),
        ("dereverb --water-depth 75 --reflection 0.4", lambda x: dereverberate(x, DT, 0.1, 0.4)),
        (
            "dereverb --water-time 0.05 --order 1",
            lambda x: dereverberate(x, DT, 0.05, 0.3, order=1),
        ),
        (f"decon burg {BAND}", lambda x: limited(burg_deconvolution(x, DT, 0.16, white_noise=1))),
        (
            f"decon lattice {BAND}",
            lambda x: limited(lattice_deconvolution(x, DT, 0.06, 0.4, white_noise=1)),
        ),
        (f"decon lms {BAND}", lambda x: limited(lms_deconvolution(x, DT, 0.08))),
        (f"decon med {BAND}", lambda x: limited(minimum_entropy_filter(x, DT, 0.16).apply(x))),
        ("gain --power 2", lambda x: x * TIMES**2),
        ("gain --power -1 --exponential 0.5", lambda x: x * np.exp(0.5 * TIMES) / TIMES),
        ("gain --agc 0.2 --power 1", lambda x: automatic_gain(x * TIMES, DT, 0.2)),
        ("mute --above 0.401 --below 1.001 --taper 0", lambda x: x * (abs(TIMES - 0.701) < 0.3)),
        ("attribute envelope", lambda x: abs(hilbert(x))),
        ("attribute quadrature", lambda x: hilbert(x).imag),
        ("attribute phase", attributes.instantaneous_phase),
        ("attribute continuous-phase", attributes.continuous_phase),
        ("attribute polarity", attributes.apparent_polarity),
        ("attribute frequency", lambda x: attributes.instantaneous_frequency(x, DT)),
        (
            f"attribute residual-phase {WINDOW}",
            lambda x: attributes.residual_phase(x, DT, window=GATE),
        ),
    ],
)
def test_a_command_is_its_library_call(ok, line, command, expected):
    ok(f"{command} line.sgy out.sgy")
    found, wanted = read_traces("out.sgy"), expected(line)
    np.testing.assert_allclose(found.data, wanted, atol=1e-6 * abs(wanted).max())
    assert found.start_time == 0.2
    assert f"seisport {command.split()[0]}" in found.text_header


@pytest.mark.parametrize("shaping", ["--band 5,10,60,80", "--matched"])
@pytest.mark.parametrize("origin", [0, 3])
def test_a_signature_makes_the_output_zero_phase(ok, shaping, origin):
    signature = np.array([-0.3, -0.5, 0.4, 1.0, -0.7, 0.1])
    trace = np.zeros(300)
    trace[100 - origin : 106 - origin] = signature
    write_traces("in.sgy", Traces(trace, DT))
    write_traces("signature.txt", Traces(signature, DT, -origin * DT))
    ok(f"decon wiener in.sgy out.npy --signature signature.txt {shaping}")
    out = np.load("out.npy")[0]
    assert abs(out).argmax() == out.argmax() == 100
    np.testing.assert_allclose(out[99:80:-1], out[101:120], atol=0.01 * out.max())


def test_a_wavelet_is_resampled_about_its_time_zero():
    times = 0.001 * np.arange(-101, 100)
    write_traces("w.txt", Traces(np.exp(-((times / 0.02) ** 2)), 0.001, -0.101))
    values, origin = read_wavelet(Path("w.txt"), DT)
    exact = np.exp(-((DT * (np.arange(len(values)) - origin) / 0.02) ** 2))
    np.testing.assert_allclose(values, exact, atol=2e-3)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("decon wiener --length 160", "length of 160 s"),
        ("decon wiener --window 2,3", "spans 0.2 to 1.396 s"),
        ("decon wiener --window 0.5", "--window needs 2 numbers as T0,T1"),
        ("decon wiener --band 5,10,60,200", "Nyquist"),
        ("decon wiener --matched", "--matched needs --signature"),
        ("decon wiener --signature line.sgy", "holds 40 traces"),
        ("decon wiener --signature s.txt --gap 0.02", "leave out --gap"),
        ("decon lms --workers 0", "workers"),
        ("decon burg --dt -1", "dt must be positive"),
        ("decon burg --plot out.doc", "cannot draw"),
        ("inverse-q --q 0", "q must be positive"),
        ("dereverb", "--water-time or --water-depth"),
        ("dereverb --water-time 0.1 --water-depth 75", "not both"),
        ("dereverb --estimate --water-time 0.1 --reflection 0.2", "nothing to find"),
        ("dereverb --estimate --order 3", "order must be 1 or 2"),
        ("dereverb --water-time 100", "water_time of 100 s"),
        ("inverse-q --attenuation-start nan", "--attenuation-start must be"),
        ("decon med --band 5,10,60,200", "Nyquist"),
        ("decon wiener --time-zero peak", "applies to --signature"),
        ("gain", "--power, --exponential or --agc"),
        ("gain --exponential 900", "overflow"),
        ("mute", "--above or --below"),
        ("mute --above 0.1,0.2", "one for each of --offsets"),
        ("mute --above 0.1,0.2 --offsets 500,100", "--offsets must rise"),
        ("mute --above 0.5 --below 0.4", "nothing is kept"),
        ("mute --above 0.5 --velocity 0", "velocity must be positive"),
        ("attribute phase --window 0,1", "applies to residual-phase"),
        ("convert --traces 30-50", "choose from 1-40"),
        ("vibro", "give the sweep"),
        ("signature --source-depth 6 --offset 100", "--receiver-depth"),
        ("invert --wavelet 5,10,60", "needs 4 numbers"),
        ("synth", "not a text file"),
    ],
)
def test_bad_settings_are_named(refused, line, command, message):
    assert message in refused(f"{command} line.sgy out.sgy")


def test_an_interval_is_asked_for_only_where_it_matters(ok, refused, line):
    np.save("in.npy", line)
    for command in ("decon wiener in.npy o.npy", "convert in.npy o.sgy", "plot in.npy"):
        assert "--dt" in refused(command)
    assert "not stated" in ok("info in.npy")
    ok("attribute envelope in.npy o.npy")


def test_info(ok):
    write_traces("in.sgy", Traces(np.array([[3, -4], [0, 0], [np.nan, 5]]), DT, 1.0), note="Hello")
    facts = " ".join(ok("info in.sgy").split())
    for fact in ("Traces 3 Samples 2", "0.004 s", "End time 1.004 s", "-4 to 5, rms 3.16228"):
        assert fact in facts
    for fact in ("Dead traces 1", "1 samples, beginning with trace 3", "Hello"):
        assert fact in facts


@pytest.mark.parametrize(
    "command",
    [
        "plot line.sgy --window 0.4,0.8 --traces 1",
        "plot line.sgy --kind wiggle --traces 1-5",
        "plot line.sgy --kind density",
        "plot line.sgy --kind spectrum",
        "plot line.sgy --kind autocorrelation",
        "attribute phase line.sgy out.sgy",
        "convert line.sgy out.su --traces 2-4",
    ],
)
def test_pictures_are_drawn(ok, line, command):
    ok(f"{command} --plot picture.svg")
    drawn = Path("picture.svg").read_text()
    assert any(label in drawn for label in ("Time (s)", "Frequency (Hz)", "Lag (s)"))


def test_the_spectrum_and_autocorrelation_of_a_tone():
    data = np.array([np.cos(2 * np.pi * 25 * DT * np.arange(1000)), np.zeros(1000)])
    view = View("", data, DT, 0.0, np.arange(2))
    frequencies, decibels = mean_spectrum(view)
    assert (frequencies[decibels.argmax()], decibels.max()) == (25, 0)
    lags, values = mean_autocorrelation(view, 0.04)
    np.testing.assert_allclose(values, np.cos(2 * np.pi * 25 * lags), atol=0.011)


def test_the_commands_load_nothing_heavy_for_help():
    code = "import sys, pyport.cli, pyport.io; print({'numpy', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
