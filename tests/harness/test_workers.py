"""Jobs in forked workers."""

import os
import signal
import time

import pytest

from harness.core import workers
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
