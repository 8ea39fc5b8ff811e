"""Comparison of printed output: the numbers within a tolerance, the words exactly.

Both texts are read a block at a time and followed side by side, so their size does not matter.
Where their lines break alike, blocks pair off and equal ones are not read at all. Where they do
not, one side's block ends before the other's, and that side reads its next.
"""

import contextlib
import hashlib
import itertools
import operator
import re

import numpy as np
from numpy.typing import NDArray

from harness.compare.alignment import misaligned_lines
from harness.compare.findings import Findings
from harness.compare.judging import judge
from harness.compare.lines import Block, Text, blocks
from harness.compare.places import Place, quoted
from harness.compare.quantities import Doubles, Peaks
from harness.compare.reading import NUMBER_MARK, Reading, has_special
from harness.compare.scales import Difference
from harness.compare.tolerance import Tolerance

# Texts that differ in the words of so many lines are not the same report.
_MOST_LINES_OF_OTHER_WORDS = 100
_VALUE = re.compile(rf"{NUMBER_MARK}|\*+")
_NOTHING = Reading(Block([0], [""], [""]))


def compare_texts(
    expected: Text, actual: Text, tolerance: Tolerance, sides: tuple[str, str]
) -> Difference:
    """Compare two texts."""
    findings = Findings(tolerance, sides)
    with contextlib.closing(Peaks(expected, tolerance)) as peaks:
        both = _Side(expected, tolerance), _Side(actual, tolerance)
        _Walk(both, peaks, tolerance, sides, findings).run()
    found = findings.difference()
    if not tolerance.aligned:
        return found
    line, message = next(misaligned_lines(expected, actual, tolerance, sides), (0, ""))
    if not message:
        return found
    earlier = [message] if line < findings.first_line else []
    return Difference(np.inf, "\n  ".join(filter(None, [*earlier, found.failure])))


class _Side:
    """One text, and how far the comparison has come in its present block."""

    def __init__(self, text: Text, tolerance: Tolerance) -> None:
        self._text, self._tolerance = text, tolerance
        self._blocks = blocks(text, tolerance.ignore)
        self.block_index = -1
        self.reading, self.offset, self.index = _NOTHING, 0, 0
        # A digest of the outline with its line breaks, but without those at the very end.
        self.breaks, self._held_breaks = hashlib.blake2b(), 0

    @property
    def left(self) -> int:
        """How much of the block's outline is still to be compared."""
        return len(self.reading.outline) - self.offset

    @property
    def row(self) -> int:
        """Which of the block's lines is next."""
        return self.reading.row_at(self.offset)

    @property
    def line(self) -> int:
        """The number of that line in the text."""
        return self.reading.block.numbers[self.row]

    def next_block(self) -> Block | None:
        self.block_index += 1
        return next(self._blocks, None)

    def read(self, block: Block, other: Block | None) -> None:
        self.reading = Reading(block, other, self._tolerance.widths)
        self.offset = self.index = 0
        lined = self.reading.lined_outline + ("" if block.runs_on else "\n")
        if body := lined.rstrip("\n"):
            self.breaks.update(b"\n" * min(self._held_breaks, 2**20))
            self.breaks.update(body.encode(errors="surrogatepass"))
            self._held_breaks = 0
        self._held_breaks += len(lined) - len(body)

    def read_on(self, other: Block) -> bool:
        """Read until there is something to compare, and tell whether there is."""
        while not self.left and (block := self.next_block()):
            self.read(block, other)
        return self.left > 0

    def skip_line(self) -> None:
        row = self.row + 1
        self.offset, self.index = self.reading.line_starts[row], self.reading.first_numbers[row]

    def place(self, index: int) -> Place:
        return Place(self._text, self._tolerance, self.block_index, self.reading, index)


class _Walk:
    """Follows two texts to their ends, or until they are out of step."""

    def __init__(
        self,
        both: tuple[_Side, _Side],
        peaks: Peaks,
        tolerance: Tolerance,
        sides: tuple[str, str],
        findings: Findings,
    ) -> None:
        self._tolerance, self._sides, self._findings = tolerance, sides, findings
        (self._ours, self._theirs), self._peaks = both, peaks
        self._lines_of_other_words = 0

    def run(self) -> None:
        ours, theirs = self._ours, self._theirs
        while self._read_on():
            length = min(ours.left, theirs.left)
            first, second = (
                s.reading.outline[s.offset : s.offset + length] for s in (ours, theirs)
            )
            alike = length if first == second else _common_length(first, second)
            self._compare_numbers(first.count(NUMBER_MARK, 0, alike))
            ours.offset += alike
            theirs.offset += alike
            if alike < length and not self._pass_other_words():
                return
        if ours.breaks.digest() != theirs.breaks.digest():
            self._findings.add_other_line_breaks()

    def _read_on(self) -> bool:
        """Give both sides something to compare, or return False at the end of either."""
        ours, theirs = self._ours, self._theirs
        while not ours.left and not theirs.left:
            first, second = ours.next_block(), theirs.next_block()
            if first is None and second is None:
                return False
            if first and second and first.lines == second.lines:
                self._findings.add_overflows(first)
                if self._tolerance.equal_nan or not has_special(first.text):
                    continue
            if first:
                ours.read(first, second)
            if second:
                theirs.read(second, first)
        goes_on = ours.read_on(theirs.reading.block), theirs.read_on(ours.reading.block)
        if all(goes_on):
            self._findings.add_overflows(ours.reading.block)
            return True
        if any(goes_on):
            longer = ours if goes_on[0] else theirs
            where = (
                "before" if longer.offset == longer.reading.line_starts[longer.row] else "within"
            )
            message = (
                f"{self._sides[goes_on[0]]} ends {where} line {longer.line} "
                f"of {self._sides[goes_on[1]]}: {quoted(longer.reading, longer.offset)}"
            )
            self._findings.add_words(longer.line, message, is_last=True)
        return False

    def _compare_numbers(self, count: int) -> None:
        ours, theirs = self._ours, self._theirs
        starts = ours.index, theirs.index
        first, second = (s.reading.numbers[s.index : s.index + count] for s in (ours, theirs))
        ours.index += count
        theirs.index += count
        wanted = list(map(operator.ne, first, second))
        if ours.reading.has_special and not self._tolerance.equal_nan:
            # A NaN fails even against a NaN.
            wanted = [each or a[-1].isalpha() for each, a in zip(wanted, first, strict=True)]
        if not any(wanted):
            return
        chosen = np.flatnonzero(np.frombuffer(bytes(wanted), bool))
        if len(chosen) < count:
            first, second = (list(itertools.compress(each, wanted)) for each in (first, second))
        found = judge(first, second, self._peaks_at(starts[0] + chosen), self._tolerance)
        self._findings.add_numbers(
            found,
            lambda at: (
                ours.place(starts[0] + int(chosen[at])),
                theirs.place(starts[1] + int(chosen[at])),
            ),
        )

    def _peaks_at(self, indices: NDArray[np.intp]) -> Doubles:
        if self._tolerance.scale != "peak":
            return np.zeros(len(indices))
        return self._peaks.of(self._ours.block_index, len(self._ours.reading.numbers))[indices]

    def _pass_other_words(self) -> bool:
        """Report two lines whose words differ, and go past them if they hold as many values."""
        ours, theirs = both = self._ours, self._theirs
        self._lines_of_other_words += 1
        values = {len(_VALUE.findall(s.reading.line_outlines[s.row])) for s in both}
        in_step = len(values) == 1 and self._lines_of_other_words < _MOST_LINES_OF_OTHER_WORDS
        where = f"line {ours.line}"
        if theirs.line != ours.line:
            where += f" (line {theirs.line} of {self._sides[1]})"
        lines = (quoted(side.reading, side.offset) for side in both)
        message = f"{where}: " + ", ".join(map(" ".join, zip(self._sides, lines, strict=True)))
        differing = sorted(side.reading.outline[side.offset] for side in both)
        if differing == [NUMBER_MARK, "*"] and ours.reading.outline[: ours.offset][-1:] != "*":
            message += " (stars stand for a number that overflowed its field)"
        if not in_step:
            message += "; nothing after it was compared"
        self._findings.add_words(ours.line, message, is_last=not in_step)
        for side in both:
            side.skip_line()
        return in_step


def _common_length(first: str, second: str) -> int:
    return next(itertools.compress(itertools.count(), map(operator.ne, first, second)))
