"""Runs Fortran for clients, forking for each so that no crash or saved state outlives it.

It is run as a script, and imports nothing of the project's so that it stays cheap to fork. It
knows bytes and addresses; what they mean in Fortran is the client's business.
"""

import contextlib
import ctypes
import functools
import importlib.util
import math
import os
import re
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

_C = ctypes.CDLL(None)
_C.malloc.restype, _C.malloc.argtypes = ctypes.c_void_p, [ctypes.c_size_t]
# Around each array. As a real it is NaN, so that reading too far shows as well.
_GUARD_BYTE, _GUARD_BYTES = 0xFF, 4096
_INVALID_ZERO_OVERFLOW = 1 | 4 | 8
_DOCUMENTED = re.compile(r"^(\w+) : (?:input|in/output) (?:rank-[1-9]\d* array\('(\w)'\))?", re.M)


@functools.cache
def _load(path: str) -> Any:
    spec = importlib.util.spec_from_file_location(Path(path).name.partition(".")[0], path)
    if spec is None or spec.loader is None:
        raise ImportError(f"{path} is not an extension module")
    return importlib.util.module_from_spec(spec)


def _view(address: int, dtype: Any, shape: Sequence[int]) -> Any:
    memory = (ctypes.c_char * (math.prod(shape) * np.dtype(dtype).itemsize)).from_address(address)
    return np.frombuffer(memory, dtype).reshape(shape, order="F")


class _Guarded:
    """A copy of an array between guards, the later of which is at least ``room`` from its start."""

    def __init__(self, values: Any, room: int) -> None:
        size = max(values.nbytes, room) + 2 * _GUARD_BYTES
        self._memory = np.full(size, _GUARD_BYTE, np.uint8)
        self.start = self._memory.ctypes.data + _GUARD_BYTES
        self.end = self.start + values.nbytes
        self.values = _view(self.start, values.dtype, values.shape)
        self.values[...] = values

    def intact(self) -> bool:
        guards = self._memory[:_GUARD_BYTES], self._memory[_GUARD_BYTES + self.values.nbytes :]
        return all(guard.min() == _GUARD_BYTE for guard in guards)


class _Descriptor:
    """gfortran's array descriptor: address, offset, element, type, span, then each axis."""

    def __init__(self, address: int, values: Any, code: int) -> None:
        self._dtype = values.dtype
        strides = [math.prod(values.shape[:axis]) for axis in range(values.ndim)]
        kind = np.frombuffer(np.int32(0).tobytes() + bytes([values.ndim, code, 0, 0]), np.intp)[0]
        head = [address, -sum(strides), values.itemsize, kind, values.itemsize]
        axes = [
            word
            for axis in zip(strides, values.shape, strict=True)
            for word in (axis[0], 1, axis[1])
        ]
        self.words = np.array([*head, *axes], np.intp)

    def values(self) -> Any:
        shape = np.maximum(self.words[7::3] - self.words[6::3] + 1, 0).tolist()
        return _view(int(self.words[0]), self._dtype, shape).copy("F") if self.words[0] else None


class _Client:
    """One client's requests. Each public method answers the request of its name."""

    def __init__(self, connection: Connection, timeout: float, traps: bool) -> None:
        self._connection, self._timeout, self._traps = connection, timeout, traps
        self._buffers: list[_Guarded] = []
        self.seconds = 0.0

    def get(self, path: str, names: Sequence[str]) -> tuple[str, Any]:
        target = functools.reduce(getattr, names, _load(path))
        return ("object", None) if callable(target) else ("value", target)

    def set(self, path: str, names: Sequence[str], value: Any) -> None:
        owner = functools.reduce(getattr, names[:-1], _load(path))
        getattr(owner, names[-1])  # f2py would accept any name, and the Fortran never see it.
        setattr(owner, names[-1], value)

    def peek(self, path: str, symbols: Sequence[str], size: int) -> tuple[str, Any]:
        return "value", _view(_address(path, symbols), np.uint8, [size]).copy()

    def poke(self, path: str, symbols: Sequence[str], value: Any) -> None:
        _view(_address(path, symbols), np.uint8, value.shape)[:] = value

    def call(
        self, path: str, names: Sequence[str], args: Sequence[Any], kwargs: dict[str, Any]
    ) -> tuple[Any, dict[int | str, Any]]:
        """Call through f2py. Return its result, and the arrays that it changed without saying."""
        routine = functools.reduce(getattr, names, _load(path))
        inputs, _, outputs = (routine.__doc__ or "").partition("\nReturns\n")
        codes = dict(_DOCUMENTED.findall(inputs))
        given: dict[Any, Any] = {**dict(enumerate(args)), **kwargs}
        for key, name in [*enumerate(codes), *zip(codes, codes, strict=True)]:
            # f2py would convert such an array itself, and then drop what was written in the copy.
            hidden = (
                codes[name] and codes[name] in "fdFDgGhilq" and f"\n{name} :" not in f"\n{outputs}"
            )
            if hidden and isinstance(given.get(key), np.ndarray):
                given[key] = np.asarray(given[key], codes[name], order="F")
        before = {
            key: each.tobytes() for key, each in given.items() if isinstance(each, np.ndarray)
        }
        with self._running():
            result = routine(
                *map(given.get, range(len(args))), **{key: given[key] for key in kwargs}
            )
        return result, {key: given[key] for key in before if given[key].tobytes() != before[key]}

    def native(
        self, path: str, symbols: Sequence[str], slots: Sequence[tuple[Any, ...]], returns: Any
    ) -> tuple[Any, list[Any], list[int]]:
        """Call machine code. Return its result, each slot's values, and the slots it overran."""
        self._buffers = []
        passed = [self._pass(path, number, *slot) for number, slot in enumerate(slots)]
        words = [word for word, _, _ in passed]
        function = ctypes.CFUNCTYPE(_c_type(returns), *map(type, words))(_address(path, symbols))
        with self._running():
            result = function(*words)
        overrun = [n for n, (_, _, buffer) in enumerate(passed) if buffer and not buffer.intact()]
        if isinstance(result, ctypes.Structure):
            result = complex(result.real, result.imag)
        return result, [read() for _, read, _ in passed], overrun

    def _pass(
        self, path: str, number: int, how: str, values: Any = None, detail: Any = 0
    ) -> tuple[Any, Callable[[], Any], _Guarded | None]:
        """Return the word to pass, a function that reads the argument back, and its guards."""
        if how == "value":
            parts = (values.real, values.imag) if values.dtype.kind == "c" else (values,)
            return _c_type(values.dtype)(*(part.item() for part in parts)), lambda: values, None
        if how in ("absent", "routine"):
            return ctypes.c_void_p(values and _address(path, values)), lambda: None, None
        if how == "callback":
            kinds = [ctypes.c_void_p] * len(values)
            thunk = functools.partial(self._call_back, number, values)
            return ctypes.CFUNCTYPE(_c_type(detail), *kinds)(thunk), lambda: None, None
        if how in ("allocated", "unallocated"):
            # The Fortran may free it, so it must come from malloc.
            address = _C.malloc(values.nbytes + 1) if how == "allocated" else 0
            if address:
                _view(address, values.dtype, values.shape)[...] = values
            descriptor = _Descriptor(address, values, detail)
            return ctypes.c_void_p(descriptor.words.ctypes.data), descriptor.values, None
        buffer = _Guarded(values, detail if how == "reference" else 0)
        self._buffers.append(buffer)
        if how == "reference":
            return ctypes.c_void_p(buffer.start), lambda: buffer.values.copy("F"), buffer
        descriptor = _Descriptor(buffer.start, values, detail)
        return ctypes.c_void_p(descriptor.words.ctypes.data), descriptor.values, buffer

    def _call_back(self, number: int, dtypes: Sequence[Any], *addresses: int) -> Any:
        try:
            return self._run_callback(number, dtypes, addresses)
        except Exception as error:
            # ctypes would only print it, and let the Fortran go on with a wrong value.
            print(f"a callback failed: {error!r}", file=sys.stderr, flush=True)
            os.abort()

    def _run_callback(self, number: int, dtypes: Sequence[Any], addresses: Sequence[int]) -> Any:
        """Have the client run its function. It first says how much of each argument to send."""
        left, _ = signal.setitimer(signal.ITIMER_REAL, 0)
        started = time.perf_counter()
        firsts = [_view(a, dtype, ()).copy() for a, dtype in zip(addresses, dtypes, strict=True)]
        rooms = [
            next((each.end - a for each in self._buffers if each.start <= a < each.end), None)
            for a in addresses
        ]
        shapes = self._ask("measure", number, firsts, rooms)
        views = [_view(*each) for each in zip(addresses, dtypes, shapes, strict=True)]
        result, changed = self._ask("run", number, views)
        for position, values in changed.items():
            views[position][...] = values
        self.seconds -= time.perf_counter() - started
        signal.setitimer(signal.ITIMER_REAL, left)
        return result

    def _ask(self, *question: Any) -> Any:
        self._connection.send(("callback", question, 0.0))
        answer = self._connection.recv()
        if answer is None:  # The function raised, and there is no way to unwind the Fortran.
            _C.exit(0)
        return answer

    @contextlib.contextmanager
    def _running(self) -> Iterator[None]:
        if self._traps:
            # -ffpe-trap acts only in a main program, which makes this same call.
            usual = ctypes.create_string_buffer(256)
            _runtime().fegetenv(usual)
            _runtime()._gfortran_set_fpe(_INVALID_ZERO_OVERFLOW)
        # The alarm's default action ends this process even inside a Fortran loop.
        signal.setitimer(signal.ITIMER_REAL, self._timeout)
        started = time.perf_counter()
        try:
            yield
        finally:
            self.seconds += time.perf_counter() - started
            signal.setitimer(signal.ITIMER_REAL, 0)
            if self._traps:
                _runtime().fesetenv(usual)


@functools.cache
def _runtime() -> ctypes.CDLL:
    return ctypes.CDLL("libgfortran.5.dylib" if sys.platform == "darwin" else "libgfortran.so.5")


_library = functools.cache(ctypes.CDLL)


def _address(path: str, symbols: Sequence[str]) -> int:
    library = _library(path)
    for symbol in symbols:
        with contextlib.suppress(ValueError):
            return ctypes.addressof(ctypes.c_char.in_dll(library, symbol))
    raise LookupError("the library does not export it; is it private to its module?")


@functools.cache
def _c_type(dtype: Any) -> Any:
    if dtype is None:
        return None
    if dtype.kind == "c":
        part = _c_type(np.finfo(dtype).dtype)
        return type("Complex", (ctypes.Structure,), {"_fields_": [("real", part), ("imag", part)]})
    return ctypes.c_longdouble if dtype.char == "g" else np.ctypeslib.as_ctypes_type(dtype)


def _serve_calls(connection: Connection, client: _Client, log: int) -> NoReturn:
    os.dup2(log, 1)
    os.dup2(log, 2)
    try:
        while (request := connection.recv()) is not None:
            client.seconds = 0.0
            try:
                reply = "done", getattr(client, request[0])(*request[1:])
            except Exception as error:
                reply = "error", f"{type(error).__name__}: {error}"
            connection.send((*reply, client.seconds))
    finally:
        # C's exit flushes Fortran's files and coverage counts, and skips Python's clean-up.
        _C.exit(0)
    raise AssertionError("exit returned")


def _serve(connection: Connection) -> None:
    while True:
        request = connection.recv()
        if request is None:
            continue
        preloaded, data, timeout, traps = request
        if preloaded:
            with contextlib.suppress(ImportError):  # The child meets it again, and reports it.
                _load(preloaded)
        with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as log:
            for path in map(Path, data):
                (shutil.copytree if path.is_dir() else shutil.copy)(path, Path(scratch, path.name))
            child = os.fork()
            if child == 0:
                os.chdir(scratch)
                _serve_calls(connection, _Client(connection, timeout, traps), log.fileno())
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
            log.seek(max(log.seek(0, os.SEEK_END) - 2000, 0))
            connection.send(("exit", (status, log.read().decode(errors="replace")), 0.0))


if __name__ == "__main__":
    with contextlib.suppress(EOFError, ConnectionError):
        _serve(Connection(int(sys.argv[1])))
    # It ran no Fortran, so it must not write coverage counts into a build that may be gone.
    os._exit(0)
