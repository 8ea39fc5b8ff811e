"""Numba options, declared once."""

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
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        # Neither the package nor the user's cache folder is writable.
        return cast(F, numba.njit(**options)(function))
