"""The bytes of SEG-Y and SU, with headers that are true of the samples written."""

import warnings
from dataclasses import dataclass

import numpy as np

from pyport.errors import InputError
from pyport.io.segy_su import binary_header as bh
from pyport.io.segy_su import headers, su_fields
from pyport.io.segy_su.samples import FLOAT32, FLOAT64, Bytes, Endian, order_mark
from pyport.io.source import Block, Source

_SHORT = 2**16 - 1


def _microseconds(like: Source) -> int:
    """Return the interval for a two-byte field, or 0 if it does not fit."""
    whole = round(like.interval() * 1e6)
    return whole if whole <= _SHORT else 0


def _is_exact(like: Source) -> bool:
    return abs(_microseconds(like) / (like.interval() * 1e6) - 1) < 1e-9


def _sample_format(like: Source) -> int:
    return FLOAT64 if bh.get(like.header.binary, bh.FORMAT) == FLOAT64 else FLOAT32


def check_su(name: str, like: Source) -> None:
    """Refuse a time axis that SU cannot hold."""
    if like.samples > _SHORT or not _microseconds(like):
        raise InputError(
            f"cannot write {like.samples} samples at {like.dt:g} s to {name}: SU holds at most "
            f"{_SHORT} samples at 1 to {_SHORT} us; use SEG-Y"
        )
    if not _is_exact(like):
        message = f"{name}: SU rounds the interval of {like.dt:.9g} s to {_microseconds(like)} us"
        warnings.warn(message, stacklevel=2)


def text_headers(name: str, like: Source, note: str) -> tuple[bytes, bytes]:
    """Return SEG-Y's text header and its extended ones, with the note wherever there is room."""
    text, extended = headers.with_note(like.header.text, note), like.header.extended
    if text is None and extended:
        stanza = "((seisport: Processing))".ljust(80) + note.encode("ascii", "replace").decode()
        extended = stanza.ljust(headers.TEXT_BYTES)[: headers.TEXT_BYTES].encode("cp037") + extended
    elif text is None:
        # Some readers of the input, such as ObsPy, cannot open a file with an extended header.
        warnings.warn(
            f"{name}: the text header is full, so it does not record {note!r}", stacklevel=2
        )
    return headers.encode_text(text or like.header.text), extended


def binary_header(like: Source, extended: int, count: int) -> bytes:
    """Return SEG-Y's binary header, given the bytes of extended headers and the traces."""
    binary = bytearray(like.header.binary)
    revision = bh.get(binary, bh.REVISION)
    if not like.header.text or (revision == 0 and headers.needs_scalar(like.start_time)):
        bh.put(binary, bh.REVISION, 1)
        bh.put(binary, bh.MINOR_REVISION, 0)
        bh.put(binary, bh.FIXED_LENGTH, 1)
    bh.put(binary, bh.INTERVAL, _microseconds(like))
    bh.put(binary, bh.SAMPLES, like.samples if like.samples <= _SHORT else 0)
    bh.put(binary, bh.FORMAT, _sample_format(like))
    bh.put(binary, bh.EXTENDED, extended // headers.TEXT_BYTES)
    if revision != 2 and like.samples <= _SHORT and _is_exact(like):
        return bytes(binary)
    if revision != 2:
        # What was free for any use gains a meaning.
        bh.clear(binary, 3261, 3300)
        bh.clear(binary, 3507, 3532)
        bh.put(binary, bh.MINOR_REVISION, 0)
    for field, value in (
        (bh.REVISION, 2),
        (bh.LONG_SAMPLES, like.samples),
        (bh.EXACT_INTERVAL, like.interval() * 1e6),
        (bh.BYTE_ORDER, 0x01020304),
        (bh.extra_headers_field(binary), 0),
        (bh.TRACES, count),
        (bh.FIRST_TRACE, headers.FILE_BYTES + extended),
        (bh.TRAILERS, 0),
    ):
        bh.put(binary, field, value)
    return bytes(binary)


@dataclass(frozen=True)
class RecordEncoder:
    """Makes SU records in the given byte order, or with None those of big-endian SEG-Y."""

    name: str
    like: Source
    su_endian: Endian | None

    def __call__(self, block: Block) -> Bytes:
        """Return a block as (traces, bytes)."""
        is_double = not self.su_endian and _sample_format(self.like) == FLOAT64
        sample = np.dtype(order_mark(self.su_endian or "big") + ("f8" if is_double else "f4"))
        size = headers.TRACE_BYTES + self.like.samples * sample.itemsize
        records = np.empty((len(block.data), size), np.uint8)
        fields = self._headers(block)
        if self.su_endian == "little":
            fields = fields.take(headers.SU_SWAP, axis=1)
        records[:, : headers.TRACE_BYTES] = fields
        try:
            with np.errstate(over="raise"):
                records[:, headers.TRACE_BYTES :].view(sample)[:] = block.data
        except FloatingPointError:
            sizes = np.abs(block.zeroed().data).max(axis=1)
            raise InputError(
                f"trace {block.indices[sizes.argmax()] + 1} reaches {sizes.max():.3g}, which "
                "float32 cannot hold; write .npy"
            ) from None
        return records

    def _headers(self, block: Block) -> Bytes:
        like = self.like
        fields = self._new_headers(block) if block.headers is None else block.headers.copy()
        if su_fields.are_set(fields):
            self._translate(fields, block)
        headers.put(fields, headers.SAMPLES, like.samples if like.samples <= _SHORT else 0)
        headers.put(fields, headers.INTERVAL, _microseconds(like))
        headers.set_start_times(fields, block.starts, like.header.scaled_times, not self.su_endian)
        return fields

    def _new_headers(self, block: Block) -> Bytes:
        fields = headers.new_headers(int(block.indices[0]), len(block.data))
        if len(self.like.shape) == 3 and not self.su_endian:
            inlines, crosslines = np.divmod(block.indices, self.like.shape[1])
            headers.put(fields, headers.INLINE, inlines + 1)
            headers.put(fields, headers.CROSSLINE, crosslines + 1)
        if bh.get(self.like.header.binary, bh.CORRELATED) == headers.YES:
            headers.put(fields, headers.CORRELATED, headers.YES)
        return fields

    def _translate(self, fields: Bytes, block: Block) -> None:
        """Deal with the bytes whose meaning differs between the two formats."""
        like, remark = self.like, None
        if like.header.su_endian and self.su_endian:
            changed = not like.is_pipe and like.count != like.header.su_traces
            count = like.count if changed else None
            su_fields.update(fields, _microseconds(like), block.starts, count)
        elif like.header.su_endian and su_fields.clear(fields):
            remark = "SU's own fields (d1, f1, d2, f2, ntr) have no place in SEG-Y, and are cleared"
        elif self.su_endian:
            remark = (
                "bytes 181-212 keep SEG-Y's coordinates and line numbers, which Seismic Unix's "
                "plots would take for d1, f1, d2 and f2; its segyclean clears them"
            )
        if remark:
            warnings.warn(f"{self.name}: {remark}", stacklevel=1)
