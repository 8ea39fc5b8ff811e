"""Where the equal records of a SEG-Y or SU file lie, each a header and samples."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyport.errors import InputError
from pyport.io.segy_su import headers
from pyport.io.segy_su.headers import TRACE_BYTES
from pyport.io.segy_su.samples import FORMATS, Bytes, Endian

RECOVER = "--recover (in Python, recover) reads the whole traces"

# Enough of a record to judge its samples by.
_SAMPLED_BYTES = TRACE_BYTES + 2**15
# Line ends and end-of-file marks, which a transfer may append.
_MOST_MARKS = 3


@dataclass(frozen=True)
class Records:
    """One reading of where a file's traces lie: from byte ``offset`` up to byte ``end``.

    ``read(offset, size)`` gives the file's bytes.
    """

    name: str
    read: Callable[[int, int], Bytes]
    offset: int
    end: int
    samples: int
    code: int
    endian: Endian
    is_su: bool = False
    header_bytes: int = TRACE_BYTES

    @property
    def size(self) -> int:
        """Bytes in a record."""
        return self.header_bytes + self.samples * FORMATS[self.code].size

    @property
    def count(self) -> int:
        """The number of whole records."""
        return max(self.end - self.offset, 0) // self.size if self.samples else 0

    @property
    def spare(self) -> int:
        """The number of bytes after the last whole record."""
        return self.end - self.offset - self.count * self.size

    @property
    def fits(self) -> bool:
        """Whether whole records exactly fill the space."""
        return self.count > 0 and self.spare == 0

    @cached_property
    def agrees(self) -> bool:
        """Whether the first, second and last whole records state this length."""
        places = {0, min(1, self.count - 1), self.count - 1}
        return self.count > 0 and all(self.stated_samples(i) == self.samples for i in places)

    @property
    def confirmed(self) -> bool:
        """Whether the length leads from header to header, which chance does not explain."""
        return self.agrees and self.stated_samples(1) == self.samples

    @property
    def repeats(self) -> bool:
        """Whether the first, second and last records state one length, whichever it is."""
        lengths = {self.stated_samples(index) for index in (0, 1, max(self.count - 1, 0))}
        return self.count > 1 and len(lengths) == 1 and 0 not in lengths

    def header(self, index: int) -> Bytes:
        """Read one trace header, as (1, 240); zeros if the file ends before it does."""
        start = self.offset + index * self.size
        if start + TRACE_BYTES > self.end:
            return np.zeros((1, TRACE_BYTES), np.uint8)
        return self.headers_of(self.read(start, TRACE_BYTES)[None])

    def stated_samples(self, index: int) -> int:
        """Return the length that one trace header states."""
        return int(headers.get(self.header(index), headers.SAMPLES)[0])

    def raw(self, first: int, stop: int) -> Bytes:
        """Read records as (traces, bytes)."""
        content = self.read(self.offset + first * self.size, (stop - first) * self.size)
        return content.reshape(-1, self.size)

    def beginnings(self, indices: Iterable[int]) -> Bytes:
        """Read the chosen records as (traces, bytes), leaving out the ends of long ones."""
        size = min(self.size, self.header_bytes + _SAMPLED_BYTES)
        return np.array([self.read(self.offset + index * self.size, size) for index in indices])

    def headers_of(self, raw: Bytes) -> Bytes:
        """Return a big-endian copy of the headers of (traces, bytes)."""
        if self.endian == "big":
            return raw[:, :TRACE_BYTES].copy()
        swap = headers.SU_SWAP if self.is_su else headers.SEGY_SWAP
        return raw[:, :TRACE_BYTES].take(swap, axis=1)

    def check_end(self, recover: bool) -> list[str]:
        """Refuse records that do not fill the space, or return a remark on what is left out."""
        if self.fits:
            return []
        if self.count == 0:
            raise self.misfit()
        start = self.end - self.spare
        last = self.read(start - self.size, TRACE_BYTES)
        tail = self.read(start, min(self.spare, TRACE_BYTES))
        if self.spare <= _MOST_MARKS or (self.agrees and not begins_a_trace(tail, last)):
            return [stray_remark(self.spare)]
        if recover and (self.agrees or self._headers_are_alike()):
            return [recovered_remark(self.count, self.spare)]
        raise self.misfit(offer_recovery=not recover)

    def misfit(self, offer_recovery: bool = False) -> InputError:
        """Return the error for records that do not fill the space."""
        if self.samples == 0:
            return InputError(f"{self.name}: its headers state 0 samples a trace")
        if index := self._first_unequal():
            return self.unequal(index, self.stated_samples(index))
        if self.end == self.offset:
            cause = "holds headers but no traces"
        else:
            cause = f"is truncated in trace {self.count + 1}, or its header is wrong"
        return InputError(
            f"{self.name} {cause}: expected {self.offset + (self.count + 1) * self.size} bytes "
            f"({self.offset} of file headers and {self.count + 1} x {self.size} for traces of "
            f"{self.samples} {FORMATS[self.code].name} samples), found {self.end}"
            + (f"; {RECOVER}" if offer_recovery else "")
        )

    def unequal(self, index: int, stated: int) -> InputError:
        """Return the error for a trace of another length."""
        return InputError(
            f"{self.name}: trace {index + 1} states {stated} samples, expected {self.samples} as "
            "in trace 1; the file is damaged, or its traces differ in length, "
            "which is not supported"
        )

    def _headers_are_alike(self) -> bool:
        """With a wrong length, samples would drift into what is taken for the headers."""
        first, spread = self.header(0), range(1, self.count, 1 + self.count // 64)
        return all(np.mean(self.header(index) == first) > 2 / 3 for index in spread)

    def _first_unequal(self) -> int | None:
        """Look among the early traces for one of another length."""
        if self.stated_samples(0) != self.samples:
            return None
        early = range(1, min(self.count + 1, 1000))
        return next((i for i in early if self.stated_samples(i) not in (0, self.samples)), None)


def begins_a_trace(tail: Bytes, last_header: Bytes) -> bool:
    """Tell a trace that was cut off, whose header is like the one before, from padding or text."""
    start = tail[:TRACE_BYTES]
    if len(start) <= _MOST_MARKS or (start == start[0]).all():
        return False
    # Most bytes of neighbouring headers are equal, though fewer of the counters that begin them.
    return bool(np.mean(start == last_header[: len(start)]) >= 1 / 3)


def stray_remark(spare: int) -> str:
    """Say that bytes which belong to no trace are left out."""
    amount = "1 byte that is" if spare == 1 else f"{spare} bytes that are"
    return f"it ends with {amount} no trace, and not read"


def recovered_remark(count: int, spare: int) -> str:
    """Say what is lost of a truncated file."""
    lost = f", and {spare} more bytes are left out" if spare else ""
    return f"it is truncated: traces 1 to {count} are whole and are read{lost}"
