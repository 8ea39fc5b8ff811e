"""A cache of compiled kernels that never ends a run.

It is built on Numba's internals. Any of them that changes costs only the time to compile.
"""

import contextlib
import pickle
import zlib
from collections.abc import Callable
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps


def make_forgiving(compiled: Any, function: Callable[..., Any]) -> None:
    """Replace the cache of a function's kernel, if it has one."""
    if isinstance(compiled._cache, FunctionCache):
        compiled._cache = _ForgivingCache(function)


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """Numba's cache, but what cannot be read is compiled and what cannot be written is not kept."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file: Any = _CheckedFiles(self._cache_file)

    def load_overload(self, *arguments: Any, **options: Any) -> Any:
        try:
            signature, context = arguments
            # Numba's own method first loads the whole compiler, and SciPy's linear algebra with
            # it, which doubles a command's start-up. Machine code needs only the runtime.
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except Exception:
            # Damaged bytes can raise anything. An empty index lets the next save mend the cache.
            with contextlib.suppress(Exception):
                self.flush()
            return None

    def save_overload(self, *arguments: Any, **options: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(*arguments, **options)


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
