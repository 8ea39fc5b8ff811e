"""A process in which Fortran runs, so that no ``STOP``, crash or endless loop reaches ours."""

import atexit
import multiprocessing
import os
import signal
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.fortran.errors import FortranError, FortranTimeoutError, ended
from harness.runtime import ledger

RUNTIME_SETTINGS = {"GFORTRAN_UNBUFFERED_PRECONNECTED": "y", "GFORTRAN_ERROR_BACKTRACE": "n"}

# The fork servers that no session is using, by the process that started them.
_idle: dict[int, list[Connection]] = defaultdict(list)


@dataclass
class _Mirror:
    """Our copy of an array in the other process, and the requests that read and write it."""

    name: str
    values: NDArray[Any]
    known: bytes
    read: tuple[Any, ...]
    write: tuple[Any, ...]


class Session:
    """The Fortran's process. It starts on the first request, and afresh after each crash.

    Parameters
    ----------
    timeout
        Seconds after which a call counts as endless.
    preloaded
        An f2py module that is worth loading once for all sessions.
    data
        Files and folders to copy into its working folder.
    traps
        Stop at an invalid operation, a division by zero or an overflow.
    """

    def __init__(
        self,
        timeout: float,
        *,
        preloaded: Path | None = None,
        data: Sequence[Path] = (),
        traps: bool = False,
    ) -> None:
        self._start = (preloaded and str(preloaded), [str(each) for each in data], timeout, traps)
        self._timeout = timeout
        self._connection: Connection | None = None
        self._asking = False
        self._mirrors: dict[tuple[Any, ...], _Mirror] = {}

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *_: object) -> None:
        if self._connection is not None:
            self._connection.send(None)
            self._connection.recv()
            _idle[os.getpid()].append(self._connection)
            self._connection = None

    def run(self, name: str, *request: Any, callback: Callable[..., Any] | None = None) -> Any:
        """Make a request that may use or change the arrays that ``shared`` has handed out."""
        for mirror in self._mirrors.values():
            if mirror.values.tobytes() != mirror.known:
                self.ask(mirror.name, *mirror.write, mirror.values)
        answer = self.ask(name, *request, callback=callback)
        for key, mirror in list(self._mirrors.items()):
            _, now = self.ask(mirror.name, *mirror.read)
            if np.shape(now) == mirror.values.shape:
                mirror.values[...] = now
                mirror.known = mirror.values.tobytes()
            else:  # The Fortran has allocated it anew.
                del self._mirrors[key]
        return answer

    def shared(self, name: str, read: tuple[Any, ...], write: tuple[Any, ...]) -> tuple[str, Any]:
        """Make the request ``read``. An array in its answer stays in step with the Fortran's."""
        if read in self._mirrors:
            return "value", self._mirrors[read].values
        kind, value = self.ask(name, *read)
        if isinstance(value, np.ndarray) and value.ndim:
            self._mirrors[read] = _Mirror(name, value, value.tobytes(), read, write)
        return kind, value

    def ask(self, name: str, *request: Any, callback: Callable[..., Any] | None = None) -> Any:
        """Send one request to ``_worker``, and return its answer. Errors begin with ``name``."""
        if self._asking:
            raise FortranError(f"{name} cannot be reached while the Fortran waits for a callback")
        running, self._connection, idle = self._connection, None, _idle[os.getpid()]
        connection = running or (idle.pop() if idle else _new_server())
        # An interrupted exchange leaves the server out of step, so it is not used again.
        try:
            self._asking = True
            if not running:
                connection.send(self._start)
            connection.send(request)
            kind, value = _converse(connection, callback)
        except BaseException:
            connection.close()
            self._mirrors.clear()
            raise
        finally:
            self._asking = False
        if kind in ("exit", "raised"):
            self._mirrors.clear()
            idle.append(connection)
            if kind == "raised":
                raise FortranError(f"{name}: its callback raised {type(value).__name__}: {value}")
            if value[0] == -signal.SIGALRM:
                raise FortranTimeoutError(f"{name} did not return within {self._timeout:g} s")
            raise ended(name, *value)
        self._connection = connection
        if kind == "error":
            raise FortranError(f"{name}: {value}")
        return value


def _converse(connection: Connection, callback: Callable[..., Any] | None) -> tuple[str, Any]:
    """Answer the Fortran's callbacks until it has an answer of its own."""
    while True:
        kind, value, seconds = connection.recv()
        ledger.current().seconds += seconds
        if kind != "callback" or callback is None:
            return kind, value
        try:
            answer = callback(*value)
        except Exception as error:
            connection.send(None)
            connection.recv()
            return "raised", error
        connection.send(answer)


def _new_server() -> Connection:
    ours, theirs = multiprocessing.Pipe()
    process = subprocess.Popen(
        [sys.executable, "-P", Path(__file__).with_name("_worker.py"), str(theirs.fileno())],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        pass_fds=[theirs.fileno()],
        env=os.environ | RUNTIME_SETTINGS | {"OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,
    )
    theirs.close()
    atexit.register(_stop, ours, process)
    return ours


def _stop(connection: Connection, process: "subprocess.Popen[bytes]") -> None:
    connection.close()
    try:
        process.wait(2)
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)
