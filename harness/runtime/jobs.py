"""Jobs in forked copies of this process: they start warm, and may crash, hang or change it."""

import contextlib
import gc
import math
import multiprocessing
import os
import signal
import sys
import tempfile
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from pathlib import Path
from types import FrameType
from typing import Any, NoReturn, TypeVar

from threadpoolctl import threadpool_limits

from pyport.cores import usable_cores

Item = TypeVar("Item")
Result = TypeVar("Result")

# Each worker compiles and holds its own kernels, so more than this gain little.
_MOST_WORKERS = 8
# The time that a step gets to notice its own limit, before its worker is ended.
_GRACE_SECONDS = 10.0
_TICK_SECONDS = 0.25
# Even an import can be endless.
_WARM_UP_SECONDS = 600.0
# In a worker, the way to the process that started it.
_parent: Connection | None = None


@dataclass(frozen=True)
class Lost:
    """A job that gave no result: it ``"crashed"``, ``"timed out"`` or ``"raised"``.

    ``during`` describes the ``watched`` step that it was in, if any.
    """

    how: str
    detail: str = ""
    during: str = ""

    def __str__(self) -> str:
        return f"{self.how}: {self.detail}" if self.detail else self.how


class OutOfTime(BaseException):  # Not an Exception, which the watched code might catch.
    """A ``watched`` step took too long."""


@dataclass(frozen=True)
class _Step:
    description: str
    seconds: float


@contextlib.contextmanager
def watched(description: str, seconds: float) -> Iterator[None]:
    """Raise ``OutOfTime`` after so long. A worker that cannot, or crashes, is ``Lost`` here.

    Time spent waiting for a core, importing or in Numba's compiler does not count.
    """
    left, last = seconds, _clock(os.getpid())
    warm_by = last + _WARM_UP_SECONDS

    def announce() -> None:
        if _parent:
            _parent.send(_Step(description, left + _GRACE_SECONDS))

    def tick(_: int, frame: FrameType | None) -> None:
        nonlocal left, last
        now = _clock(os.getpid())
        if now < warm_by and _is_warming_up(frame):
            announce()
        else:
            left -= now - last
        last = now
        if left <= 0:
            raise OutOfTime

    with contextlib.ExitStack() as stack:
        announce()
        if _parent:
            stack.callback(_parent.send, _Step("", math.inf))
        if threading.current_thread() is threading.main_thread():
            handler = signal.signal(signal.SIGALRM, tick)
            outer = signal.setitimer(signal.ITIMER_REAL, _TICK_SECONDS, _TICK_SECONDS)
            stack.callback(signal.setitimer, signal.ITIMER_REAL, *outer)
            stack.callback(signal.signal, signal.SIGALRM, handler or signal.SIG_DFL)
            stack.callback(signal.setitimer, signal.ITIMER_REAL, 0)
        yield


def _clock(process: int) -> float:
    """Return the time, less what a process has spent waiting for a core, where Linux tells that."""
    try:
        waited = int(Path(f"/proc/{process}/schedstat").read_bytes().split()[1])
    except OSError:
        waited = 0
    return time.monotonic() - waited * 1e-9


def _is_warming_up(frame: FrameType | None) -> bool:
    """Tell whether the time is going into what only a first call pays for."""
    numba = sys.modules.get("numba.core.compiler_lock")
    lock = getattr(numba, "global_compiler_lock", None)
    files = (each.f_code.co_filename for each, _ in traceback.walk_stack(frame))
    return bool(lock and lock.is_locked()) or "<frozen importlib._bootstrap>" in files


def limit_processor_time(seconds: float) -> None:
    """End the job after that much more processor time, even in compiled code. Load adds none."""
    signal.setitimer(signal.ITIMER_PROF, seconds)


def in_workers(
    job: Callable[[Item], Result],
    items: Sequence[Item],
    *,
    fresh: bool = False,
    quiet: bool = False,
    seconds: float = math.inf,
) -> Generator[Result | Lost]:
    """Run a job on each item, on every core, and yield the results in order.

    Only the results need to pickle. Forking is safe with NumPy only on Linux, so elsewhere jobs
    that need no ``fresh`` worker run in turn in this process.

    Parameters
    ----------
    fresh
        Fork anew for each item, for a job that changes its process.
    quiet
        Discard what the jobs print.
    seconds
        The time after which a job counts as endless.
    """
    if sys.platform != "linux" and not fresh:
        yield from (_attempt(job, item) for item in items)
        return
    most = usable_cores() if fresh else min(usable_cores(), _MOST_WORKERS)
    waiting = deque(range(len(items)))
    results: dict[int, Result | Lost] = {}
    workers: list[_Worker] = []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        try:
            for wanted in range(len(items)):
                while wanted not in results:
                    while waiting and len(workers) < most:
                        workers.append(_Worker(lambda n: _attempt(job, items[n]), scratch, quiet))
                        workers[-1].begin(waiting.popleft(), seconds)
                    for worker in _finished(workers):
                        results[worker.index] = worker.result
                        if waiting and worker.alive and not fresh:
                            worker.begin(waiting.popleft(), seconds)
                        else:
                            worker.end()
                            workers.remove(worker)
                yield results.pop(wanted)
        finally:
            for worker in workers:
                worker.end()


class _Worker:
    """A forked process that is sent the index of an item, and answers with its result."""

    def __init__(self, job: Callable[[int], Any], scratch: str, quiet: bool) -> None:
        self.connection, theirs = multiprocessing.Pipe()
        self.index, self.alive = -1, True
        self.result: Any = None
        self._deadline = self._step_deadline = math.inf
        self._step = ""
        # The child would otherwise print a second time what is still in the buffer.
        print(end="", flush=True)
        self._process = os.fork()
        if self._process == 0:
            self.connection.close()
            _serve(job, theirs, scratch, quiet)
        theirs.close()

    def begin(self, index: int, seconds: float) -> None:
        self.index, self._deadline = index, time.monotonic() + seconds
        # If it has died meanwhile, the next read tells how.
        with contextlib.suppress(ConnectionError):
            self.connection.send(index)

    def has_finished(self) -> bool:
        """Read what it has sent, and tell whether it has answered, died or run out of time."""
        try:
            while self.connection.poll():
                self.result = self.connection.recv()
                if not isinstance(self.result, _Step):
                    return True
                self._step = self.result.description
                self._step_deadline = _clock(self._process) + self.result.seconds
        except (EOFError, OSError):
            status = self.end()
            cause = signal.Signals(-status).name if status < 0 else f"status {status}"
            spent = status == -signal.SIGPROF
            self.result = Lost("timed out" if spent else "crashed", cause * (not spent), self._step)
            return True
        if time.monotonic() <= self._deadline and _clock(self._process) <= self._step_deadline:
            return False
        self.end()
        self.result = Lost("timed out", during=self._step)
        return True

    def end(self) -> int:
        """End the process and all that it started, and return its status."""
        if not self.alive:
            return 0
        self.alive = False
        for kill in (os.killpg, os.kill):
            with contextlib.suppress(ProcessLookupError, PermissionError):
                kill(self._process, signal.SIGKILL)
        self.connection.close()
        return os.waitstatus_to_exitcode(os.waitpid(self._process, 0)[1])


def _finished(workers: Sequence[_Worker]) -> list[_Worker]:
    """Wait a moment, and return the workers that have answered, died or run out of time."""
    wait([worker.connection for worker in workers], timeout=1.0)
    return [worker for worker in workers if worker.has_finished()]


def _serve(job: Callable[[int], Any], parent: Connection, scratch: str, quiet: bool) -> NoReturn:
    global _parent
    _parent = parent
    try:
        # Its own group, so that the programs that it starts end with it.
        os.setpgid(0, 0)
        tempfile.tempdir = scratch
        if quiet:
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, 1)
            os.dup2(nowhere, 2)
        # A progress display replaces these by objects whose locks another thread may have held.
        sys.stdout, sys.stderr = (os.fdopen(each, "w", 1, closefd=False) for each in (1, 2))
        # The collector would otherwise visit, and so copy, all that the parent holds.
        gc.freeze()
        # The cores are taken already, and idle BLAS threads would spin on them.
        threadpool_limits(1)
        while True:
            result = job(parent.recv())
            limit_processor_time(0)
            parent.send(result)
    finally:
        os._exit(0)


def _attempt(job: Callable[[Item], Result], item: Item) -> Result | Lost:
    try:
        return job(item)
    except (Exception, SystemExit) as error:
        return Lost("raised", "".join(traceback.format_exception_only(error)).strip())
