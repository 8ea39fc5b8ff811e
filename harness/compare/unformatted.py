"""Fortran's unformatted sequential files: records that stand between two copies of their length.

gfortran and Intel's compiler write a record of over 2 GB as several *subrecords*. A negative
length before a subrecord says that another follows, and one after it that another went before.
"""

import functools
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from harness.compare.arrays import ArrayComparison, Index, magnitudes
from harness.compare.scales import Difference
from harness.compare.tolerance import Tolerance
from pyport.errors import InputError

_CODES = ("i1", "i2", "i4", "i8", "f4", "f8", "c8", "c16")
_CHUNK_BYTES = 2**20
# Zeros read as empty records. So many in a row are data of some other kind.
_MOST_EMPTY_RECORDS = 10_000

Layout = list[tuple[int, str]]


class Marker(NamedTuple):
    """How a file writes the lengths of its records."""

    width: int
    order: Literal["little", "big"]


# The common one first.
_MARKERS = Marker(4, "little"), Marker(4, "big"), Marker(8, "little"), Marker(8, "big")


class _NoRecordsError(Exception):
    """The file is not made of records with this marker."""


def parse_layout(text: str) -> Layout:
    """Read a record's layout, such as ``2*i4,a8,f8``, as counts and NumPy codes."""
    layout = []
    for item in text.lower().replace(" ", "").split(","):
        count, _, code = item.rpartition("*")
        is_text = code[:1] == "a" and code[1:].isdigit() and int(code[1:]) > 0
        if not (code in _CODES or is_text) or not (count or "1").isdigit():
            raise InputError(
                f"a record's layout is a list such as 2*i4,f8, of {', '.join(_CODES)} "
                f"and aN for N characters; not {text!r}"
            )
        layout.append((int(count or 1), f"S{code[1:]}" if is_text else code))
    return layout


def marker_of(path: Path, most_records: int | None = None) -> Marker | None:
    """Return a file's marker, or None if it is of another kind. Its first records may suffice."""
    with path.open("rb") as file:
        for marker in _MARKERS:
            try:
                records = itertools.islice(_Records(file, marker, path), most_records)
                if sum(length for _, length in records):
                    return marker
            except _NoRecordsError:
                continue
    return None


@dataclass
class _Records:
    """An open file. Going through it gives each record's offset and its length without markers."""

    file: BinaryIO
    marker: Marker
    path: Path

    def __iter__(self) -> Iterator[tuple[int, int]]:
        start, size, empty = 0, self.path.stat().st_size, 0
        while start < size:
            length, end = 0, start
            for offset, part in self._subrecords(start, size):
                length, end = length + part, offset + part + self.marker.width
            empty = 0 if length else empty + 1
            if empty > _MOST_EMPTY_RECORDS:
                raise _NoRecordsError
            yield start, length
            start = end

    def _subrecords(self, start: int, size: float = math.inf) -> Iterator[tuple[int, int]]:
        """Yield where each part of a record's content begins, and its length."""
        width, is_continued, goes_on = self.marker.width, False, True
        while goes_on:
            before = self._length_at(start)
            length, goes_on = abs(before), before < 0
            end = start + width + length
            if end + width > size or self._length_at(end) != (-length if is_continued else length):
                raise _NoRecordsError
            yield start + width, length
            start, is_continued = end + width, True

    def _length_at(self, offset: int) -> int:
        self.file.seek(offset)
        return int.from_bytes(self.file.read(self.marker.width), self.marker.order, signed=True)

    def content(self, record: int, first: int, stop: int, chunk: int) -> Iterator[bytes]:
        """Yield a record's content from byte ``first`` up to ``stop``, so many bytes at a time."""
        held, done = bytearray(), 0
        for offset, length in self._subrecords(record):
            at, end = max(first, done), min(stop, done + length)
            while at < end:
                self.file.seek(offset + at - done)
                wanted = min(end - at, chunk - len(held))
                held += self.file.read(wanted)
                at += wanted
                if len(held) == chunk:
                    yield bytes(held)
                    held.clear()
            done += length
        if held:
            yield bytes(held)

    def dtype(self, code: str) -> np.dtype[Any]:
        """Return a type in the file's byte order."""
        return np.dtype(("<" if self.marker.order == "little" else ">") + code)


def compare_records(
    paths: Sequence[Path],
    markers: Sequence[Marker],
    layouts: Sequence[Layout],
    tolerance: Tolerance,
    sides: tuple[str, str],
) -> Difference:
    """Compare two files record by record. Each item of each record has a peak of its own.

    The last layout serves all further records, and its last item fills the rest of a record.
    """
    with paths[0].open("rb") as first, paths[1].open("rb") as second:
        files = [_Records(*each) for each in zip((first, second), markers, paths, strict=True)]
        comparison = _RecordComparison(files, layouts, tolerance, sides)
        mismatch = comparison.run()
    found = comparison.numbers.difference()
    if not mismatch:
        return found
    return Difference(math.inf, "\n  ".join(filter(None, [found.failure, mismatch])))


class _RecordComparison:
    """Indexes every number by its record, its item and its place in that item."""

    def __init__(
        self,
        files: Sequence[_Records],
        layouts: Sequence[Layout],
        tolerance: Tolerance,
        sides: tuple[str, str],
    ) -> None:
        self._files, self._layouts, self._sides = files, layouts, sides
        self.numbers = ArrayComparison(tolerance, sides, self._name, with_notes=True)

    def run(self) -> str:
        """Compare the records, and say what ended that early, if anything did."""
        sides, size, mismatch = self._sides, 0, ""
        batch: list[tuple[int, int, int]] = []
        for number, (ours, theirs) in enumerate(itertools.zip_longest(*self._files), 1):
            if ours is None or theirs is None:
                mismatch = f"only {sides[ours is None]} has record {number}"
            elif ours[1] != theirs[1]:
                mismatch = f"bytes in record {number}: {sides[0]} {ours[1]}, {sides[1]} {theirs[1]}"
            # Short records of one length and layout are compared many at a time.
            is_full = len(batch) * max(size, 64) >= _CHUNK_BYTES
            if batch and (mismatch or ours[1] != size or is_full or number <= len(self._layouts)):
                mismatch, batch = self._compare(batch, size) or mismatch, []
            if mismatch:
                return mismatch
            batch.append((number, ours[0], theirs[0]))
            size = ours[1]
        return self._compare(batch, size)

    def _compare(self, batch: list[tuple[int, int, int]], length: int) -> str:
        """Compare records of one length, each given as its number and its offset in either file."""
        numbers, *offsets = zip(*batch, strict=True)
        for item, (code, first, stop) in enumerate(self._items(numbers[0], length), 1):
            ours, theirs = (
                functools.partial(_values, file, records, code, first, stop)
                for file, records in zip(self._files, offsets, strict=True)
            )
            peaks, done = functools.cache(functools.partial(_peaks, ours)), 0
            for expected, actual in zip(ours(), theirs(), strict=True):
                origin = numbers[0], item, done
                if not code.startswith("S"):
                    self.numbers.add(origin, expected, actual, peaks)
                elif (unequal := np.argwhere(expected != actual)).size:
                    at, sides = tuple(unequal[0]), self._sides
                    words = f"{sides[0]} {bytes(expected[at])!r}, {sides[1]} {bytes(actual[at])!r}"
                    return f"text {self._name(tuple((unequal[0] + origin).tolist()))}: {words}"
                done += expected.shape[2]
        return ""

    def _layout(self, record: int) -> Layout:
        return self._layouts[min(record, len(self._layouts)) - 1]

    def _items(self, record: int, length: int) -> Iterator[tuple[str, int, int]]:
        """Yield the type of each item, and the bytes at which it begins and ends."""
        layout, start = self._layout(record), 0
        for place, (count, code) in enumerate(layout, 1):
            size = np.dtype(code).itemsize
            end = length if place == len(layout) else start + count * size
            if end > length or (end - start) % size:
                path = self._files[0].path
                raise InputError(f"record {record} of {path} has {length} bytes, unlike its layout")
            yield code, start, end
            start = end

    def _name(self, index: Index) -> str:
        record, item, place = index
        which = f", item {item}" if len(self._layout(record)) > 1 else ""
        return f"in record {record}{which}, at index [{place}]"


def _values(
    file: _Records, records: Sequence[int], code: str, first: int, stop: int
) -> Iterator[NDArray[Any]]:
    """Yield an item of some records in chunks, each of shape (records, 1, values)."""
    dtype = file.dtype(code)
    chunk = max(1, _CHUNK_BYTES // dtype.itemsize) * dtype.itemsize
    if len(records) == 1:
        parts = file.content(records[0], first, stop, chunk)
    else:
        contents = (part for each in records for part in file.content(each, first, stop, chunk))
        parts = iter([b"".join(contents)] if stop > first else [])
    for part in parts:
        yield np.frombuffer(part, dtype).reshape(len(records), 1, -1)


def _peaks(values: Callable[[], Iterator[NDArray[Any]]]) -> NDArray[Any]:
    peaks = (magnitudes(part).max(axis=2, keepdims=True) for part in values())
    return np.asarray(functools.reduce(np.maximum, peaks))
