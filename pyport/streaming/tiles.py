"""A file as overlapping tiles of neighbouring traces, and their results joined without seams."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Doubles
from pyport.io.segy_su.headers import line_numbers
from pyport.io.source import Block, Source

TILE, OVERLAP = 256, 64


@dataclass(frozen=True)
class Tile:
    """Traces of one line, the last ``shared`` of which also begin the next tile."""

    block: Block
    shared: int


def tiles(source: Source) -> Iterator[Tile]:
    """Cut a file into tiles, none of which crosses the end of a line."""
    lines, first = line_of(source), 0
    while first < source.count:
        # One trace more tells whether the line goes on.
        block = source.read(first, first + TILE + 1)
        ends = (np.flatnonzero(np.diff(lines(block))) + 1).tolist()
        ends += [len(block.data)] if len(block.data) <= TILE else []
        if not ends:
            yield Tile(block.take(slice(TILE)), OVERLAP)
            first += TILE - OVERLAP
            continue
        for begin, end in zip([0, *ends], ends, strict=False):
            yield Tile(block.take(slice(begin, end)), 0)
        first += ends[-1]


def fade(earlier: Doubles, later: Doubles) -> None:
    """Fade the start of ``later`` in from ``earlier``, the last tile's result on those traces.

    Each tile counts for least at its edge, where its traces lack their neighbours.
    """
    count = len(earlier)
    weights = np.sin(np.pi / 2 * (np.arange(count) + 0.5) / count)[:, None] ** 2
    later[:count] = earlier + weights * (later[:count] - earlier)


def line_of(source: Source) -> Callable[[Block], NDArray[np.intp]]:
    """Return what counts the lines in a block of neighbouring traces, giving each trace's.

    A line ends with an inline, or with a crossline if the file is sorted into those; with a row of
    a three-dimensional array; and wherever the start time changes.
    """
    places = source.header.line_bytes
    axis, numbers = 0, line_numbers(source.read(0, 3).headers, places)
    if numbers is not None and len(numbers) == 3:
        changes = np.diff(numbers, axis=0) != 0
        axis = int(changes[:, 0].all() and not changes[:, 1].any() and numbers[:, 1].all())

    def count(block: Block) -> NDArray[np.intp]:
        ends = np.diff(block.starts) != 0
        if len(source.shape) > 2:
            ends |= block.indices[1:] % source.shape[-2] == 0
        if (numbers := line_numbers(block.headers, places)) is not None:
            ends |= np.diff(numbers[:, axis]) != 0
        return np.append(0, np.cumsum(ends))

    return count
