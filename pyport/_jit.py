"""Numba options, declared once, and a cache of compiled kernels that never ends a run."""

import contextlib
import pickle
import zlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile with IEEE arithmetic in the order written."""
    return _compile(function, fastmath=False)


def summing_kernel(function: F) -> F:
    """Compile a loop whose sums may be reordered and fused, so that it vectorises along time."""
    return _compile(function, fastmath={"reassoc", "contract"})


def _compile(function: F, fastmath: bool | set[str]) -> F:
    options = {"nogil": True, "error_model": "numpy", "fastmath": fastmath}
    try:
        compiled = numba.njit(cache=True, **options)(function)
        if isinstance(getattr(compiled, "_cache", None), FunctionCache):
            compiled._cache = _ForgivingCache(function)
    except (RuntimeError, AttributeError):
        # No cache folder is writable, or a later Numba has changed its cache.
        compiled = numba.njit(**options)(function)
    return cast(F, compiled)


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """Numba's cache, but what cannot be read is compiled and what cannot be written is not kept."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file: Any = _CheckedFiles(self._cache_file)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            # Numba's own method first loads the whole compiler, and SciPy's linear algebra with
            # it, which doubles a command's start-up. Machine code needs only the runtime.
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except Exception:
            # Damaged bytes can raise anything. An empty index lets the next save mend the cache.
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(signature, compiled)


class _CheckedFiles:
    """Stores machine code with its key and a checksum, since running the wrong code can crash.

    An index points to the wrong file if two processes add to it at once, or if a disk fills
    between writing the one and the other.
    """

    def __init__(self, files: Any) -> None:
        self._files = files

    def flush(self) -> None:
        self._files.flush()

    def save(self, key: Any, data: Any) -> None:
        content = dumps((self._files._source_stamp, key, data))
        self._files.save(key, (zlib.crc32(content), content))

    def load(self, key: Any) -> Any:
        if (stored := self._files.load(key)) is None:
            return None
        checksum, content = stored
        if zlib.crc32(content) != checksum:
            return None
        stamp, stored_key, data = pickle.loads(content)
        return data if (stamp, stored_key) == (self._files._source_stamp, key) else None
