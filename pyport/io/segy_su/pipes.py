"""SU traces from a pipe, which come once and in order."""

import select
import warnings
from dataclasses import replace
from io import BufferedIOBase

import numpy as np

from pyport.errors import InputError
from pyport.io.segy_su import binary_header, su
from pyport.io.segy_su.decoding import Decoder, Overrides, examine
from pyport.io.segy_su.headers import FILE_BYTES, TRACE_BYTES
from pyport.io.segy_su.records import RECOVER, begins_a_trace, recovered_remark, stray_remark
from pyport.io.segy_su.samples import Bytes
from pyport.io.source import Source, Stored


def open_pipe(stream: BufferedIOBase, name: str, overrides: Overrides) -> Source:
    """Describe a stream of SU traces from its first bytes."""
    head = _extended(np.empty(0, np.uint8), stream, su.HEAD_BYTES)
    if not len(head):
        raise InputError(f"{name} is empty (0 bytes)")
    try:
        records = su.find_records(
            name, lambda offset, size: head[offset : offset + size], len(head), overrides.endian
        )
    except InputError:
        if not _is_another_format(head[:FILE_BYTES].tobytes()):
            raise
        raise InputError(
            f"{name} is not SU, the one format that a pipe carries; "
            "give the file's name, or begin with `seisport convert FILE -`"
        ) from None
    decoder = examine(records, su.head_sample(records), overrides)
    pipe = _Pipe(stream, decoder, head)
    return replace(su.describe(decoder), load=pipe.load, counter=pipe.count)


def _is_another_format(start: bytes) -> bool:
    is_text = b"\0" not in start
    return is_text or start.startswith(b"\x93NUMPY") or bool(binary_header.byte_order(start))


class _Pipe:
    """Holds the records from the start of the latest load, so that loads may overlap."""

    def __init__(self, stream: BufferedIOBase, decoder: Decoder, head: Bytes) -> None:
        self._stream, self._decoder, self._held = stream, decoder, head
        self._name, self._size = decoder.records.name, decoder.records.size
        self._first_held = 0
        self._last_header = head[:TRACE_BYTES]
        self._total: int | None = None

    def count(self) -> int:
        if self._total is None:
            raise self._needs_file()
        return self._total

    def load(self, first: int, stop: int) -> Stored:
        skipped = (first - self._first_held) * self._size
        if skipped < 0 or (skipped > len(self._held) and self._total is None):
            raise self._needs_file()
        wanted = (stop - first) * self._size
        self._held, self._first_held = self._held[skipped:], first
        if self._total is None:
            self._held = _extended(self._held, self._stream, wanted)
        count = min(len(self._held), wanted) // self._size
        raw = self._held[: count * self._size].reshape(count, self._size)
        stored = self._decoder.decode(raw, first)
        if count:
            self._last_header = raw[-1, :TRACE_BYTES]
        if self._total is None and len(self._held) < wanted:
            self._check_end(first + count, self._held[count * self._size :])
            self._total = first + count
        return stored

    def _check_end(self, count: int, tail: Bytes) -> None:
        if not len(tail):
            return
        if not begins_a_trace(tail, self._last_header):
            remark = stray_remark(len(tail))
        elif self._decoder.overrides.recover:
            remark = recovered_remark(count, len(tail))
        else:
            raise InputError(
                f"{self._name} is truncated in trace {count + 1}, or that trace is shorter: "
                f"expected {self._size} bytes, found {len(tail)}; {RECOVER}"
            )
        warnings.warn(f"{self._name}: {remark}", stacklevel=1)

    def _needs_file(self) -> InputError:
        return InputError(
            f"{self._name} is a pipe, but with these options the command must see the whole file; "
            "give a file as IN"
        )


def _extended(held: Bytes, stream: BufferedIOBase, size: int) -> Bytes:
    """Return ``held`` with more from the stream, up to ``size`` bytes or the stream's end."""
    if len(held) >= size:
        return held
    buffer, filled = np.empty(size, np.uint8), len(held)
    buffer[:filled] = held
    while filled < size and (found := stream.readinto(buffer.data[filled:])) != 0:
        if found is None:
            # A stream that does not block has nothing yet, which is not its end.
            select.select([stream], [], [])
        else:
            filled += found
    return buffer[:filled]
