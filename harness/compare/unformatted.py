"""Fortran's unformatted sequential files: records that stand between two copies of their length."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from pyport.errors import InputError

_CODES = ("i1", "i2", "i4", "i8", "f4", "f8", "c8", "c16")
# The common marker first: 4 bytes, little-endian.
_MARKERS: Sequence[tuple[int, Literal["little", "big"]]] = (
    (4, "little"),
    (4, "big"),
    (8, "little"),
    (8, "big"),
)

Layout = list[tuple[int, str]]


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


def split_records(content: bytes) -> tuple[list[bytes], str] | None:
    """Return the records and their byte order, or None if the file is of another kind."""
    for width, order in _MARKERS:
        records, start = [], 0
        while start + 2 * width <= len(content):
            marker = content[start : start + width]
            end = start + width + int.from_bytes(marker, order)
            if content[end : end + width] != marker:
                break
            records.append(content[start + width : end])
            start = end + width
        if start == len(content) and any(records):
            return records, "<" if order == "little" else ">"
    return None


def read_records(
    records: Sequence[bytes], order: str, layouts: Sequence[Layout], file: str
) -> dict[str, NDArray[Any]]:
    """Return each item of each record by name.

    The last layout serves all further records, and its last item fills the rest of a record.
    """
    arrays = {}
    for number, record in enumerate(records, 1):
        layout, start = layouts[min(number, len(layouts)) - 1], 0
        for place, (count, code) in enumerate(layout, 1):
            dtype = np.dtype(order + code)
            end = len(record) if place == len(layout) else start + count * dtype.itemsize
            if end > len(record) or (end - start) % dtype.itemsize:
                raise InputError(
                    f"record {number} of {file} has {len(record)} bytes, unlike its layout"
                )
            name = f"record {number}" + (f", item {place}" if len(layout) > 1 else "")
            arrays[name], start = np.frombuffer(record[start:end], dtype), end
    return arrays
