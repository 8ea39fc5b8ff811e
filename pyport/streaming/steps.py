"""Running a method over a file of any size, a block at a time."""

import contextlib
import functools
import warnings
from collections.abc import Callable, Generator
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

import numpy as np

from pyport.arrays import Floats
from pyport.errors import InputError
from pyport.io.reading import open_traces
from pyport.io.samples import Bytes
from pyport.io.source import Block, Source
from pyport.io.writing import check_outputs, new_files, trace_writer
from pyport.streaming.scheduling import map_in_order


@dataclass(frozen=True)
class Step:
    """A method, and how to run it.

    The method takes live traces that share a start time, and that time; ``with_headers`` adds
    their headers, or None if the file has none.
    ``samples`` is the output's length, if that differs. ``lead`` is how many earlier traces the
    method needs to see. ``delay`` is added to the start times, in seconds.
    ``keep_mute`` puts the input's mute back on the output.
    """

    method: Callable[..., Floats]
    samples: int | None = None
    lead: int = 0
    delay: float = 0.0
    keep_mute: bool = False
    with_headers: bool = False

    def apply(self, data: Floats, start: float, headers: Bytes | None) -> Floats:
        """Call the method with the arguments that it takes."""
        return self.method(data, start, headers) if self.with_headers else self.method(data, start)

    def output(self, source: Source) -> Source:
        """Describe what the step makes of a file."""
        return replace(
            source,
            shape=(*source.shape[:-1], self.samples or source.samples),
            start_time=source.start_time + self.delay,
        )

    def __call__(self, block: Block) -> Block:
        """Apply the method. Dead traces pass through, as zeros if the length changes."""
        live, samples = block.live, self.samples or block.data.shape[1]
        data = np.zeros((len(live), samples), block.data.dtype)
        if self.samples is None:
            data[~live] = block.data[~live]
        for start in np.unique(block.starts[live]):
            chosen = live & (block.starts == start)
            rows = slice(None) if chosen.all() else chosen
            part = block.take(rows)
            values = self.apply(part.data, float(start), part.headers)
            if np.shape(values) != (chosen.sum(), samples):
                raise ValueError(
                    f"method must return shape {(int(chosen.sum()), samples)}, "
                    f"not {np.shape(values)}"
                )
            with np.errstate(over="ignore"):
                data[rows] = values
        if self.keep_mute:
            restore_mute(data, block.data)
        result = replace(block, data=data, starts=block.starts + self.delay)
        if bad := result.first_bad_sample():
            raise InputError(f"the result is not finite: {bad}")
        return result


def restore_mute(result: Floats, original: Floats) -> None:
    """Zero ``result`` in place where the original traces begin or end with zeros."""
    live = original != 0
    first = live.argmax(axis=1)[:, None]
    stop = live.shape[1] - live[:, ::-1].argmax(axis=1)[:, None]
    columns = np.arange(result.shape[1])
    result[(columns < first) | (columns >= stop)] = 0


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
    """
    path = Path(target)
    check_outputs([path], [Path(source)], overwrite)
    traces = open_traces(Path(source), dt=dt)
    for remark in traces.remarks:
        warnings.warn(f"{source}: {remark}", stacklevel=2)
    results = run_step(Step(lambda data, _: method(data)), traces, workers, scheduler)
    with (
        new_files([path]) as files,
        trace_writer(files[path], path, traces, note) as write,
        contextlib.closing(results),
    ):
        for block in results:
            write(block)


def run_step(
    step: Step, source: Source, workers: int | None = None, scheduler: str | None = None
) -> Generator[Block]:
    """Yield the processed blocks of a file in order."""
    size = max(source.block_traces, step.lead)
    tasks = (
        (finite(source.read(max(first - step.lead, 0), first + size), source.name), first)
        for first in range(0, source.count, size)
    )
    return map_in_order(functools.partial(_without_lead, step), tasks, workers, scheduler)


def _without_lead(step: Step, task: tuple[Block, int]) -> Block:
    block, first = task
    return step(block).take(slice(first - block.indices[0], None))


def finite(block: Block, name: str) -> Block:
    """Refuse a block with NaN or infinity, naming the trace."""
    if bad := block.first_bad_sample():
        raise InputError(f"{name}: {bad}; --zero-nan treats such samples as zeros")
    return block
