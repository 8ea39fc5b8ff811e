"""Whole files of traces, in and out of memory."""

import math
import os
import warnings
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from pyport._checks import require_finite, require_positive
from pyport.blocks import is_dask
from pyport.cores import usable_cores
from pyport.io.lazy import dask_array
from pyport.io.reading import Format, open_traces
from pyport.io.segy_su.decoding import Weights
from pyport.io.segy_su.headers import FileHeader, start_times
from pyport.io.segy_su.samples import Bytes, Endian
from pyport.io.source import Source, Stored
from pyport.io.tables.text_traces import Layout
from pyport.io.writing import check_outputs, new_files, trace_writer


@dataclass(frozen=True)
class Traces:
    """Samples with their time axis. ``dataclasses.replace`` gives new data the same headers.

    Attributes
    ----------
    data
        Shape (traces, samples).
    dt
        The sample interval in seconds, or None if the file states none.
    start_time
        The time of the first trace's first sample, in seconds.
    headers
        The trace headers as (traces, 240) big-endian bytes, or None.
    """

    data: Any
    dt: float | None = None
    start_time: float = 0.0
    headers: Bytes | None = field(default=None, repr=False)
    _file_header: FileHeader = field(default_factory=FileHeader, repr=False)

    @property
    def text_header(self) -> str:
        """SEG-Y's text header, a card to a line. It is empty for other formats."""
        return "\n".join(self._file_header.cards)


def read_traces(
    path: str | os.PathLike[str],
    *,
    dt: float | None = None,
    start_time: float | None = None,
    format: Format | None = None,
    endian: Endian | None = None,
    sample_format: int | None = None,
    layout: Layout | None = None,
    skip_columns: int | None = None,
    lazy: bool = False,
    weights: Weights | None = None,
    recover: bool = False,
) -> Traces:
    """Read SEG-Y, SU, ``.npy``, a text table or one of the programs' output files.

    Samples are float32 where that loses nothing, and otherwise float64. A broken file raises
    ``InputError``; anything doubtful, such as a NaN, gives a warning.

    Parameters
    ----------
    dt, start_time
        In seconds. They supply or override what the file states.
    format, endian, sample_format
        Override what is detected. ``sample_format`` is a SEG-Y code.
    layout, skip_columns
        For text: whether the traces are its rows or its columns, and how many leading columns
        are not samples.
    lazy
        Give ``data`` as a Dask array, whose workers read the file when it is computed.
        The trace headers are then left out.
    weights
        Whether to "apply" or "ignore" the trace weights of bytes 169-170. By default those of
        integer samples are applied.
    recover
        Read the whole traces of a truncated file, instead of refusing it.
    """
    source = open_traces(
        Path(path).absolute() if lazy else Path(path),
        dt=dt,
        start_time=start_time,
        format=format,
        endian=endian,
        sample_format=sample_format,
        layout=layout,
        skip_columns=skip_columns,
        weights=weights,
        recover=recover,
    )
    remarks = list(source.remarks)
    if lazy:
        data, headers = dask_array(source), None
    else:
        data, headers = _load(source, remarks)
    for remark in remarks:
        warnings.warn(f"{path}: {remark}", stacklevel=2)
    return Traces(data, source.dt, source.start_time, headers, source.header)


def write_traces(
    path: str | os.PathLike[str], traces: Traces, *, note: str = "", overwrite: bool = False
) -> None:
    """Write traces in the format of the path's suffix, whole or not at all.

    ``note`` is added to SEG-Y's text header. A Dask array is computed a few chunks at a time.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_traces(f"{folder}/line.sgy", Traces(np.ones((3, 50)), dt=0.004, start_time=0.1))
    ...     line = read_traces(f"{folder}/line.sgy")
    >>> line.data.shape, line.dt, line.start_time
    ((3, 50), 0.004, 0.1)
    """
    target, source = Path(path), _as_source(traces)
    check_outputs([target], [], overwrite)
    step = source.block_traces
    if is_dask(traces.data):
        # Enough whole chunks at a time to occupy every core.
        shape = traces.data.shape
        step = math.prod((traces.data.chunksize[0], *shape[1:-1])) * usable_cores()
    with new_files([target]) as files, trace_writer(files[target], target, source, note) as write:
        for first in range(0, source.count, step):
            write(source.read(first, first + step))


def _load(source: Source, remarks: list[str]) -> tuple[Any, Bytes | None]:
    data = np.empty((source.count, source.samples), source.dtype)
    headers, bad, uneven = [], None, False
    for block in source.blocks():
        data[block.indices] = block.data
        headers += [] if block.headers is None else [block.headers]
        bad = bad or block.first_bad_sample()
        uneven = uneven or bool((block.starts != source.start_time).any())
    remarks += [bad] if bad else []
    remarks += ["its traces start at different times; start_time is the first's"] if uneven else []
    return data, np.concatenate(headers) if headers else None


def _as_source(traces: Traces) -> Source:
    if not isinstance(traces, Traces):
        raise ValueError("traces must be a Traces, such as Traces(array, dt=0.004)")
    data = traces.data if is_dask(traces.data) else np.asarray(traces.data)
    if data.dtype.kind not in "fiu" or data.ndim == 0 or data.size == 0:
        raise ValueError(f"data must be real samples, not {data.dtype} of shape {data.shape}")
    rows, headers = data.reshape(-1, data.shape[-1]), traces.headers
    if headers is not None and (headers.shape != (len(rows), 240) or headers.dtype != np.uint8):
        raise ValueError(
            f"headers must be 240 bytes for each of {len(rows)} traces, "
            f"not {headers.dtype} of shape {headers.shape}"
        )
    require_positive(dt=1.0 if traces.dt is None else traces.dt)
    require_finite(np.array([traces.start_time]), "start_time")
    dtype = np.dtype(np.float32 if np.can_cast(data.dtype, np.float32) else np.float64)
    starts = None if headers is None else start_times(headers, traces._file_header.scaled_times)

    def load(first: int, stop: int) -> Stored:
        values = np.asarray(rows[first:stop], dtype)
        if headers is None or starts is None:
            return Stored(values)
        return Stored(values, headers[first:stop], starts[first:stop])

    source = Source("traces", "", data.shape, dtype, load, traces.dt, traces.start_time)
    moved = starts is not None and starts[0] != traces.start_time
    return replace(source, header=traces._file_header, one_start=moved)
