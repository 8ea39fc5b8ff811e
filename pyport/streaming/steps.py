"""Running a method over a file of any size, a block at a time."""

import contextlib
import functools
import warnings
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Floats
from pyport.errors import InputError
from pyport.io.reading import open_traces
from pyport.io.segy_su import binary_header, headers
from pyport.io.segy_su.identities import auxiliary_remarks
from pyport.io.segy_su.samples import Bytes
from pyport.io.source import Block, Source, Stored
from pyport.io.writing import Writer, check_outputs, new_files, trace_writer
from pyport.streaming.scheduling import map_in_order


@dataclass(frozen=True)
class Step:
    """A method, and how to run it.

    Attributes
    ----------
    method
        Takes live traces that share a start time, and that time.
    samples
        The output's length, if that differs.
    lead
        How many earlier traces the method needs to see.
    delay
        Added to the start times, in seconds.
    keep_mute
        Whether the input's mute is put back on the output.
    with_headers
        Whether the method also takes the traces' headers, which are None if the file has none.
    correlates
        Whether the headers are to say that the output is correlated with its sweep.
    """

    method: Callable[..., Floats]
    samples: int | None = None
    lead: int = 0
    delay: float = 0.0
    keep_mute: bool = False
    with_headers: bool = False
    correlates: bool = False

    def apply(self, data: Floats, start: float, fields: Bytes | None) -> Floats:
        """Call the method with the arguments that it takes."""
        return self.method(data, start, fields) if self.with_headers else self.method(data, start)

    def output(self, source: Source) -> Source:
        """Describe what the step makes of a file."""
        binary = bytearray(source.header.binary)
        if self.correlates:
            binary_header.put(binary, binary_header.CORRELATED, headers.YES)
        return replace(
            source,
            shape=(*source.shape[:-1], self.samples or source.samples),
            start_time=source.start_time + self.delay,
            header=replace(source.header, binary=bytes(binary)),
        )

    def __call__(self, block: Block) -> Block:
        """Apply the method to the live traces; the others pass through."""
        live, starts, fields = block.live, block.starts, block.headers
        if live.all() and (starts == starts[0]).all():
            data = self._processed(block)
        else:
            data = self._passed_through(block)
            for start in np.unique(starts[live]):
                rows = live & (starts == start)
                data[rows] = self._processed(block.take(rows))
        if self.delay:
            starts = np.where(block.auxiliary, starts, starts + self.delay)
        if self.correlates and fields is not None:
            fields = fields.copy()
            headers.get(fields, headers.CORRELATED)[~block.auxiliary] = headers.YES
        result = replace(block, data=data, starts=starts, headers=fields)
        if bad := result.first_bad_sample():
            raise InputError(f"the result is not finite: {bad}")
        return result

    def _processed(self, block: Block) -> Floats:
        shape = (len(block.data), self.samples or block.data.shape[1])
        # Found first, since a method may work in place.
        mute = muted(block.data, shape[1]) if self.keep_mute else None
        values = self.apply(block.data, float(block.starts[0]), block.headers)
        if np.shape(values) != shape:
            raise ValueError(f"method must return shape {shape}, not {np.shape(values)}")
        with np.errstate(over="ignore"):
            data = np.asarray(values, block.data.dtype)
        return data if mute is None else np.where(mute, 0, data)

    def _passed_through(self, block: Block) -> Floats:
        """If the length changes, auxiliary traces are cut or padded and dead ones become zeros."""
        if self.samples is None:
            return block.data.copy()
        data = np.zeros((len(block.data), self.samples), block.data.dtype)
        shared = min(self.samples, block.data.shape[1])
        data[block.auxiliary, :shared] = block.data[block.auxiliary, :shared]
        return data


def muted(traces: Floats, samples: int) -> NDArray[np.bool_]:
    """Mark, among this many samples, the zeros with which each trace begins and ends."""
    live = traces != 0
    first = live.argmax(axis=1)[:, None]
    stop = live.shape[1] - live[:, ::-1].argmax(axis=1)[:, None]
    columns = np.arange(samples)
    return np.asarray((columns < first) | (columns >= stop))


def process_file(
    method: Callable[[Floats], Floats],
    source: str | PathLike[str],
    target: str | PathLike[str],
    *,
    dt: float | None = None,
    note: str = "",
    overwrite: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    process_auxiliary: bool = False,
) -> None:
    """Apply a trace-by-trace method to a file of any size, keeping its headers.

    The output appears whole or not at all, and is the same for any number of workers.

    Parameters
    ----------
    method
        Takes live traces as (traces, samples) and returns the same shape.
    source, target
        The files. The target's suffix gives its format.
    dt
        The sample interval in seconds, to supply or override the file's.
    note
        What to add to SEG-Y's text header.
    overwrite
        Whether an existing target may be replaced. It can never be the source.
    workers, scheduler
        The number of threads, by default one a core; or the address of a Dask scheduler.
    process_auxiliary
        Also give the method the traces whose headers call them auxiliary, such as time breaks
        and sweeps. By default they pass through, like dead ones.
    """
    path = Path(target)
    check_outputs([path], [Path(source)], overwrite)
    traces = open_traces(Path(source), dt=dt)
    for remark in traces.remarks:
        warnings.warn(f"{source}: {remark}", stacklevel=2)
    traces = for_processing(traces, process_auxiliary)
    step = Step(lambda data, _: method(data))
    with new_files([path]) as files, trace_writer(files[path], path, traces, note) as writer:
        for _ in write_step(step, traces, writer, workers, scheduler):
            pass


def for_processing(source: Source, process_auxiliary: bool) -> Source:
    """Return the file with its auxiliary traces counted as data, or else noted when read."""
    if process_auxiliary:
        return replace(source, all_seismic=True)

    def load(first: int, stop: int) -> Stored:
        stored = source.load(first, stop)
        for remark in [] if stored.headers is None else auxiliary_remarks(stored.headers):
            warnings.warn(f"{source.name}: {remark}", stacklevel=1)
        return stored

    return replace(source, load=load)


def write_step(
    step: Step, source: Source, writer: Writer, workers: int | None, scheduler: str | None
) -> Generator[Block]:
    """Process and write the blocks of a file in order, yielding each once it is written.

    Threads do all they can: they read, check, process and encode their own blocks. Only the
    caller can read a pipe, and a cluster's workers get no access to the files.
    """
    # Two blocks at a time halve the work that holds the GIL; more would fall out of the cache.
    size = max(2 * source.block_traces, step.lead)

    def read(first: int) -> tuple[Block, int]:
        return source.read(max(first - step.lead, 0), first + size), first

    def read_in_order() -> Iterator[tuple[Block, int]]:
        for block, first in map(read, source.firsts(size)):
            if not len(block.data) or block.indices[-1] < first:
                return
            yield block, first

    process = functools.partial(_process, step, source.name)

    def finish(task: tuple[Block, int]) -> tuple[Block, Any]:
        block = process(task)
        return block, writer.encode(block)

    if scheduler:
        with contextlib.closing(map_in_order(process, read_in_order(), None, scheduler)) as blocks:
            for block in blocks:
                writer(block)
                yield block
        return
    if source.is_pipe:
        results = map_in_order(finish, read_in_order(), workers, None)
    else:
        results = map_in_order(lambda i: finish(read(i)), source.firsts(size), workers, None)
    with contextlib.closing(results):
        for block, encoded in results:
            writer.append(encoded)
            yield block


def _process(step: Step, name: str, task: tuple[Block, int]) -> Block:
    """Apply a step to a block, and drop the traces before index ``first``, which only lead in."""
    block, first = task
    return step(finite(block, name)).take(slice(first - block.indices[0], None))


def finite(block: Block, name: str) -> Block:
    """Refuse a block with NaN or infinity, naming the trace."""
    if bad := block.first_bad_sample():
        raise InputError(f"{name}: {bad}; --zero-nan treats such samples as zeros")
    return block
