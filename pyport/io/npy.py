"""Reading a NumPy file a block at a time."""

import math
import tokenize
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib import format as npy

from pyport.errors import InputError
from pyport.io.segy_su.records import RECOVER, recovered_remark
from pyport.io.source import Source, Stored, read_bytes, undefined_remarks


@dataclass(frozen=True)
class _Array:
    path: Path
    offset: int
    shape: tuple[int, ...]
    stored: np.dtype[Any]
    by_columns: bool

    @property
    def dtype(self) -> np.dtype[Any]:
        return np.dtype(np.float32 if np.can_cast(self.stored, np.float32) else np.float64)

    def load(self, first: int, stop: int) -> Stored:
        if self.by_columns and len(self.shape) > 1:
            # The map lives for one block only, so its pages do not pile up.
            mapped = np.memmap(self.path, self.stored, "r", self.offset, self.shape, "F")
            values = np.asarray(mapped[np.unravel_index(np.arange(first, stop), self.shape[:-1])])
        else:
            size = self.shape[-1] * self.stored.itemsize
            raw = read_bytes(self.path, self.offset + first * size, (stop - first) * size)
            values = raw.view(self.stored).reshape(stop - first, -1)
        return Stored(np.ascontiguousarray(values, self.dtype))


def open_npy(path: Path, recover: bool = False) -> Source:
    """Describe an array with time on its last axis. Nothing is ever unpickled."""
    with path.open("rb") as file:
        try:
            is_old = npy.read_magic(file) == (1, 0)
            read_header = npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0
            shape, by_columns, stored = read_header(file)
        except (ValueError, SyntaxError, tokenize.TokenError) as error:
            raise InputError(f"{path} has no valid .npy header: {error}") from None
        array = _Array(path, file.tell(), shape, stored, by_columns)
    if stored.kind not in "fiu" or not shape or min(shape) < 0:
        raise InputError(f"{path} holds {stored} of shape {shape}; expected traces of real numbers")
    expected, found = array.offset + math.prod(shape) * stored.itemsize, path.stat().st_size
    source = Source(str(path), f"NumPy, {stored.name}", shape, array.dtype, array.load)
    if found >= expected:
        return replace(source, remarks=tuple(undefined_remarks(source.pick(source.spread(4)).data)))
    whole, spare = divmod(found - array.offset, shape[-1] * stored.itemsize)
    # In Fortran's order every trace runs to the end of the file.
    has_whole_traces = whole > 0 and not by_columns
    if recover and has_whole_traces:
        return replace(source, shape=(whole, shape[-1]), remarks=(recovered_remark(whole, spare),))
    raise InputError(
        f"{path} is truncated: expected {expected} bytes for {stored} of shape {shape}, "
        f"found {found}" + (f"; {RECOVER}" if has_whole_traces else "")
    )
