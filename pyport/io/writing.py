"""Writing traces a block at a time, to a file that appears whole or not at all."""

import contextlib
import io
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.lib import format as npy

from pyport.errors import InputError
from pyport.io.atomic import is_stream, replacing
from pyport.io.reading import SUFFIXES, Format
from pyport.io.segy_su import encoding
from pyport.io.segy_su.samples import Endian
from pyport.io.source import Block, Source
from pyport.io.tables.text_traces import MAX_TEXT_SAMPLES, write_text


@dataclass(frozen=True)
class Writer:
    """Appends blocks to a file, in two halves.

    Any thread may ``encode`` any block; the results are then given to ``append`` in order.
    """

    encode: Callable[[Block], Any]
    append: Callable[[Any], object]

    def __call__(self, block: Block) -> None:
        """Append a block."""
        self.append(self.encode(block))


def output_format(path: Path) -> Format:
    """Return the format that a name's suffix asks for."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"cannot tell what to write to {path}: end it with {', '.join(SUFFIXES)}")
    return SUFFIXES[path.suffix.lower()]


def check_outputs(
    outputs: Iterable[Path],
    inputs: Iterable[Path],
    overwrite: bool,
    is_earlier: Callable[[Path], bool] | None = None,
) -> None:
    """Refuse outputs that would destroy something. Every command checks its outputs here.

    An input, or a file in a folder of inputs, is never replaced. Any other file needs
    ``overwrite``, unless ``is_earlier`` is given and knows it for an output of the same kind.
    """
    taken = dict.fromkeys(inputs, "input")
    for path in outputs:
        if path.is_char_device():
            continue  # A terminal or /dev/null holds nothing to lose, however often it is named.
        for other, role in taken.items():
            linked = path.exists() and other.exists() and path.samefile(other)
            if linked or path.resolve() == other.resolve():
                raise InputError(f"{path} is the same file as the {role} {other}; choose another")
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        taken[path] = "output"
        if not path.exists() or is_stream(path):
            continue
        # A script may make an empty file for its report, as mktemp does.
        if is_earlier and (path.stat().st_size == 0 or is_earlier(path)):
            continue
        for folder in filter(Path.is_dir, taken):
            if path.resolve().is_relative_to(folder.resolve()):
                raise InputError(f"{path} is one of the inputs in {folder}; choose another")
        if not overwrite and is_earlier:
            raise InputError(
                f"{path} exists, and is not an earlier output of this kind; choose another name, "
                "or give --force to replace it"
            )
        if not overwrite:
            raise InputError(f"{path} exists; give --force (in Python, overwrite) to replace it")


class _SteadyFile(io.BufferedWriter):
    """Goes to the disk while it is being made, so that there is little to wait for at the end."""

    _sent = 0

    def write(self, content: Any, /) -> int:
        count = super().write(content)
        if hasattr(os, "posix_fadvise") and (unsent := self.tell() - self._sent) > 2**24:
            # Linux starts writing these pages, and keeps them since they are not yet written.
            with contextlib.suppress(OSError):
                os.posix_fadvise(self.fileno(), self._sent, unsent, os.POSIX_FADV_DONTNEED)
            self._sent += unsent
        return count


@contextlib.contextmanager
def new_files(paths: Sequence[Path]) -> Iterator[dict[Path, BinaryIO]]:
    """Open files that take their names only once all are complete and on the disk."""
    # The first is innermost, so that a full disk is reported under its name.
    with contextlib.ExitStack() as names, contextlib.ExitStack() as handles:
        files: dict[Path, BinaryIO] = {}
        for path in reversed(paths):
            temporary = names.enter_context(replacing(path))
            files[path] = handles.enter_context(_SteadyFile(io.FileIO(temporary, "w")))
        yield files
        for file in files.values():
            file.flush()
            os.fsync(file.fileno())


@contextlib.contextmanager
def trace_writer(
    file: BinaryIO,
    path: Path,
    like: Source,
    note: str,
    su_endian: Endian | None = None,
    format: Format | None = None,
) -> Iterator[Writer]:
    """Yield what appends blocks to ``file``, by default in the format that ``path`` asks for.

    ``like`` gives the output's shape, precision, interval and file headers.
    """
    match format or output_format(path):
        case "text":
            blocks: list[Block] = []
            yield _text_writer(path, like, blocks)
            write_text(file, path, like, blocks)
        case "su":
            encoding.check_su(str(path), like)
            order = su_endian or like.header.su_endian or "big"
            yield Writer(encoding.RecordEncoder(str(path), like, order), file.write)
        case "npy":
            with _beginning(file, like, lambda count: _npy_header(like, count)):
                yield Writer(lambda block: np.ascontiguousarray(block.data, like.dtype), file.write)
        case "segy":
            text, extended = encoding.text_headers(str(path), like, note)

            def file_headers(count: int) -> bytes:
                return text + encoding.binary_header(like, len(extended), count) + extended

            with _beginning(file, like, file_headers):
                yield Writer(encoding.RecordEncoder(str(path), like, None), file.write)


@contextlib.contextmanager
def _beginning(file: BinaryIO, like: Source, header: Callable[[int], bytes]) -> Iterator[None]:
    """Write a header that states the number of traces, which a pipe tells only at its end."""
    file.write(header(0 if like.is_pipe else like.count))
    yield
    if like.is_pipe:
        file.seek(0)
        file.write(header(like.count))


def _npy_header(like: Source, count: int) -> bytes:
    """NumPy pads the header so that its length does not depend on the first dimension."""
    shape = (count, like.samples) if like.is_pipe else like.shape
    header = io.BytesIO()
    description = {"descr": like.dtype.str, "fortran_order": False, "shape": shape}
    npy.write_array_header_1_0(header, description)
    return header.getvalue()


def _text_writer(path: Path, like: Source, blocks: list[Block]) -> Writer:
    def check_size(traces: int) -> None:
        if traces * like.samples > MAX_TEXT_SAMPLES:
            raise InputError(
                f"cannot write {traces * like.samples} samples to {path}: text is limited "
                f"to {MAX_TEXT_SAMPLES}; use SEG-Y, SU or .npy"
            )

    def keep(block: Block) -> None:
        check_size(int(block.indices[-1]) + 1)
        blocks.append(block)

    check_size(0 if like.is_pipe else like.count)
    return Writer(lambda block: replace(block, data=block.data.copy()), keep)
