"""A process in which Fortran runs, so that no ``STOP``, crash or endless loop reaches ours."""

import atexit
import multiprocessing
import os
import signal
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.fortran.errors import FortranError, FortranTimeoutError, ended
from harness.fortran.signature import Signature
from harness.runtime import activity

RUNTIME_SETTINGS = {"GFORTRAN_UNBUFFERED_PRECONNECTED": "y", "GFORTRAN_ERROR_BACKTRACE": "n"}

# The servers that no session is using, by the process that started them. Those that preload f2py
# modules are kept apart, since the libgfortran that came with these may be too old for others.
_idle: dict[tuple[int, bool], list[Connection]] = defaultdict(list)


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
    environment
        Further variables for its environment.
    """

    def __init__(
        self,
        timeout: float,
        *,
        preloaded: Path | None = None,
        data: Sequence[Path] = (),
        traps: bool = False,
        environment: Mapping[str, str] | None = None,
    ) -> None:
        files = [str(each) for each in data]
        self._start = (preloaded and str(preloaded), files, timeout, traps, environment or {})
        self._pool = os.getpid(), bool(preloaded)
        self._known: dict[Signature, int] = {}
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
            _idle[self._pool].append(self._connection)
            self._connection = None

    def learn(self, library: Path, signature: Signature, is_port: bool = False) -> int:
        """Send a routine's signature, unless the process has it, and return its key in requests."""
        if signature not in self._known:
            self.ask(signature.title, "learn", len(self._known), str(library), is_port, signature)
            self._known[signature] = len(self._known)
        return self._known[signature]

    def error(self, name: str, status: int, output: str) -> FortranError:
        """Return the error for a process of this session that ended during a call."""
        if status == -signal.SIGALRM:
            return FortranTimeoutError(f"{name} did not return within {self._timeout:g} s")
        return ended(name, status, output)

    def run(self, name: str, *request: Any, callback: Callable[..., Any] | None = None) -> Any:
        """Make a request that may use or change the arrays that ``shared`` has handed out."""
        self.flush()
        answer = self.ask(name, *request, callback=callback)
        for key, mirror in list(self._mirrors.items()):
            _, now = self.ask(mirror.name, *mirror.read)
            if np.shape(now) == mirror.values.shape:
                mirror.values[...] = now
                mirror.known = mirror.values.tobytes()
            else:  # The Fortran has allocated it anew.
                del self._mirrors[key]
        return answer

    def flush(self) -> None:
        """Send the changes that were made in place to the arrays that ``shared`` has handed out."""
        for mirror in self._mirrors.values():
            if mirror.values.tobytes() != mirror.known:
                self.ask(mirror.name, *mirror.write, mirror.values)

    def shared(self, name: str, read: tuple[Any, ...], write: tuple[Any, ...]) -> tuple[str, Any]:
        """Make the request ``read``. An array in its answer stays in step with the Fortran's."""
        if read in self._mirrors:
            return "value", self._mirrors[read].values
        kind, value = self.ask(name, *read)
        if isinstance(value, np.ndarray) and value.ndim:
            self._mirrors[read] = _Mirror(name, value, value.tobytes(), read, write)
        return kind, value

    def ask(self, name: str, *request: Any, callback: Callable[..., Any] | None = None) -> Any:
        """Send one request to ``worker``, and return its answer. Errors begin with ``name``."""
        if self._asking:
            raise FortranError(f"{name} cannot be reached while the Fortran waits for a callback")
        running, self._connection, idle = self._connection, None, _idle[self._pool]
        connection = running or (idle.pop() if idle else _new_server())
        # An interrupted exchange leaves the server out of step, so it is not used again.
        try:
            self._asking = True
            if not running:
                connection.send(self._start)
            connection.send(request)
            kind, value, raised = _converse(connection, callback)
        except BaseException:
            connection.close()
            self._forget()
            raise
        finally:
            self._asking = False
        if kind == "exit":
            self._forget()
            idle.append(connection)
        else:
            self._connection = connection
        if raised:
            raise FortranError(f"{name}: its callback raised {type(raised).__name__}: {raised}")
        if kind == "exit":
            raise self.error(name, *value)
        if kind == "error":
            raise FortranError(f"{name}: {value}")
        return value

    def _forget(self) -> None:
        self._mirrors.clear()
        self._known.clear()


def _converse(
    connection: Connection, callback: Callable[..., Any] | None
) -> tuple[str, Any, Exception | None]:
    """Answer the Fortran's callbacks until it has an answer. Return what a callback raised too."""
    raised = None
    while True:
        kind, value, seconds = connection.recv()
        activity.current().seconds += seconds
        if kind != "callback" or callback is None:
            return kind, value, raised
        try:
            answer = callback(*value)
        except Exception as error:
            answer, raised = None, raised or error
        connection.send(answer)


def _new_server() -> Connection:
    ours, theirs = multiprocessing.Pipe()
    # With no site module and our own path it starts sooner, and an editable install stays quiet.
    folders = [str(Path(__file__).parents[2]), str(Path(np.__file__).parents[1])]
    folders += [each for each in sys.path if "-packages" in each]
    start = f"import sys; sys.path += {folders!r}; from harness.runtime.worker import serve"
    process = subprocess.Popen(
        [sys.executable, "-P", "-S", "-c", f"{start}; serve({theirs.fileno()})"],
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
