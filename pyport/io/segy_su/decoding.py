"""Turning the records of SEG-Y and SU into traces, by what their headers say."""

import warnings
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from pyport.errors import InputError
from pyport.io.segy_su import headers, identities, plausibility
from pyport.io.segy_su.records import Records
from pyport.io.segy_su.samples import FORMATS, OTHER_ORDER, Bytes, Endian, decode_samples
from pyport.io.source import Stored, undefined_remarks

Weights = Literal["apply", "ignore"]

# A larger power of two is no recorder's gain, but something else kept in these bytes.
_LARGEST_WEIGHT = 64


@dataclass(frozen=True)
class Overrides:
    """What the user says about a file, in place of its headers."""

    dt: float | None = None
    endian: Endian | None = None
    sample_format: int | None = None
    weights: Weights | None = None
    recover: bool = False


@dataclass(frozen=True)
class Decoder:
    """How a file's records are read and checked.

    ``length`` and ``interval`` are what each trace header should state, the latter in microseconds.
    ``remarks`` were made on opening the file; a later block that calls for others gives warnings.
    """

    records: Records
    overrides: Overrides
    sample_order: Endian
    length: int
    interval: int
    check_lengths: bool
    scaled_times: bool
    remarks: tuple[str, ...] = ()

    def load(self, first: int, stop: int) -> Stored:
        """Read and decode records."""
        return self.decode(self.records.raw(first, stop), first)

    def decode(self, raw: Bytes, first: int) -> Stored:
        """Decode (traces, bytes), of which the first has this index in the file."""
        records = self.records
        fields = records.headers_of(raw)
        for remark in self._check_axes(fields, first) + self._header_remarks(fields):
            if remark not in self.remarks:
                warnings.warn(f"{records.name}: {remark}", stacklevel=1)
        data = decode_samples(raw[:, records.header_bytes :], records.code, self.sample_order)
        powers = headers.get(fields, headers.WEIGHT)
        if self._applies_weights and powers.any():
            usable = np.where(np.abs(powers.astype(int)) <= _LARGEST_WEIGHT, powers, 0)
            with np.errstate(over="ignore"):
                np.ldexp(data, -usable[:, None], out=data)
            powers -= usable
        return Stored(data, fields, headers.start_times(fields, self.scaled_times))

    @property
    def _applies_weights(self) -> bool:
        # Seismic Unix applies the weights of integers and leaves the field set, so on floats it
        # is usually spent.
        if self.overrides.weights is None:
            return FORMATS[self.records.code].kind != "f"
        return self.overrides.weights == "apply"

    def _check_axes(self, fields: Bytes, first: int) -> list[str]:
        """Refuse a trace of another length or interval."""
        lengths = headers.get(fields, headers.SAMPLES)
        intervals = headers.get(fields, headers.INTERVAL)
        usual = lengths == self.length
        if self.check_lengths and (odd := ~usual & (lengths != 0)).any():
            raise self.records.unequal(first + int(odd.argmax()), int(lengths[odd][0]))
        odd = intervals != self.interval
        if not (self.interval and odd.any()):
            return []
        # A header with a stray length is not believed about the interval either.
        odd &= usual & (intervals != 0) & (headers.get(fields, headers.IDENTITY) != headers.DEAD)
        if not odd.any():
            return []
        if self.overrides.dt is not None:
            return [f"its traces state different intervals; all are given {self.overrides.dt:g} s"]
        raise InputError(
            f"{self.records.name}: trace {first + odd.argmax() + 1} states an interval of "
            f"{intervals[odd][0]} us, expected {self.interval} us. Traces must have one interval: "
            "split the file with `convert --traces` and --dt, or give --dt if the headers are wrong"
        )

    def _header_remarks(self, fields: Bytes) -> list[str]:
        remarks = identities.domain_remarks(fields)
        powers = headers.get(fields, headers.WEIGHT)
        if self.overrides.weights == "ignore" or not powers.any():
            return remarks
        usable = np.abs(powers[powers != 0].astype(int)) <= _LARGEST_WEIGHT
        if self._applies_weights and not usable.all():
            remarks.append("bytes 169-170 of some traces are too large for weights, and ignored")
        if usable.any() and self.overrides.weights is None:
            remarks.append(
                "its trace weights (bytes 169-170) are applied; --weights ignore gives the counts"
                if self._applies_weights
                else "its trace weights (bytes 169-170) are not applied, since floats usually "
                "include them; see --weights"
            )
        return remarks


def examine(
    records: Records,
    sample: Bytes,
    overrides: Overrides,
    *,
    check_lengths: bool = True,
    scaled_times: bool = False,
    interval: int = 0,
) -> Decoder:
    """Settle how to read a file from a sample of its records, which begins with the first.

    ``interval`` is the file header's, for traces that begin by stating none.
    """
    fields, order, remarks = records.headers_of(sample), records.endian, []
    values = plausibility.distinct(sample[:, records.header_bytes :], records.code)
    if overrides.endian is None and plausibility.are_swapped(values, records.code, order):
        order = OTHER_ORDER[order]
        remarks.append(
            f"its headers are {records.endian}-endian, but its samples make sense only as "
            f"{order}-endian, and are read so"
        )
    if not overrides.sample_format and (doubt := plausibility.doubt(values, records.code, order)):
        remarks.append(doubt)
    remarks += undefined_remarks(
        decode_samples(sample[:, records.header_bytes :], records.code, order)
    )
    lengths = headers.get(fields, headers.SAMPLES)
    intervals = headers.get(fields, headers.INTERVAL)[lengths == lengths[0]]
    decoder = Decoder(
        records=records,
        overrides=overrides,
        sample_order=order,
        length=int(lengths[0]),
        interval=next((int(each) for each in intervals if each), interval),
        check_lengths=check_lengths and lengths[0] == records.samples,
        scaled_times=scaled_times,
    )
    return replace(decoder, remarks=(*remarks, *decoder._header_remarks(fields)))
