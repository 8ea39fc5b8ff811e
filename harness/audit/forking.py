"""Jobs in forked copies of this process: they start warm, and may crash, hang or change it."""

import contextlib
import gc
import multiprocessing
import os
import signal
import tempfile
import time
import traceback
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Any, NoReturn, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_WALL_SECONDS = 1800.0


@dataclass(frozen=True)
class Lost:
    """A job that gave no result: it ``"crashed"``, ``"timed out"`` or ``"raised"``."""

    how: str
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.how}: {self.detail}" if self.detail else self.how


def limit_processor_time(seconds: float) -> None:
    """End the job after that much more processor time, even in compiled code. Load adds none."""
    signal.setitimer(signal.ITIMER_PROF, seconds)


def map_batched(job: Callable[[Item], Result], items: Sequence[Item]) -> list[Result | Lost]:
    """As ``map_forked``, with several items to a fork, for jobs that leave it as they found it."""
    count = min(len(items), 3 * (os.cpu_count() or 1))
    batches = [items[first::count] for first in range(count)]
    done = map_forked(lambda batch: [_attempt(job, item) for item in batch], batches)
    results: list[Any] = [None] * len(items)
    for first, (batch, found) in enumerate(zip(batches, done, strict=True)):
        results[first::count] = [found] * len(batch) if isinstance(found, Lost) else found
    return results


def map_forked(job: Callable[[Item], Result], items: Iterable[Item]) -> list[Result | Lost]:
    """Run a job on each item, one on each core at a time, and return the results in order."""
    waiting = list(enumerate(items))[::-1]
    results: list[Any] = [None] * len(waiting)
    running: dict[Any, tuple[int, int, float]] = {}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        try:
            while waiting or running:
                while waiting and len(running) < (os.cpu_count() or 1):
                    index, item = waiting.pop()
                    reader, writer = multiprocessing.Pipe(duplex=False)
                    if (child := os.fork()) == 0:
                        _work(job, item, writer, scratch)
                    writer.close()
                    running[reader] = index, child, time.monotonic() + _WALL_SECONDS
                ready = wait(list(running), timeout=5.0)
                for reader, (index, child, deadline) in list(running.items()):
                    if reader in ready or time.monotonic() > deadline:
                        results[index] = _collect(reader, child, reader in ready)
                        del running[reader]
        finally:
            for _, child, _ in running.values():
                _end(child)
    return results


def _work(job: Callable[[Item], Any], item: Item, writer: Connection, scratch: str) -> NoReturn:
    try:
        # Its own group, so that the programs that it starts end with it.
        os.setpgid(0, 0)
        tempfile.tempdir = scratch
        quiet = os.open(os.devnull, os.O_WRONLY)
        os.dup2(quiet, 1)
        os.dup2(quiet, 2)
        # The collector would otherwise visit, and so copy, all that the parent holds.
        gc.freeze()
        result = _attempt(job, item)
        limit_processor_time(0)
        writer.send(result)
    finally:
        os._exit(0)


def _attempt(job: Callable[[Item], Result], item: Item) -> Result | Lost:
    try:
        return job(item)
    except BaseException as error:
        return Lost("raised", "".join(traceback.format_exception_only(error)).strip())


def _collect(reader: Connection, child: int, ready: bool) -> Any:
    result = Lost("timed out")
    with reader, contextlib.suppress(EOFError, OSError):
        if ready:
            result = reader.recv()
        _end(child)
        return result
    status = _end(child)
    if status == -signal.SIGPROF:
        return Lost("timed out")
    return Lost("crashed", signal.Signals(-status).name if status < 0 else f"status {status}")


def _end(child: int) -> int:
    for kill in (os.killpg, os.kill):
        with contextlib.suppress(ProcessLookupError, PermissionError):
            kill(child, signal.SIGKILL)
    with contextlib.suppress(ChildProcessError):
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return 0
