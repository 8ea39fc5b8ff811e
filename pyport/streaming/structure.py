"""Wells carried along the structure of a line or a volume, a few traces at a time.

In a volume the beds are followed first across the lines, through the trace of each that is nearest
to the well, and from there along each line.
"""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Doubles, Floats
from pyport.inversion.record import Record
from pyport.inversion.structure import between_horizons, blended, carry
from pyport.inversion.tracking import Tracker
from pyport.io.segy_su import headers
from pyport.io.source import Block, Source
from pyport.streaming.tiles import line_of

_CDP = (21, ">i4")


@dataclass(frozen=True)
class PlacedWell:
    """A log at the samples of the trace ``index``, and the samples at which it can be trusted."""

    name: str
    index: int
    start: float
    log: Doubles
    trusted: slice


@dataclass(frozen=True)
class Layout:
    """Where a file's traces lie.

    ``ends`` has the index at which each line begins, and then the number of traces. ``numbers``
    has each trace's ``trace`` from 1 and, if the file has them, its ``cdp``, ``inline`` and
    ``crossline``. ``grid`` has its two coordinates, in steps from one trace to the next.
    """

    ends: NDArray[np.intp]
    numbers: dict[str, NDArray[np.int32]]
    grid: NDArray[np.int32]

    @classmethod
    def of(cls, source: Source) -> "Layout":
        """Read the headers of a whole file."""
        lines, firsts = line_of(source), [0]
        table = np.zeros((source.count, 3), np.int32)
        for first in source.firsts(source.block_traces):
            block = source.read(first, first + source.block_traces + 1)
            # Beds go on where the start time changes.
            counted = lines(replace(block, starts=0 * block.starts))
            firsts += block.indices[1:][np.diff(counted) > 0].tolist()
            if block.headers is not None:
                table[block.indices, 0] = headers.get(block.headers, _CDP)
            if (pairs := headers.line_numbers(block.headers, source.header.line_bytes)) is not None:
                table[block.indices, 1:] = pairs
        ends, indices = np.array([*firsts, source.count]), np.arange(source.count, dtype=np.int32)
        named = zip(("cdp", "inline", "crossline"), table.T, strict=True)
        numbers = {"trace": indices + 1} | {name: each for name, each in named if each.any()}
        line = np.repeat(np.arange(len(firsts)), np.diff(ends))
        grid = np.column_stack([line, indices - ends[line]])
        if len(firsts) > 1 and np.ptp(table[:, 1:], axis=0).all():
            offsets = table[:, 1:] - table[0, 1:]
            grid = offsets // np.gcd.reduce(offsets)
        return cls(ends, numbers, grid.astype(np.int32))

    def line(self, index: int) -> range:
        """Return the traces of the line that holds a trace."""
        number = int(np.searchsorted(self.ends, index, side="right"))
        return range(self.ends[number - 1], self.ends[number])

    def distances(self, indices: NDArray[np.intp] | range, index: int) -> Doubles:
        """Return how many steps some traces lie from another."""
        return np.asarray(np.hypot(*(self.grid[indices] - self.grid[index]).T))


# Gives, for the indices of some traces, the times there of a well's samples, in its own samples.
Beds = Callable[[NDArray[np.intp]], Doubles]


@dataclass(frozen=True)
class WellBackground:
    """Wells, each with its ``beds``, blended and smoothed over ``smoothing`` seconds."""

    wells: Sequence[PlacedWell]
    beds: Sequence[Beds]
    layout: Layout
    dt: float
    smoothing: float

    def under(self, block: Block) -> Doubles:
        """Return the impedance at the samples of some traces of the data."""
        carried, samples = [], np.arange(block.data.shape[1])
        for well, beds in zip(self.wells, self.beds, strict=True):
            times = (block.starts[:, None] - well.start) / self.dt + samples
            distances = self.layout.distances(block.indices, well.index)
            carried.append(carry(well.log, beds(block.indices), times, distances))
        return blended(carried, self.smoothing / self.dt)

    def without(self, number: int) -> "WellBackground":
        """Return the background that the other wells give."""
        kept = [each for each in range(len(self.wells)) if each != number]
        return replace(self, wells=[self.wells[n] for n in kept], beds=[self.beds[n] for n in kept])


def flat_beds(well: PlacedWell) -> Beds:
    """Keep the beds at the well's times."""
    return lambda indices: np.tile(np.arange(len(well.log), dtype=np.float64), (len(indices), 1))


def picked_beds(well: PlacedWell, horizons: Doubles, dt: float) -> Beds:
    """Follow horizons, given in seconds as (traces, horizons)."""
    samples = np.arange(len(well.log), dtype=np.float64)

    def beds(indices: NDArray[np.intp]) -> Doubles:
        picks = (horizons[[well.index, *indices]] - well.start) / dt
        return between_horizons(samples, picks[0], picks[1:])

    return beds


def tracked_beds(well: PlacedWell, source: Source, layout: Layout, record: Record) -> Beds:
    """Follow the dips and faults of the traces."""

    def tracker(indices: Sequence[int], seed: int, times: Doubles) -> Tracker:
        def read(first: int, stop: int) -> Floats:
            traces = source.chosen(indices[first:stop])
            return _from_time(traces.read(0, traces.count).zeroed(), well.start, record.dt)

        return Tracker(read, indices.index(seed), times, record)

    lines = [layout.line(first) for first in layout.ends[:-1]]
    nearest = [line[layout.distances(line, well.index).argmin()] for line in lines]
    nearest = [
        well.index if well.index in own else n for own, n in zip(lines, nearest, strict=True)
    ]
    across = tracker(nearest, well.index, np.arange(len(well.log), dtype=np.float64))

    @functools.lru_cache(2)
    def along(number: int) -> Tracker:
        return tracker(lines[number], nearest[number], across.times(number))

    def beds(indices: NDArray[np.intp]) -> Doubles:
        numbers = np.searchsorted(layout.ends, indices, side="right") - 1
        pairs = zip(numbers.tolist(), (indices - layout.ends[numbers]).tolist(), strict=True)
        return np.array([along(number).times(place) for number, place in pairs])

    return beds


def _from_time(block: Block, start: float, dt: float) -> Floats:
    """Return the live traces as if all began at ``start``, with zeros for what they lack."""
    columns = np.rint((start - block.starts[:, None]) / dt).astype(np.intp)
    columns = columns + np.arange(block.data.shape[1])
    inside = columns.clip(0, block.data.shape[1] - 1)
    known = (columns == inside) & block.live[:, None]
    return np.asarray(np.where(known, np.take_along_axis(block.data, inside, 1), 0))
