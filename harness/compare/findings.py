"""What a comparison of two texts finds, gathered as it goes and worded at its end."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from harness.compare.judging import Judgement
from harness.compare.lines import Block
from harness.compare.places import Place, describe, show
from harness.compare.reading import has_special
from harness.compare.scales import NOTES, Difference, in_scale, notable_change, some_numbers
from harness.compare.tolerance import Tolerance

_WIDEST_FIELD = 30
_FIELD_OF_STARS = re.compile(rf"(?<!\*)\*{{2,{_WIDEST_FIELD}}}(?!\*)")
# A message or title that begins with stars, as "*** ERROR 5 ***" does.
_BANNER = re.compile(r"\s*+\*[\s*]*+[A-Za-z]{2}")
_POWER = re.compile(r"[\w)]\*\*[\w(-]")


@dataclass(frozen=True)
class _Example:
    """A pair of numbers, with its error or its rating."""

    size: float
    places: tuple[Place, Place]
    reason: str = ""


class Findings:
    """The first difference of two texts and the worst, or else what their agreement may hide."""

    def __init__(self, tolerance: Tolerance, sides: tuple[str, str]) -> None:
        self._tolerance, self._sides = tolerance, sides
        self._error, self._failures = 0.0, 0
        self._first: _Example | None = None
        self._worst: _Example | None = None
        self._first_words = self._last_words = ""
        self._words_come_first = False
        self._excused: dict[str, tuple[int, _Example]] = {}
        self._notes: dict[str, str] = {}
        self.first_line = math.inf

    def add_numbers(self, found: Judgement, places: Callable[[int], tuple[Place, Place]]) -> None:
        """Take in the next numbers. ``places`` finds the pair with an index."""

        def example(index: int) -> _Example:
            return _Example(found.errors[index], places(index), found.reasons.get(index, ""))

        worst = int(found.errors.argmax())
        self._error = max(self._error, float(found.errors[worst]))
        failed = found.errors > self._tolerance.limit
        if failed.any():
            self._failures += int(failed.sum())
            self._first = self._first or example(int(failed.argmax()))
            self.first_line = min(self.first_line, self._first.places[0].line)
            if self._worst is None or found.errors[worst] > self._worst.size:
                self._worst = example(worst)
        for cause, ratings in found.excused.items():
            if count := int(np.count_nonzero(ratings)):
                index = int(ratings.argmax())
                best = _Example(float(ratings[index]), places(index))
                before, old = self._excused.get(cause, (0, best))
                self._excused[cause] = before + count, best if best.size > old.size else old

    def add_words(self, line: int, message: str, is_last: bool) -> None:
        """Take in a difference that is not of two numbers. After the last, nothing is compared."""
        self._error, self.first_line = math.inf, min(self.first_line, line)
        if not self._first_words:
            self._first_words, self._words_come_first = message, self._first is None
        elif is_last:
            self._last_words = message

    def add_overflows(self, block: Block) -> None:
        """Note the first stars that stand where a number did not fit its field."""
        if "stars" in self._notes or "*" not in block.text:
            return
        for number, line in zip(block.numbers, block.lines, strict=True):
            if "**" in line and _has_overflow(line):
                self._notes["stars"] = (
                    f"both have stars, first on line {number}; "
                    "a number that overflowed its field cannot be compared"
                )
                return

    def add_other_line_breaks(self) -> None:
        """Note that the same words and numbers are divided differently into lines."""
        self._notes["lines"] = "the lines break at different places, which counts only if aligned"

    def difference(self) -> Difference:
        """Return the verdict."""
        if self._first is None and not self._first_words:
            return Difference(self._error, notes=self._worded_notes())
        lines = [self._first_words] if self._words_come_first else []
        if self._first and self._worst:
            lines += self._worded("then" if lines else "first", self._first)
            if self._worst.size > self._first.size:
                lines += self._worded("worst", self._worst)
            if self._failures > 1:
                lines.append(f"{self._failures} numbers differ{self._by_how_much()}")
        if not self._words_come_first:
            lines.append(self._first_words)
        lines.append(self._last_words)
        indented = (line if line.startswith(" ") else f"  {line}" for line in lines if line)
        return Difference(self._error, "\n".join(indented).lstrip())

    def _by_how_much(self) -> str:
        if self._worst is None or not math.isfinite(self._worst.size):
            return ""
        return f", by up to {in_scale(self._worst.size, self._tolerance)}"

    def _worded(self, rank: str, example: _Example) -> list[str]:
        reason = example.reason
        for side, place in zip(self._sides, example.places, strict=True):
            if not reason and not self._tolerance.equal_nan and has_special(place.number):
                reason = f"{side} has {place.number} on line {place.line}"
        named = f"{rank} on {describe(example.places, self._sides)}"
        return [f"{named} ({reason})" if reason else named, *show(example.places, self._sides)]

    def _worded_notes(self) -> dict[str, str]:
        notes = {
            cause: NOTES[cause].format(
                numbers=some_numbers(count),
                share=100 * notable_change(self._tolerance),
                where=f"on {describe(example.places, self._sides)}",
            )
            for cause, (count, example) in self._excused.items()
        }
        return notes | self._notes


def _has_overflow(line: str) -> bool:
    """Tell stars that may be a number from those of a rule, a banner or a power."""
    if _BANNER.match(line):
        return False
    # Fields that overflow side by side can be as long as a rule, but have numbers beside them.
    is_among_numbers = "." in line and any(map(str.isdigit, line))
    rest = _POWER.sub("", line)
    return "**" in rest and (is_among_numbers or _FIELD_OF_STARS.search(rest) is not None)
