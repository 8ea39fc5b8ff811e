"""SU through standard input and output."""

import io
import os
import subprocess
import sys
import threading
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from harness.cli import main
from pyport.io import Traces, write_traces
from pyport.io.reading import open_traces

SEISPORT = str(Path(sys.executable).with_name("seisport"))


class Trickle(io.BytesIO):
    """Gives a few bytes at a time, as a pipe may."""

    def readinto(self, buffer):
        return super().readinto(buffer[:4001])


@pytest.fixture
def piped(monkeypatch):
    """Run a command line on these bytes; returns its status, output and messages."""

    def run(command, content=b"", sink=None):
        out, err = io.TextIOWrapper(sink or io.BytesIO()), io.StringIO()
        with monkeypatch.context() as patch:
            patch.setattr("sys.argv", ["seisport", *command.split()])
            patch.setattr("sys.stdin", io.TextIOWrapper(Trickle(content)))
            patch.setattr("sys.stdout", out)
            patch.setattr("sys.stderr", err)
            with pytest.raises(SystemExit) as stopped:
                main()
        return stopped.value.code, b"" if sink else out.buffer.getvalue(), err.getvalue()

    return run


@pytest.fixture
def gather(ok, line, monkeypatch):
    """The bytes of in.su, which is little-endian, and longer than a pipe's first read."""
    monkeypatch.setattr("pyport.io.source.BLOCK_SAMPLES", 1200)
    monkeypatch.setattr("pyport.io.segy_su.su.HEAD_BYTES", 5000)
    ok("convert line.sgy in.su --su-endian little")
    return Path("in.su").read_bytes()


@pytest.mark.parametrize(
    "command",
    [
        "convert {} {}",
        "convert {} {} --su-endian big --dt 0.002",
        "decon wiener {} {} --workers 1",
        "decon wiener {} {} --workers 3 --keep-mute --zero-nan",
        "decon burg {} {}",
        "decon lms {} {}",
        "decon lattice {} {} --relaxation-traces 0.5",
        "gain {} {} --power 2",
        "inverse-q {} {}",
        "dereverb {} {} --water-time 0.1 --reflection 0.3",
        "attribute phase {} {}",
        "vibro {} {} --sweep 10,40,0.8",
    ],
)
def test_a_pipe_gives_the_same_bytes_as_files(ok, piped, gather, command):
    ok(command.format("in.su", "out.su"))
    status, out, err = piped(command.format("-", "-"), gather)
    assert (status, out) == (0, Path("out.su").read_bytes())
    assert "Wrote standard output: 40 traces" in err


@pytest.mark.parametrize("count", [1, 2, 3, 4, 8, 9])
@pytest.mark.parametrize("command", ["convert", "gain --power 0"])
def test_a_pipe_may_end_anywhere_in_a_block(piped, gather, count, command):
    content = gather[: count * 1440]
    assert piped(f"{command} - -", content)[:2] == (0, content)


@pytest.mark.parametrize("suffix", ["sgy --dt 0.0003333", "npy", "csv"])
def test_a_file_from_a_pipe_states_its_number_of_traces(ok, piped, gather, suffix):
    ok(f"convert in.su file.{suffix}")
    assert piped(f"convert - pipe.{suffix}", gather)[0] == 0
    file, pipe = (next(Path().glob(f"{stem}.*")) for stem in ("file", "pipe"))
    assert pipe.read_bytes() == file.read_bytes()


@pytest.mark.parametrize("endian", ["big", "little"])
@pytest.mark.parametrize("samples", [8, 257, 1024, 65535])
def test_the_byte_order_is_the_inputs(ok, piped, endian, samples):
    np.save("in.npy", np.random.default_rng(0).standard_normal((3, samples)))
    ok(f"convert in.npy in.su --dt 0.001 --su-endian {endian}")
    content = Path("in.su").read_bytes()
    assert piped("convert - -", content)[:2] == (0, content)


def test_only_traces_go_to_standard_output(ok, piped, gather):
    ok("decon med in.su out.su")
    status, out, err = piped("decon med in.su - --plot out.png")
    assert (status, out) == (0, Path("out.su").read_bytes())
    assert "Varimax" in err
    assert Path("out.png").stat().st_size > 0
    assert not Path("-").exists()


def test_info_describes_a_pipe_as_it_does_the_file(ok, piped, gather):
    assert piped("info -", gather)[1].decode() == ok("info in.su").replace(
        "in.su", "standard input"
    )


def test_a_named_pipe_is_read_like_standard_input(ok, gather):
    os.mkfifo("fifo")
    threading.Thread(target=Path("fifo").write_bytes, args=[gather], daemon=True).start()
    ok("convert fifo out.su")
    assert Path("out.su").read_bytes() == gather


@pytest.mark.parametrize(
    "command",
    [
        "decon med - out.su",
        "decon wiener - out.su --plot out.png",
        "invert - out.su --wavelet 5,10,50,60",
        "convert - out.su --traces 2-3",
        "vibro - out.su --pilot-trace 1",
        "plot - --out out.png",
    ],
)
def test_a_command_that_needs_the_whole_file_says_so(piped, gather, command):
    status, _, err = piped(command, gather)
    assert status == 2
    assert "must see the whole file" in err
    assert not list(Path().glob("*out*"))


def test_a_broken_stream_is_refused_with_its_cause(piped, gather):
    longer = bytearray(gather)
    longer[30 * 1440 + 114] += 1
    for content, cause in (
        (b"", "standard input is empty"),
        (gather[:100], "truncated"),
        (gather[:1000], "truncated in trace 1"),
        (gather[:-100], "truncated in trace 40"),
        (bytes(longer), "trace 31 states 301 samples"),
        (Path("line.sgy").read_bytes(), "is not SU"),
    ):
        status, _, err = piped("decon wiener - out.su", content)
        assert (status, cause in err) == (2, True), err
    assert not Path("out.su").exists()


def test_the_end_of_a_pipe_is_judged_as_a_files(piped, gather):
    status, out, err = piped("convert - - --recover", gather[:-100])
    assert (status, out, "traces 1 to 39" in err) == (0, gather[:-1440], True)
    status, out, err = piped("convert - -", gather + b"\n")
    assert (status, out, "ends with 1 byte" in err) == (0, gather, True)


def test_memory_does_not_grow_with_the_stream(piped):
    write_traces("in.su", Traces(np.ones((1000, 1000), np.float32), 0.004))
    content = Path("in.su").read_bytes() * 25
    with Path("out.su").open("wb") as sink:
        piped("gain - - --power 1", content[:4240])  # Imports are not the stream's memory.
        tracemalloc.start()
        status = piped("gain - - --power 1 --workers 2", content, sink)[0]
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert (status, Path("out.su").stat().st_size) == (0, len(content))
    assert peak < len(content) / 3


def test_a_pause_in_a_stream_that_does_not_block_is_not_its_end(gather):
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    os.write(writing, gather[:14400])
    threading.Timer(0.2, lambda: (os.write(writing, gather[14400:]), os.close(writing))).start()
    with os.fdopen(reading, "rb") as stream:
        source = open_traces(Path("pipe"), stream=stream)
        assert sum(len(block.data) for block in source.blocks()) == 40


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_failed_write_is_reported(piped, gather):
    with Path("/dev/full").open("wb") as sink:
        status, _, err = piped("convert - -", gather[:1440], sink)
    assert (status, err) == (2, "seisport: cannot write standard output: No space left on device\n")


def test_a_closed_pipe_ends_quietly_and_leaves_nothing():
    write_traces("in.su", Traces(np.ones((1000, 1000), np.float32), 0.004))
    script = f"""
        {SEISPORT} convert in.su - | {SEISPORT} convert - - | head -c 4240 > first.su
        echo ${{PIPESTATUS[@]}}"""
    done = subprocess.run(["bash", "-c", script], capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("141 141 0\n", "")
    assert Path("first.su").read_bytes() == Path("in.su").read_bytes()[:4240]


@pytest.mark.parametrize(("stream", "command"), [("stdin", "- out.su"), ("stdout", "line.sgy -")])
def test_a_terminal_is_no_pipe(refused, line, monkeypatch, stream, command):
    monkeypatch.setattr(getattr(sys, stream), "isatty", lambda: True)
    assert "pipe" in refused(f"convert {command}")
