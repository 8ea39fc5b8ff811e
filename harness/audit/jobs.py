"""The audit's two uses of workers. Both discard output, and give up on a job in the end."""

from collections.abc import Callable, Sequence

from harness.runtime.jobs import Item, Lost, Result, in_workers

_WALL_SECONDS = 1800.0


def map_shared(job: Callable[[Item], Result], items: Sequence[Item]) -> list[Result | Lost]:
    """Run a job that leaves its process as it found it."""
    return list(in_workers(job, items, quiet=True, seconds=_WALL_SECONDS))


def map_fresh(job: Callable[[Item], Result], items: Sequence[Item]) -> list[Result | Lost]:
    """Run a job that changes its process, in a new one for each item."""
    return list(in_workers(job, items, fresh=True, quiet=True, seconds=_WALL_SECONDS))
