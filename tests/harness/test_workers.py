"""Jobs in forked workers."""

import os
import signal
import time
from pathlib import Path

import pytest
from numba.core.compiler_lock import global_compiler_lock

from harness.runtime import jobs as workers
from pyport.cores import usable_cores


def _endless():
    workers.limit_processor_time(0.05)
    while True:
        pass


@pytest.mark.parametrize("fresh", [False, True])
def test_jobs_may_crash_hang_or_raise_and_the_rest_still_run(fresh):
    jobs = [lambda: os.kill(os.getpid(), signal.SIGKILL), _endless, lambda: 1 / 0, lambda: 4]
    found = workers.in_workers(lambda job: job(), jobs, fresh=fresh)
    assert [str(each) for each in found] == [
        "crashed: SIGKILL",
        "timed out",
        "raised: ZeroDivisionError: division by zero",
        "4",
    ]


def test_a_job_that_only_waits_is_given_up():
    assert list(workers.in_workers(time.sleep, [600], seconds=0.1)) == [workers.Lost("timed out")]


def test_one_core_gives_one_worker_unless_each_job_needs_its_own():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert usable_cores() == 1
        for fresh, count in ((False, 1), (True, 3)):
            processes = workers.in_workers(lambda _: os.getpid(), range(3), fresh=fresh)
            assert len(set(processes) - {os.getpid()}) == count
    finally:
        os.sched_setaffinity(0, allowed)


def test_importing_and_compiling_do_not_count_towards_a_step(tmp_path, monkeypatch):
    (tmp_path / "slow_to_import.py").write_text("import time\ntime.sleep(1.2)")
    monkeypatch.syspath_prepend(tmp_path)
    with workers.watched("", 1.0):
        __import__("slow_to_import")
        with global_compiler_lock:
            time.sleep(1.2)
        time.sleep(0.3)
    with pytest.raises(workers.OutOfTime), workers.watched("", 0.1):
        time.sleep(600)


@pytest.mark.skipif(not Path("/proc/self/schedstat").exists(), reason="the kernel does not tell")
def test_waiting_for_a_core_does_not_count_towards_a_step(monkeypatch):
    core = min(os.sched_getaffinity(0))

    def crowded(_):
        os.sched_setaffinity(0, {core})
        with workers.watched("", 0.5):
            while time.process_time() < 0.2:
                pass
        return "done"

    monkeypatch.setattr(workers, "usable_cores", lambda: 6)
    assert list(workers.in_workers(crowded, range(6), fresh=True)) == ["done"] * 6
