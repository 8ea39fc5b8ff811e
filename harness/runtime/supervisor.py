"""Ending a command promptly and tidily, whatever it is doing.

Python acts on a signal only between bytecodes, and then only in its main thread. A command may
be deep in compiled code, waiting for threads, or the parent of compilers and of servers in
sessions of their own. So the process forks as it starts. The child is the command. The parent
only waits, and is therefore always free to act.

On a signal the parent passes it on, and the command has a moment to unwind as after Ctrl-C. The
parent then kills whatever is left, and removes the command's temporary and unfinished files. It
does the same after a crash. Finding the processes needs Linux; elsewhere they are left to the
command's own unwinding.
"""

import contextlib
import ctypes
import mmap
import os
import shutil
import signal
import sys
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from types import FrameType
from typing import NoReturn

from pyport.io import atomic

UNEXPECTED_ERROR = 3

_ENDING = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)
_UNWINDING_SECONDS = 0.5
_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36
_SHOW_CURSOR = b"\x1b[?25h"


class Stopped(KeyboardInterrupt):
    """A signal asked the command to end. As a kind of Ctrl-C, it is never taken for an error."""

    def __init__(self, number: int) -> None:
        self.status = 128 + number


@contextlib.contextmanager
def supervised() -> Iterator[None]:
    """Run the block as a command. The caller goes on in the child; the parent never returns."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    # Under nohup, or in the background of a script, some are ignored and must stay so.
    numbers: list[int] = [each for each in _ENDING if signal.getsignal(each) != signal.SIG_IGN]
    # A program that calls the command, with threads or streams of its own, cannot be forked.
    if sys.stdout is not sys.__stdout__ or threading.active_count() > 1:
        with _unwinding_on(numbers):
            yield
        return
    # The child sets this shared byte once Python has chosen its status.
    has_finished = mmap.mmap(-1, 1)
    with contextlib.ExitStack() as stack:
        # A signal must wait until both processes are ready for it.
        blocked = signal.pthread_sigmask(signal.SIG_BLOCK, numbers)
        try:
            _fork(numbers, has_finished)
            stack.enter_context(_unwinding_on(numbers))
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
        try:
            yield
        finally:
            has_finished[0] = 1


@contextlib.contextmanager
def _unwinding_on(numbers: list[int]) -> Iterator[None]:
    """Raise ``Stopped`` at the first of these signals. A second must not cut the clean-up short."""
    command, is_stopping = os.getpid(), False

    def stop(number: int, _: FrameType | None) -> None:
        nonlocal is_stopping
        if os.getpid() != command:  # A forked worker, which has only inherited this handler.
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
        if not is_stopping:
            is_stopping = True
            raise Stopped(number)

    before = {number: signal.signal(number, stop) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler or signal.SIG_DFL)


def _fork(numbers: list[int], has_finished: mmap.mmap) -> None:
    """Return in the child, which has a temporary folder of its own."""
    folder = None
    with contextlib.suppress(OSError):  # Most commands can do without one.
        folder = Path(tempfile.mkdtemp(prefix="seisport-"))
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    # Orphans then become our children, however many sessions away they were.
    _set_process_option(_PR_SET_CHILD_SUBREAPER, 1)
    # Children of a process that ignores this signal leave no status to wait for.
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    command = os.fork()
    if command:
        _supervise(command, numbers, folder, has_finished)
    _set_process_option(_PR_SET_PDEATHSIG, signal.SIGKILL)
    # Python's own answer to Ctrl-C is a traceback, should it come while Python exits.
    for number in numbers:
        signal.signal(number, signal.SIG_DFL)
    if folder:
        os.environ["TMPDIR"] = tempfile.tempdir = str(folder)
        atomic.list_unfinished_in(folder)


def _set_process_option(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def _supervise(
    command: int, numbers: list[int], folder: Path | None, has_finished: mmap.mmap
) -> NoReturn:
    # What was started before the command, as by `exec` from a script, is not ours to end.
    others = set(_children()) - {command}
    status, stopped_by = _wait_for(command, numbers)
    # The command may have been sent the signal, and not we.
    stopped_by = stopped_by or next((n for n in numbers if status in (-n, 128 + n)), 0)
    crashed = status < 0 or not has_finished[0]
    if crashed or stopped_by:
        _end_descendants(others)
    if folder:
        atomic.remove_unfinished(folder)
        shutil.rmtree(folder, ignore_errors=True)
    with contextlib.suppress(OSError):
        if crashed and os.isatty(2):
            os.write(2, _SHOW_CURSOR)  # A progress display hides it.
        if crashed and not stopped_by:
            os.write(2, f"seisport: {_crash(status)}\n".encode())
    if stopped_by or status < 0:
        os._exit(128 + (stopped_by or -status))
    os._exit(UNEXPECTED_ERROR if crashed else status)


def _wait_for(command: int, numbers: list[int]) -> tuple[int, int]:
    """Return the command's status, and the signal that we were sent or else 0."""
    received: list[int] = []

    def send(number: int) -> None:
        with contextlib.suppress(ProcessLookupError):
            os.kill(command, number)

    def pass_on(number: int, _: FrameType | None) -> None:
        if not received:
            received.append(number)
            send(number)
            signal.setitimer(signal.ITIMER_REAL, _UNWINDING_SECONDS)

    signal.signal(signal.SIGALRM, lambda *_: send(signal.SIGKILL))
    for number in numbers:
        signal.signal(number, pass_on)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [*numbers, signal.SIGALRM])
    ended, status = os.wait()
    while ended != command:  # An adopted orphan.
        ended, status = os.wait()
    signal.pthread_sigmask(signal.SIG_BLOCK, [*numbers, signal.SIGALRM])
    return os.waitstatus_to_exitcode(status), received[0] if received else 0


def _end_descendants(spared: set[int]) -> None:
    """Kill a generation at a time: the children of each become ours as it dies."""
    while children := set(_children()) - spared:
        for child in children:
            try:
                os.kill(child, signal.SIGKILL)
            except PermissionError:
                spared = spared | {child}
        for child in children - spared:
            os.waitpid(child, 0)


def _children() -> Iterator[int]:
    for path in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError, IndexError):
            # The parent is the second field after the name, which may hold blanks and brackets.
            parent = (path / "stat").read_bytes().rpartition(b")")[2].split()[1]
            if int(parent) == os.getpid():
                yield int(path.name)


def _crash(status: int) -> str:
    if status == -signal.SIGKILL:
        return "the command was killed (SIGKILL), as happens when memory runs out"
    if status < 0:
        return f"the command crashed ({signal.strsignal(-status)})"
    return f"compiled code ended the command with status {status}; memory may have run out"
