"""Outputs that replace a file, or go to a device, a pipe or a descriptor."""

import json
import os
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from pyport import InputError
from pyport.io import Traces, write_traces
from pyport.io.atomic import replacing, write_files


def _mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o444])
def test_a_replaced_file_keeps_its_mode(seisport, tmp_path, mode):
    source, target = tmp_path / "in.sgy", tmp_path / "out.sgy"
    write_traces(source, Traces(np.ones((2, 9)), dt=0.004))
    target.touch()
    target.chmod(mode)
    assert seisport("convert", source, target, "--force")[0] == 0
    assert (_mode(target), target.stat().st_size) == (mode, source.stat().st_size)


def test_a_private_file_is_private_while_written_and_a_new_one_follows_the_umask(tmp_path):
    private, plain, new = (tmp_path / name for name in ("private", "plain", "new"))
    private.touch(0o600)
    with replacing(private) as temporary:
        assert _mode(temporary) == 0o600
    plain.touch()
    write_files({new: "text"})
    assert _mode(new) == _mode(plain)


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
def test_a_report_on_standard_output_is_added_to_a_log(tmp_path, name):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    command = [sys.executable, "-m", "harness", "verify", "hato1986", "--only", "ZERO85"]
    with log.open("a") as file:
        subprocess.run([*command, "--oracle", "recorded", "--json", name], stdout=file, check=True)
    before, brace, report = log.read_text().partition("{")
    assert before.startswith("earlier\n")
    assert "1 of 1 checks agree" in before
    assert json.loads(brace + report)["checks"][0]["passed"]


def test_a_named_pipe_gets_the_content_and_stays_a_pipe(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with ThreadPoolExecutor(1) as pool:
        received = pool.submit(pipe.read_text)
        write_files({pipe: "text"})
    assert (received.result(), pipe.is_fifo()) == ("text", True)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no device that is always full")
def test_a_device_that_fails_leaves_the_other_files_alone(tmp_path):
    kept = tmp_path / "kept"
    kept.write_text("old")
    with pytest.raises(InputError, match="/dev/full: No space"):
        write_files({Path("/dev/full"): "text", kept: "new"})
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]
