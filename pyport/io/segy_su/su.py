"""Opening Seismic Unix traces, which state neither their format nor their byte order."""

import functools
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from pyport.errors import InputError
from pyport.io.segy_su import headers
from pyport.io.segy_su.decoding import Decoder, Overrides, examine
from pyport.io.segy_su.records import Records
from pyport.io.segy_su.samples import FLOAT32, FORMATS, Bytes, Endian, decode_samples
from pyport.io.source import Source, read_bytes

# Samples are judged by this much of the start, which a pipe can offer as well as a file.
# It holds two of the longest traces.
HEAD_BYTES = 2**19 + 2**10
_MOST_SAMPLED = 256


def looks_like_su(path: Path) -> bool:
    """Tell whether the first trace's length leads to a like header, or to the end of the file."""
    readings = _readings(str(path), functools.partial(read_bytes, path), path.stat().st_size, None)
    return any(_evidence(records)[0] for records in readings)


def open_su(path: Path, overrides: Overrides) -> Source:
    """Describe an SU file, checking its headers against its size."""
    read = functools.partial(read_bytes, path)
    records = find_records(str(path), read, path.stat().st_size, overrides.endian)
    remarks = records.check_end(overrides.recover)
    source = describe(examine(records, head_sample(records), overrides))
    header = replace(source.header, su_traces=records.count)
    return replace(source, header=header, remarks=(*remarks, *source.remarks))


def find_records(
    name: str, read: Callable[[int, int], Bytes], size: int, endian: Endian | None
) -> Records:
    """Choose the byte order in which the first ``size`` bytes are most like SU."""
    if size < headers.TRACE_BYTES:
        raise InputError(
            f"{name} is truncated: expected at least {headers.TRACE_BYTES} bytes of SU header, "
            f"found {size}"
        )
    readings = _readings(name, read, size, endian)
    best = max(map(_evidence, readings))
    likely = [records for records in readings if _evidence(records) == best]
    if not any(best):
        raise min(likely, key=lambda records: records.samples).misfit()
    return likely[0] if len(likely) == 1 else _likelier(*likely)


def head_sample(records: Records) -> Bytes:
    """Read the first few records."""
    return records.raw(0, min(records.count, HEAD_BYTES // records.size, _MOST_SAMPLED))


def describe(decoder: Decoder) -> Source:
    """Return the traces that a decoder reads, as a file."""
    records = decoder.records
    return Source(
        name=records.name,
        format=f"SU, {records.endian}-endian, float32",
        shape=(records.count, records.samples),
        dtype=FORMATS[FLOAT32].dtype,
        load=decoder.load,
        dt=decoder.interval / 1e6 or None,
        start_time=float(headers.start_times(records.header(0), scaled=False)[0]),
        header=headers.FileHeader(su_endian=records.endian, scaled_times=False),
        remarks=decoder.remarks,
    )


def _readings(
    name: str, read: Callable[[int, int], Bytes], size: int, endian: Endian | None
) -> list[Records]:
    orders: tuple[Endian, ...] = (endian,) if endian else ("big", "little")
    empty = [Records(name, read, 0, size, 0, FLOAT32, order, is_su=True) for order in orders]
    return [replace(records, samples=records.stated_samples(0)) for records in empty]


def _evidence(records: Records) -> tuple[bool, bool]:
    """Return whether a reading is possible, and whether the last header also bears it out."""
    repeats = 0 < records.samples == records.stated_samples(1)
    return repeats or (records.fits and records.agrees), records.agrees


def _likelier(big: Records, little: Records) -> Records:
    """Choose where both orders fit, as with 257 or 1028 samples: swapped floats vary wildly."""
    scores = [_wildness(records) for records in (big, little)]
    if scores[0] == scores[1]:
        raise InputError(f"{big.name} fits SU in either byte order; choose one with --endian")
    return big if scores[0] < scores[1] else little


def _wildness(records: Records) -> tuple[float, float]:
    data = decode_samples(head_sample(records)[:, headers.TRACE_BYTES :], FLOAT32, records.endian)
    exponents = (data.view(np.uint32) >> 23 & 0xFF)[data.view(np.uint32) != 0]
    sequence = headers.get(records.header(0), headers.IN_LINE)[0]
    return float(np.abs(exponents - 127.0).mean()) if exponents.size else 0.0, abs(float(sequence))
