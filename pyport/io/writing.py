"""Writing traces a block at a time, to a file that appears whole or not at all."""

import contextlib
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.lib import format as npy

from pyport.errors import InputError
from pyport.io import headers, segy
from pyport.io.atomic import replacing
from pyport.io.reading import SUFFIXES, Format
from pyport.io.samples import FLOAT32, FLOAT64, Endian, order_mark
from pyport.io.source import Block, Source
from pyport.io.text_traces import MAX_TEXT_SAMPLES, write_text

Write = Callable[[Block], None]

_SHORT = 2**16 - 1


def output_format(path: Path) -> Format:
    """Return the format that a name's suffix asks for."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"cannot tell what to write to {path}: end it with {', '.join(SUFFIXES)}")
    return SUFFIXES[path.suffix.lower()]


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path], overwrite: bool) -> None:
    """Refuse to write over an input or another output, or unasked over any file."""
    taken = dict.fromkeys(inputs, "input")
    for path in outputs:
        for other, role in taken.items():
            linked = path.exists() and other.exists() and path.samefile(other)
            if linked or path.resolve() == other.resolve():
                raise InputError(f"{path} is the same file as the {role} {other}; choose another")
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if path.exists() and not overwrite:
            raise InputError(f"{path} exists; give --force (in Python, overwrite) to replace it")
        taken[path] = "output"


@contextlib.contextmanager
def new_files(paths: Sequence[Path]) -> Iterator[dict[Path, BinaryIO]]:
    """Open files that take their names only once all are complete and on the disk."""
    # The first is innermost, so that a full disk is reported under its name.
    with contextlib.ExitStack() as names, contextlib.ExitStack() as handles:
        files: dict[Path, BinaryIO] = {}
        for path in reversed(paths):
            files[path] = handles.enter_context(names.enter_context(replacing(path)).open("wb"))
        yield files
        for file in files.values():
            file.flush()
            os.fsync(file.fileno())


@contextlib.contextmanager
def trace_writer(
    file: BinaryIO, path: Path, like: Source, note: str, su_endian: Endian | None = None
) -> Iterator[Write]:
    """Yield a function that appends blocks to ``file``, in the format that ``path`` asks for.

    ``like`` gives the output's shape, precision, interval and file headers.
    """
    format = output_format(path)
    if format == "text":
        if like.count * like.samples > MAX_TEXT_SAMPLES:
            raise InputError(
                f"cannot write {like.count * like.samples} samples to {path}: text is limited "
                f"to {MAX_TEXT_SAMPLES}; use SEG-Y, SU or .npy"
            )
        blocks: list[Block] = []
        yield blocks.append
        write_text(file, path, like, blocks)
    elif format == "npy":
        description = {"descr": like.dtype.str, "fortran_order": False, "shape": like.shape}
        npy.write_array_header_1_0(file, description)

        def write(block: Block) -> None:
            file.write(np.ascontiguousarray(block.data, like.dtype).data)

        yield write
    elif format == "su":
        _check_su(path, like)
        yield _record_writer(file, like, "f4", su_endian or like.header.su_endian or "big")
    else:
        is_double = segy.get(like.header.binary, segy.FORMAT) == FLOAT64
        file.write(_file_headers(like, FLOAT64 if is_double else FLOAT32, note))
        yield _record_writer(file, like, "f8" if is_double else "f4", None)


def _microseconds(like: Source) -> int:
    """Return the interval for a two-byte field, or 0 if it does not fit."""
    whole = round(like.interval() * 1e6)
    return whole if whole <= _SHORT else 0


def _is_exact(like: Source) -> bool:
    return abs(_microseconds(like) / (like.interval() * 1e6) - 1) < 1e-9


def _check_su(path: Path, like: Source) -> None:
    if like.samples > _SHORT or not _microseconds(like):
        raise InputError(
            f"cannot write {like.samples} samples at {like.dt:g} s to {path}: SU holds at most "
            f"{_SHORT} samples at 1 to {_SHORT} us; use SEG-Y"
        )
    if not _is_exact(like):
        message = f"{path}: SU rounds the interval of {like.dt:.9g} s to {_microseconds(like)} us"
        warnings.warn(message, stacklevel=2)


def _file_headers(like: Source, code: int, note: str) -> bytes:
    binary, extended = bytearray(like.header.binary), like.header.extended
    if not like.header.text:
        segy.put(binary, segy.REVISION, 1)
        segy.put(binary, segy.FIXED_LENGTH, 1)
    text = headers.with_note(like.header.text, note)
    if text is None:
        text = like.header.text
        stanza = "((seisport: Processing))".ljust(80) + note.encode("ascii", "replace").decode()
        extended = stanza.ljust(headers.TEXT_BYTES)[: headers.TEXT_BYTES].encode("cp037") + extended
    segy.put(binary, segy.INTERVAL, _microseconds(like))
    segy.put(binary, segy.SAMPLES, like.samples if like.samples <= _SHORT else 0)
    segy.put(binary, segy.FORMAT, code)
    segy.put(binary, segy.EXTENDED, len(extended) // headers.TEXT_BYTES)
    if like.samples > _SHORT or not _is_exact(like) or segy.get(binary, segy.REVISION) == 2:
        for field, value in (
            (segy.REVISION, 2),
            (segy.LONG_SAMPLES, like.samples),
            (segy.EXACT_INTERVAL, like.interval() * 1e6),
            (segy.BYTE_ORDER, 0x01020304),
            ((segy.EXTRA_HEADERS[0], "I"), 0),
            (segy.TRACES, like.count),
            (segy.FIRST_TRACE, headers.FILE_BYTES + len(extended)),
            (segy.TRAILERS, 0),
        ):
            segy.put(binary, field, value)
    return text.encode("cp037") + bytes(binary) + extended


def _record_writer(file: BinaryIO, like: Source, kind: str, su_endian: Endian | None) -> Write:
    """Write SU records in the given byte order, or with None those of big-endian SEG-Y."""
    sample = np.dtype(order_mark(su_endian or "big") + kind)
    interval = _microseconds(like)

    def write(block: Block) -> None:
        count, size = len(block.data), headers.TRACE_BYTES + like.samples * sample.itemsize
        records = np.empty((count, size), np.uint8)
        fields, samples = records[:, : headers.TRACE_BYTES], records[:, headers.TRACE_BYTES :]
        given = block.headers
        fields[:] = headers.new_headers(block.indices[0], count) if given is None else given
        headers.put(fields, headers.SAMPLES, like.samples if like.samples <= _SHORT else 0)
        headers.put(fields, headers.INTERVAL, interval)
        headers.set_start_times(fields, block.starts, not like.header.su_endian, not su_endian)
        if su_endian == "little":
            fields[:] = fields[:, headers.SU_SWAP]
        try:
            with np.errstate(over="raise"):
                samples.view(sample)[:] = block.data
        except FloatingPointError:
            sizes = np.abs(block.zeroed().data).max(axis=1)
            raise InputError(
                f"trace {block.indices[sizes.argmax()] + 1} reaches {sizes.max():.3g}, which "
                "float32 cannot hold; write .npy"
            ) from None
        file.write(records.data)

    return write
