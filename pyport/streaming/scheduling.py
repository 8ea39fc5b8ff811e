"""Tasks on threads or a cluster, with their results in order."""

import contextlib
import functools
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np
from threadpoolctl import threadpool_limits

from pyport._checks import require_count
from pyport.cores import usable_cores
from pyport.streaming.cluster import Submit, on_cluster

T = TypeVar("T")
R = TypeVar("R")


def map_in_order(
    function: Callable[[T], R], tasks: Iterable[T], workers: int | None, scheduler: str | None
) -> Generator[R]:
    """Yield each task's result in order, with only a few tasks a worker in memory."""
    _keep_freed_memory()
    with on_cluster(scheduler) if scheduler else _on_threads(workers) as (submit, threads):
        # A second task for each thread keeps it busy while the results wait their turn.
        ahead = min(2 * threads, 128) if scheduler or threads > 1 else 0
        pending: deque[Callable[[], R]] = deque()
        for task in tasks:
            pending.append(submit(function, task))
            if len(pending) > ahead:
                yield pending.popleft()()
        while pending:
            yield pending.popleft()()


def _keep_freed_memory() -> None:
    """Stop glibc from returning each task's arrays to the system, to be faulted in again.

    It keeps up to twice the largest allocation that it has freed (see mallopt). Without this,
    page faults take a fifth of the time of a quick method.
    """
    np.empty(2**23, np.uint8)


@contextlib.contextmanager
def _on_threads(workers: int | None) -> Iterator[tuple[Submit, int]]:
    workers = usable_cores() if workers is None else workers
    require_count("workers", workers)
    pool = ThreadPoolExecutor(workers)

    def submit(function: Callable[[Any], Any], argument: Any) -> Callable[[], Any]:
        # A lone worker is the caller itself, which finds the data still in its cache.
        if workers == 1:
            return functools.partial(function, argument)
        return pool.submit(function, argument).result

    # The blocks already fill the cores, and threaded BLAS may sum in another order.
    with threadpool_limits(1):
        try:
            yield submit, workers
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
