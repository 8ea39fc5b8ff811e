"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.reals import UNDEFINED, parse_real

# A line's number in its file, and its cells.
Row = tuple[int, list[str]]

NUMERIC = re.compile(r"[+-]?[.,]?[0-9][0-9.,' ]*(?:[EeDd]?[+-]?[0-9]+)?")
MISSING = {"", "-", "--", "?", "err", "inf", "-inf", "n/a", "#n/a", "na", "nan", "none", "null"}
USUAL_NULLS = (-999.25, -999.0, -9999.0, -9999.25, -99999.0, -999.99, -9999.99)

# Fortran drops the letter only from a three-digit exponent, so `10-20` is no number.
_NUMBER = re.compile(r"[+-]?(?:[0-9.]+(?:[EeDd][+-]?[0-9]+)?|[0-9]*\.[0-9]+[+-][0-9]{3})")
_PLAIN_ROW = re.compile(r"[0-9eE+\-.\s]*")


def parse_rows(
    rows: list[Row],
    columns: Sequence[int],
    separator: str | None,
    name: str,
    words: Mapping[str, float],
) -> Doubles:
    """Return the chosen columns as (rows, columns), under the one decimal mark that suits them."""
    chosen = [(number, [cells[column] for column in columns]) for number, cells in rows]
    try:
        mark = _decimal_mark(chosen, separator, name)
    except InputError:
        # The other columns may show which mark it is.
        mark = _decimal_mark(rows, separator, name)
    return np.array([_numbers(row, columns, mark, name, words) for row in chosen])


def are_null(values: Doubles) -> NDArray[np.bool_]:
    """Tell which values of a log or a survey are NaN, a usual null, or as large as 1e30."""
    return np.asarray(~(np.abs(values) < UNDEFINED / 10) | np.isin(values, USUAL_NULLS))


def is_null_cell(cell: str) -> bool:
    """Tell a cell that is empty, or holds a word or a number for a missing value."""
    value = parse_real(cell.replace(",", "."))
    return cell.lower() in MISSING if value is None else bool(are_null(np.array(value)))


def _grouped(cell: str, mark: str) -> bool:
    """Tell whether ``mark`` stands between groups of three digits."""
    other = re.escape("," if mark == "." else ".")
    pattern = rf"[+-]?[1-9][0-9]{{0,2}}(?:{re.escape(mark)}[0-9]{{3}})+(?:{other}[0-9]*)?"
    return re.fullmatch(pattern, cell) is not None


def _decimal_mark(rows: list[Row], separator: str | None, name: str) -> str:
    commas = [(n, c) for n, cells in rows for c in cells if "," in c and NUMERIC.fullmatch(c)]
    if not commas:
        if separator in (";", "\t"):  # As spreadsheets save, in lands with decimal commas.
            _refuse_grouping_points(rows, name)
        return "."
    points = [(n, c) for n, cells in rows for c in cells if "." in c and NUMERIC.fullmatch(c)]
    comma = next((place for place in commas if not _grouped(place[1], ",")), None)
    point = next((place for place in points if not _grouped(place[1], ".")), None)
    if comma and point:
        raise InputError(
            f"{name} mixes decimal marks: {point[1]!r} on line {point[0]} "
            f"and {comma[1]!r} on line {comma[0]}"
        )
    if point or (not comma and any(cell.count(",") > 1 for _, cell in commas)):
        return "."
    sure = any("," in cell or cell.count(".") > 1 for _, cell in points)
    if (comma or separator == ";") and (sure or not points):
        return ","
    raise _doubtful_mark(name, *(points[0] if comma else commas[0]))


def _refuse_grouping_points(rows: list[Row], name: str) -> None:
    """Refuse a column such as 424, 319, 1.902 in a table where no point must be a decimal one."""
    pointed: dict[int, tuple[int, str]] = {}
    for number, cells in rows:
        for column, cell in enumerate(cells if "." in "".join(cells) else ()):
            if "." in cell and NUMERIC.fullmatch(cell):
                if not _grouped(cell, "."):
                    return
                pointed.setdefault(column, (number, cell))
    for column, place in pointed.items():
        own = (cells[column] for _, cells in rows if column < len(cells))
        if any(re.fullmatch(r"[+-]?[1-9][0-9]{2}", cell) for cell in own):
            raise _doubtful_mark(name, *place)


def _doubtful_mark(name: str, number: int, cell: str) -> InputError:
    return InputError(
        f"{name}, line {number}: the mark in {cell!r} may be a decimal mark or group thousands; "
        "write decimal points and no thousands marks"
    )


def _numbers(
    row: Row, columns: Sequence[int], mark: str, name: str, words: Mapping[str, float]
) -> Doubles:
    number, cells = row
    if mark == "." and _PLAIN_ROW.fullmatch("".join(cells)):
        try:
            values = np.array(cells, dtype=np.float64)
        except ValueError:
            pass
        else:
            if np.isfinite(values).all():
                return values
    values = np.empty(len(cells))
    for place, (column, cell) in enumerate(zip(columns, cells, strict=True)):
        value = words.get(cell.lower(), _number(cell, mark))
        if value is None:
            raise InputError(
                f"{name}, line {number}, column {column + 1}: expected a finite number, "
                f"found {repr(cell[:40]) if cell else 'an empty cell'}"
            )
        values[place] = value
    return values


def _number(cell: str, mark: str) -> float | None:
    for group in ("," if mark == "." else ".", " ", "'"):
        if group in cell and _grouped(cell.partition(mark)[0], group):
            cell = cell.replace(group, "")
    cell = cell.replace(mark, ".")
    return parse_real(cell) if _NUMBER.fullmatch(cell) else None
