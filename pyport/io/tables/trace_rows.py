"""Tables that have a trace a row, as interpretation workstations export them."""

import re
from dataclasses import dataclass, replace

import numpy as np

from pyport.errors import InputError
from pyport.io.source import Source, in_memory
from pyport.io.tables import positions
from pyport.io.tables.cells import split_off_titles
from pyport.io.tables.parser import Table, parse_table

# Without a unit, a step this long is more likely milliseconds or a count than seconds.
LONGEST_STEP = 0.1

_FIRST_LINES = re.compile(r"(?:.*\n){0,60}.*")
_ADVICE = "(see --skip-columns)"


@dataclass(frozen=True)
class Sampling:
    """OpendTect's first line: the first sample's time, the interval, and the number of samples."""

    line: int
    start: float
    step: float
    samples: int


def split_off_sampling(text: str, name: str) -> tuple[Sampling | None, str]:
    """Return the sampling, if three numbers head rows that fit them, and the text without it."""
    start = _FIRST_LINES.match(text)
    try:
        body = split_off_titles(start[0] if start else "", name, ())[1]
        if len(body) < 2:
            return None, text
        (number, first), (_, second) = body[:2]
        stated = parse_table(first, name, min_columns=3).values[0]
    except InputError:
        return None, text
    # Decimal commas may make this too many, so the table has the last word.
    width = len(re.findall(r"[^\s,;|]+", second))
    if len(stated) != 3 or stated[1] <= 0 or stated[2] % 1 or not 3 < stated[2] <= width:
        return None, text
    lines = text.splitlines()
    lines[number - 1] = ""
    return Sampling(number, float(stated[0]), float(stated[1]), int(stated[2])), "\n".join(lines)


def has_positions(table: Table, name: str) -> bool:
    """Tell whether the rows begin with line numbers or coordinates, and so must be the traces."""
    columns = table.columns or ()
    named = positions.named_positions(columns)
    # A column of times may be headed x, and a column of samples trace.
    if named and (named[0] in positions.LINES or columns[0].lower() in ("cdp", "cmp")):
        return True
    if columns and len(named) < 2:
        return False
    return bool({"inline", "X"}.intersection(positions.find_positions(table.values, name)))


def from_rows(
    table: Table, name: str, skip_columns: int | None, sampling: Sampling | None
) -> Source:
    """Return each row as a trace, with the position that it begins with in its header."""
    values, remarks = table.values, _length_remarks(table, name)
    named = positions.named_positions(table.columns or ())
    if sampling and skip_columns is None:
        skip_columns = _columns_before(sampling, table, name)
    if skip_columns is not None:
        found = named[:skip_columns] or positions.counted_positions(values, skip_columns)
    else:
        found = named or positions.find_positions(values, name)
        skip_columns = len(found)
        is_plain = named or positions.are_plain_lines(found, values)
        remarks += [] if is_plain or not found else [_position_remark(found, table)]
        if not named and positions.may_be_position(values[:, skip_columns:]):
            first, second = values[0, skip_columns : skip_columns + 2]
            remarks.append(
                f"{first:.10g} and {second:.10g} are read as samples, not as line numbers or "
                f"coordinates {_ADVICE}"
            )
    kind = "text, a trace a row" + " after its inline and crossline" * ("inline" in found)
    data = np.ascontiguousarray(values[:, skip_columns:])
    source = in_memory(name, kind, data, positions.position_headers(found, values))
    source = replace(source, remarks=tuple(remarks))
    return _with_sampling(source, sampling) if sampling else source


def _columns_before(sampling: Sampling, table: Table, name: str) -> int:
    width = len(table.values[0])
    found = positions.find_positions(table.values, name)
    sure = found[:2] if positions.are_plain_lines(found[:2], table.values) else []
    least = found.index("Y") + 1 if "Y" in found else len(sure)
    if not least <= width - sampling.samples <= positions.MOST_POSITIONS:
        raise InputError(
            f"{name}, line {sampling.line}: as a start, an interval and a count, this line states "
            f"{sampling.samples} samples, but the rows have {width - least}; correct or remove it"
        )
    return width - sampling.samples


def _with_sampling(source: Source, sampling: Sampling) -> Source:
    unit, scale = ("s", 1) if sampling.step < LONGEST_STEP else ("ms", 1000)
    remark = (
        f"line {sampling.line} is read as OpendTect's sampling: {sampling.samples} samples at "
        f"{sampling.step:g} {unit} from {sampling.start:g} {unit}"
    )
    return replace(
        source,
        dt=sampling.step / scale,
        start_time=sampling.start / scale,
        remarks=(remark, *source.remarks),
    )


def _position_remark(found: list[str], table: Table) -> str:
    numbers = [f"{value:.10g}" for value in table.values[0, : len(found)]]
    verb = "is" if len(found) == 1 else "are"
    whose = "its" if len(table.values) == 1 else "the first row's"
    return f"{_listed(numbers)} {verb} read as {whose} {_listed(found)} {_ADVICE}"


def _listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _length_remarks(table: Table, name: str) -> list[str]:
    """Refuse a heading of numbers, and say where NaN stands for what the file does not hold."""
    width = table.values.shape[1]
    if not table.short_rows:
        return []
    line, length = table.short_rows[0]
    found = f"line {line} has {length} numbers, where others have {width}"
    if line == table.first_line and 2 * length <= width:
        raise InputError(f"{name}: {found}; if it is a heading, begin it with #")
    return [f"{found}; the rest of such a trace is NaN"]
