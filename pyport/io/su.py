"""Finding the traces in a Seismic Unix file, which states neither format nor byte order."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from pyport.errors import InputError
from pyport.io import headers
from pyport.io.records import Records
from pyport.io.samples import FLOAT32, FORMATS, Endian
from pyport.io.source import BLOCK_SAMPLES, Source


def looks_like_su(path: Path) -> bool:
    """Tell whether the first trace's length leads to a like header, or to the end of the file."""
    return any(_repeats(records) for records in _readings(path, None))


def open_su(path: Path, endian: Endian | None = None) -> Source:
    """Describe an SU file, checking its headers against its size."""
    if (size := path.stat().st_size) < headers.TRACE_BYTES:
        raise InputError(
            f"{path} is truncated: expected at least {headers.TRACE_BYTES} bytes of SU header, "
            f"found {size}"
        )
    readings = _readings(path, endian)
    fitting = [records for records in readings if records.confirmed]
    if not fitting:
        raise max(readings, key=lambda records: (_repeats(records), -records.samples)).misfit()
    records = fitting[0] if len(fitting) == 1 else _likelier(*fitting)
    first = records.header(0)
    return Source(
        str(path),
        f"SU, {records.endian}-endian, float32",
        (records.count, records.samples),
        FORMATS[FLOAT32].dtype,
        replace(records, check_lengths=True).load,
        int(headers.get(first, headers.INTERVAL)[0]) / 1e6 or None,
        float(headers.start_times(first, scaled=False)[0]),
        header=headers.FileHeader(su_endian=records.endian),
    )


def _readings(path: Path, endian: Endian | None) -> list[Records]:
    orders: tuple[Endian, ...] = (endian,) if endian else ("big", "little")
    size = path.stat().st_size
    empty = [Records(path, 0, size, 0, FLOAT32, order, is_su=True) for order in orders]
    return [replace(records, samples=records.stated_samples(0)) for records in empty]


def _repeats(records: Records) -> bool:
    return records.confirmed or 0 < records.samples == records.stated_samples(1)


def _likelier(big: Records, little: Records) -> Records:
    """Choose where both orders fit, as with 257 or 1028 samples: swapped floats vary wildly."""
    scores = [_wildness(records) for records in (big, little)]
    if scores[0] == scores[1]:
        raise InputError(f"{big.path} fits SU in either byte order; choose one with --endian")
    return big if scores[0] < scores[1] else little


def _wildness(records: Records) -> tuple[float, float]:
    stored = records.load(0, min(records.count, 1 + BLOCK_SAMPLES // records.samples))
    exponents = (stored.data.view(np.uint32) >> 23 & 0xFF)[stored.data != 0]
    sequence = headers.get(records.header(0), headers.IN_LINE)[0]
    return float(np.abs(exponents - 127.0).mean()) if exponents.size else 0.0, abs(float(sequence))
