"""Where in a text something was found, and how that is shown."""

from collections.abc import Sequence
from dataclasses import dataclass

from harness.compare.lines import Text, blocks
from harness.compare.reading import Reading, spelling
from harness.compare.tolerance import Tolerance

_SHOWN_COLUMNS = 132


@dataclass(frozen=True)
class Place:
    """A number of a text: the block that holds it, by its index, and its index in the block."""

    text: Text
    tolerance: Tolerance
    block_index: int
    reading: Reading
    index: int

    @property
    def row(self) -> int:
        """Which of the block's lines holds it."""
        return self.reading.row_of_number(self.index)

    @property
    def line(self) -> int:
        """The line's number in the text."""
        return self.reading.block.numbers[self.row]

    @property
    def number(self) -> str:
        """The number as it was printed."""
        return _shortened(spelling(self.reading.numbers[self.index]), 0)[0]

    def name(self) -> str:
        """Say where it is."""
        place = self.index - self.reading.first_numbers[self.row] + 1
        return f"line {self.line}, number {place + self._numbers_in_earlier_pieces()}"

    def shown(self, label: str) -> list[str]:
        """Return its line after a label, and a line that points at it."""
        block, row = self.reading.block, self.row
        start, end = self.reading.spans(row)[self.index - self.reading.first_numbers[row]]
        original = block.originals[row]
        if len(original) != len(block.lines[row]):
            # A repeat count was written out, so the columns are those of the line as it was read.
            if len(original) <= _SHOWN_COLUMNS:
                return [label + _printable(original).rstrip()]
            original = block.lines[row]
        line, shift = _shortened(original, start)
        pointer = " " * (len(label) + start + shift) + "^" * min(end - start, _SHOWN_COLUMNS)
        return [label + _printable(line).rstrip(), pointer]

    def _numbers_in_earlier_pieces(self) -> int:
        """Read a long line again from its start, since equal blocks are passed over unread."""
        if self.row or not self.block_index:
            return 0
        count = 0
        for index, block in enumerate(blocks(self.text, self.tolerance.ignore)):
            if index == self.block_index:
                break
            if block.numbers[-1] == self.line:
                reading = Reading(block, widths=self.tolerance.widths)
                count += len(reading.numbers) - reading.first_numbers[-2]
        return count


def describe(places: Sequence[Place], sides: tuple[str, str]) -> str:
    """Name a pair of numbers: "line 2, number 1: A 0.5, B 0.7"."""
    ours, theirs = places
    where, there = ours.name(), theirs.name()
    if where != there:
        where += f" ({there} of {sides[1]})"
    return f"{where}: {sides[0]} {ours.number}, {sides[1]} {theirs.number}"


def show(places: Sequence[Place], sides: tuple[str, str]) -> list[str]:
    """Return the lines that hold a pair of numbers, one above the other."""
    width = max(map(len, sides))
    ours, theirs = (p.shown(f"    {s:{width}} | ") for p, s in zip(places, sides, strict=True))
    return [ours[0], *theirs] if ours[1:] == theirs[1:] else [*ours, *theirs]


def quoted(reading: Reading, offset: int) -> str:
    """Quote the line that holds a character of the outline."""
    row = reading.row_at(offset)
    original = reading.block.originals[row].strip()
    # Only roughly the column, but enough to choose the part of a long line.
    share = (offset - reading.line_starts[row]) / len(reading.line_outlines[row])
    return repr(_shortened(original, int(share * len(original)))[0])


def _shortened(line: str, column: int) -> tuple[str, int]:
    """Return the part of a line round a column, and how far that moves the column."""
    if len(line) <= _SHOWN_COLUMNS:
        return line, 0
    start = max(0, column - _SHOWN_COLUMNS // 2)
    end = start + _SHOWN_COLUMNS
    before, after = "..." if start else "", "..." if end < len(line) else ""
    return before + line[start:end] + after, len(before) - start


def _printable(line: str) -> str:
    return "".join(each if each.isprintable() else " " for each in line)
