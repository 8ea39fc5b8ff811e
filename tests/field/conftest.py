import shutil
import struct
from pathlib import Path

import numpy as np
import pytest

from pyport.io import Traces, write_traces


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def line():
    """Forty ringing traces of 300 samples at 4 ms, also written as line.sgy from 0.2 s."""
    rng = np.random.default_rng(1)
    spikes = rng.standard_normal((40, 300)) * (rng.random((40, 300)) < 0.15)
    wavelet = 0.8 ** np.arange(30) * np.cos(0.7 * np.arange(30))
    data = np.array([np.convolve(row, wavelet)[:300] for row in spikes], np.float32)
    write_traces("line.sgy", Traces(data, 0.004, 0.2))
    return data


@pytest.fixture
def trace_file():
    """Copy one of the small files in trace_files/ to the working folder; returns its name."""
    folder = Path(__file__).resolve().with_name("trace_files")
    return lambda name: Path(shutil.copy(folder / name, name))


@pytest.fixture
def ok(seisport):
    """Run a command line that must succeed; returns all that it printed."""

    def run(command):
        status, out, err = seisport(*command.split())
        assert status == 0, err
        return out + err

    return run


@pytest.fixture
def refused(seisport, tmp_path):
    """Run a command line that must fail with one message and change no file; returns it."""

    def contents():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    def run(command):
        before = contents()
        status, _, err = seisport(*command.split())
        assert status == 2
        assert contents() == before
        assert err.startswith("seisport: ")
        return err

    return run


@pytest.fixture
def segy(tmp_path):
    """Build a SEG-Y file byte by byte. Fields are {first byte: (struct type, value)}.

    A list as a trace header's value has an item for each trace.
    """

    def packed(size, base, fields, order):
        raw = bytearray(size)
        for byte, (kind, value) in fields.items():
            struct.pack_into(order + kind, raw, byte - base, value)
        return bytes(raw)

    def build(traces, samples, code=5, order=">", binary=(), header=(), text=b"", extended=b""):
        fields = {3217: ("H", 2000), 3221: ("H", samples), 3225: ("H", code), **dict(binary)}
        parts = [text.ljust(3200, b"\x40"), packed(400, 3201, fields, order), extended]
        for number, raw in enumerate(traces, 1):
            own = {1: ("i", number), 115: ("H", samples)}
            for byte, (kind, value) in dict(header).items():
                own[byte] = (kind, value[number - 1] if isinstance(value, list) else value)
            parts += [packed(240, 1, own, order), raw]
        path = tmp_path / "built.sgy"
        path.write_bytes(b"".join(parts))
        return path

    return build
