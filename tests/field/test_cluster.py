"""Dask, on a cluster of this machine's own that listens on loopback alone."""

import os
import socket
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from pyport import InputError
from pyport.decon.wiener import wiener_deconvolution
from pyport.io import process_file, read_traces, write_traces
from pyport.streaming.cluster import on_cluster

distributed = pytest.importorskip("distributed")

LOCAL = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
# Without a dashboard the scheduler still serves its health page, by default on every interface.
LOCAL["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    folder = str(tmp_path_factory.mktemp("workers"))
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, local_directory=folder, **LOCAL
    ) as cluster:
        yield cluster.scheduler_address


@pytest.fixture(autouse=True)
def _small_blocks(monkeypatch):
    monkeypatch.setattr("pyport.io.source.BLOCK_SAMPLES", 300)


def test_a_cluster_writes_the_same_bytes(ok, line, address):
    ok("decon wiener line.sgy threads.sgy --window 0.3,1.2")
    ok(f"decon wiener line.sgy cluster.sgy --window 0.3,1.2 --scheduler {address}")
    assert Path("cluster.sgy").read_bytes() == Path("threads.sgy").read_bytes()


def test_an_inversion_travels_to_the_workers(ok, address):
    Path("earth.csv").write_text("top,impedance\n0,5000\n0.1,7000\n")
    ok("synth earth.csv in.sgy")
    ok("invert in.sgy threads.sgy --wavelet 5,10,60,80")
    ok(f"invert in.sgy cluster.sgy --wavelet 5,10,60,80 --scheduler {address}")
    assert Path("cluster.sgy").read_bytes() == Path("threads.sgy").read_bytes()


def test_a_worker_may_die_in_the_middle(line, address, tmp_path):
    marker, fatal = tmp_path / "died", line[20].copy()

    def dying_once(data):
        if np.array_equal(data[0], fatal) and not marker.exists():
            marker.write_text(str(os.getpid()))
            os._exit(1)
        return np.cumsum(data, axis=1)

    process_file(dying_once, "line.sgy", "cluster.sgy", scheduler=address)
    assert int(marker.read_text()) != os.getpid()
    process_file(dying_once, "line.sgy", "threads.sgy")
    assert Path("cluster.sgy").read_bytes() == Path("threads.sgy").read_bytes()


def test_a_cluster_without_workers_is_refused(line, monkeypatch):
    monkeypatch.setattr("pyport.streaming.cluster.WORKER_SECONDS", 0.2)
    with distributed.LocalCluster(n_workers=0, **LOCAL) as idle:
        address = idle.scheduler_address
        with pytest.raises(InputError, match="no workers"):
            process_file(np.negative, "line.sgy", "out.sgy", scheduler=address)
    assert not Path("out.sgy").exists()


@pytest.mark.parametrize(
    ("setup", "message"),
    [
        ("import sys; sys.modules['pyport'] = None", "no seisport"),
        ("import pyport.streaming.cluster as c; c.fingerprint = lambda: 'abc'", r"another .*\(abc"),
        ("import pyport.streaming.cluster as c; del c.fingerprint", "another seisport .an older"),
    ],
    ids=["none", "another", "older"],
)
def test_a_worker_without_the_same_seisport_is_refused(line, tmp_path, setup, message):
    options = LOCAL | {"n_workers": 1, "threads_per_worker": 1, "local_directory": str(tmp_path)}
    with distributed.LocalCluster(**options) as odd:
        with distributed.Client(odd) as client:
            client.run(lambda: exec(setup, {}))
        with pytest.raises(InputError, match=f"the worker at .* {message}"):
            process_file(np.negative, "line.sgy", "out.sgy", scheduler=odd.scheduler_address)
    assert not Path("out.sgy").exists()


def test_a_worker_that_joins_later_is_checked_too(address):
    def pretend(answer):
        from pyport.streaming import cluster

        cluster.genuine = getattr(cluster, "genuine", cluster.fingerprint)
        cluster.fingerprint = (lambda: answer) if answer else cluster.genuine

    with on_cluster(address) as (submit, _), distributed.Client(address) as client:
        assert submit(abs, -1)() == 1
        client.run(pretend, "abc")
        try:
            with pytest.raises(InputError, match=r"since joined .* another seisport"):
                submit(abs, -1)()
        finally:
            client.run(pretend, None)


def test_an_absent_scheduler_is_refused(refused, line, monkeypatch):
    monkeypatch.setattr("pyport.streaming.cluster.CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        assert "cannot reach" in refused(f"decon wiener line.sgy out.sgy --scheduler {address}")


def test_library_calls_on_a_lazy_file(line):
    lazy = read_traces("line.sgy", lazy=True)
    assert lazy.data.numblocks == (2, 1)
    write_traces("out.sgy", replace(lazy, data=wiener_deconvolution(lazy.data, lazy.dt, 0.1)))
    found = read_traces("out.sgy")
    np.testing.assert_array_equal(found.data, wiener_deconvolution(line, 0.004, 0.1))
    assert found.start_time == 0.2
