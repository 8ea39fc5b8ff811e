"""The run of equal records, each a header and samples, that SEG-Y and SU share."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pyport.errors import InputError
from pyport.io import headers
from pyport.io.samples import FORMATS, Bytes, Endian, decode_samples
from pyport.io.source import Stored, read_bytes


@dataclass(frozen=True)
class Records:
    """One reading of where a file's traces lie: from byte ``offset`` up to byte ``end``."""

    path: Path
    offset: int
    end: int
    samples: int
    code: int
    endian: Endian
    is_su: bool = False
    header_bytes: int = headers.TRACE_BYTES
    check_lengths: bool = False

    @property
    def size(self) -> int:
        """Bytes in a record."""
        return self.header_bytes + self.samples * FORMATS[self.code].size

    @property
    def count(self) -> int:
        """The number of whole records."""
        return max(self.end - self.offset, 0) // self.size

    @property
    def fits(self) -> bool:
        """Whether whole records exactly fill the space."""
        return self.samples > 0 and self.count > 0 and (self.end - self.offset) % self.size == 0

    @property
    def confirmed(self) -> bool:
        """Whether they fit, and the first, second and last headers state this length."""
        places = {0, min(1, self.count - 1), self.count - 1}
        return self.fits and all(self.stated_samples(index) == self.samples for index in places)

    def header(self, index: int) -> Bytes:
        """Read one trace header, as (1, 240); zeros if the file ends before it does."""
        start = self.offset + index * self.size
        if start + headers.TRACE_BYTES > self.end:
            return np.zeros((1, headers.TRACE_BYTES), np.uint8)
        return self._big_endian(read_bytes(self.path, start, headers.TRACE_BYTES)[None])

    def stated_samples(self, index: int) -> int:
        """Return the length that one trace header states."""
        return int(headers.get(self.header(index), headers.SAMPLES)[0])

    def raw(self, first: int, stop: int) -> Bytes:
        """Read records as (traces, bytes)."""
        content = read_bytes(self.path, self.offset + first * self.size, (stop - first) * self.size)
        return content.reshape(-1, self.size)

    def load(self, first: int, stop: int) -> Stored:
        """Read and decode records."""
        raw = self.raw(first, stop)
        fields = self._big_endian(raw[:, : headers.TRACE_BYTES])
        if self.check_lengths:
            stated = headers.get(fields, headers.SAMPLES)
            for row in np.flatnonzero((stated != self.samples) & (stated != 0)):
                raise self._unequal(first + int(row), int(stated[row]))
        data = decode_samples(raw[:, self.header_bytes :], self.code, self.endian)
        return Stored(data, fields, headers.start_times(fields, not self.is_su))

    def misfit(self) -> InputError:
        """Return the error for records that do not fill the space."""
        if self.samples == 0:
            return InputError(f"{self.path}: its headers state 0 samples a trace")
        if self.stated_samples(0) == self.samples:
            for index in range(1, min(self.count + 1, 1000)):
                if (stated := self.stated_samples(index)) not in (0, self.samples):
                    return self._unequal(index, stated)
        if self.end == self.offset:
            cause = "holds headers but no traces"
        else:
            cause = f"is truncated in trace {self.count + 1}, or its header is wrong"
        return InputError(
            f"{self.path} {cause}: expected {self.offset + (self.count + 1) * self.size} bytes "
            f"({self.offset} of file headers and {self.count + 1} x {self.size} for traces of "
            f"{self.samples} {FORMATS[self.code].name} samples), found {self.end}"
        )

    def _unequal(self, index: int, stated: int) -> InputError:
        return InputError(
            f"{self.path}: trace {index + 1} states {stated} samples, expected {self.samples} as "
            f"in trace 1; the file ({self.end} bytes) is damaged, or its traces differ in length, "
            "which is not supported"
        )

    def _big_endian(self, raw: Bytes) -> Bytes:
        if self.endian == "big":
            return raw.copy()
        return raw.take(headers.SU_SWAP if self.is_su else headers.SEGY_SWAP, axis=1)
