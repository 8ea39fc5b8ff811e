"""Tables as people and spreadsheets save them: the one reader behind every kind of table."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.tables import labels, units
from pyport.io.tables.cells import (
    Line,
    aligned_cells,
    find_separator,
    is_value,
    joined_names,
    split_cells,
    split_off_titles,
)
from pyport.io.tables.labels import Dimension, Label
from pyport.io.tables.numbers import Row, is_null_cell, parse_rows
from pyport.io.tables.table_header import Header, find_header


@dataclass(frozen=True)
class Grid:
    """A table's cells, before any is read as a number.

    ``name`` is the file's, for messages. ``columns`` holds the header's names, if there is one,
    and ``notes`` the comments and, last, the other lines above the rows. Rows may be short;
    ``is_placed`` tells whether their cells are then known to be in the right columns.
    """

    name: str
    rows: list[Row]
    separator: str | None
    is_placed: bool
    columns: tuple[str, ...] | None
    notes: tuple[str, ...]

    @property
    def width(self) -> int:
        """The number of columns, up to the last that holds anything."""
        return max(len(cells) for _, cells in self.rows)

    @property
    def labels(self) -> list[Label]:
        """The header's names, read for their quantities and units."""
        return [Label.read(text, place) for place, text in enumerate(self.columns or ())]

    def cells(self, column: int) -> list[str]:
        """Return a column as it was typed."""
        return [cells[column] if column < len(cells) else "" for _, cells in self.rows]

    def numeric_columns(self, words: Container[str] = ()) -> list[int]:
        """Return the columns that are neither empty nor only text, such as the names of layers."""

        def is_numeric(column: int) -> bool:
            cells = (row[column] for _, row in self.rows if row[column : column + 1] > [""])
            return any(is_value(cell, words) or _is_measure(cell) for cell in cells)

        return [column for column in range(self.width) if is_numeric(column)]

    def is_null(self, column: int) -> bool:
        """Tell a column of nothing but nulls, which an export writes for what a well lacks."""
        cells = (row[column] for _, row in self.rows if column < len(row))
        return all(map(is_null_cell, cells))

    def numbers(self, columns: Sequence[int], words: Mapping[str, float]) -> Doubles:
        """Read some columns as (rows, columns). ``words`` are those of ``parse_table``."""
        width = max(columns) + 1
        rows = [(number, cells + [""] * (width - len(cells))) for number, cells in self.rows]
        return parse_rows(rows, columns, self.separator, self.name, words)

    def doubtful_rows(self, optional: Container[int] = ()) -> list[int]:
        """Return the lines that lack a number, where only blanks show which one it is."""
        needed = [column for column in self.numeric_columns() if column not in optional]
        if self.is_placed or not needed:
            return []
        return [number for number, cells in self.rows if len(cells) <= needed[-1]]

    def scale(self, label: Label, subjects: frozenset[str], dimension: Dimension) -> float | None:
        """Return the size in SI of a column's unit, from wherever it is given; or else None."""
        if factor := label.scale(dimension, self.name):
            return factor
        beside = {dimension(cell) for cell in self.cells(label.place + 1) if cell}
        if len(beside) > 1 and any(beside):
            raise InputError(f"{self.name}: the rows give {label.text!r} different units")
        if any(beside):
            return beside.pop()
        return dimension(labels.noted_unit(self.notes, subjects, dimension, self.name) or "")


@dataclass(frozen=True)
class Table:
    """``values`` is (rows, columns). ``columns`` and ``notes`` are as in ``Grid``.

    ``short_rows`` has the line and the length of each row that ends before the last column.
    """

    values: Doubles
    columns: tuple[str, ...] | None = None
    notes: tuple[str, ...] = ()
    first_line: int = 1
    short_rows: tuple[tuple[int, int], ...] = ()


def parse_grid(text: str, name: str, *, min_columns: int = 1, words: Container[str] = ()) -> Grid:
    """Cut a table into its header, notes and cells. The arguments are those of ``parse_table``."""
    above, body, comments = split_off_titles(text, name, words)
    separator = find_separator(above, body, name, min_columns)
    grids = []
    for rows, is_placed in _divisions(body, separator):
        for _, cells in rows:
            while cells and not cells[-1]:
                cells.pop()
        header = _header(above, Grid(name, rows, separator, is_placed, None, ()))
        titles = [line for number, line in above if not header or number not in header.lines]
        columns = tuple(header.names) if header else None
        grids.append(Grid(name, rows, separator, is_placed, columns, (*comments, *titles)))
        if any(label.words & labels.QUANTITIES for label in grids[-1].labels):
            return _without_margin(grids[-1])
    return _without_margin(next((grid for grid in grids if grid.columns), grids[0]))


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
    grid = parse_grid(text, name, min_columns=min_columns, words=words)
    kept = (grid.columns and grid.numeric_columns(words)) or list(range(grid.width))
    if "" not in words:
        _require_rectangle(grid.rows, kept[-1] + 1, name)
    values = grid.numbers(kept, words)
    if len(kept) < min_columns:
        raise InputError(
            f"{name}, line {grid.rows[0][0]}: expected at least {min_columns} columns, "
            f"found {len(kept)}"
        )
    columns = grid.columns and tuple(grid.columns[c] for c in kept)
    short = tuple((number, len(cells)) for number, cells in grid.rows if len(cells) <= kept[-1])
    return Table(values, columns, grid.notes, grid.rows[0][0], short)


def _divisions(body: list[Line], separator: str | None) -> Iterator[tuple[list[Row], bool]]:
    """Yield the ways to cut rows into cells, and whether each shows the place of an empty one."""
    rows = [(number, split_cells(line, separator)) for number, line in body]
    is_even = len({len(cells) for _, cells in rows}) == 1
    if separator is not None or (is_even and all(map(is_value, rows[0][1]))):
        yield rows, separator is not None
        return
    if aligned := aligned_cells(body):
        yield aligned, True
    if is_even:
        yield rows, False
    yield [(number, joined_names(cells)) for number, cells in rows], False


def _header(above: list[Line], grid: Grid) -> Header | None:
    """Find the header, which need not name a column of names."""
    filled = _filled(grid.rows)
    header = find_header(above, grid.separator, filled, grid.name)
    if header is None and not all(map(is_value, grid.rows[0][1])):
        numeric = grid.numeric_columns()
        filled = [column in numeric for column in range(len(filled))]
        header = find_header(above, grid.separator, filled, grid.name)
        first = labels.words_of(next(filter(None, header.names), "")) if header else []
        return header if labels.QUANTITIES.intersection(first) else None
    return header


def _is_measure(cell: str) -> bool:
    """Tell such as ``4 ms``, which must be refused, not left out as a name."""
    match = re.fullmatch(r"[-+]?[0-9.,]+ ?([^0-9 ].*)", cell)
    return match is not None and units.is_unit(match[1])


def _filled(rows: list[Row]) -> list[bool]:
    width = max(len(cells) for _, cells in rows)
    return [any(cells[column : column + 1] > [""] for _, cells in rows) for column in range(width)]


def _without_margin(grid: Grid) -> Grid:
    """Drop the empty, unnamed columns that a spreadsheet leaves at the left."""
    names = grid.columns or [""] * grid.width
    margin = next((c for c, filled in enumerate(_filled(grid.rows)) if filled or names[c]), 0)
    if not margin:
        return grid
    rows = [(number, cells[margin:]) for number, cells in grid.rows]
    return replace(grid, rows=rows, columns=grid.columns and grid.columns[margin:])


def _require_rectangle(rows: list[Row], needed: int, name: str) -> None:
    first, width = rows[0][0], min(len(rows[0][1]), needed)
    for number, cells in rows:
        if min(len(cells), needed) != width:
            raise InputError(
                f"{name}, line {number}: expected {width} values, as on line {first}, "
                f"found {len(cells)}: {' '.join(cells)[:60]!r}"
            )
