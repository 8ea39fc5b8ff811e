"""Independent jobs, such as studies, on all cores."""

import multiprocessing
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

from threadpoolctl import threadpool_limits

Item = TypeVar("Item")
Result = TypeVar("Result")


def map_processes(work: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
    """Yield the results in order. ``work`` must be importable, and its results must pickle."""
    workers = min(len(items), os.cpu_count() or 1)
    if workers < 2:
        yield from map(work, items)
        return
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as pool:
        yield from pool.map(_on_one_thread, [work] * len(items), items)


def _on_one_thread(work: Callable[[Item], Result], item: Item) -> Result:
    # The cores are taken already, and idle BLAS threads would spin on them.
    with threadpool_limits(1):
        return work(item)
