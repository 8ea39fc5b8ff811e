"""However a command ends, its status tells how, and it leaves nothing behind."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="processes are found in /proc")

# A pairs file runs inside the command, so it can put the command in any state.
BUSY = """
import ctypes, subprocess, tempfile, threading
from pathlib import Path
from pyport.io.atomic import replacing

def start(**options):
    script = "trap '' INT TERM HUP; mktemp -d; sleep 600 & echo $$ $! >> started; wait"
    subprocess.run(["sh", "-c", script], stdout=subprocess.DEVNULL, **options)

for options in ({}, {"start_new_session": True}):
    threading.Thread(target=start, kwargs=options).start()
tempfile.mkdtemp()
with replacing(Path("kept.txt")) as part:
    part.write_text("half")
    while not Path("started").exists() or len(Path("started").read_text().split()) < 4:
        pass
    Path("ready").touch()
"""
IN_PYTHON = "    while True: pass"
# This holds Python's lock and never looks at a signal, as compiled code may.
IN_COMPILED_CODE = "    sum(range(10**15))"
ONE_CHECK = ["verify", "hato1986", "--only", "ZERO85", "--oracle", "recorded"]


@pytest.fixture
def start(tmp_path):
    """Start the command in a group of its own, as a shell does, with an empty temporary folder."""
    (tmp_path / "temporary").mkdir()
    started = []

    def start(*arguments, pairs=None, **options):
        if pairs is not None:
            (tmp_path / "pairs.py").write_text(pairs)
            arguments = ["verify", "--pairs", "pairs.py", *arguments]
        process = subprocess.Popen(
            # A test run in the background would pass on its deafness to Ctrl-C.
            ["env", "--default-signal=INT,HUP", sys.executable, "-m", "harness", *arguments],
            cwd=tmp_path,
            env=os.environ | {"TMPDIR": str(tmp_path / "temporary")},
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            **options,
        )
        started.append(process)
        return process

    yield start
    for process in started:
        process.kill()


def ended(process):
    said = process.communicate(timeout=60)[1]
    return process.returncode, said


def wait_until_ready(process, folder):
    while not (folder / "ready").exists():
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.01)


def assert_nothing_is_left(folder):
    assert [p for p in (folder / "started").read_text().split() if Path("/proc", p).exists()] == []
    assert [*(folder / "temporary").iterdir(), *folder.glob(".*")] == []
    assert (folder / "kept.txt").read_text() == "old"


@pytest.mark.parametrize(
    ("number", "send", "work"),
    [
        (signal.SIGINT, os.killpg, IN_PYTHON),
        (signal.SIGINT, os.killpg, IN_COMPILED_CODE),
        (signal.SIGTERM, os.kill, IN_COMPILED_CODE),
        (signal.SIGHUP, os.kill, IN_PYTHON),
    ],
)
def test_a_signal_ends_a_command_with_all_that_it_started(start, tmp_path, number, send, work):
    (tmp_path / "kept.txt").write_text("old")
    process = start(pairs=BUSY + work)
    wait_until_ready(process, tmp_path)
    assert len([*tmp_path.glob(".*.part")]) == 1
    send(process.pid, number)
    assert ended(process) == (128 + number, "")
    assert_nothing_is_left(tmp_path)


@pytest.mark.parametrize(
    ("ending", "status", "message"),
    [
        ("ctypes.CDLL(None)['raise'](9)", 137, "killed (SIGKILL), as happens when memory runs out"),
        # OpenBLAS does this when it gets no memory.
        ("ctypes.CDLL(None).exit(1)", 3, "compiled code ended the command with status 1"),
    ],
)
def test_a_crash_is_told_and_leaves_nothing(start, tmp_path, ending, status, message):
    (tmp_path / "kept.txt").write_text("old")
    found, said = ended(start(pairs=f"{BUSY}    {ending}"))
    assert (found, message in said) == (status, True)
    assert_nothing_is_left(tmp_path)


@pytest.mark.parametrize("arguments", [ONE_CHECK, ["--help"], ["--version"]], ids=lambda a: a[0])
def test_a_closed_pipe_ends_a_command_quietly(start, tmp_path, arguments):
    reader, writer = os.pipe()
    os.close(reader)
    process = start(*arguments, stdout=writer)
    os.close(writer)
    assert ended(process) == (141, "")
    assert not [*(tmp_path / "temporary").iterdir()]


def test_a_full_disk_under_standard_output_is_told(start):
    with Path("/dev/full").open("w") as full:
        status, said = ended(start("--version", stdout=full))
    assert (status, said) == (2, "seisport: [Errno 28] No space left on device\n")


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (MemoryError(), 2, "seisport: ran out of memory"),
        (KeyError("lost"), 3, "seisport: unexpected KeyError in"),
        (EOFError(), 3, "seisport: unexpected EOFError in"),
        (RecursionError(), 3, "seisport: unexpected RecursionError in"),
    ],
)
def test_an_unexpected_error_is_no_failed_check(seisport, monkeypatch, error, status, message):
    def fail(*_):
        raise error

    monkeypatch.setattr("harness.commands.verify.chosen_suites", fail)
    found, _, said = seisport("verify")
    assert (found, message in said, "Traceback" in said) == (status, True, False)
    monkeypatch.setenv("SEISPORT_TRACEBACK", "1")
    assert ("Traceback" in seisport("verify")[2]) == (status == 3)


def test_a_check_that_runs_out_of_memory_gives_no_verdict(seisport, monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr("harness.checking.tally.compare", fail)
    status, _, said = seisport(*ONE_CHECK)
    assert status == 2
    assert "no verdict, since the check of ZERO85 raised: MemoryError" in said
