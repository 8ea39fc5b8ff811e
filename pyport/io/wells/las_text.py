"""The sections, curves and rows of a LAS file, versions 1.2 to 3.0."""

import collections
import contextlib
import itertools
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.reals import parse_real
from pyport.io.tables import units
from pyport.io.tables.cells import Line, is_value, joined_names, split_cells
from pyport.io.tables.numbers import USUAL_NULLS
from pyport.io.text import read_text

_DELIMITERS = {"SPACE": None, "TAB": "\t", "COMMA": ",", "SEMICOLON": ";"}
_ITEM = re.compile(r"([^.:]*)(?:\.(\S*?)(?=\s|:|$))?(.*)")
_DATE_AND_TIME = re.compile(r"(?<=\d) +(?=\d\d?:\d\d)|(?<=:\d\d) +(?=[AP]M\b)")
# Numbers that fill their fields touch. A date has no decimal point.
_TOUCHING = re.compile(r"(?<=[\d.])-(?=\d*\.\d)|(?<=\.\d)-(?=\d)|(?<=\.\d\d)-(?=\d)")
_ELEVATIONS = ("EREF", "EKB", "KB", "EDF", "DF")
_WATER_DEPTHS = ("WD", "WDEP", "WDEPTH", "WATD", "WTRD", "WATER_DEPTH", "WATERDEPTH", "WATER DEPTH")
_DATUMS = ("SRD", "ESRD", "SRDE", "SDAT", "SEISMIC_DATUM")
# Metres below sea level. Polders lie this low.
_LOWEST_LAND = 10.0
_HEADING = re.compile(r"(?m)^[ \t\ufeff]*~(.*)")
# A large file is taken apart this many characters, and this many rows, at a time.
_PIECE, _ROWS = 2**20, 2**14


@dataclass(frozen=True)
class Curve:
    """A log in its own unit, with NaN for nulls and for words such as ERR.

    Curves that share a mnemonic are told apart as ``DT:1`` and ``DT:2``.
    """

    mnemonic: str
    unit: str
    description: str
    values: Doubles


class Item(NamedTuple):
    """A line of a header section."""

    mnemonic: str
    unit: str
    value: str
    description: str


@dataclass(frozen=True)
class Logs:
    """A LAS file's curves, the first being depth, with the rows of all its runs end to end.

    ``ends`` are STRT and STOP. The rest are in metres, if the file gives them: the heights above
    sea level of depth 0 and of the seismic datum, and the depth of the water.
    """

    path: str
    well: str
    curves: list[Curve]
    ends: list[Item]
    elevation: float | None
    datum: float | None = None
    water_depth: float | None = None


@dataclass(frozen=True)
class _Lines:
    """The lines of a section that hold anything, made only as they are read.

    They lie from ``start`` to ``stop`` in the file's text, where line ``number`` begins.
    """

    text: str
    start: int
    stop: int
    number: int

    def __iter__(self) -> Iterator[Line]:
        start, first = self.start, self.number
        while start < self.stop:
            stop = self.text.find("\n", min(start + _PIECE, self.stop), self.stop) + 1 or self.stop
            piece = self.text[start:stop].replace("\u2212", "-").replace("\xa0", " ")
            for number, line in enumerate(piece.split("\n"), first):
                content = line.lstrip(" \t\ufeff")
                if content.strip(" \t,;") and not content.startswith("#"):
                    yield number, line
            start, first = stop, first + piece.count("\n")


@dataclass
class _Headers:
    """What the sections so far have said. A later run's items replace an earlier one's."""

    items: dict[str, Item] = field(default_factory=dict)
    definitions: dict[str, list[Item]] = field(default_factory=dict)
    latest: list[Item] = field(default_factory=list)

    def value(self, mnemonic: str) -> str:
        return self.items[mnemonic].value if mnemonic in self.items else ""

    @property
    def well(self) -> str:
        """The well's name, which version 1.2 puts after the colon."""
        item = self.items.get("WELL", Item("", "", "", ""))
        is_heading = item.value.upper() in ("", "WELL", "WELL NAME")
        is_old = self.value("VERS").startswith("1") and is_heading
        return item.description if is_old and item.description.upper() != "WELL" else item.value

    @property
    def water_depth(self) -> float | None:
        """As stated; or else from a ground level that is well below the sea."""
        stated, ground = self.metres(_WATER_DEPTHS), self.metres(("EGL", "GL"))
        if stated is not None:
            return abs(stated)
        return -ground if ground is not None and ground < -_LOWEST_LAND else None

    def metres(self, mnemonics: Iterable[str]) -> float | None:
        for item in (self.items[name] for name in mnemonics if name in self.items):
            value, unit = parse_real(item.value), units.metres(item.unit)
            if value is not None and unit and value not in USUAL_NULLS:
                return value * unit
        return None


def read_logs(path: Path) -> Logs:
    """Read every curve of a LAS file. The list of curves says how many values a row has."""
    headers, runs, wells = _Headers(), [], set()
    for title, lines in _sections(read_text(path)):
        own, _, definition = (part.strip() for part in title.upper().partition("|"))
        kind = _kind(own, definition)
        if kind == "C":
            headers.latest = [_item(line, is_curve=True) for _, line in lines]
            headers.definitions[own.split()[0]] = headers.latest
        elif kind in ("V", "W", "P"):
            items = {item.mnemonic: item for item in (_item(line) for _, line in lines)}
            headers.items = items | headers.items if kind == "P" else headers.items | items
        elif kind == "A":
            names = headers.definitions.get(definition, headers.latest)
            if not names:
                raise InputError(f"{path} is not a whole LAS file: it names no curves (~C)")
            _require_one_order(own.split()[1:], [item.mnemonic for item in names], path)
            runs.append(_curves(names, lines, headers, path))
            wells.add(headers.well)
    if not runs:
        raise InputError(f"{path} is not a whole LAS file: it has no data section (~A)")
    if len(wells - {""}) > 1:
        raise InputError(f"{path} holds several wells, {sorted(wells)}; give each its own file")
    runs = [run for run in runs if np.isfinite(run[0].values).any()]
    if not runs:
        raise InputError(f"{path} holds no rows of data")
    ends = [headers.items[name] for name in ("STRT", "STOP") if name in headers.items]
    if len({units.metres(run[0].unit) for run in runs}) > 1:
        ends = []
    heights = headers.metres(_ELEVATIONS), headers.metres(_DATUMS), headers.water_depth
    return Logs(str(path), headers.well, _numbered(_joined(runs, path)), ends, *heights)


def _require_one_order(headings: list[str], mnemonics: list[str], path: Path) -> None:
    if headings != mnemonics and sorted(headings) == sorted(mnemonics):
        raise InputError(
            f"{path} lists its curves as {' '.join(mnemonics)}, but heads its data (~A) "
            f"{' '.join(headings)}; correct the one that is wrong"
        )


def _sections(text: str) -> Iterator[tuple[str, _Lines]]:
    headings, number, counted = list(_HEADING.finditer(text)), 1, 0
    stops = [*(heading.start() for heading in headings[1:]), len(text)]
    for heading, stop in zip(headings, stops, strict=False):
        number, counted = number + text.count("\n", counted, heading.end()), heading.end()
        yield heading[1].replace("\xa0", " "), _Lines(text, heading.end(), stop, number)


def _kind(title: str, definition: str = "") -> str:
    """Return version 2's letter for a section, or nothing for cores, tops and the like.

    A section that names its ``definition``, as ``~Core[1] | Core_Definition`` does, holds data.
    """
    if definition.endswith("DEFINITION") and _kind(definition) != "C":
        return ""
    if re.match(r"(CORE|PERFORATIONS?)(\[\d+\])?\s*$", title):
        return ""
    named = re.match(r"(\w+)_(DEFINITION|DATA|PARAMETER)", title)
    if named is None or named[1] in ("CURVE", "ASCII", "WELL"):
        return title[:1]
    letter = {"DEFINITION": "C", "DATA": "A", "PARAMETER": "P"}[named[2]]
    return letter if named[1] == "LOG" else ""


def _item(line: str, *, is_curve: bool = False) -> Item:
    match = _ITEM.match(line.strip())
    assert match is not None
    mnemonic, unit, rest = match[1].strip().upper(), match[2] or "", match[3]
    # A value may hold a colon, as a time of day does, and so may a curve's description.
    value, _, description = (
        rest.partition(":") if is_curve or ":" not in rest else rest.rpartition(":")
    )
    # A mnemonic may end in a point of its own, and a unit may stray from its point.
    if unit.startswith(".") and not units.is_unit(unit):
        unit = unit[1:]
    if not unit and mnemonic != "WELL" and units.is_unit(value.strip()):
        unit, value = value.strip(), ""
    if mnemonic == "WELL":
        unit, value = "", unit + value
    return Item(mnemonic, unit, value.strip(), description.strip())


def _curves(names: list[Item], lines: _Lines, headers: _Headers, path: Path) -> list[Curve]:
    table = _table(lines, len(names), headers, path)
    declared_null = list(_numbers((headers.value("NULL"),)))
    curves: list[Curve] = []
    for item, values in zip(names, table.T, strict=True):
        is_null = np.isin(values, [*declared_null, *USUAL_NULLS])
        # In a log by elevation, -999 is a depth like any other.
        if not curves and (values[~is_null] < 0).sum() > len(values) / 2:
            is_null = np.isin(values, declared_null)
        values[is_null | ~np.isfinite(values)] = np.nan
        curves.append(Curve(item.mnemonic, item.unit, item.description, values))
    return curves


def _table(lines: _Lines, count: int, headers: _Headers, path: Path) -> Doubles:
    """Return the numbers as (rows, curves), with NaN for words."""
    opening = [line for _, line in itertools.islice(lines, 2)]
    if not opening:
        return np.empty((0, count))
    # Most files are plain rows of numbers, which NumPy reads several times as fast.
    with contextlib.suppress(ValueError):
        table = np.loadtxt((line for _, line in lines), comments=None, ndmin=2)
        if table.shape[1] == count:
            return table
    declared = _DELIMITERS.get(headers.value("DLM").upper())
    wrapped = headers.value("WRAP").upper().startswith("Y")
    errors = []
    # Many files use another delimiter than they declare. Only one can give every row its length.
    for delimiter in dict.fromkeys([declared, *_DELIMITERS.values()]):
        if delimiter is None or any(delimiter in line for line in opening):
            rows, parts = _rows(lines, count, delimiter, wrapped, path), [np.empty((0, count))]
            try:
                while batch := list(itertools.islice(rows, _ROWS)):
                    parts.append(np.column_stack(list(map(_numbers, zip(*batch, strict=True)))))
            except InputError as error:
                errors.append(error)
            else:
                return np.concatenate(parts)
    # Blanks find one value in a delimited row, which is not the fault to report.
    raise errors[-1] if opening[0].split()[1:] == [] else errors[0]


def _rows(
    lines: _Lines, count: int, delimiter: str | None, wrapped: bool, path: Path
) -> Iterator[list[str]]:
    """Refuse a row of the wrong length, which would move every later value to another curve."""
    row, number, opening = list[str](), 0, 0
    for number, line in lines:
        cells = _cells(line.partition(" #")[0], count - len(row), delimiter)
        opening = opening or len(cells)
        # Where depth has a line to itself, a longer one shows that the row above was short.
        if wrapped and opening == 1 < len(cells) and not row:
            raise InputError(f"{path}, line {number}: expected a depth alone, to begin a row")
        row += cells
        if len(row) == count:
            yield row
            row = []
        elif len(row) > count or not wrapped:
            break
    if row:
        raise InputError(
            f"{path}, line {number}: expected {count} values, one for each curve, found {len(row)}"
        )


def _cells(line: str, wanted: int, delimiter: str | None) -> list[str]:
    cells = split_cells(line, delimiter)
    while len(cells) > wanted and not cells[-1]:
        cells.pop()
    if delimiter or len(cells) == wanted:
        return cells
    if len(cells) < wanted:
        return split_cells(_TOUCHING.sub(" -", line), None)
    cells = split_cells(_DATE_AND_TIME.sub("_", line), None)
    return cells if len(cells) == wanted or all(map(is_value, cells)) else joined_names(cells)


def _numbers(cells: tuple[str, ...]) -> Doubles:
    try:
        return np.array(cells, dtype=np.float64)
    except ValueError:
        parsed = (parse_real(cell.replace(",", ".")) for cell in cells)
        return np.array([np.nan if value is None else value for value in parsed])


def _joined(runs: list[list[Curve]], path: Path) -> list[Curve]:
    """Put runs end to end, with nulls where a run lacks a curve."""
    index = next((run[0] for run in runs if units.metres(run[0].unit)), runs[0][0])
    parts: list[dict[tuple[str, str, int], Curve]] = []
    for number, (depth, *others) in enumerate(runs, 1):
        own, common = units.metres(depth.unit), units.metres(index.unit)
        if depth.unit != index.unit and not (own and common):
            warnings.warn(
                f"{path}: data section {number} is left out, since it is indexed by "
                f"{depth.mnemonic} in {depth.unit!r}, not by depth in {index.unit}",
                stacklevel=3,
            )
            continue
        seen = collections.Counter[str]()
        parts.append(
            {("", "", 0): replace(index, values=depth.values * ((own or 1) / (common or 1)))}
        )
        for curve in others:
            seen[curve.mnemonic] += 1
            parts[-1][curve.mnemonic, curve.unit.upper(), seen[curve.mnemonic]] = curve
    curves = {key: curve for part in parts for key, curve in part.items()}
    gaps = [np.full(len(part["", "", 0].values), np.nan) for part in parts]

    def values(key: tuple[str, str, int]) -> Doubles:
        pairs = zip(parts, gaps, strict=True)
        return np.concatenate([part[key].values if key in part else gap for part, gap in pairs])

    return [replace(curve, values=values(key)) for key, curve in curves.items()]


def _numbered(curves: list[Curve]) -> list[Curve]:
    names = [curve.mnemonic for curve in curves]
    return [
        replace(curve, mnemonic=f"{name}:{names[: place + 1].count(name)}")
        if names.count(name) > 1
        else curve
        for place, (name, curve) in enumerate(zip(names, curves, strict=True))
    ]
