"""Opening a SEG-Y file of revision 0, 1 or 2."""

import functools
import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from pyport.errors import InputError
from pyport.io.segy_su import binary_header as bh
from pyport.io.segy_su import headers, plausibility
from pyport.io.segy_su.decoding import Overrides, examine
from pyport.io.segy_su.headers import FILE_BYTES, TEXT_BYTES, FileHeader
from pyport.io.segy_su.records import Records
from pyport.io.segy_su.samples import FIXED_POINT, FORMATS, Bytes
from pyport.io.segy_su.segy_layout import find_records
from pyport.io.source import Source, read_bytes


def open_segy(path: Path, overrides: Overrides) -> Source:
    """Describe a SEG-Y file, checking its headers against its size."""
    size, read = path.stat().st_size, functools.partial(read_bytes, path)
    if size < FILE_BYTES:
        raise InputError(
            f"{path} is truncated: expected at least {FILE_BYTES} bytes of SEG-Y file headers, "
            f"found {size}"
        )
    start = read(0, FILE_BYTES).tobytes()
    endian = overrides.endian or bh.byte_order(start) or "big"
    binary = bh.big_endian(start[TEXT_BYTES:], endian)
    code = bh.get(binary, bh.FORMAT) if overrides.sample_format is None else overrides.sample_format
    if code not in FORMATS:
        raise InputError(
            f"{path}: read as {endian}-endian SEG-Y, its sample format is {code}; expected one of "
            f"{', '.join(map(str, FORMATS))}. See --endian and --sample-format"
        )
    remarks: list[str] = []
    whole = Records(str(path), read, FILE_BYTES, size, bh.get(binary, bh.SAMPLES), code, endian)
    records, extended = find_records(whole, binary, overrides, remarks)
    binary = _without_false_revision(binary)
    sample = records.beginnings(_sampled(records.count))
    records = _true_format(records, code, sample, remarks)
    fields = records.headers_of(sample)
    scaled = _has_time_scalars(binary, fields, remarks)
    dt = _interval(binary, int(headers.get(fields, headers.INTERVAL)[0]), remarks)
    decoder = examine(
        records,
        sample,
        overrides,
        check_lengths=not bh.get(binary, bh.FIXED_LENGTH),
        scaled_times=scaled,
        interval=bh.get(binary, bh.INTERVAL),
    )
    form = FORMATS[records.code]
    return Source(
        name=str(path),
        format=f"SEG-Y revision {bh.get(binary, bh.REVISION)}, {endian}-endian, {form.name}",
        shape=(records.count, records.samples),
        dtype=form.dtype,
        load=decoder.load,
        dt=dt,
        start_time=float(headers.start_times(fields, scaled)[0]),
        header=FileHeader(
            text=headers.decode_text(start[:TEXT_BYTES]),
            binary=binary,
            extended=read(FILE_BYTES, extended).tobytes(),
            scaled_times=scaled,
            segy_endian=endian,
        ),
        remarks=(*remarks, *decoder.remarks),
    )


def _sampled(count: int) -> list[int]:
    """Choose the traces by which a file is judged: the first few, and some from all over it."""
    return sorted({*range(min(count, 16)), *range(0, count, 1 + count // 32), count - 1})


def _without_false_revision(binary: bytes) -> bytes:
    """Revision 0 leaves the bytes of the revision, and those after them, free for other uses."""
    if bh.get(binary, bh.REVISION) <= 2:
        return binary
    cleared = bytearray(binary)
    bh.clear(cleared, 3501, 3506)
    return bytes(cleared)


def _true_format(records: Records, stated: int, sample: Bytes, remarks: list[str]) -> Records:
    """Tell the kind of four-byte samples that cannot have the stated format."""
    code: int | None = records.code
    if code == FIXED_POINT:
        values = plausibility.distinct(sample[:, records.header_bytes :], FIXED_POINT)
        code = plausibility.float_format(values, records.endian)
    if code is None:
        fault = (
            "has sample format 4 (fixed point with gain), which is obsolete and not supported; "
            "if the header is wrong,"
            if stated == FIXED_POINT
            else f"states format {stated} ({FORMATS[stated].name}), but its samples have 4 bytes;"
        )
        raise InputError(f"{records.name} {fault} give the true code with --sample-format")
    if code != stated:
        remarks.append(
            f"its header says format {stated} ({FORMATS[stated].name}), which its samples cannot "
            f"be; they are read as {FORMATS[code].name} (see --sample-format)"
        )
    return replace(records, code=code)


def _has_time_scalars(binary: bytes, fields: Bytes, remarks: list[str]) -> bool:
    """Revision 0 leaves the scalar's bytes free, but many files that use it do not say 1."""
    delayed = fields[headers.get(fields, headers.DELAY) != 0]
    if headers.false_scalars(delayed).any():
        is_private = bh.get(binary, bh.REVISION) == 0
        where = "its traces" if is_private else "some traces"
        remarks.append(f"bytes 215-216 of {where} are no time scalar; delays are milliseconds")
        return not is_private
    if bh.get(binary, bh.REVISION) == 0 and not np.array_equal(
        headers.start_times(delayed, True), headers.start_times(delayed, False)
    ):
        remarks.append(
            "bytes 215-216 are taken to scale its start times, though revision 0 has no such "
            "scalar; --start-time overrides them"
        )
    return True


def _interval(binary: bytes, in_trace: int, remarks: list[str]) -> float | None:
    exact = bh.get(binary, bh.EXACT_INTERVAL) if bh.get(binary, bh.REVISION) == 2 else 0.0
    if math.isfinite(exact) and exact > 0:
        return float(exact) / 1e6
    in_file: int = bh.get(binary, bh.INTERVAL)
    # Above 32767 the field may be a negative number, so both headers must agree on it.
    usable = [us for us in (in_file, in_trace) if us > 0 and (us < 2**15 or in_file == in_trace)]
    if len(set(usable)) > 1:
        remarks.append(
            f"its binary header states an interval of {in_file} us and its first trace "
            f"{in_trace} us; the former is used (see --dt)"
        )
    return usable[0] / 1e6 if usable else None
