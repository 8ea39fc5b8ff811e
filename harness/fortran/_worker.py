"""Serves f2py calls, forking for each client so that no crash or saved state outlives it.

It is run as a script, and imports nothing of the project's so that it stays cheap to fork.
"""

import contextlib
import ctypes
import functools
import importlib.util
import os
import signal
import sys
import tempfile
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NoReturn

import numpy  # noqa: F401  Imported once, before the forks.


@functools.cache
def _load(path: str) -> Any:
    spec = importlib.util.spec_from_file_location(Path(path).name.partition(".")[0], path)
    if spec is None or spec.loader is None:
        raise ImportError(f"{path} is not an extension module")
    return importlib.util.module_from_spec(spec)


def _answer(module: Any, action: str, names: tuple[str, ...], payload: Any) -> tuple[str, Any]:
    owner = functools.reduce(getattr, names[:-1], module)
    if action == "set":
        setattr(owner, names[-1], payload)
        return "value", None
    target = getattr(owner, names[-1])
    if action == "call":
        return "value", target(*payload[0], **payload[1])
    return ("object", None) if callable(target) else ("value", target)


def _serve_calls(connection: Connection, path: str, timeout: float, log: int) -> NoReturn:
    os.dup2(log, 1)
    os.dup2(log, 2)
    try:
        while (request := connection.recv()) is not None:
            # The alarm's default action ends this process even inside a Fortran loop.
            signal.setitimer(signal.ITIMER_REAL, timeout)
            try:
                reply = _answer(_load(path), *request)
            except Exception as error:
                reply = "error", f"{type(error).__name__}: {error}"
            signal.setitimer(signal.ITIMER_REAL, 0)
            connection.send(reply)
    finally:
        # C's exit flushes Fortran's files and coverage counts, and skips Python's clean-up.
        ctypes.CDLL(None).exit(0)
    raise AssertionError("exit returned")


def _serve(connection: Connection) -> None:
    while True:
        request = connection.recv()
        if request is None:
            continue
        path, timeout = request
        with contextlib.suppress(ImportError):  # The child meets it again, and reports it.
            _load(path)
        with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as log:
            child = os.fork()
            if child == 0:
                os.chdir(scratch)
                _serve_calls(connection, path, timeout, log.fileno())
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            log.seek(0)
            connection.send(("exit", (status, log.read(2000).decode(errors="replace"))))


if __name__ == "__main__":
    with contextlib.suppress(EOFError, ConnectionError):
        _serve(Connection(int(sys.argv[1])))
    # It ran no Fortran, so it must not write coverage counts into a build that may be gone.
    os._exit(0)
