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
from harness.compare.touching import GUESSED, MARKS, UNKNOWN, ends_in_tables, may_touch, with_marks

NUMBER_MARK = "\0"

_FINITE = rf"""[+-]?
    (?: # Old machines left blanks in an exponent: 0.1234E 02, 0.1234E- 2.
        (?<![\d.])(?:\d\.|\.\d)\d*+[EeDd](?:[-+\ ]\ \d|\ \d\d?)(?![\d.])
        # A real may touch its label, as in ENERGY12.5, and have no E, as in 3.25010+12.
      | (?:(?<!\d)\d*+\.\d++|(?<![\w.])\d++\.) (?:[EeDdQq][+-]?\d++|[+-]\d++(?!\.))?
        # An integer is not the 3 of FILE3, nor the 05 of 1,05.
      | (?<![\w.])(?!(?<=\d,)0\d)\d++ (?:[EeDd][+-]?\d++)?
    )[{GUESSED}{UNKNOWN}]?"""
_SPECIAL = r"(?:NaN|NAN|nan|Infinity|INFINITY|Inf|INF|inf)"
_NOT_FINITE = rf"[+-]?(?:(?<![A-Za-z_])|(?<=NaN)|(?<=nity)){_SPECIAL}(?=NaN|Infinity|[^A-Za-z_]|$)"
# The look-ahead lets the search pass quickly over all that cannot begin a number.
_FINITE_NUMBER = re.compile(rf"((?=[-+.\d]){_FINITE})", re.VERBOSE | re.ASCII)
_NUMBER = re.compile(rf"((?=[-+.\dNnIi])(?:{_FINITE}|{_NOT_FINITE}))", re.VERBOSE | re.ASCII)
_SPECIAL_WORD = re.compile(f"(?=[-+NnIi]){_NOT_FINITE}")

_LINE_END = "\x01"
_PADDED_AFTER_COMMA = re.compile(r",(?<=\d,)0\d")
_BLANKS = (each for each in map(chr, range(0x3001)) if each.isspace() and each != "\n")
_NO_BLANKS = str.maketrans("", "", "".join(_BLANKS))
_AS_PYTHON = str.maketrans("eDdQq", "EEEEE", f" {GUESSED}{UNKNOWN}")
_BARE_EXPONENT = re.compile(r"[+-](?<=[\d.].)")
_COMMA_AFTER_WORD = re.compile(r"(?:(?<=\))|(?<=\b[TF])) *,")


class Reading:
    """A block's numbers as they are spelt, and its outline.

    A number whose end had to be guessed, or is unknown, ends with that mark of ``touching``.
    ``other`` is the block at the same place in the other text, which may show where fields end.
    """

    def __init__(self, block: Block, other: Block | None = None, widths: Sequence[int] = ()):
        self.block = block
        text, self.has_special = block.text, has_special(block.distinct_shapes)
        in_tables = ends_in_tables([block, other] if other else [block])
        found = None if widths or in_tables or self.has_special else _read_cells(block)
        if found is None:
            if widths or in_tables or may_touch(block.distinct_shapes):
                others = other.lines if other else ()
                text = "\n".join(with_marks(block.lines, others, widths, in_tables))
            parts = (_NUMBER if self.has_special else _FINITE_NUMBER).split(text)
            found = parts[1::2], NUMBER_MARK.join(parts[::2])
        self._marked = text
        self.numbers: list[str] = found[0]
        self.lined_outline = _outline(found[1])
        self.outline = self.lined_outline.replace("\n", "")

    @cached_property
    def _marked_lines(self) -> list[str]:
        return self._marked.split("\n")

    @cached_property
    def line_outlines(self) -> list[str]:
        """The outline of each line."""
        return self.lined_outline.split("\n")

    @cached_property
    def first_numbers(self) -> list[int]:
        """The index of each line's first number, and then the count of all."""
        counts = map(str.count, self.line_outlines, itertools.repeat(NUMBER_MARK))
        return [0, *itertools.accumulate(counts)]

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
        marked, spans, marks, done = self._marked_lines[row], [], 0, 0
        for number in _NUMBER.finditer(marked):
            marks += sum(marked.count(mark, done, number.start()) for mark in MARKS)
            done = number.start()
            spans.append((done - marks, done - marks + len(spelling(number[0]))))
        return spans


def _read_cells(block: Block) -> tuple[list[str], str] | None:
    """Read a block whose numbers all stand between blanks, or return None for any other.

    Most blocks are such, and with every digit as 0 their lines and cells take only a few shapes.
    Matching each shape once is several times as fast as searching the text.
    """
    cells = _spaced(block.distinct_shapes).replace("\n", f" {_LINE_END} ").split()
    numeric = {cell for cell in set(cells) if "0" in cell}
    if not all(map(_FINITE_NUMBER.fullmatch, numeric)) or may_touch(" ".join(numeric)):
        return None
    if _PADDED_AFTER_COMMA.search(block.text):
        return None
    # For each cell, its part of the outline, and a byte that is 1 for a number and 0 for a word.
    outlines = {cell: NUMBER_MARK if cell in numeric else f" {cell}" for cell in set(cells)}
    flags = {cell: b"\1" if cell in numeric else b"\0" for cell in outlines}
    outlines[_LINE_END], flags[_LINE_END] = "\n", b"\n"
    # The same for each shape of line, and then for the block.
    shapes = block.distinct_shapes.split("\n")
    outline_of = dict(
        zip(shapes, "".join(map(outlines.__getitem__, cells)).split("\n"), strict=True)
    )
    flags_of = dict(zip(shapes, b"".join(map(flags.__getitem__, cells)).split(b"\n"), strict=True))
    are_numbers = b"".join(map(flags_of.__getitem__, block.shapes))
    numbers = list(itertools.compress(_spaced(block.text).split(), are_numbers))
    return numbers, "\n".join(map(outline_of.__getitem__, block.shapes))


def _spaced(text: str) -> str:
    for mark in ",=()":
        text = text.replace(mark, f" {mark} ")
    return text


def has_special(text: str) -> bool:
    """Tell whether a text holds a NaN or an infinity."""
    if "n" not in text and "N" not in text:
        return False
    lower = text.lower()
    return ("nan" in lower or "inf" in lower) and _SPECIAL_WORD.search(text) is not None


def spelling(number: str) -> str:
    """Return a number as it was printed."""
    return number.rstrip(GUESSED + UNKNOWN)


def as_python(numbers: Sequence[str]) -> list[str]:
    """Respell numbers so that ``float`` reads them, with any exponent after an "E"."""
    if not numbers:
        return []
    printed = "\n".join(numbers)
    joined = printed.translate(_AS_PYTHON)
    if has_bare_exponent(joined):
        joined = _BARE_EXPONENT.sub(r"E\g<0>", joined)
    return list(numbers) if joined == printed else joined.split("\n")


def has_bare_exponent(numbers: str) -> bool:
    """Tell whether any of some numbers, one to a line, has an exponent with no letter."""
    codes = np.frombuffer(numbers.encode(), np.uint8)
    before_signs = codes[:-1][(codes[1:] == ord("-")) | (codes[1:] == ord("+"))]
    return bool(((before_signs >= ord(".")) & (before_signs <= ord("9"))).any())


def values_of(respelt: Sequence[str]) -> NDArray[np.float64]:
    """Return the values of numbers that ``as_python`` has respelt."""
    return np.fromiter(map(float, respelt), np.float64, len(respelt))


def are_whole(respelt: Sequence[str]) -> NDArray[Any]:
    """Tell which numbers were printed as integers."""
    if "".join(respelt).count(".") == len(respelt):
        return np.zeros(len(respelt), bool)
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
