"""Finds where fixed-width fields end when no blank divides them, and puts a mark there.

2F8.3 prints "2345.6782345.678", and nothing in those digits says where the first number ends.
The evidence is taken in this order:

1. The widths that the user gave.
2. Other lines of the same table, in either text, in which the same fields are not full.
3. What Fortran can print: an exponent has two digits, and a number has no leading zeros.
4. The other text's line, if it has the same numbers with blanks between them.
5. The guess that the fields have one format, which the last of them shows.

A guessed end gets a mark of its own, and so does one that is unknown, since the comparison must
not let a wrong cut hide a difference. Python counts all three marks as blanks.
"""

import functools
import itertools
import re
from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from harness.compare.lines import Block

KNOWN, GUESSED, UNKNOWN = MARKS = "\x1f", "\x1e", "\x1d"

# Matches wherever one of the rules below could apply, so that most lines cost one search.
_SUSPECT = re.compile(
    r"\.\d*+(?:\.|[+-]\d++(?:(?!\.)|\.\d+[EeDdQq+-])|[EeDdQq][-+ ]?\d++(?:\.|(?<=\d{4})))"
)
_EXPONENT = re.compile(
    r"""(?P<whole>\d{0,30}+)\.(?P<fraction>\d*+)
    (?P<sign>[EeDdQq][+-] | [ED]\ (?=\d{2,3}\.\d+[ED]) | [+-]) (?P<digits>\d++)
    (?=(?P<next>\.(?P<next_fraction>\d*+)
        # Fields that touch are in E form if the last of them ends in an exponent.
        (?P<next_exponent>(?:[+-]\d{3,6}\.\d++){0,20}+(?:[EeDdQq]|[+-]\d{3}(?![\d.])))?)?)""",
    re.VERBOSE,
)
_THREE_DIGITS_LAST = re.compile(r"[EeDd][+-]\d{3}(?![\d.])[^.]*$")
_INTEGER_AFTER_REAL = re.compile(r"\.\d*[\s,]+([+-]\d++)(?!\.)")
_NEGATIVE_EXPONENT = re.compile(r"[EeDd]-0*(\d+)")
_POINTS = re.compile(r"( {0,30})([+-]?(?<![\d.])\d*+\.(?:\d++\.)+\d*)")
_WHOLE_PART = re.compile(r"(?<![\d.])(?<![EeDd][+-])(\d*+)\.\d*")
# What a field of a given width may hold. The G format leaves blanks where an exponent would stand.
_FIELD = re.compile(
    r" *+[+-]?(?:\d*+\.?\d*+(?:(?:[EeDdQq][-+ ]?|[-+])\d+)?|\d+\.\d* {4,5}|\*+|NaN|Inf|Infinity)"
)
_LABEL = re.compile(r"(?!.*\.\d).*[A-Za-z].*")
_POINTS_AND_WORDS = str.maketrans("0123456789+-", " " * 12)
_NARROWEST_FIELD = 3
# ENDF's nuclear data fill 11 columns: 1.234567+5, or 1.23456+12.
_ENDF_DIGITS = 7


class _OtherLine:
    """What the other text's line shows about fields that touch in this one."""

    def __init__(self, line: str) -> None:
        self.integers_after_reals = set(_INTEGER_AFTER_REAL.findall(line))
        self.exponents = {f"-{digits}" for digits in _NEGATIVE_EXPONENT.findall(line)}
        # The digits before each point, if no two of its numbers touch.
        wholes = _WHOLE_PART.findall(line)
        self.wholes: list[str] = wholes if len(wholes) == line.count(".") else []


def may_touch(text: str) -> bool:
    """Tell whether a text shows, by itself, a place where fields may touch."""
    return _SUSPECT.search(text) is not None


def ends_in_tables(blocks: Sequence[Block]) -> dict[str, list[int]]:
    """Return the columns at which lines run on, though other rows of their table end a field.

    Rows are of one table if they have the same length, and points and words in the same columns.
    """
    kinds = set().union(*(_kinds_of_row(block.distinct_shapes) for block in blocks))
    counts = Counter(pattern for pattern, _ in kinds)
    tables: dict[str, list[str]] = {pattern: [] for pattern, count in counts.items() if count > 1}
    if not tables:
        return {}
    both = "\n".join(block.text for block in blocks)
    patterns = both.translate(_POINTS_AND_WORDS).split("\n")
    for pattern, line in zip(patterns, both.split("\n"), strict=True):
        if pattern in tables:
            tables[pattern].append(line)
    return {line: ends for rows in tables.values() for line, ends in _ends_in_table(rows).items()}


# Each block is asked for twice: as the one to read, and as the other.
@functools.lru_cache(maxsize=2)
def _kinds_of_row(text: str) -> set[tuple[str, int]]:
    """Return the lines' patterns of points and words, each with the counts of cells that it has."""
    codes = np.frombuffer(f"\n{text}\n".encode("ascii", "replace"), np.uint8)
    is_blank = codes <= ord(" ")
    cell_starts = np.flatnonzero(is_blank[:-1] & ~is_blank[1:])
    counts = np.diff(np.searchsorted(cell_starts, np.flatnonzero(codes == ord("\n"))))
    return set(zip(text.translate(_POINTS_AND_WORDS).split("\n"), counts.tolist(), strict=True))


def with_marks(
    lines: Sequence[str],
    others: Sequence[str],
    widths: Sequence[int],
    in_tables: Mapping[str, Sequence[int]],
) -> list[str]:
    """Return lines with a mark between fields that touch. ``others`` are the other text's lines."""
    marked = []
    for line, other in zip(lines, itertools.chain(others, itertools.repeat("")), strict=False):
        if widths and (ends := _ends_of_widths(line, widths)):
            marked.append(_marked_at(line, ends))
            continue
        cut = _marked_at(line, in_tables[line]) if line in in_tables else line
        marked.append(_marked_by_rule(cut, _OtherLine(other)) if may_touch(cut) else cut)
    return marked


def _marked_at(line: str, ends: Sequence[int]) -> str:
    cuts = [end for end in ends if end < len(line) and " " not in line[end - 1 : end + 1]]
    return KNOWN.join(line[start:end] for start, end in itertools.pairwise([0, *cuts, None]))


def _ends_of_widths(line: str, widths: Sequence[int]) -> list[int]:
    """Return where the fields end, or nothing if the line was printed in another format."""
    ends: list[int] = []
    start, length = 0, len(line.rstrip())
    for width in itertools.chain(widths, itertools.repeat(widths[-1])):
        if start >= length:
            break
        field = line[start : start + width].ljust(width)
        if not (_FIELD.fullmatch(field) or _LABEL.fullmatch(field)):
            return []
        start += width
        ends.append(start)
    return ends


def _ends_in_table(rows: list[str]) -> dict[str, list[int]]:
    text = " ".join([*rows, ""])
    cells = np.frombuffer(text.encode("ascii", "replace"), np.uint8).reshape(len(rows), -1)
    digit = (cells >= ord("0")) & (cells <= ord("9"))
    last = digit | (cells == ord("."))
    ends = 1 + np.flatnonzero((last[:, :-1] & (cells[:, 1:] == ord(" "))).any(axis=0))
    # Free formats can line up by chance. Fixed ones are padded, and fill each field to its end.
    is_padded = "  " in text or any(row.startswith(" ") for row in rows)
    is_wide = (np.diff(ends) >= _NARROWEST_FIELD).all()
    if not (is_padded and is_wide and last[:, ends - 1].all()):
        return {}
    touch = digit[:, ends] | (cells[:, ends] == ord("-")) | (cells[:, ends] == ord("."))
    # No field begins with a zero and another digit.
    touch &= ~((cells[:, ends] == ord("0")) & digit[:, np.minimum(ends + 1, len(rows[0]))])
    return {rows[row]: ends[touch[row]].tolist() for row in np.flatnonzero(touch.any(axis=1))}


def _marked_by_rule(line: str, other: _OtherLine) -> str:
    # The last exponent of a line touches nothing, and so shows a format such as E14.6E3.
    usual = 3 if _THREE_DIGITS_LAST.search(line) else 2
    parts, done = [], 0
    while found := _EXPONENT.search(line, done):
        if found["sign"] in "+-":
            end = _end_without_letter(found, other)
        else:
            end = found.start("digits") + _exponent_digits(found, usual)
        touches = end < found.end() or found["next"] is not None
        parts += [line[done:end], KNOWN if touches else ""]
        done = end
    return _with_points_divided("".join(parts) + line[done:], other)


def _exponent_digits(found: re.Match[str], usual: int) -> int:
    """Return how many of the digits after "E+" are the exponent's, and not the next field's."""
    digits, mantissa = found["digits"], found["whole"] + found["fraction"]
    if not mantissa.strip("0") and digits[:3].strip("0"):
        # Zero has no other exponent than 0.
        return min(len(digits), 2)
    if found["next"]:
        unusual = 3 if usual == 2 else 2
        return min(len(digits), usual if _can_begin(digits[usual:]) else unusual)
    # Only reals of over 8 bytes need an exponent of four digits, though Ew.dE4 pads to four.
    can_have_four = digits.startswith("00") or len(mantissa) > 17
    is_possible = mantissa.strip("0") or not digits.strip("0")
    if is_possible and len(digits) <= (4 if can_have_four else 3):
        return len(digits)
    return min(len(digits), usual if _can_begin(digits[usual:]) else len(digits))


def _end_without_letter(found: re.Match[str], other: _OtherLine) -> int:
    """Return where the number ends in "1.5-12": after the 5, or after an exponent."""
    whole, fraction, digits = found["whole"], found["fraction"], found["digits"]
    own = len(digits)
    if found["next"]:
        # Either "1.0-2.0", or an exponent of three digits and then another field like this.
        is_alike = found["next_exponent"] and len(found["next_fraction"]) == len(fraction)
        own = 3 if is_alike and 3 <= own <= 6 else 0
    elif own > 3:
        own = _ENDF_DIGITS - len(fraction) if len(whole) == 1 and len(fraction) in (5, 6) else 3
    signed = found["sign"] + digits[:own]
    if own and _can_begin(digits[own:]) and _is_exponent(whole, fraction, signed, other):
        return found.start("digits") + own
    return found.start("sign")


def _is_exponent(whole: str, fraction: str, signed: str, other: _OtherLine) -> bool:
    if not (whole + fraction).strip("0") or not int(signed):
        # Zero has no other exponent than 0, and no integer is printed as -0.
        return not int(signed)
    if signed in other.integers_after_reals:
        return False
    # An integer has neither a plus nor a leading zero; and the E gives way to a third digit.
    if signed[0] == "+" or signed[1] == "0" or len(signed) > 3:
        return True
    leading = whole.lstrip("0")
    is_normalised = len(leading) == 1 or (not leading and fraction[0] != "0")
    return is_normalised or signed in other.exponents


def _with_points_divided(line: str, other: _OtherLine) -> str:
    """Divide each run such as "1001.02000.5"."""
    wholes = other.wholes if len(other.wholes) == line.count(".") else []
    parts, done, points = [], 0, 0
    for run in _POINTS.finditer(line):
        blanks, (first, *between, last) = run[1], run[2].split(".")
        points += line.count(".", done, run.start())
        theirs = wholes[points + 1 : points + 1 + len(between)]
        decimals = _decimals_by_other(between, theirs) or _decimals_if_alike(
            blanks, first, between, last
        )
        if decimals and all(_can_begin(d[n:]) for d, n in zip(between, decimals, strict=True)):
            cut = [d[:n] + GUESSED + d[n:] for d, n in zip(between, decimals, strict=True)]
        else:
            # Digits that count as decimals cannot raise a column's peak.
            cut = [digits + UNKNOWN for digits in between]
        parts += [line[done : run.start(2)], ".".join([first, *cut, last])]
        done, points = run.end(), points + len(between) + 1
    return "".join(parts) + line[done:]


def _decimals_by_other(between: list[str], wholes: list[str]) -> list[int]:
    """Leave each next number as many digits before its point as it has in the other text."""
    if not wholes:
        return []
    pairs = zip(between, wholes, strict=True)
    return [max(0, len(digits) - len(whole)) for digits, whole in pairs]


def _decimals_if_alike(blanks: str, first: str, between: list[str], last: str) -> list[int]:
    """Give every field the decimals of the last, if they can then all have one width."""
    whole = len(between[0]) - len(last)
    is_even = len(set(map(len, between))) == 1
    fits = len(first) <= whole <= len(blanks + first)
    return [len(last)] * len(between) if is_even and fits else []


def _can_begin(digits: str) -> bool:
    """Tell whether a field can begin with these digits before its point or its end."""
    return len(digits) < 2 or digits[0] != "0"
