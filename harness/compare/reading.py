"""The one reader of printed output: a block of lines becomes its numbers, and the words round them.

The words are kept as an *outline*, in which each number is one character and there are no blanks:
" X = 1.5, 2.0 M" has the outline "X=##M". Two texts say the same if their outlines are equal and
their numbers agree, wherever their lines break. Both are found for a whole block at once, which
is what makes this fast; the place of a number is worked out only when it is to be shown.
"""

import bisect
import itertools
import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.compare.lines import Block, blocks, text_of
from harness.compare.touching import GUESSED, MARKS, UNKNOWN, with_marks

NUMBER_MARK = "\0"

_FINITE = rf"""[+-]?
    (?: (?: (?<!\d)\d*+\.\d++ | (?<![\w.])\d++\. )  # A real may touch its label: ENERGY12.5
        (?: [EeDdQq][+-]?\d++
          | [+-]\d++(?!\.)                      # 3.25010+12
          | (?<=\d\d)[ED]\ \d\d(?![\d.])       # 0.1234E 02
        )?
      | (?<![\w.])(?!(?<=\d,)0\d)\d++           # Not the 3 of FILE3, nor the 05 of 1,05
        (?:[EeDd][+-]?\d++)?
    )[{GUESSED}{UNKNOWN}]?"""
_SPECIAL = r"(?:NaN|NAN|nan|Infinity|INFINITY|Inf|INF|inf)"
_NOT_FINITE = rf"[+-]?(?:(?<![A-Za-z_])|(?<=NaN)|(?<=nity)){_SPECIAL}(?=NaN|Infinity|[^A-Za-z_]|$)"
# The look-ahead lets the search pass quickly over all that cannot begin a number.
_FINITE_NUMBER = re.compile(rf"((?=[-+.\d]){_FINITE})", re.VERBOSE | re.ASCII)
_NUMBER = re.compile(rf"((?=[-+.\dNnIi])(?:{_FINITE}|{_NOT_FINITE}))", re.VERBOSE | re.ASCII)
_SPECIAL_WORD = re.compile(_NOT_FINITE)

_NO_BLANKS = str.maketrans("", "", " \t\v\f\r\x1c\xa0" + "".join(MARKS))
# What this reader uses as marks must not come from the text.
_RESERVED = str.maketrans({NUMBER_MARK: "\N{SYMBOL FOR NULL}", **dict.fromkeys(MARKS, " ")})
_AS_PYTHON = str.maketrans("eDdQq ", "EEEEE+", GUESSED + UNKNOWN)
_BARE_EXPONENT = re.compile(r"[+-](?<=[\d.].)")
_COMMA_AFTER_WORD = re.compile(r"(?:(?<=\))|(?<=\b[TF])) *,")


class Reading:
    """A block's numbers as they are spelt, and its outline.

    A number whose end had to be guessed, or is unknown, ends with that mark of ``touching``.
    ``other`` is the block at the same place in the other text, which may show where fields end.
    """

    def __init__(self, block: Block, other: Block | None = None, widths: Sequence[int] = ()):
        self.block = block
        lines = "\n".join(block.lines).translate(_RESERVED).split("\n")
        self._marked = with_marks(lines, other.lines if other else (), widths)
        text = "\n".join(self._marked)
        self.has_special = has_special(text)
        parts = (_NUMBER if self.has_special else _FINITE_NUMBER).split(text)
        self.numbers: list[str] = parts[1::2]
        self.lined_outline = _outline(NUMBER_MARK.join(parts[::2]))
        self.outline = self.lined_outline.replace("\n", "")

    @cached_property
    def line_outlines(self) -> list[str]:
        """The outline of each line."""
        return self.lined_outline.split("\n")

    @cached_property
    def first_numbers(self) -> list[int]:
        """The index of each line's first number, and then the count of all."""
        return [0, *itertools.accumulate(each.count(NUMBER_MARK) for each in self.line_outlines)]

    @cached_property
    def line_starts(self) -> list[int]:
        """Where each line begins in the outline, and then the outline's length."""
        return [0, *itertools.accumulate(map(len, self.line_outlines))]

    def row_of_number(self, index: int) -> int:
        """Return which of the block's lines holds a number."""
        return bisect.bisect_right(self.first_numbers, index) - 1

    def row_at(self, offset: int) -> int:
        """Return which of the block's lines holds a character of the outline."""
        return bisect.bisect_right(self.line_starts, offset) - 1

    def spans(self, row: int) -> list[tuple[int, int]]:
        """Return the columns of each number in a line."""
        marked, spans, marks, done = self._marked[row], [], 0, 0
        for number in _NUMBER.finditer(marked):
            marks += sum(marked.count(mark, done, number.start()) for mark in MARKS)
            done = number.start()
            spans.append((done - marks, done - marks + len(spelling(number[0]))))
        return spans


def has_special(text: str) -> bool:
    """Tell whether a text holds a NaN or an infinity."""
    suspect = any(word in text for word in ("NaN", "NAN", "nan", "Inf", "INF", "inf"))
    return suspect and _SPECIAL_WORD.search(text) is not None


def spelling(number: str) -> str:
    """Return a number as it was printed."""
    return number.rstrip(GUESSED + UNKNOWN)


def as_python(numbers: Sequence[str]) -> list[str]:
    """Respell numbers so that ``float`` reads them, with any exponent after an "E"."""
    if not numbers:
        return []
    joined = "\n".join(numbers).translate(_AS_PYTHON)
    return _BARE_EXPONENT.sub(r"E\g<0>", joined).split("\n")


def values_of(respelt: Sequence[str]) -> NDArray[np.float64]:
    """Return the values of numbers that ``as_python`` has respelt."""
    return np.fromiter(map(float, respelt), np.float64, len(respelt))


def are_whole(respelt: Sequence[str]) -> NDArray[Any]:
    """Tell which numbers were printed as integers."""
    return np.array(["." not in each and each.lstrip("+-").isdigit() for each in respelt], bool)


def numbers_in(text: str) -> list[list[float]]:
    """Return the numbers on each line of a printed file."""
    rows: dict[int, list[float]] = {}
    for block in blocks(text_of(text)):
        reading = Reading(block)
        values = values_of(as_python(reading.numbers)).tolist()
        ranges = itertools.pairwise(reading.first_numbers)
        for line, (start, stop) in zip(block.numbers, ranges, strict=True):
            rows.setdefault(line, []).extend(values[start:stop])
    return list(rows.values())


def _outline(words: str) -> str:
    """Drop blanks, and the one comma that may follow a value. A second marks an empty field."""
    if "," not in words:
        return words.translate(_NO_BLANKS)
    words = _COMMA_AFTER_WORD.sub("", words)
    return words.translate(_NO_BLANKS).replace(NUMBER_MARK + ",", NUMBER_MARK)
