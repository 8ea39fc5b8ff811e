"""Tables of numbers as people and spreadsheets save them."""

import csv
import itertools
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError

# A spreadsheet's #DIV/0! or #N/A is a damaged value, not a comment.
_ERROR_CELL = re.compile(r"#(?:N/A|[A-Z/0]+[!?])", re.IGNORECASE)
_COMMENT = re.compile(r"\s*(?:#(?!N/A|[A-Z/0]+[!?])|%|!|//|```)", re.IGNORECASE)
_UNIT = re.compile(r"[(\[].*[)\]]|-|m?s|sec|m|ft|\w+/\w+", re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[EeDd][+-]?[0-9]+)?")
# Fortran drops the letter from a three-digit exponent.
_LONG_EXPONENT = re.compile(r"([+-]?[0-9]*\.[0-9]+)([+-][0-9]{3})")
_NUMERIC = re.compile(r"[+-]?[.,]?[0-9][0-9.,' ]*(?:[EeDd]?[+-]?[0-9]+)?")
_PLAIN_ROW = re.compile(r"[0-9eE+\-.\s]*")
_MISSING = {"", "-", "?", "err", "inf", "-inf", "n/a", "#n/a", "na", "nan", "none", "null"}
_TYPOGRAPHY = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'"}
    | {"\u201c": '"', "\u201d": '"', "\ufeff": None, "\u200b": None}
)

_Line = tuple[int, str]
_Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Table:
    """``values`` is (rows, columns). ``columns`` holds the header's names, if there is one.

    ``notes`` are the titles and comments above the numbers.
    """

    values: Doubles
    columns: tuple[str, ...] | None = None
    notes: tuple[str, ...] = ()


def parse_table(
    text: str, name: str, *, min_columns: int = 1, words: Mapping[str, float] | None = None
) -> Table:
    """Read rows of numbers, whatever their separator and decimal mark.

    Titles, a header, units, comments and blank rows are allowed, and a named column of words is
    left out. ``name`` is for messages.
    ``min_columns`` settles whether ``1,5`` is one number or two. ``words`` gives values to
    lower-case words, or to the empty cell; without it every value is finite.

    Examples
    --------
    >>> table = parse_table("Shot 4\\ntime;volts\\n0,000;1,5D-1\\n\\n0,004;-2", "shot.csv")
    >>> table.columns, table.values.tolist()
    (('time', 'volts'), [[0.0, 0.15], [0.004, -2.0]])
    """
    words = words or {}
    above, body = _split_off_titles(text, name, words)
    separator = _separator(above, body, name, min_columns)
    rows = _trimmed([(number, _cells(line, separator)) for number, line in body])
    columns = _header(above, separator, max(len(cells) for _, cells in rows), name)
    if columns:
        rows, columns = _without_labels(rows, columns, words)
    rows = _rectangle(rows, name, "" in words)
    mark = _decimal_mark(rows, separator, name)
    values = np.array([_numbers(row, mark, name, words) for row in rows])
    if values.shape[1] < min_columns:
        raise InputError(
            f"{name}, line {rows[0][0]}: expected at least {min_columns} columns, "
            f"found {values.shape[1]}"
        )
    return Table(values, columns, tuple(line for _, line in above))


def _split_off_titles(
    text: str, name: str, words: Mapping[str, float]
) -> tuple[list[_Line], list[_Line]]:
    above: list[_Line] = []
    body: list[_Line] = []
    for number, line in enumerate(text.translate(_TYPOGRAPHY).splitlines(), 1):
        if not line.strip(' \t,;|"'):
            continue
        if _COMMENT.match(line):
            if not body:
                above.append((number, line))
            continue
        data = line.partition(" #")[0]
        if body or _holds_numbers(data, words):
            body.append((number, data))
        else:
            above.append((number, line))
    if not body:
        found = f"; line {above[-1][0]} is {above[-1][1].strip()[:60]!r}" if above else ""
        raise InputError(f"{name} holds no row of numbers{found}")
    return above, body


def _holds_numbers(line: str, words: Mapping[str, float]) -> bool:
    """Tell data from a title, counting a damaged row as data so that it is refused, not lost."""
    cells = [cell.lower() for cell in re.split(r'[\s,;|"]+', line) if cell]
    known = [bool(_NUMERIC.fullmatch(c)) or c in words or c in _MISSING for c in cells]
    mistyped = [sum(map(str.isdigit, cell)) > len(cell) / 2 for cell in cells]
    is_date = re.search(r"[0-9]+([-/.:])[0-9]+\1[0-9]{2}", line)
    if is_date or set(cells) == {"-"}:
        return False
    # Two numbers side by side are data beside a label, unless they number the columns.
    parts = re.split(r" *[,;|\t] *", line.strip()) if re.search(r"[,;|\t]", line) else cells[:2]
    numeric = [bool(_NUMERIC.fullmatch(part)) for part in parts]
    numbered = parts[1:] in ([str(n + base) for n in range(len(parts) - 1)] for base in (0, 1))
    labelled = any(map(all, itertools.pairwise(numeric))) and (numeric[0] or not numbered)
    is_error = any(map(_ERROR_CELL.fullmatch, cells))
    return labelled or is_error or all(a or b for a, b in zip(known, mistyped, strict=True))


def _separator(above: list[_Line], body: list[_Line], name: str, min_columns: int) -> str | None:
    """Return the character between cells, or None for blanks."""
    bare = [re.sub(r'"[^"]*"', "q", line).strip(" ") for _, line in body]
    for mark in ";|":
        if any(mark in line for line in bare):
            return mark
    if not any("," in line for line in bare):
        blanks = any(re.search(r"[^\t ] +[^\t ]", line) for line in bare)
        aligned = len({line.count("\t") for line in bare}) > 1
        return "\t" if "\t" in bare[0] and not blanks and not aligned else None
    if any(re.search(r",\s|\s,[^0-9]|,[-+q,]|q,|,$|\.[0-9]*,[0-9]*\.", line) for line in bare):
        return ","
    if any(re.search(r"\S\s+\S", line) for line in bare):
        return "\t" if all("\t" in line.strip() for line in bare) else None
    if any("." in line for line in bare):
        return ","
    return _separator_of_digits(above, body, name, min_columns)


def _separator_of_digits(
    above: list[_Line], body: list[_Line], name: str, min_columns: int
) -> str | None:
    """Decide for rows such as ``1,5``, which hold only digits and commas."""
    counts = {line.count(",") for _, line in body}
    fraction = next((row for row in body if re.search(r",0[0-9]|^\s*-0,", row[1])), None)
    if max(counts) == 1 and (fraction or 0 in counts):
        return None
    names = len(_cells(above[-1][1], ",")) if above else 0
    if max(counts) > 1 and not fraction:
        return ","
    if max(counts) == 1 and (min_columns > 1 or names == 2):
        return ","
    number, line = fraction or body[0]
    raise InputError(
        f"{name}, line {number}: the commas in {line.strip()[:40]!r} may be decimal marks or "
        "separators; write decimal points, or separate the columns with semicolons or blanks"
    )


def _cells(line: str, separator: str | None) -> list[str]:
    if '"' not in line:
        return line.split() if separator is None else [c.strip() for c in line.split(separator)]
    if separator is None:
        return [cell.strip('" ') for cell in re.findall(r'"[^"]*"|\S+', line)]
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _trimmed(rows: list[_Row]) -> list[_Row]:
    """Drop the empty cells that spreadsheets leave at the sides."""
    while all(cells[:1] == [""] for _, cells in rows):
        rows = [(number, cells[1:]) for number, cells in rows]
    for _, cells in rows:
        while cells and not cells[-1]:
            cells.pop()
    return rows


def _without_labels(
    rows: list[_Row], columns: tuple[str, ...], words: Mapping[str, float]
) -> tuple[list[_Row], tuple[str, ...]]:
    """Drop the columns that hold only text, such as the names of layers."""

    def is_label(column: int) -> bool:
        cells = (row[column].lower() for _, row in rows if row[column : column + 1] > [""])
        verdicts = (not _holds_numbers(cell, words) for cell in cells)
        return next(verdicts, False) and all(verdicts)

    kept = [column for column in range(len(columns)) if not is_label(column)]
    if len(kept) in (0, len(columns)):
        return rows, columns
    rows = [(number, [row[c] for c in kept if c < len(row)]) for number, row in rows]
    return rows, tuple(columns[column] for column in kept)


def _rectangle(rows: list[_Row], name: str, pad: bool) -> list[_Row]:
    width = max(len(cells) for _, cells in rows) if pad else len(rows[0][1])
    for number, cells in rows:
        if len(cells) != width and not pad:
            raise InputError(
                f"{name}, line {number}: expected {width} values, as on line {rows[0][0]}, "
                f"found {len(cells)}: {' '.join(cells)[:60]!r}"
            )
        cells += [""] * (width - len(cells))
    return rows


def _grouped(cell: str, mark: str) -> bool:
    """Tell whether ``mark`` stands between groups of three digits."""
    other = re.escape("," if mark == "." else ".")
    pattern = rf"[+-]?[1-9][0-9]{{0,2}}(?:{re.escape(mark)}[0-9]{{3}})+(?:{other}[0-9]*)?"
    return re.fullmatch(pattern, cell) is not None


def _decimal_mark(rows: list[_Row], separator: str | None, name: str) -> str:
    commas = [(n, c) for n, cells in rows for c in cells if "," in c and _NUMERIC.fullmatch(c)]
    if not commas:
        return "."
    points = [(n, c) for n, cells in rows for c in cells if "." in c and _NUMERIC.fullmatch(c)]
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
    number, cell = points[0] if comma else commas[0]
    raise InputError(
        f"{name}, line {number}: the mark in {cell!r} may be a decimal mark or group thousands; "
        "write decimal points and no thousands marks"
    )


def _numbers(row: _Row, mark: str, name: str, words: Mapping[str, float]) -> Doubles:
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
    for column, cell in enumerate(cells):
        value = words.get(cell.lower(), _number(cell, mark))
        if value is None:
            raise InputError(
                f"{name}, line {number}, column {column + 1}: expected a finite number, "
                f"found {repr(cell[:40]) if cell else 'an empty cell'}"
            )
        values[column] = value
    return values


def _number(cell: str, mark: str) -> float | None:
    for group in ("," if mark == "." else ".", " ", "'"):
        if group in cell and _grouped(cell.partition(mark)[0], group):
            cell = cell.replace(group, "")
    cell = cell.replace(mark, ".")
    if match := _LONG_EXPONENT.fullmatch(cell):
        cell = f"{match[1]}e{match[2]}"
    if not _NUMBER.fullmatch(cell):
        return None
    value = float(cell.lower().replace("d", "e"))
    return value if math.isfinite(value) else None


def _header(
    above: list[_Line], separator: str | None, width: int, name: str
) -> tuple[str, ...] | None:
    """Return the names in the last line that has one for each column, with any units below it."""
    found = [(line, names) for line in above if (names := _names(line[1], separator, width))]
    if not found:
        return None
    (number, line), names = found[-1]
    numeric = [cell for cell in names if _NUMERIC.fullmatch(cell)]
    has_fraction = re.search(r"[0-9]\.[0-9]", line) or not all(map(str.isdigit, numeric))
    is_suspect = has_fraction or len(found) > 1 or names[0] in numeric
    if numeric and is_suspect and number == above[-1][0] and not _COMMENT.match(line):
        raise InputError(
            f"{name}, line {number}: {line.strip()[:60]!r} may be a header or a damaged row; "
            "correct it, or begin it with #"
        )
    if len(found) > 1 and sum(bool(_UNIT.fullmatch(cell)) for cell in names) >= width / 2:
        pairs = zip(found[-2][1], (cell.strip("()[]") for cell in names), strict=True)
        return tuple(label if unit == "-" else f"{label} ({unit})" for label, unit in pairs)
    return None if numeric and (has_fraction or width == 2) else tuple(names)


def _names(line: str, separator: str | None, width: int) -> list[str] | None:
    text = line.strip(" ").lstrip("#%!/ ")
    if re.match(r"`|[|\s]*(--|==)", text):
        return None
    for mark in dict.fromkeys((separator, ",", ";", "\t", None)):
        # Blanks before a bracket join a unit to its name.
        joined = re.sub(r"(?<=\w) +(?=[(\[])", "", text) if mark is None else text
        cells = _cells(joined, mark)
        names = [cell for cell in cells if cell]
        if len(names) == width:
            return names
        # pandas leaves its index unnamed.
        if len(cells) == width > 1 and cells[1:] == names:
            return ["index", *names]
    return None
