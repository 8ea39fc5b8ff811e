"""Telling a file's format from its content."""

import math
import re
import warnings
from dataclasses import replace
from io import BufferedIOBase
from pathlib import Path
from typing import Literal

from pyport._checks import require_positive
from pyport.errors import InputError
from pyport.io.advice import without_advice
from pyport.io.npy import open_npy
from pyport.io.segy_su import binary_header, segy, su
from pyport.io.segy_su.decoding import Overrides, Weights
from pyport.io.segy_su.lines import with_line_bytes
from pyport.io.segy_su.pipes import open_pipe
from pyport.io.segy_su.samples import Endian
from pyport.io.source import Source
from pyport.io.tables.text_traces import Layout, open_text
from pyport.io.text import decode

Format = Literal["segy", "su", "npy", "text"]

SUFFIXES: dict[str, Format] = {
    **dict.fromkeys((".sgy", ".segy", ".seg"), "segy"),
    ".su": "su",
    ".npy": "npy",
    **dict.fromkeys((".txt", ".csv", ".tsv", ".dat", ".asc", ".ascii"), "text"),
}
_ARCHIVES = (b"\x1f\x8b\x08", b"PK\x03\x04", b"BZh", b"\xfd7zXZ", b"\xd0\xcf\x11\xe0")
# How the formats begin that users are likely to try.
_NOT_READ = {
    "SEG-2": rb"U:.\0|:U\0",
    "miniSEED": rb"[0-9]{6}[DRQM][ \0]|MS\x03",
    "ZGY": rb"VBS\0",
    "OpendTect's CBVS": rb"dGB",
    "HDF5": rb"\x89HDF",
    "NetCDF": rb"CDF[\x01\x02\x05]",
    "a MATLAB file": rb"MATLAB [57]\.[0-9] MAT",
    "DLIS": rb"[ 0-9]{4}V1\.00RECORD",
}
_READ = "SEG-Y, SU, .npy or text"


def open_traces(
    path: Path,
    *,
    dt: float | None = None,
    start_time: float | None = None,
    format: Format | None = None,
    endian: Endian | None = None,
    sample_format: int | None = None,
    layout: Layout | None = None,
    skip_columns: int | None = None,
    weights: Weights | None = None,
    recover: bool = False,
    inline_byte: str | None = None,
    crossline_byte: str | None = None,
    stream: BufferedIOBase | None = None,
) -> Source:
    """Open a file of traces, or a ``stream`` of SU that goes by the name of ``path``.

    ``inline_byte`` and ``crossline_byte`` are such as ``"9"`` or ``"17-18"``. The other arguments
    are those of ``read_traces``.
    """
    for name, value, choices in (
        ("format", format, ("segy", "su", "npy", "text")),
        ("endian", endian, ("big", "little")),
        ("layout", layout, ("rows", "columns")),
        ("weights", weights, ("apply", "ignore")),
    ):
        if value is not None and value not in choices:
            raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    overrides = Overrides(
        dt=dt, endian=endian, sample_format=sample_format, weights=weights, recover=recover
    )
    format = format or ("segy" if sample_format else None)
    if stream is None:
        source = _open_file(path, format, overrides, layout, skip_columns)
    elif format in (None, "su"):
        source = open_pipe(stream, str(path), overrides)
    else:
        raise InputError(f"{path} is a pipe, which carries SU only, not {format}")
    if inline_byte is not None or crossline_byte is not None:
        if not (source.header.segy_endian or source.header.su_endian):
            raise InputError(f"{path} has no trace headers, so no bytes of them can be named")
        source = replace(source, header=with_line_bytes(source.header, inline_byte, crossline_byte))
    if dt is not None:
        require_positive(dt=dt)
        source = replace(source, dt=dt)
    if start_time is not None:
        if not math.isfinite(start_time):
            raise ValueError(f"start_time must be finite, not {start_time}")
        source = replace(source, start_time=start_time, one_start=True)
    return source


def open_side_file(path: Path, *, is_wavelet: bool = False) -> Source:
    """Open a wavelet or a background, and give its remarks as warnings.

    A command's options for reading apply only to its main input, so none is advised.
    """

    def reworded(message: str, instead: str) -> str:
        return without_advice(message, lambda _: True, instead)

    try:
        source = open_traces(path)
        if is_wavelet and source.dt is None and source.format.startswith("text"):
            source = open_text(path, None, None, is_wavelet=True)
    except InputError as error:
        remedy = "first rewrite it with `seisport convert`, which has options for this"
        raise InputError(reworded(str(error), remedy)) from None
    for remark in source.remarks:
        remedy = "`seisport convert` can read it otherwise"
        warnings.warn(f"{source.name}: {reworded(remark, remedy)}", stacklevel=3)
    return source


def _open_file(
    path: Path,
    format: Format | None,
    overrides: Overrides,
    layout: Layout | None,
    skip_columns: int | None,
) -> Source:
    start = _start_of(path)
    match format or _detect(path, start):
        case "segy":
            return segy.open_segy(path, overrides)
        case "su":
            return su.open_su(path, overrides)
        case "npy":
            return open_npy(path, overrides.recover)
        case _:
            return open_text(path, layout, skip_columns)


def is_las(path: Path) -> bool:
    """Tell whether a file begins like a well log. A pipe is left unread, and is none."""
    if not path.is_file():
        return False
    return re.search(r"^\s*~[VWC]", _as_text(_start_of(path)) or "", re.I | re.M) is not None


def _start_of(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"cannot read {path}: it is not a regular file")
        with path.open("rb") as file:
            start = file.read(8192)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if not start:
        raise InputError(f"{path} is empty (0 bytes)")
    return start


def _as_text(start: bytes) -> str | None:
    try:
        return decode(start, "")
    except InputError:
        return None


def _detect(path: Path, start: bytes) -> Format:
    """Go by content. The suffix only chooses whose complaint a broken file gets."""
    named = SUFFIXES.get(path.suffix.lower())
    if start.startswith(b"\x93NUMPY"):
        return "npy"
    if is_las(path):
        raise InputError(f"{path} is a well log, not traces; `seisport synth` makes a trace of it")
    if _as_text(start) is not None:
        is_text_header = named == "segy" and b"\n" not in start
        return "segy" if is_text_header else "text"
    if binary_header.byte_order(start):
        try:
            segy.open_segy(path, Overrides())
        except InputError:
            if su.looks_like_su(path):
                return "su"
            _refuse_other_format(path, start)
            return "segy"
        # Samples of an SU file can, rarely, pass for a binary header.
        return "su" if named == "su" and su.looks_like_su(path) else "segy"
    if su.looks_like_su(path):
        return "su"
    _refuse_other_format(path, start)
    if named in (None, "text"):
        raise InputError(
            f"{path} ({path.stat().st_size} bytes) is not {_READ}; "
            "name its format with --format to learn what is wrong with it"
        )
    return named


def _refuse_other_format(path: Path, start: bytes) -> None:
    if start.startswith(_ARCHIVES):
        raise InputError(f"{path} is compressed or a spreadsheet; unpack it, or save it as text")
    for name, pattern in _NOT_READ.items():
        if re.match(pattern, start):
            raise InputError(f"{path} is {name}, which is not read; export it as {_READ}")
