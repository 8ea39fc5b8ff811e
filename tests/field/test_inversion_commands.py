"""``invert`` and ``tie``, from file to file."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from harness.studies.cooke1981.benchmarks.earth import bedded_earth, survey
from pyport import impedance_synthetic, invert_section, trapezoid_wavelet
from pyport.io import Traces, read_traces, write_traces
from pyport.io.segy_su import headers

BAND = (5, 10, 50, 70)
KNOWN = "--wavelet 5,10,50,70 --scale 1 --multiples none"
SECTION = f"{KNOWN} --background trend.sgy --smoothing 0"


def data(name):
    return read_traces(name).data


def write_volume(name, traces, inlines, crosslines, start=0.0):
    fields = headers.new_headers(0, len(traces))
    headers.put(fields, headers.INLINE, inlines)
    headers.put(fields, headers.CROSSLINE, crosslines)
    write_traces(name, Traces(traces, 0.004, start, fields))


def generated(traces):
    given = survey(bedded_earth(5, traces=traces, seconds=0.4, beds=50), "none")
    write_traces("in.sgy", Traces(given.traces, 0.004))
    write_traces("trend.sgy", Traces(given.background, 0.004))
    return given


def whole(traces):
    background = data("trend.sgy")
    return invert_section(traces, 0.004, BAND, background, scale=1, multiples="none").impedance


@pytest.mark.parametrize(
    ("options", "method"),
    [
        ("--background trend.sgy", "section"),
        ("--background 4e6 --method section", "section"),
        ("--background 4e6", "layers"),
        ("--background trend.sgy --max-iterations 100", "layers"),
        ("--background trend.sgy --model-out layers.csv", "layers"),
    ],
)
def test_the_default_method(ok, options, method):
    generated(2)
    assert f"Method {method}" in ok(f"invert in.sgy out.sgy {KNOWN} {options}")


def test_tiles_leave_no_seams_and_do_not_depend_on_the_workers(ok):
    given = generated(460)
    for workers in (1, 3):
        ok(f"invert in.sgy {workers}.sgy {SECTION} --workers {workers}")
    assert Path("1.sgy").read_bytes() == Path("3.sgy").read_bytes()
    at_once = whole(data("in.sgy"))
    difference = np.log(data("1.sgy") / at_once)
    assert difference.std(axis=1).max() < 0.15 * given.error(at_once)
    jumps, usual = (np.diff(each, axis=0).std(axis=1) for each in (difference, np.log(at_once)))
    assert jumps.max() < 0.1 * np.median(usual)


def test_a_cluster_gives_the_same_bytes(ok, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr("pyport.streaming.tiles.TILE", 12)
    monkeypatch.setattr("pyport.streaming.tiles.OVERLAP", 4)
    generated(30)
    ok(f"invert in.sgy threads.sgy {SECTION}")
    options = {"n_workers": 1, "threads_per_worker": 2, "processes": False}
    with distributed.LocalCluster(**options, dashboard_address=None) as cluster:
        ok(f"invert in.sgy cluster.sgy {SECTION} --scheduler {cluster.scheduler_address}")
    assert Path("threads.sgy").read_bytes() == Path("cluster.sgy").read_bytes()


@pytest.mark.parametrize("order", ["inlines", "crosslines", "array"])
def test_nothing_is_coupled_across_the_end_of_a_line(ok, order):
    traces = generated(18).traces.astype(np.float32)
    numbers = np.repeat([7, 8, 9], 6), np.tile(np.arange(1, 7), 3)
    write_volume("inlines.sgy", traces, *numbers)
    write_volume("crosslines.sgy", traces, *numbers[::-1])
    np.save("array.npy", traces.reshape(3, 6, -1))
    ok(f"invert {order}.{'npy' if order == 'array' else 'sgy'} out.sgy --dt 0.004 {SECTION}")
    expected = np.concatenate([whole(each) for each in np.split(traces, 3)])
    np.testing.assert_allclose(data("out.sgy"), expected, rtol=2e-3)


@pytest.mark.parametrize("method", ["section", "layers"])
def test_window_dead_traces_and_a_background_for_each_trace(ok, method):
    trends = np.linspace(3e6, 9e6, 200) * np.array([[1.0], [1.1], [1.2], [1.3]])
    true = trends * np.where(abs(np.arange(200) - 100) < 3, 1.15, 1.0)
    pulse = trapezoid_wavelet(BAND, 0.004, 1.6)
    traces = np.array([impedance_synthetic(each, pulse, multiples="none") for each in true])
    traces[:, :20], traces[2], true[2] = 1.0, 0.0, trends[2]
    write_traces("in.sgy", Traces(traces, 0.004, 1.0))
    write_traces("trend.sgy", Traces(trends, 0.004, 1.0))
    extra = "--window 1.1,1.7 --synthetic-out fit.su --residual-out rest.npy"
    said = ok(f"invert in.sgy out.sgy {SECTION} --method {method} {extra}")
    assert "dead traces get the background: 1 of 4" in said
    np.testing.assert_allclose(data("out.sgy"), true, rtol=0.03)
    np.testing.assert_allclose(data("out.sgy")[2], trends[2], rtol=1e-6)
    np.testing.assert_allclose(data("fit.su") + data("rest.npy"), traces, atol=1e-7)
    assert abs(data("rest.npy")[:, 25:176]).max() < 0.05 * traces[:, 25:].max()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--background trend.sgy --method section --max-layers 5", "--max-layers applies"),
        ("--background 4e6 --noise 0.3", "--noise applies to --method section"),
        ("--background trend.sgy --noise 30", "noise must be between"),
        ("--background -1 --method section", "background must be positive"),
        ("--background in.sgy", "above zero throughout, but trace 1"),
        ("--background two.sgy", "one for each of the 3"),
        ("--background late.sgy", "misses in.sgy"),
        ("--background trend.sgy --window 2,3", "window of 2 to 3 s"),
        ("--background trend.sgy --residual-out trend.sgy", "same file"),
        ("--background trend.sgy --synthetic-out fit.png", "cannot tell what to write"),
    ],
)
def test_bad_inversions_are_refused(refused, options, message):
    generated(3)
    write_traces("two.sgy", Traces(np.ones((2, 100)), 0.004))
    write_traces("late.sgy", Traces(np.ones(100), 0.004, 5.0))
    assert message in refused(f"invert in.sgy out.sgy {KNOWN} {options}")


@pytest.fixture
def well(ok):
    """A log, and two inlines whose second holds its trace 18 ms late, rotated and scaled."""
    velocity = np.repeat(np.random.default_rng(3).normal(2500, 200, 80), 12)
    with Path("well.las").open("w") as file:
        file.write("~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\n")
        file.write("~C\nDEPT.M :\nDT.US/M :\nRHOB.KG/M3 :\n~A\n")
        np.savetxt(file, np.column_stack([200 + np.arange(960), 1e6 / velocity, [2200] * 960]))
    ok("synth well.las true.sgy --impedance")
    ok("synth well.las one.sgy --wavelet 5,10,50,70 --phase -50")
    trace = 400 * data("one.sgy")
    traces = np.repeat([trace[0, ::-1], trace[0]], 5, axis=0)
    traces += 0.1 * trace.std() * np.random.default_rng(4).standard_normal(traces.shape)
    write_volume("cube.sgy", traces, np.repeat([3, 4], 5), np.tile(np.arange(11, 16), 2), 0.018)


@pytest.mark.usefixtures("well")
@pytest.mark.parametrize("wavelet", ["w.txt", "w.sgy"])
def test_a_tie_leads_straight_to_an_inversion(ok, wavelet):
    outputs = f"--json tie.json --wavelet-out {wavelet} --impedance-out z.txt"
    said = ok(f"tie well.las cube.sgy --inline 4 --crossline 12 {outputs}")
    found = json.loads(Path("tie.json").read_text())
    assert (found["trace"], found["weak"], "too weak" in said) == (7, False, False)
    assert found["shift"] == pytest.approx(0.018, abs=5e-4)
    assert (found["phase"], found["scale"]) == pytest.approx((-50, 400), rel=0.08)
    assert found["correlation"] > 0.97
    true = data("true.sgy")[0]
    assert np.log(data("z.txt")[0] / true).std() < 0.005
    ok(f"invert cube.sgy out.sgy --wavelet {wavelet} --scale 1 --background z.txt")
    assert np.log(data("out.sgy")[6] / true).std() < 0.5 * np.log(true).std()


@pytest.mark.usefixtures("well")
def test_a_wrong_trace_is_called_weak_and_still_drawn(ok):
    assert "too weak to trust" in ok("tie well.las cube.sgy --trace 2 --plot tie.png")
    assert Path("tie.png").read_bytes().startswith(b"\x89PNG")
    assert "limit of the search" in ok("tie well.las cube.sgy --trace 7 --max-shift 0.015")


@pytest.mark.usefixtures("well")
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("cube.sgy", "either --trace, or --inline and --crossline"),
        ("cube.sgy --trace 2 --inline 4", "either --trace"),
        ("cube.sgy --trace 11", "has 1 to 10"),
        ("cube.sgy --inline 4 --crossline 99", "no trace at inline 4 and crossline 99"),
        ("one.sgy --inline 4 --crossline 12", "no inline or crossline numbers"),
        ("one.sgy --wavelet-out w.npy", "time zero"),
        ("one.sgy --impedance-out true.sgy", "exists"),
        ("dead.sgy --json tie.json", "dead"),
    ],
)
def test_bad_ties_are_refused(refused, options, message):
    one = read_traces("one.sgy")
    write_traces("dead.sgy", replace(one, data=0 * one.data))
    assert message in refused(f"tie well.las {options}")
