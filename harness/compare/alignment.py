"""The further demand of ``aligned``: that two texts keep the same lines and columns."""

import itertools
from collections.abc import Iterator

from harness.compare.lines import ANY_DIGIT, Block, Text, blocks
from harness.compare.reading import Reading
from harness.compare.tolerance import Tolerance


def misaligned_lines(
    expected: Text, actual: Text, tolerance: Tolerance, sides: tuple[str, str]
) -> Iterator[tuple[int, str]]:
    """Yield the lines in which a word, a number's end or its point stands in another column."""
    both = (_rows(text, tolerance) for text in (expected, actual))
    readings: dict[int, Reading] = {}
    for (first, ours, row), (second, theirs, other_row) in zip(*both, strict=False):
        if first == second or first.translate(ANY_DIGIT) == second.translate(ANY_DIGIT):
            continue
        if readings.keys() != {id(ours), id(theirs)}:
            pairs = (ours, theirs), (theirs, ours)
            readings = {
                id(block): Reading(block, other, tolerance.widths) for block, other in pairs
            }
        if _layout(readings[id(ours)], row) != _layout(readings[id(theirs)], other_row):
            shown = f"{sides[0]} {first[:200]!r}, {sides[1]} {second[:200]!r}"
            yield ours.numbers[row], f"columns of line {ours.numbers[row]}: {shown}"


def _rows(text: Text, tolerance: Tolerance) -> Iterator[tuple[str, Block, int]]:
    for block in blocks(text, tolerance.ignore):
        yield from zip(block.lines, itertools.repeat(block), itertools.count())


def _layout(reading: Reading, row: int) -> str:
    """Return a line with each number reduced to where it ends and where its point is."""
    line, parts, done = reading.block.lines[row], [], 0
    for start, end in reading.spans(row):
        whole, point, rest = line[start:end].partition(".")
        mask = " " * len(whole) + point + "0" * len(rest) if point else "0".rjust(len(whole))
        parts += [line[done:start], mask]
        done = end
    return ("".join(parts) + line[done:]).rstrip()
