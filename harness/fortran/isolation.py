"""Calls into an f2py module that runs in another process."""

import atexit
import contextlib
import functools
import multiprocessing
import os
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any


class FortranError(RuntimeError):
    """The Fortran stopped, crashed or refused its arguments."""


class FortranTimeoutError(FortranError):
    """The Fortran did not return in time."""


def describe_exit(status: int, output: str) -> str:
    """Say how a Fortran process ended, with the start of what it wrote."""
    how = (
        f"crashed ({signal.Signals(-status).name})" if status < 0 else f"stopped (status {status})"
    )
    said = " ".join(output.partition("Error termination")[0].split())[:400]
    return f"{how}: {said}" if said else how


@contextlib.contextmanager
def isolated(extension: Callable[[], Path], timeout: float = 60.0) -> Iterator[Any]:
    """Yield a stand-in for an f2py module, which starts afresh here and after each crash."""
    session = _Session(extension, timeout)
    try:
        yield _Remote(session, ())
    finally:
        session.close()


class _Session:
    def __init__(self, extension: Callable[[], Path], timeout: float) -> None:
        self._extension, self._timeout = extension, timeout
        self._connection: Connection | None = None

    def ask(self, action: str, names: tuple[str, ...], payload: Any = None) -> tuple[str, Any]:
        start = None if self._connection else (str(self._extension()), self._timeout)
        connection = self._connection or _server(os.getpid())
        # An interrupted exchange leaves the server out of step, so a new one must replace it.
        try:
            if start:
                connection.send(start)
            self._connection = None
            connection.send((action, names, payload))
            kind, value = connection.recv()
        except BaseException:
            _server.cache_clear()
            raise
        name = ".".join(names).upper()
        if kind == "exit" and value[0] == -signal.SIGALRM:
            raise FortranTimeoutError(f"{name} did not return within {self._timeout:g} s")
        if kind == "exit":
            raise FortranError(f"{name} {describe_exit(*value)}")
        self._connection = connection
        if kind == "error":
            raise FortranError(f"{name}: {value}")
        return kind, value

    def close(self) -> None:
        if self._connection is not None:
            self._connection.send(None)
            self._connection.recv()
            self._connection = None


class _Remote:
    """The module, one of its routines, or a COMMON block."""

    _session: _Session
    _names: tuple[str, ...]

    def __init__(self, session: _Session, names: tuple[str, ...]) -> None:
        self.__dict__.update(_session=session, _names=names)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        kind, value = self._session.ask("get", (*self._names, name))
        if kind == "object":
            # A routine or block stays what it is, so asking again would only double the traffic.
            value = self.__dict__[name] = _Remote(self._session, (*self._names, name))
        return value

    def __setattr__(self, name: str, value: Any) -> None:
        self._session.ask("set", (*self._names, name), value)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self._session.ask("call", self._names, (args, kwargs))[1]


@functools.cache
def _server(_owner: int) -> Connection:
    """Start the fork server. Each process has its own, hence the key."""
    ours, theirs = multiprocessing.Pipe()
    process = subprocess.Popen(
        [sys.executable, "-P", Path(__file__).with_name("_worker.py"), str(theirs.fileno())],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        pass_fds=[theirs.fileno()],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "GFORTRAN_UNBUFFERED_PRECONNECTED": "y"},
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
