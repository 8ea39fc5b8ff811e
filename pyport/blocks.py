"""Trace-by-trace methods on blocks of traces: on threads, and on Dask arrays."""

import functools
import importlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyport._checks import require_count
from pyport.cores import usable_cores
from pyport.errors import InputError

P = ParamSpec("P")
R = TypeVar("R")

# Small enough that a block and its temporaries stay in the processor's cache.
_BLOCK_SAMPLES = 2**17


def in_blocks(
    method: Callable[[NDArray[Any]], NDArray[Any]], traces: ArrayLike, workers: int | None = None
) -> NDArray[Any]:
    """Apply a trace-by-trace method to blocks of traces on several threads.

    Parameters
    ----------
    method
        Takes (traces, samples) and returns one row for each trace, independent of the others.
    traces
        Any shape, with time on the last axis.
    workers
        The number of threads. The default is one for each core.

    Examples
    --------
    >>> in_blocks(lambda block: 2 * block, np.ones((3, 2)), workers=2).shape
    (3, 2)
    """
    workers = usable_cores() if workers is None else workers
    require_count("workers", workers)
    array = np.asarray(traces)
    if array.ndim < 2 or array.size <= _BLOCK_SAMPLES:
        return method(array)
    rows = array.reshape(-1, array.shape[-1])
    step = max(1, _BLOCK_SAMPLES // rows.shape[1])
    head = method(rows[:step])
    result = np.empty((len(rows), *head.shape[1:]), head.dtype)
    result[:step] = head

    def fill(first: int) -> None:
        result[first : first + step] = method(rows[first : first + step])

    starts = range(step, len(rows), step)
    if workers == 1:
        for first in starts:
            fill(first)
    else:
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(fill, starts))
    return result.reshape(*array.shape[:-1], *head.shape[1:])


def tracewise(method: Callable[P, R]) -> Callable[P, R]:
    """Let a method whose first argument is traces, each treated alone, take a Dask array."""

    @functools.wraps(method)
    def dispatch(*args: P.args, **kwargs: P.kwargs) -> R:
        if args and is_dask(args[0]):
            return cast(R, _lazily(dispatch, args[0], args[1:], kwargs))
        return method(*args, **kwargs)

    return dispatch


def is_dask(traces: object) -> bool:
    """Tell a Dask array from others without importing Dask."""
    return hasattr(traces, "map_blocks") and hasattr(traces, "rechunk")


def import_dask(module: str) -> Any:
    """Import a part of Dask, which is optional."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError("this needs Dask: install seisport with its dask extra") from None


def _lazily(
    method: Callable[..., Any], traces: Any, args: tuple[Any, ...], kwargs: dict[str, Any]
) -> Any:
    whole = traces.rechunk({traces.ndim - 1: -1})
    # A dead trace gives the output's length and type, and reports bad arguments at once.
    probe = method(np.zeros(traces.shape[-1], traces.dtype), *args, **kwargs)
    return whole.map_blocks(
        functools.partial(_call, method, args, kwargs),
        chunks=(*whole.chunks[:-1], probe.shape[-1:]),
        meta=np.empty((0,) * traces.ndim, probe.dtype),
    )


def _call(
    method: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any], block: Any
) -> Any:
    return method(block, *args, **kwargs)
