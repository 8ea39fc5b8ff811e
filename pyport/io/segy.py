"""Finding the traces in a SEG-Y file of revision 0, 1 or 2."""

import math
import re
import struct
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from pyport.errors import InputError
from pyport.io import headers
from pyport.io.headers import FILE_BYTES, TEXT_BYTES, TRACE_BYTES, Field, FileHeader
from pyport.io.records import Records
from pyport.io.samples import FIXED_POINT, FLOAT32, FORMATS, IBM, Endian, order_mark
from pyport.io.source import BLOCK_SAMPLES, Source, read_bytes

# Fields of the binary header: first byte in the file, and `struct` type.
INTERVAL, SAMPLES, FORMAT = (3217, "H"), (3221, "H"), (3225, "H")
LONG_SAMPLES, EXACT_INTERVAL, BYTE_ORDER = (3269, "I"), (3273, "d"), (3297, "I")
REVISION, FIXED_LENGTH, EXTENDED = (3501, "B"), (3503, "H"), (3505, "h")
EXTRA_HEADERS, TRACES, FIRST_TRACE, TRAILERS = (3507, "H"), (3513, "Q"), (3521, "Q"), (3529, "i")

_MOST_EXTENDED = 32767
_END_TEXT = re.compile(r"\(\(\s*SEG\s*:\s*EndText\s*\)\)", re.IGNORECASE)


def get(binary: bytes | bytearray, field: Field) -> Any:
    """Return one field of a big-endian binary header."""
    return struct.unpack_from(">" + field[1], binary, field[0] - TEXT_BYTES - 1)[0]


def put(binary: bytearray, field: Field, value: float) -> None:
    """Set one field of a big-endian binary header."""
    struct.pack_into(">" + field[1], binary, field[0] - TEXT_BYTES - 1, value)


def byte_order(start: bytes) -> Endian | None:
    """Return the order in which the start of a file has a known sample format, if any."""
    orders: tuple[Endian, ...] = ("big", "little")
    code = start[FORMAT[0] - 1 : FORMAT[0] + 1]
    return next((o for o in orders if len(code) == 2 and int.from_bytes(code, o) in FORMATS), None)


def open_segy(path: Path, endian: Endian | None = None, code: int | None = None) -> Source:
    """Describe a SEG-Y file, checking its headers against its size."""
    size = path.stat().st_size
    if size < FILE_BYTES:
        raise InputError(
            f"{path} is truncated: expected at least {FILE_BYTES} bytes of SEG-Y file headers, "
            f"found {size}"
        )
    start = read_bytes(path, 0, FILE_BYTES).tobytes()
    endian = endian or byte_order(start) or "big"
    binary = _binary_header(start[TEXT_BYTES:], endian)
    remarks: list[str] = []
    records, extended = _find_records(path, size, binary, endian, code, remarks)
    if records.code == FIXED_POINT:
        records = _mislabelled_floats(records, remarks)
    text = headers.decode_text(start[:TEXT_BYTES])
    first = records.header(0)
    return Source(
        str(path),
        f"SEG-Y revision {get(binary, REVISION)}, {endian}-endian, {FORMATS[records.code].name}",
        (records.count, records.samples),
        FORMATS[records.code].dtype,
        records.load,
        _interval(binary, int(headers.get(first, headers.INTERVAL)[0]), remarks),
        float(headers.start_times(first, scaled=True)[0]),
        header=FileHeader(text, binary, read_bytes(path, FILE_BYTES, extended).tobytes()),
        remarks=tuple(remarks),
    )


def _binary_header(raw: bytes, endian: Endian) -> bytes:
    if endian == "big":
        return raw
    binary = bytearray(np.frombuffer(raw, np.uint8)[headers.BINARY_SWAP])
    # Some writers swap the two bytes of the revision, and some do not.
    major = REVISION[0] - TEXT_BYTES - 1
    binary[major : major + 2] = sorted(binary[major : major + 2], reverse=True)
    return bytes(binary)


def _find_records(
    path: Path, size: int, binary: bytes, endian: Endian, code: int | None, remarks: list[str]
) -> tuple[Records, int]:
    """Return the records, and the number of bytes of extended text headers."""
    code = get(binary, FORMAT) if code is None else code
    if code not in FORMATS:
        raise InputError(
            f"{path}: read as {endian}-endian SEG-Y, its sample format is {code}; expected one of "
            f"{', '.join(map(str, FORMATS))}. See --endian and --sample-format"
        )
    stated = Records(path, FILE_BYTES, size, get(binary, SAMPLES), code, endian)
    count = get(binary, EXTENDED)
    # Revision 0 leaves the count's bytes free for other uses.
    if get(binary, REVISION) == 0 and stated.confirmed:
        count = 0
    extended = TEXT_BYTES * (_count_extended(path, size) if count == -1 else count)
    if not 0 <= extended <= size - FILE_BYTES:
        raise InputError(
            f"{path} states {count} extended text headers: expected at least "
            f"{FILE_BYTES + abs(extended)} bytes, found {size}"
        )
    stated = replace(stated, offset=FILE_BYTES + extended)
    if get(binary, REVISION) == 2:
        stated = _revision_two(stated, binary, remarks)
    records = _settle_length(stated, remarks)
    varies = not get(binary, FIXED_LENGTH) and records.stated_samples(0) == records.samples
    return replace(records, check_lengths=varies), extended


def _count_extended(path: Path, size: int) -> int:
    for number in range(min((size - FILE_BYTES) // TEXT_BYTES, _MOST_EXTENDED)):
        raw = read_bytes(path, FILE_BYTES + number * TEXT_BYTES, TEXT_BYTES).tobytes()
        if any(_END_TEXT.search(raw.decode(encoding)) for encoding in ("latin-1", "cp037")):
            return number + 1
    raise InputError(
        f"{path} leaves its number of extended text headers open, but no ((SEG: EndText)) "
        f"closes them in its {size} bytes"
    )


def _revision_two(records: Records, binary: bytes, remarks: list[str]) -> Records:
    # Revision 2.0 gives this count four bytes, and 2.1 the first two of them.
    extra = get(binary, EXTRA_HEADERS)
    if binary[REVISION[0] - TEXT_BYTES] == 0:
        extra = extra or get(binary, (EXTRA_HEADERS[0], "I"))
    size, trailers, traces = records.end, get(binary, TRAILERS), get(binary, TRACES)
    records = replace(
        records,
        offset=get(binary, FIRST_TRACE) or records.offset,
        end=size - TEXT_BYTES * max(trailers, 0),
        samples=get(binary, LONG_SAMPLES) or records.samples,
        header_bytes=TRACE_BYTES * (1 + extra),
    )
    end = records.offset + traces * records.size
    if traces and (end > records.end or (end < records.end and trailers >= 0)):
        raise InputError(
            f"{records.path} states {traces} traces of {records.size} bytes: "
            f"expected {end + size - records.end} bytes, found {size}"
        )
    if extra or trailers:
        remarks.append("its trace header extensions and trailers are not read or copied")
    return replace(records, end=end) if traces else records


def _settle_length(stated: Records, remarks: list[str]) -> Records:
    """Take the binary header's trace length, unless only the trace headers' fits the file."""
    other = replace(stated, samples=stated.stated_samples(0))
    if other.samples != stated.samples and other.confirmed and (other.count > 1 or not stated.fits):
        remarks.append(
            f"the binary header states {stated.samples} samples a trace; "
            f"the {other.samples} of the trace headers fit the file and are used"
        )
        return other
    if not stated.fits:
        raise (stated if stated.samples else other).misfit()
    return stated


def _mislabelled_floats(records: Records, remarks: list[str]) -> Records:
    """Accept format 4 only where it holds floats; a true sample starts with a zero byte."""
    raw = records.raw(0, min(records.count, 1 + 8 * BLOCK_SAMPLES // records.samples))
    words = raw[:, records.header_bytes :].view(f"{order_mark(records.endian)}u4")
    floats = words[words >> 24 != 0]
    if len(floats) < 100:
        raise InputError(
            f"{records.path} has sample format 4 (fixed point with gain), which is obsolete and "
            "not supported; if the header is wrong, give the true code with --sample-format"
        )
    # An IBM fraction begins with a digit that is not zero; about one IEEE number in 16 does not.
    code = FLOAT32 if np.mean(floats & 0xF00000 == 0) > 0.01 else IBM
    remarks.append(
        "its header says format 4 (fixed point with gain), which its samples cannot be; "
        f"they are read as {FORMATS[code].name} (see --sample-format)"
    )
    return replace(records, code=code)


def _interval(binary: bytes, in_trace: int, remarks: list[str]) -> float | None:
    exact = get(binary, EXACT_INTERVAL) if get(binary, REVISION) == 2 else 0.0
    if math.isfinite(exact) and exact > 0:
        return float(exact) / 1e6
    in_file: int = get(binary, INTERVAL)
    # Above 32767 the field may be a negative number, so both headers must agree on it.
    usable = [us for us in (in_file, in_trace) if us > 0 and (us < 2**15 or in_file == in_trace)]
    if len(set(usable)) > 1:
        remarks.append(
            f"its binary header states an interval of {in_file} us and its first trace "
            f"{in_trace} us; the former is used unless --dt is given"
        )
    return usable[0] / 1e6 if usable else None
