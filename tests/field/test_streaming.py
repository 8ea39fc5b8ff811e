import errno
import os
import signal
import sys
import tracemalloc
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from pyport import InputError
from pyport.attenuation import inverse_q
from pyport.decon.lattice import lattice_deconvolution
from pyport.io import Traces, process_file, read_traces, write_traces


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr("pyport.io.source.BLOCK_SAMPLES", 1000)


def files():
    return sorted(path.name for path in Path().iterdir())


@pytest.mark.parametrize("command", ["decon wiener", "decon lms", "attribute frequency"])
def test_the_bytes_do_not_depend_on_the_workers(ok, line, small_blocks, command):
    for workers in (1, 5):
        ok(f"{command} line.sgy {workers}.sgy --workers {workers}")
    assert Path("1.sgy").read_bytes() == Path("5.sgy").read_bytes()


def test_the_lattice_remembers_traces_across_blocks(ok, line, small_blocks):
    ok("decon lattice line.sgy out.npy --relaxation-traces 0.6")
    whole = lattice_deconvolution(line, 0.004, 0.06, 0.4, relaxation_traces=0.6, white_noise=1)
    np.testing.assert_allclose(np.load("out.npy"), whole, atol=1e-6 * abs(whole).max())


def test_memory_does_not_grow_with_the_file():
    def peak(traces, workers):
        ones = np.broadcast_to(np.float32(1), (traces, 1000))
        write_traces("big.sgy", Traces(ones, 0.004), overwrite=True)
        tracemalloc.start()
        process_file(np.negative, "big.sgy", "out.sgy", overwrite=True, workers=workers)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    assert peak(8000, workers=1) < 1.05 * peak(2000, workers=1)
    assert peak(20_000, workers=2) < Path("big.sgy").stat().st_size / 4
    assert (read_traces("out.sgy").data == -1).all()


def test_each_trace_has_its_own_start_and_dead_ones_pass_through(ok, line):
    given = read_traces("line.sgy")
    given.headers[1, 108:110] = [3, 232]
    given.headers[2, 29] = 2
    given.data[3] = 0
    write_traces("mixed.sgy", given)
    ok("inverse-q mixed.sgy out.npy --plot out.png")
    out = np.load("out.npy")
    for row, start in ((0, 0.2), (1, 1.0)):
        np.testing.assert_allclose(out[row], inverse_q(line[row], 0.004, 100, start_time=start))
    np.testing.assert_array_equal(out[2:4], given.data[2:4])


def test_nan_is_reported_with_its_trace(ok, refused, line, small_blocks):
    line[30, 7] = np.nan
    write_traces("bad.sgy", Traces(line, 0.004))
    place = "trace 31, sample 8 is NaN"
    assert place in refused("decon wiener bad.sgy out.sgy")
    assert place in ok("convert bad.sgy copy.npy")
    assert place in ok("decon wiener bad.sgy out.npy --zero-nan")
    assert np.isfinite(np.load("out.npy")).all()


def test_no_file_is_replaced_unasked_and_the_input_never(ok, refused, line):
    Path("link.sgy").symlink_to("line.sgy")
    os.link("line.sgy", "hard.sgy")
    for name in ("line.sgy", "link.sgy", "hard.sgy"):
        assert "same file" in refused(f"decon burg line.sgy {name} --force")
    for name in ("out.sgy", "out.png"):
        Path(name).write_text("earlier")
    assert "--force" in refused("convert line.sgy out.sgy")
    assert "--force" in refused("convert line.sgy new.sgy --plot out.png")
    assert "same file" in refused("invert line.sgy a.csv --wavelet 5,9,50,70 --model-out a.csv")
    assert "end it with .sgy" in refused("convert line.sgy out.xyz")
    ok("convert line.sgy out.sgy --force")
    np.testing.assert_array_equal(read_traces("out.sgy").data, line)


def test_an_interrupt_leaves_the_earlier_output(line, small_blocks):
    Path("out.sgy").write_text("earlier")
    calls = []

    def interrupted(data):
        calls.append(1)
        if len(calls) == 4:
            raise KeyboardInterrupt
        return data

    with pytest.raises(KeyboardInterrupt):
        process_file(interrupted, "line.sgy", "out.sgy", overwrite=True, workers=1)
    assert (files(), Path("out.sgy").read_text()) == (["line.sgy", "out.sgy"], "earlier")


def test_termination_leaves_no_part_file(seisport, line, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: signal.raise_signal(signal.SIGTERM))
    assert seisport("convert", "line.sgy", "out.sgy")[0] == 128 + signal.SIGTERM
    assert files() == ["line.sgy"]


def test_a_full_disk_leaves_nothing(refused, line, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    assert "cannot write out.sgy: No space" in refused("convert line.sgy out.sgy --plot out.png")


def test_results_that_do_not_fit_are_refused(line, monkeypatch):
    with pytest.raises(InputError, match="float32 cannot hold"):
        write_traces("out.sgy", Traces([1e300], 0.004))
    with pytest.raises(ValueError, match="headers must be 240 bytes for each of 3"):
        write_traces("out.sgy", replace(read_traces("line.sgy"), data=line[:3]))
    with pytest.raises(ValueError, match=r"must return shape \(40, 300\)"):
        process_file(lambda data: data[:, :5], "line.sgy", "out.sgy")
    with pytest.raises(InputError, match="result is not finite: trace 1"):
        process_file(lambda data: data + np.inf, "line.sgy", "out.sgy")
    monkeypatch.setattr("pyport.io.writing.MAX_TEXT_SAMPLES", 100)
    with pytest.raises(InputError, match="text is limited"):
        write_traces("out.txt", Traces(line))
    assert files() == ["line.sgy"]


def test_progress_shows_only_on_a_terminal(ok, line, monkeypatch):
    assert "40/40" not in ok("convert line.sgy quiet.su")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert "40/40" in ok("convert line.sgy shown.su")
