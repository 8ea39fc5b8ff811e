"""Numba options, declared once. All that this module itself uses of Numba is public."""

import contextlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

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
    except RuntimeError:  # No cache folder is writable.
        return cast(F, numba.njit(**options)(function))
    # If a later Numba has changed what this relies on, the kernel keeps Numba's own cache.
    with contextlib.suppress(Exception):
        from pyport._jit.cache import make_forgiving

        make_forgiving(compiled, function)
    return cast(F, compiled)
