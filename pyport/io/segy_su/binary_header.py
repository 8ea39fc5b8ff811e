"""SEG-Y's binary header. In memory it is always big-endian."""

import struct
from typing import Any

import numpy as np

from pyport.io.segy_su.headers import BINARY_SWAP, TEXT_BYTES, Field
from pyport.io.segy_su.samples import FORMATS, Endian

# First byte in the file, and `struct` type.
INTERVAL, SAMPLES, FORMAT, CORRELATED = (3217, "H"), (3221, "H"), (3225, "H"), (3249, "H")
LONG_SAMPLES, EXACT_INTERVAL, BYTE_ORDER = (3269, "I"), (3273, "d"), (3297, "I")
REVISION, MINOR_REVISION = (3501, "B"), (3502, "B")
FIXED_LENGTH, EXTENDED = (3503, "H"), (3505, "h")
TRACES, FIRST_TRACE, TRAILERS = (3513, "Q"), (3521, "Q"), (3529, "i")


def get(binary: bytes | bytearray, field: Field) -> Any:
    """Return one field."""
    return struct.unpack_from(">" + field[1], binary, field[0] - TEXT_BYTES - 1)[0]


def put(binary: bytearray, field: Field, value: float) -> None:
    """Set one field."""
    struct.pack_into(">" + field[1], binary, field[0] - TEXT_BYTES - 1, value)


def clear(binary: bytearray, first: int, last: int) -> None:
    """Zero a run of bytes, numbered as in the file."""
    binary[first - TEXT_BYTES - 1 : last - TEXT_BYTES] = bytes(last - first + 1)


def extra_headers_field(binary: bytes | bytearray) -> Field:
    """Return the count of trace header extensions, half of which 2.1 gave to the survey type."""
    return (3507, "H") if get(binary, MINOR_REVISION) else (3507, "I")


def byte_order(start: bytes) -> Endian | None:
    """Return the order in which the start of a file has a known sample format, if any."""
    orders: tuple[Endian, ...] = ("big", "little")
    code = start[FORMAT[0] - 1 : FORMAT[0] + 1]
    return next((o for o in orders if len(code) == 2 and int.from_bytes(code, o) in FORMATS), None)


def big_endian(raw: bytes, endian: Endian) -> bytes:
    """Return a file's binary header in the order that ``get`` reads."""
    if endian == "big":
        return raw
    binary = bytearray(np.frombuffer(raw, np.uint8)[BINARY_SWAP])
    # Some writers swap the two bytes of the revision, and some do not.
    major = REVISION[0] - TEXT_BYTES - 1
    binary[major : major + 2] = sorted(binary[major : major + 2], reverse=True)
    return bytes(binary)
