"""A file of traces as a Dask array."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from pyport.blocks import import_dask
from pyport.io.source import Source

_BLOCKS_IN_CHUNK = 32


def dask_array(source: Source) -> Any:
    """Return a file's samples as a Dask array with whole traces in each chunk."""
    arrays = import_dask("dask.array")
    step = _BLOCKS_IN_CHUNK * source.block_traces
    rows = tuple(min(step, source.count - first) for first in range(0, source.count, step))
    return arrays.map_blocks(
        functools.partial(_chunk, source.load, step, source.count),
        chunks=(rows, (source.samples,)),
        meta=np.empty((0, 0), source.dtype),
        # A new name each time, since the file may have changed since it was last read.
        name=f"read-traces-{np.random.default_rng().integers(2**62):x}",
    )


def _chunk(load: Callable[..., Any], step: int, count: int, block_id: Any = None) -> Any:
    first = block_id[0] * step
    return load(first, min(first + step, count)).data
