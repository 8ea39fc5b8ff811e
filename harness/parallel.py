"""Independent jobs, such as pairs or studies, on several cores."""

import contextlib
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

Result = TypeVar("Result")

# Each worker compiles and holds its own kernels, so more than this gain little.
_MOST_WORKERS = 8
_jobs: Sequence[Callable[[], Any]] = ()


@contextlib.contextmanager
def running(jobs: Sequence[Callable[[], Result]]) -> Iterator[Iterator[Result]]:
    """Start the jobs, and yield their results in order. Only the results need to pickle.

    The workers are forked, which is safe with NumPy only on Linux; elsewhere jobs run in turn.
    """
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1
    workers = min(len(jobs), cores, _MOST_WORKERS)
    if workers < 2:
        yield (job() for job in jobs)
        return
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _adopt, (jobs,))
    try:
        yield pool.map(_run, range(len(jobs)))
    finally:
        pool.shutdown(cancel_futures=True)


def _adopt(jobs: Sequence[Callable[[], Any]]) -> None:
    global _jobs
    _jobs = jobs
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The cores are taken already, and idle BLAS threads would spin on them.
    threadpool_limits(1)


def _run(index: int) -> Any:
    return _jobs[index]()
