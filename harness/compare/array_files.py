"""NumPy files and trace files, compared a tile at a time."""

import contextlib
import functools
import math
import shutil
import tempfile
import tokenize
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from harness.compare.arrays import ArrayComparison, Index, magnitudes
from harness.compare.scales import Difference
from harness.compare.tolerance import Tolerance
from harness.compare.values import compare
from pyport.errors import InputError
from pyport.io.reading import SUFFIXES, open_traces

_TILE_BYTES = 2**20
# A time axis is a setting and not a result, so no tolerance for the samples applies to it.
_SAME_TIME = Tolerance(1e-9, "formats store times in different units", "relative")
_TIME_AXIS = ("dt", "start time")
_DAMAGE = (ValueError, SyntaxError, tokenize.TokenError, EOFError, zipfile.BadZipFile, zlib.error)


@dataclass(frozen=True)
class StoredArray:
    """An array in a file. ``read(origin, shape)`` gives a tile of it.

    ``order`` is "F" if its first index varies fastest in the file, and "C" if its last does.
    """

    shape: Index
    dtype: np.dtype[Any]
    read: Callable[[Index, Index], NDArray[Any]]
    order: str = "C"
    remarks: tuple[str, ...] = ()


def holds_arrays(path: Path) -> bool:
    """Tell by its name whether a file is of NumPy or of traces."""
    suffix = path.suffix.lower()
    return suffix in (".npy", ".npz") or SUFFIXES.get(suffix) in ("segy", "su")


def compare_array_files(
    first: Path, second: Path, tolerance: Tolerance, sides: tuple[str, str]
) -> Difference:
    """Compare the arrays of two files by name."""
    with contextlib.ExitStack() as stack:
        ours, theirs = _openers(first, stack), _openers(second, stack)
        for name in [*ours, *theirs]:
            if (name in ours) != (name in theirs):
                return Difference(math.inf, f"only {sides[name in theirs]} has {name}")
        results = {}
        for name in ours:
            is_time = name in _TIME_AXIS and first.suffix.lower() != ".npz"
            with ours[name]() as expected, theirs[name]() as actual:
                results[name] = _compare(
                    expected, actual, _SAME_TIME if is_time else tolerance, sides
                )
    failures = [f"{name}, {each.failure}" for name, each in results.items() if each.failure]
    notes = {
        f"{name} {cause}": f"in {name}, {note}"
        for name, each in results.items()
        for cause, note in each.notes.items()
    }
    worst = max((each.error for each in results.values()), default=0.0)
    return Difference(worst, "\n  ".join(failures), notes)


def _compare(
    expected: StoredArray, actual: StoredArray, tolerance: Tolerance, sides: tuple[str, str]
) -> Difference:
    if expected.shape != actual.shape:
        shapes = f"{sides[0]} {expected.shape}, {sides[1]} {actual.shape}"
        return Difference(math.inf, f"shapes: {shapes}")
    shape = expected.shape or (1,)
    elements = max(1, _TILE_BYTES // max(4, expected.dtype.itemsize, actual.dtype.itemsize))
    order = expected.order if expected.order == actual.order else ""
    tiles = functools.partial(_tiles, (0,) * len(shape), shape, elements, order)
    if not {expected.dtype.kind, actual.dtype.kind} <= set("biufc"):
        return _compare_other_values(expected, actual, tiles(), tolerance, sides)

    @functools.cache
    def peak() -> Any:
        return max(magnitudes(expected.read(*tile)).max(initial=0.0) for tile in tiles())

    comparison = ArrayComparison(tolerance, sides, with_notes=True)
    for origin, size in tiles():
        ours, theirs = expected.read(origin, size), actual.read(origin, size)
        if not (np.array_equal(ours, theirs) and np.isfinite(ours).all()):
            comparison.add(origin, ours, theirs, peak)
    found = comparison.difference()
    remarks = {each: each for each in (*expected.remarks, *actual.remarks)}
    return Difference(found.error, found.failure, {**found.notes, **remarks})


def _compare_other_values(
    expected: StoredArray,
    actual: StoredArray,
    tiles: Iterable[tuple[Index, Index]],
    tolerance: Tolerance,
    sides: tuple[str, str],
) -> Difference:
    """Compare strings as texts. Dates, records and bytes must be equal."""
    types = expected.dtype, actual.dtype
    if types[0].kind != types[1].kind or (types[0].kind == "V" and types[0] != types[1]):
        return Difference(math.inf, f"types: {sides[0]} {types[0]}, {sides[1]} {types[1]}")
    worst = Difference(0.0)
    for origin, size in tiles:
        ours, theirs = expected.read(origin, size), actual.read(origin, size)
        unequal = np.argwhere(ours != theirs)
        if not unequal.size:
            continue
        if types[0].kind != "U":
            at, index = tuple(unequal[0]), (unequal[0] + origin).tolist()
            values = f"{sides[0]} {ours[at]}, {sides[1]} {theirs[at]}"
            return Difference(math.inf, f"first at index {index}: {values}")
        found = compare(ours, theirs, tolerance, sides)
        if found.failure:
            return found
        worst = max(worst, found, key=lambda each: each.error)
    return worst


def _tiles(origin: Index, shape: Index, elements: int, order: str) -> Iterator[tuple[Index, Index]]:
    """Halve an array until its parts are small: in the files' order, or squarely if they differ."""
    if math.prod(shape) <= elements:
        yield origin, shape
        return
    long_axes = [axis for axis, length in enumerate(shape) if length > 1]
    axis = {"C": long_axes[0], "F": long_axes[-1]}.get(order, shape.index(max(shape)))
    half = shape[axis] // 2
    for start, length in ((origin[axis], half), (origin[axis] + half, shape[axis] - half)):
        part = (
            (*origin[:axis], start, *origin[axis + 1 :]),
            (*shape[:axis], length, *shape[axis + 1 :]),
        )
        yield from _tiles(*part, elements, order)


_Opener = Callable[[], contextlib.AbstractContextManager[StoredArray]]


def _openers(path: Path, stack: contextlib.ExitStack) -> Mapping[str, _Opener]:
    """Return how to open each of a file's arrays, by its name."""
    if path.suffix.lower() not in (".npy", ".npz"):
        arrays = _trace_arrays(path)
        return {name: functools.partial(_opened, arrays[name]) for name in arrays}
    file = stack.enter_context(path.open("rb"))
    with _naming_damage(path):
        if file.read(2) != b"PK":
            return {"array": lambda: _opened(_npy_array(file, path))}
        archive = zipfile.ZipFile(file)
    return {
        member.removesuffix(".npy"): functools.partial(_unpacked, archive, member, path)
        for member in archive.namelist()
    }


def _opened(array: StoredArray) -> contextlib.AbstractContextManager[StoredArray]:
    return contextlib.nullcontext(array)


@contextlib.contextmanager
def _naming_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise InputError(f"cannot read {path} as NumPy arrays: {error}") from None


@contextlib.contextmanager
def _unpacked(archive: zipfile.ZipFile, member: str, path: Path) -> Iterator[StoredArray]:
    """Open a member of an archive. It cannot be read out of order, so a large one goes to disk."""
    with tempfile.SpooledTemporaryFile(16 * _TILE_BYTES) as copy:
        with _naming_damage(path), archive.open(member) as packed:
            shutil.copyfileobj(packed, copy)
        yield _npy_array(copy, path)


def _npy_array(file: IO[bytes], path: Path) -> StoredArray:
    """Describe a .npy file. Mapping it instead would count all of it as memory used."""
    file.seek(0)
    with _naming_damage(path):
        is_old = npy.read_magic(file) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0
        shape, by_columns, dtype = read_header(file)
        start = file.tell()
        if dtype.hasobject:
            raise ValueError("it holds Python objects, which are never unpickled")
        if file.seek(0, 2) < start + math.prod(shape) * dtype.itemsize:
            raise ValueError(f"it is too short for {dtype} of shape {shape}")

    def read_in_c_order(whole: Index, origin: Index, size: Index) -> NDArray[Any]:
        # The last axes that the tile spans, and one more, lie together in the file.
        outer = max((axis for axis in range(len(size)) if size[axis] != whole[axis]), default=0)
        steps = [math.prod(whole[axis + 1 :]) for axis in range(len(whole))]
        corner = sum(at * step for at, step in zip(origin, steps, strict=True))
        runs = []
        for index in np.ndindex(*size[:outer]):
            offset = corner + sum(at * step for at, step in zip(index, steps, strict=False))
            file.seek(start + offset * dtype.itemsize)
            runs.append(file.read(math.prod(size[outer:]) * dtype.itemsize))
        return np.ndarray(size, dtype, b"".join(runs))

    def read(origin: Index, size: Index) -> NDArray[Any]:
        if by_columns:
            return read_in_c_order(shape[::-1], origin[::-1], size[::-1]).T
        return read_in_c_order(shape or (1,), origin, size)

    return StoredArray(shape, dtype, read, "F" if by_columns else "C")


def _trace_arrays(path: Path) -> dict[str, StoredArray]:
    source = open_traces(path)
    doubles = np.dtype(np.float64)

    def samples(origin: Index, size: Index) -> NDArray[Any]:
        traces = source.read(origin[0], origin[0] + size[0]).data
        return traces[:, origin[1] : origin[1] + size[1]]

    def starts(origin: Index, size: Index) -> NDArray[Any]:
        end, step = origin[0] + size[0], source.block_traces
        firsts = range(origin[0], end, step)
        return np.concatenate([source.read(at, min(at + step, end)).starts for at in firsts])

    remarks = tuple(f"{path}: {remark}" for remark in source.remarks)
    return {
        "traces": StoredArray((source.count, source.samples), source.dtype, samples, "C", remarks),
        "dt": StoredArray((), doubles, lambda *_: np.array([source.dt or 0.0])),
        "start time": StoredArray((source.count,), doubles, starts),
    }
