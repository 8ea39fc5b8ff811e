"""Which printed numbers are of one quantity, and the peak of each.

A number is judged beside the peak of its own quantity, or a pressure of 1E5 would excuse any
mixing ratio. A text does not name its quantities, so they are told from its shape:

- A *heading*, a line with words and no real number, ends every quantity above it.
- Under a heading, lines with the same words hold the same quantities, number by number.
- Lines without words form a table, in which each column is a quantity. Any other line ends it.

Where the shape leaves doubt, numbers are kept apart, since that can only make a check stricter.
"""

import contextlib
import pickle
import re
import tempfile
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from harness.compare.lines import Block, Text, blocks, text_of
from harness.compare.reading import NUMBER_MARK, Reading, are_whole, as_python, values_of
from harness.compare.tolerance import Tolerance

Doubles = NDArray[np.float64]

_LETTER = re.compile(r"[^\W\d_]")
# The memory for peaks that are carried between blocks. Once it is full, new kinds of line are
# judged beside the peaks of their own block.
_MOST_CARRIED = 2**25
_MOST_QUEUED = 2**24


class _Kind(NamedTuple):
    """Lines that hold the same quantities. ``table`` is 0 for those with words."""

    heading: int
    table: int
    outline: str


class _Sorted(NamedTuple):
    """A block's quantities: the peak of each, which each number is of, and those of each kind."""

    peaks: Doubles
    quantities: NDArray[np.intp]
    kinds: dict[_Kind, slice]
    last_heading: int


class _Sorter:
    """Goes through a text's blocks in order, and sorts their numbers into quantities."""

    def __init__(self) -> None:
        self.heading = self.table = 1
        # The outline of the last row of the present table, and whether the one before was alike.
        self._row, self._has_full_rows, self._row_length = "", False, 0
        self._in_long_line = False

    def sort(self, reading: Reading) -> _Sorted:
        respelt = as_python(reading.numbers)
        sizes, whole = np.abs(values_of(respelt)), are_whole(respelt)
        firsts = np.array(reading.first_numbers)
        has_reals = np.diff(np.concatenate([[0], np.cumsum(~whole)])[firsts]) > 0
        starts, kinds = self._starts(reading, has_reals.tolist())
        quantities = np.repeat(np.array(starts) - firsts[:-1], np.diff(firsts))
        quantities += np.arange(len(sizes))
        peaks = np.zeros(max(each.stop for each in kinds.values()))
        # Counts and indices set no peak.
        np.maximum.at(peaks, quantities, np.where(whole | ~np.isfinite(sizes), 0.0, sizes))
        return _Sorted(peaks, quantities, kinds, self.heading)

    def _starts(
        self, reading: Reading, has_reals: list[bool]
    ) -> tuple[list[int], dict[_Kind, slice]]:
        """Give each kind of line a range of quantities. Return where each line's range starts."""
        block, starts, total = reading.block, [], 0
        kinds: dict[_Kind, slice] = {}
        # Lines that changed nothing, so that the next like them needs no second look.
        settled: dict[tuple[str, bool], int] = {}
        pieces = {0} if self._in_long_line else set()
        pieces |= {len(has_reals) - 1} if block.runs_on else set()
        for row, line in enumerate(zip(reading.line_outlines, has_reals, strict=True)):
            if line in settled and row not in pieces:
                starts.append(settled[line])
                continue
            before = self._state()
            if row in pieces:
                # The pieces of a long line share no columns, so each is a table of its own.
                self.table, self._row = self.table + 2, ""
                kind = _Kind(self.heading, self.table - 1, line[0])
            else:
                kind = self._kind(*line, len(block.lines[row]))
            if kind not in kinds:
                kinds[kind] = slice(total, total + kind.outline.count(NUMBER_MARK))
                total = kinds[kind].stop
            starts.append(kinds[kind].start)
            if self._state() == before:
                settled[line] = starts[-1]
            else:
                settled.clear()
        self._in_long_line = block.runs_on
        return starts, kinds

    def _state(self) -> tuple[int, int, str, bool]:
        return self.heading, self.table, self._row, self._has_full_rows

    def _kind(self, outline: str, has_reals: bool, length: int) -> _Kind:
        has_words = _LETTER.search(outline) is not None
        if has_words or NUMBER_MARK not in outline:
            if has_words and not has_reals:
                self.heading += 1
            if self._row:
                self.table, self._row = self.table + 1, ""
            return _Kind(self.heading, 0, outline)
        if outline == self._row:
            self._has_full_rows = True
        elif self._is_short_last_row(outline, length):
            self._has_full_rows = False
        else:
            self._row, self._has_full_rows, self._row_length = outline, False, length
        return _Kind(self.heading, self.table, self._row)

    def _is_short_last_row(self, outline: str, length: int) -> bool:
        """Tell whether a row ends an array that is printed so many to a line."""
        same_fields = length * len(self._row) == self._row_length * len(outline)
        return self._has_full_rows and self._row.startswith(outline) and same_fields


class _Queue:
    """Sorted blocks, first in and first out."""

    def __init__(self) -> None:
        self.file = tempfile.SpooledTemporaryFile(_MOST_QUEUED)  # noqa: SIM115
        self.length = self._front = self._back = 0

    def put(self, found: _Sorted) -> None:
        self.file.seek(self._back)
        pickle.dump(found, self.file)
        self._back, self.length = self.file.tell(), self.length + 1

    def take(self) -> _Sorted:
        self.file.seek(self._front)
        found: _Sorted = pickle.load(self.file)
        self._front, self.length = self.file.tell(), self.length - 1
        if not self.length:
            self._front = self._back = 0
        return found


class Peaks:
    """The peak of each number's quantity, for the blocks of a text in their order.

    A quantity may peak in a later block, so the text is read ahead as far as the next heading.
    That may be its end, so what is learnt of each block waits in a queue that spills to disk.
    Nothing is read until a peak is asked for.
    """

    def __init__(self, text: Text, tolerance: Tolerance) -> None:
        self._widths = tolerance.widths
        self._ahead, self._sorter = blocks(text, tolerance.ignore), _Sorter()
        self._queue = _Queue()
        self._carried: dict[_Kind, Doubles] = {}
        self._room = _MOST_CARRIED
        # The last block that was taken from the queue.
        self._index, self._peaks, self._heading = -1, np.empty(0), 0

    def close(self) -> None:
        """Give up the queue's file."""
        self._queue.file.close()

    def of(self, index: int, count: int) -> Doubles:
        """Return the peaks for the ``count`` numbers of the block with this index."""
        while self._index < index:
            self._take_next()
        # The other text can show more fields that touch than this one does alone.
        return self._peaks if len(self._peaks) == count else np.zeros(count)

    def _take_next(self) -> None:
        if not self._queue.length:
            self._carry(next(self._ahead))
        found = self._queue.take()
        while self._sorter.heading <= found.last_heading and (block := next(self._ahead, None)):
            self._carry(block)
        for kind, where in found.kinds.items():
            if kind in self._carried:
                np.maximum(found.peaks[where], self._carried[kind], out=found.peaks[where])
        self._index, self._peaks = self._index + 1, found.peaks[found.quantities]
        if found.last_heading != self._heading:
            self._heading = found.last_heading
            for kind in [kind for kind in self._carried if kind.heading < self._heading]:
                del self._carried[kind]
                self._room += _cost(kind)

    def _carry(self, block: Block) -> None:
        """Queue a block, and keep the peaks of the kinds that can have lines outside it."""
        before = self._sorter.heading, self._sorter.table
        found = self._sorter.sort(Reading(block, widths=self._widths))
        self._queue.put(found)
        after = self._sorter.heading, self._sorter.table
        for kind, where in found.kinds.items():
            peaks = found.peaks[where]
            is_open = any(
                kind.heading == heading and kind.table in (0, table)
                for heading, table in (before, after)
            )
            if kind in self._carried:
                np.maximum(self._carried[kind], peaks, out=self._carried[kind])
            elif is_open and len(peaks) and _cost(kind) < self._room:
                self._carried[kind] = peaks.copy()
                self._room -= _cost(kind)


def _cost(kind: _Kind) -> int:
    """Return roughly the bytes that carrying a kind's peaks takes."""
    return 400 + 9 * len(kind.outline)


def shares_of_peak(text: str, tolerance: Tolerance) -> dict[tuple[int, int], float]:
    """Return the size of each number in the ``peak`` scale, by its line and its place there."""
    source = text_of(text)
    with contextlib.closing(Peaks(source, tolerance)) as peaks:
        return dict(_shares(source, peaks, tolerance))


def _shares(
    text: Text, peaks: Peaks, tolerance: Tolerance
) -> Iterator[tuple[tuple[int, int], float]]:
    line = place = 0
    for index, block in enumerate(blocks(text, tolerance.ignore)):
        reading = Reading(block, widths=tolerance.widths)
        respelt = as_python(reading.numbers)
        sizes = np.abs(values_of(respelt))
        beside = np.where(are_whole(respelt), 0.0, peaks.of(index, len(sizes)))
        lines = np.repeat(block.numbers, np.diff(reading.first_numbers))
        for at, size, peak in zip(lines.tolist(), sizes.tolist(), beside.tolist(), strict=True):
            line, place = at, place + 1 if at == line else 1
            if 0 < size < np.inf:
                yield (line, place), size / max(peak, size, tolerance.floor)
