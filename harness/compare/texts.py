"""Comparison of printed output: the numbers within a tolerance, the words exactly."""

import math
import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from harness.compare.scales import Difference, scaled_errors
from harness.compare.tolerance import Tolerance
from pyport.io.reals import parse_real

# A number that is not part of a name. Fixed-width fields may touch, as in "-.864-.203".
_NUMBER = re.compile(
    r"([+-]?(?:(?<![\w.])\d+\.?\d*|\.\d+)(?:[EeDd][+-]?\d+|(?<=\d)[+-]\d{3}(?![\d.]))?)"
)
_NOT_FINITE = re.compile(r"(?<![A-Za-z_])[+-]?(?:NaN|nan|Infinity|Inf|inf)(?![A-Za-z_])")
_PARTS = re.compile(r"[+-]?\d*(?:\.(\d*))?(?:[EeDd]?([+-]\d+)|[EeDd](\d+))?")

Lines = list[tuple[int, str]]


class _Mismatch(NamedTuple):
    line: int
    column: int
    has_words: bool
    first: str
    second: str
    runs_on: bool


def compare_texts(
    expected: str, actual: str, tolerance: Tolerance, sides: tuple[str, str]
) -> Difference:
    """Compare two texts line by line."""
    both = kept_lines(expected, tolerance), kept_lines(actual, tolerance)
    for side, text, lines in zip(sides, (expected, actual), both, strict=True):
        suspect = any(word in text for word in ("NaN", "nan", "Inf", "inf"))
        for number, each in lines if suspect and not tolerance.equal_nan else ():
            # A bare "Inf" is also how many a word is cut short.
            if (bad := _NOT_FINITE.search(each)) and bad[0] != "Inf":
                return Difference(math.inf, f"{side} has {bad[0]} on line {number}")
    found = _mismatches(*both, sides, tolerance.aligned)
    if isinstance(found, Difference):
        return found
    peaks = _peaks(both[0]) if found and tolerance.scale == "peak" else {}
    worst, failure = 0.0, ""
    for line, column, has_words, first, second, runs_on in found:
        error = _error(first, second, peaks.get((has_words, column), 0.0), tolerance)
        # Before an exponent, the last printed digit is still its own.
        unclear = runs_on and not (tolerance.scale == "digit" and _has_exponent(first))
        if error and unclear:
            error = math.inf
        if not error <= tolerance.limit and not failure:
            place = f"first on line {line}, number {column + 1}"
            failure = f"{place}: {sides[0]} {first}, {sides[1]} {second}"
            failure += " (it runs into the next number, so it must be equal)" * unclear
        worst = max(worst, error)
    return Difference(worst, failure)


def numbers_in(text: str) -> list[list[float]]:
    """Return the numbers on each line of a printed file."""
    return [[_value(word) for word in _NUMBER.findall(line)] for line in text.splitlines()]


def shares_of_peak(text: str, tolerance: Tolerance) -> dict[tuple[int, int], float]:
    """Return the size of each number in the ``peak`` scale, by its line and its place there."""
    lines = kept_lines(text, tolerance)
    peaks, shares = _peaks(lines), {}
    for number, line in lines:
        has_words = _has_words(line)
        for column, word in enumerate(_NUMBER.findall(line)):
            if size := abs(_value(word)):
                peak = 0.0 if _is_whole(word) else peaks[has_words, column]
                shares[number, column + 1] = size / max(peak, size, tolerance.floor)
    return shares


def kept_lines(text: str, tolerance: Tolerance) -> Lines:
    """Number the lines, blank what is to be ignored, and drop the lines that this empties."""
    lines = list(enumerate(text.rstrip().splitlines(), 1))
    if tolerance.ignore:
        masked = [(number, line, _masked(line, tolerance.ignore)) for number, line in lines]
        lines = [(number, new) for number, old, new in masked if new.strip() or not old.strip()]
    if tolerance.equal_nan:
        lines = [(number, _NOT_FINITE.sub(_one_spelling, line)) for number, line in lines]
    return lines


def _masked(line: str, patterns: Sequence[str]) -> str:
    kept = list(line)
    for match in (found for pattern in patterns for found in re.finditer(pattern, line)):
        start, end = match.span("ignored" if "ignored" in match.re.groupindex else 0)
        kept[start:end] = " " * (end - start)
    return "".join(kept)


def _one_spelling(word: re.Match[str]) -> str:
    return str(float(word[0])).rjust(len(word[0]))


def _is_whole(word: str) -> bool:
    return word.lstrip("+-").isdigit()


def _has_words(line: str) -> bool:
    return any(map(str.isalpha, _NOT_FINITE.sub("", _NUMBER.sub("", line))))


def _peaks(lines: Lines) -> dict[tuple[bool, int], float]:
    """Return each column's peak. Counts set none, and headings only that of other headings."""
    peaks: dict[tuple[bool, int], float] = {}
    for _, line in lines:
        has_words = _has_words(line)
        for column, word in enumerate(_NUMBER.findall(line)):
            if not _is_whole(word):
                key = has_words, column
                peaks[key] = max(peaks.get(key, 0.0), abs(_value(word)))
    return peaks


def _mismatches(
    expected: Lines, actual: Lines, sides: tuple[str, str], aligned: bool
) -> list[_Mismatch] | Difference:
    """List the numbers that are spelt differently; all else must match, apart from blanks."""
    found = []
    for ours, theirs in zip_longest(expected, actual):
        if ours is None or theirs is None:
            if not (ours or theirs)[1].strip():
                continue
            line = (ours or theirs)[0]
            return Difference(math.inf, f"{sides[theirs is None]} ends before line {line}")
        (line, first), (_, second) = ours, theirs
        if first == second:
            continue
        parts = _NUMBER.split(first), _NUMBER.split(second)
        words = [["".join(word.split()) for word in each[::2]] for each in parts]
        if words[0] != words[1]:
            return Difference(
                math.inf,
                f"line {line}: {sides[0]} {first.strip()!r}, {sides[1]} {second.strip()!r}",
            )
        if aligned and _layout(first) != _layout(second):
            return Difference(
                math.inf, f"columns of line {line}: {sides[0]} {first!r}, {sides[1]} {second!r}"
            )
        numbers = enumerate(zip(parts[0][1::2], parts[1][1::2], strict=True))
        has_words, touching = _has_words(first), _running_on(first)
        found += [
            _Mismatch(line, column, has_words, a, b, column in touching)
            for column, (a, b) in numbers
            if a != b
        ]
    return found


def _running_on(line: str) -> set[int]:
    """Return the places of the numbers whose last digits may be the next one's first.

    2F6.1 prints "1001.02000.5". The last number of such a run shows how many decimals a field has.
    """
    places, following, decimals = set(), -1, 0
    for place, number in reversed(list(enumerate(_NUMBER.finditer(line)))):
        own = len(number[0].partition(".")[2])
        if number.end() != following or line[following] != ".":
            decimals = own
        elif own != decimals:
            places.add(place)
        following = number.start()
    return places


def _has_exponent(word: str) -> bool:
    return not word.lstrip("+-").replace(".", "").isdigit()


def _layout(line: str) -> str:
    """Reduce each number to where it ends and where its point is."""

    def mask(number: re.Match[str]) -> str:
        whole, point, rest = number[0].partition(".")
        return " " * len(whole) + point + "0" * len(rest) if point else "0".rjust(len(whole))

    return _NUMBER.sub(mask, line).rstrip()


def _value(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        value = parse_real(word)
        return math.inf if value is None else value


def _error(first: str, second: str, peak: float, tolerance: Tolerance) -> float:
    size, gap = abs(_value(first)), abs(_value(first) - _value(second))
    if _is_whole(first) and _is_whole(second) and int(first) != int(second):
        gap = max(gap, 1.0)  # A double cannot tell long integers apart.
    if tolerance.scale != "digit":
        return float(scaled_errors(gap, size, max(peak, size), tolerance))
    parts = _PARTS.fullmatch(first)
    assert parts is not None, "every number has this form"
    exponent = parts[2] or parts[3]
    # Counts and switches are not rounded, and an exponent would have shown any value but zero.
    if (parts[1] is None and not tolerance.rounded_integers) or (exponent and not size):
        return math.inf if gap else 0.0
    digit = float(f"1e{int(exponent or 0) - len(parts[1] or '')}") or math.ulp(0.0)
    # Rounded, since 0.003 - 0.002 is slightly more than 0.001 in binary.
    return round(gap / digit, 3)
