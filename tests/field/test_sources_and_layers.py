from pathlib import Path

import numpy as np
import pytest

from pyport.io import Traces, read_traces, write_traces
from pyport.io.tables.models import read_model
from pyport.marine.echoes import add_ghost, marine_trace
from pyport.marine.rays import MarineModel, trace_rays
from pyport.marine.zoeppritz import Medium
from pyport.vibroseis.correlation import vibrogram
from pyport.wavelets.damped_sine import damped_sine
from pyport.wavelets.sweeps import Sweep

BAND = "--wavelet 5,10,60,80"
EARTH = "top,impedance\n0,5000\n0.201,7000\n0.3,6000\n"


@pytest.mark.parametrize("near", [False, True])
def test_a_planted_signature_is_found(ok, near):
    pulse = damped_sine(0.002 * np.arange(60), 40.0, 1500.0, 20.0)
    planted = add_ghost(pulse, 0.002, 7.5)
    model = MarineModel(7.5, 10, 50, 298, Medium(1520, 0, 1020), Medium(1850, 990, 1400))
    trace = marine_trace(pulse, 0.002, trace_rays(model), 200) if near else np.pad(planted, 70)
    write_traces("in.sgy", Traces(np.array([0 * trace, trace])[:, 50:], 0.002, 0.1))
    geometry = "--offset 298 --receiver-depth 10 --water-depth 50" * near
    said = ok(f"signature in.sgy out.txt --source-depth 7.5 --trace 2 {geometry} --plot fit.png")
    assert "Frequency 40 Hz" in said
    np.testing.assert_allclose(read_traces("out.txt").data[0, :40], planted[:40], atol=0.01)


@pytest.mark.parametrize(
    "options",
    [
        "--sweep 10,50,30 --taper 1",
        "--pilot pilot.txt",
        "--pilot-trace 2",
        "--method vibrolokator --sweep 10,50,30 --taper 1",
        "--method vibrolokator --sweep 10,50,30 --taper 1 --down down.sgy",
    ],
)
def test_vibrator_records_show_their_reflections(ok, options):
    up, down = Sweep(10.0, 50.0, 30.0, 1.0), Sweep(50.0, 10.0, 30.0, 1.0)
    for name, sweep in (("up.sgy", up), ("down.sgy", down)):
        record = vibrogram([0.4, 1.2], [0.5, -0.3], sweep, 0.004, listen=2.0)
        write_traces(name, Traces([record, np.pad(sweep.sample(0.004), (0, 500))], 0.004))
    write_traces("pilot.txt", Traces(up.sample(0.004), 0.004))
    ok(f"vibro up.sgy out.sgy {options}")
    out = read_traces("out.sgy").data
    # A recorded pilot ends at its last sample that is not zero, one before the sweep does.
    assert out.shape == (2, 502 if "pilot" in options else 501)
    assert out[0, [100, 300]] == pytest.approx([0.5, -0.3], rel=0.04)


def test_a_top_reflects_at_its_time_with_a_wavelet_that_peaks_at_one(ok):
    Path("time.csv").write_text("top,impedance\n0,4e6\n0.2,6e6\n")
    Path("rock.csv").write_text(
        "name;thickness (ft);vp (ft/s);rho\nshale;200;2000;2\nsand;;3000;2\n"
    )
    for table in ("time.csv", "rock.csv"):
        for multiples in ("none", "internal"):
            ok(f"synth {table} out.npy --multiples {multiples} --force")
            trace = np.load("out.npy")[0]
            assert (trace.argmax(), trace.max()) == (50, pytest.approx(0.2, rel=1e-6))


@pytest.mark.parametrize("start", ["--guess guess.csv", "--background 5000"])
def test_inversion_recovers_the_model_of_a_synthetic(ok, start):
    Path("earth.csv").write_text(EARTH)
    Path("guess.csv").write_text("top,impedance,fixed\n0,5000,\n0.204,6500,no\n0.298,6200,\n")
    ok(f"synth earth.csv whole.sgy {BAND}")
    write_traces("late.sgy", Traces(read_traces("whole.sgy").data[:, 25:], 0.004, 0.1))
    ok(f"invert late.sgy out.sgy {BAND} {start} --model-out found.csv")
    found = read_model(Path("found.csv"))
    assert found.tops[1:] == pytest.approx([0.201, 0.3], abs=4e-4)
    assert found.impedances == pytest.approx([5000, 7000, 6000], rel=0.005)
    assert read_traces("out.sgy").data[0, [0, 35, 70]] == pytest.approx(found.impedances)


def test_a_line_shares_one_scale_and_phase_and_keeps_dead_traces(ok):
    Path("earth.csv").write_text(EARTH)
    ok(f"synth earth.csv one.npy {BAND} --phase 20")
    np.save("line.npy", np.load("one.npy") * [[0], [300], [300]])
    options = "--dt 0.004 --guess earth.csv --scale 300 --solve phase --model-out found.csv"
    assert "phase 20.0 degrees" in ok(f"invert line.npy out.npy {BAND} {options} --plot out.png")
    assert np.load("out.npy")[:, 60] == pytest.approx([0, 7000, 7000], rel=0.005)
    assert np.loadtxt("found.csv", delimiter=",", skiprows=1)[:, 0].tolist() == [2] * 3 + [3] * 3


def test_a_background_supplies_the_level_in_every_run_of_traces(ok, monkeypatch):
    monkeypatch.setattr("pyport.streaming.inverting._RUN", 2)
    Path("earth.csv").write_text(EARTH)
    ok(f"synth earth.csv one.npy {BAND}")
    ok("synth earth.csv trend.txt --impedance --plot trend.png")
    np.save("line.npy", np.tile(np.load("one.npy"), (5, 1)))
    options = f"--dt 0.004 {BAND} --background trend.txt --method layers"
    for workers in (1, 3):
        ok(f"invert line.npy {workers}.npy {options} --workers {workers}")
    assert Path("1.npy").read_bytes() == Path("3.npy").read_bytes()
    assert np.load("1.npy")[:, 60] == pytest.approx([7000] * 5, rel=0.02)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("top,impedance\n0,5000\n0.2,-1\n", "impedances must be positive"),
        ("top,impedance\n0,5000\n0.2,6000\n0.1,7000\n", "tops must rise"),
        ("top,impedence\n0,5000\n", "'impedence' is unknown"),
        ("thickness,velocity\n10,2000\n", "density"),
        ("top,impedance\n0,5000\n2000,6000\n", "Times are in seconds"),
    ],
)
def test_impossible_layers_are_refused(refused, table, message):
    Path("earth.csv").write_text(table)
    assert message in refused("synth earth.csv out.sgy")
