"""Traces as text: telling the time axis and the traces of a table apart, and writing one."""

import math
import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO, Literal

import numpy as np

from pyport._checks import require_count
from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io import headers
from pyport.io.program_files import read_program_file
from pyport.io.source import Block, Source, in_memory, join
from pyport.io.tables import Table, parse_table
from pyport.io.text import read_text

Layout = Literal["rows", "columns"]

# Text is held in memory. Whatever is written can be read back.
MAX_TEXT_SAMPLES = 4_000_000
MAX_TEXT_BYTES = 2**28

_NOT_FINITE = {"": math.nan, "nan": math.nan, "inf": math.inf, "-inf": -math.inf}
_TIME = re.compile(r"(?:t|times?|twt)(?:[ _(\[/]+(s|secs?|seconds|ms|msecs?|milliseconds)[)\]]?)?")
_COUNTERS = ("i", "n", "index", "sample")
# Without a unit, a step this long is more likely milliseconds or a count than seconds.
_LONGEST_STEP = 0.1


def open_text(path: Path, layout: Layout | None, skip_columns: int | None) -> Source:
    """Read a table, or an output file of one of the programs."""
    name, size = str(path), path.stat().st_size
    if size > MAX_TEXT_BYTES:
        raise InputError(f"{name} has {size} bytes; text is limited to {MAX_TEXT_BYTES}")
    text = read_text(path)
    if layout is None and (source := read_program_file(text, path)):
        return source
    table = parse_table(text, name, words=_NOT_FINITE)
    if skip_columns is not None:
        require_count("skip_columns", skip_columns, 0)
        if skip_columns >= table.values.shape[1]:
            raise InputError(
                f"cannot skip {skip_columns} columns: {name} has {table.values.shape[1]}"
            )
    if (layout or _layout(table, name, skip_columns)) == "columns":
        return _from_columns(table, name, skip_columns)
    source = _from_rows(table.values, name, skip_columns)
    if layout is None and source.count > 1 and not _has_line_numbers(table.values):
        return replace(source, remarks=("each row is read as a trace (see --layout)",))
    return source


def _layout(table: Table, name: str, skip_columns: int | None) -> Layout:
    values = table.values
    rows, columns = values.shape
    if table.columns and table.columns[0].lower() in ("inline", "crossline", "cdp"):
        return "rows"
    if table.columns or columns == 1:
        return "columns"
    if rows == 1 or _has_line_numbers(values):
        return "rows"
    rising = np.diff(values[:, 0])
    if rows > 2 and (rising > 0).all():
        # A few long rows can begin in rising order by chance, but hardly in equal steps.
        is_even = rows >= columns or np.ptp(rising) < 1e-3 * rising.min()
        if columns == 2 or (is_even and rising.min() < _LONGEST_STEP):
            return "columns"
    if columns > rows:
        return "rows"
    if columns - (skip_columns or 0) == 1:
        return "columns"
    raise InputError(
        f"{name} has {rows} rows of {columns} numbers and no time column, so its traces may be "
        "either; say which with --layout rows or --layout columns"
    )


def _has_line_numbers(values: Doubles) -> bool:
    """Tell whether the rows begin with an inline and a crossline, as workstations export them."""
    keys = values[:, :2]
    if len(values) < 2 or values.shape[1] < 8 or not ((keys > 0) & (keys < 2**31)).all():
        return False
    changed = np.diff(keys, axis=0) != 0
    is_grid = changed.any(axis=1).all() and changed.mean(axis=0).min() <= 0.5
    return bool(is_grid and (keys == np.round(keys)).all())


def _from_rows(values: Doubles, name: str, skip_columns: int | None) -> Source:
    numbered = skip_columns in (None, 2) and _has_line_numbers(values)
    skipped = 2 if numbered else skip_columns or 0
    data = np.ascontiguousarray(values[:, skipped:])
    if not numbered:
        return in_memory(name, "text, a trace a row", data)
    fields = headers.new_headers(0, len(values))
    headers.put(fields, headers.INLINE, values[:, 0])
    headers.put(fields, headers.CROSSLINE, values[:, 1])
    return in_memory(name, "text, a trace a row after its inline and crossline", data, fields)


def _from_columns(table: Table, name: str, skip_columns: int | None) -> Source:
    values, names = table.values, [column.lower() for column in table.columns or ()]
    kept = list(range(skip_columns or 0, values.shape[1]))
    if skip_columns is None and len(names) > 1:
        kept = [column for column in kept if names[column] not in _COUNTERS] or kept
    axis = next((column for column in kept if names and _TIME.fullmatch(names[column])), None)
    rising = len(values) > 2 and bool((np.diff(values[:, kept[0]]) > 0).all())
    is_trace = len(kept) == 1 or (names and names[kept[0]].startswith("trace"))
    if axis is None and rising and not is_trace and skip_columns is None:
        axis = kept[0]
    kept = [column for column in kept if column != axis]
    above = table.notes[-1].lower() if table.notes and values.shape[1] == 1 else ""
    if not kept or _TIME.fullmatch(re.split("[,;\t]", above)[0]):
        raise InputError(f"{name} has a column of times, but none of samples")
    source = replace(
        in_memory(name, "text, a trace a column", np.ascontiguousarray(values[:, kept].T)),
        names=tuple(table.columns[column] for column in kept) if table.columns else (),
    )
    if axis is None:
        return source
    label = _TIME.fullmatch(names[axis]) if names else None
    unit = label[1] if label else None
    times = values[:, axis] / (1000 if unit and unit.startswith("m") else 1)
    step = _even_step(times, name)
    if step and step >= _LONGEST_STEP and not unit:
        remark = f"its first column steps by {step:g} and names no unit, so it is left out"
        return replace(source, remarks=(remark,))
    return replace(source, dt=step, start_time=round(float(times[0]), 9) + 0.0)


def _even_step(times: Doubles, name: str) -> float | None:
    """Return the step of a time column, allowing for the rounding of its printed values."""
    if not (finite := np.isfinite(times)).all():
        raise InputError(f"{name}: data row {finite.argmin() + 1} has no time")
    if len(times) < 2:
        return None
    steps = np.diff(times)
    typical, mean = float(np.median(steps)), float(times[-1] - times[0]) / len(steps)
    drift = np.abs(times - times[0] - mean * np.arange(len(times)))
    uneven = ~(np.abs(steps - typical) < 0.4 * typical)
    if uneven.any() or drift.max() > 0.4 * mean:
        row = int(uneven.argmax() if uneven.any() else drift[:-1].argmax())
        raise InputError(
            f"{name}: the times must rise evenly, but data row {row + 2} has {times[row + 1]:g} "
            f"after {times[row]:g}, where the usual step is {typical:g}; "
            "if the column is not time, give --skip-columns"
        )
    # The shortest number that the column's own scatter cannot tell from the mean.
    slack = max(2 * drift.max() / len(steps), 1e-12 * mean)
    shortened = (float(f"{mean:.{digits}g}") for digits in range(1, 18))
    return next(step for step in shortened if abs(step - mean) <= slack)


def write_text(file: BinaryIO, path: Path, like: Source, blocks: list[Block]) -> None:
    """Write a column for each trace, after one of times if the interval is known."""
    block = join(blocks)
    names = list(like.names or (f"trace_{number}" for number in range(1, like.count + 1)))
    # These digits bring every value back exactly.
    columns, formats = list(block.data), ["%.9g" if like.dtype.itemsize == 4 else "%.17g"]
    formats *= like.count
    if like.dt is not None:
        times = np.round(block.starts[0] + like.dt * np.arange(like.samples), 12) + 0.0
        names, columns, formats = ["time_s", *names], [times, *columns], ["%.12g", *formats]
    if np.ptp(block.starts):
        warnings.warn(f"{path} gives every trace the first one's start time", stacklevel=2)
    separator = {".csv": ",", ".tsv": "\t"}.get(path.suffix.lower(), " ")
    header = separator.join(re.sub(r"[\s,;|]+", "_", label) for label in names)
    file.write(f"{'# ' if separator == ' ' else ''}{header}\n".encode())
    np.savetxt(file, np.column_stack(columns), formats, separator)
