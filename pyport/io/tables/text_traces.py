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
from pyport.io.reals import UNDEFINED, parse_real
from pyport.io.source import Block, Source, in_memory, join
from pyport.io.tables import labels, units
from pyport.io.tables.labels import Label
from pyport.io.tables.numbers import USUAL_NULLS
from pyport.io.tables.parser import Table, parse_table
from pyport.io.tables.program_files import read_program_file
from pyport.io.tables.trace_rows import LONGEST_STEP, from_rows, has_positions, split_off_sampling
from pyport.io.tables.vendor_wavelets import read_vendor_wavelet
from pyport.io.text import read_text

Layout = Literal["rows", "columns"]

# Text is held in memory. Whatever is written can be read back.
MAX_TEXT_SAMPLES = 4_000_000

_NOT_FINITE = {"": math.nan, "nan": math.nan, "inf": math.inf, "-inf": -math.inf}
_COUNTERS = {"i", "n", "no", "nr", "number", "index", "sample"}
_NOT_TIME = labels.DEPTH | {"frequency", "freq", "hz", "offset", "distance"}
_SETTING = r"\b(?:{})\b[\s:=]*(?:[(\[](\w+)[)\]][\s:=]*)?([-+]?[0-9][0-9.,]*(?:e-?[0-9]+)?) ?(\w*)"
_INTERVAL = re.compile(_SETTING.format(r"dt|sampl(?:e|ing)[ _](?:interval|rate)"), re.IGNORECASE)
_START = re.compile(
    _SETTING.format(r"(?:start|first sample)[ _]time|time of (?:the )?first sample"), re.IGNORECASE
)
_NULL = re.compile(
    r"\b(?:null|undef(?:ined)?|no[ _]?data|missing)(?:[ _]values?)?[\s.:=]+([-+]?[0-9][-+.0-9e]*)",
    re.IGNORECASE,
)
_LONGEST_MILLISECONDS = 16.0


def open_text(
    path: Path, layout: Layout | None, skip_columns: int | None, *, is_wavelet: bool = False
) -> Source:
    """Read a table, a vendor's wavelet, or an output file of one of the programs.

    If it ``is_wavelet``, times that name no unit and cannot be seconds are milliseconds.
    """
    name, text = str(path), read_text(path)
    if source := read_vendor_wavelet(text, name):
        return source
    if layout is None and (source := read_program_file(text, path)):
        return source
    sampling, text = split_off_sampling(text, name) if layout != "columns" else (None, text)
    table, remarks = _without_nulls(parse_table(text, name, words=_NOT_FINITE))
    if skip_columns is not None:
        require_count("skip_columns", skip_columns, 0)
        if skip_columns >= table.values.shape[1]:
            raise InputError(
                f"cannot skip {skip_columns} columns: {name} has {table.values.shape[1]}"
            )
    is_plain = bool(layout or sampling) or has_positions(table, name)
    layout = layout or ("rows" if is_plain else _layout(table, name, skip_columns))
    if layout == "columns":
        source = _from_columns(table, name, skip_columns, is_wavelet)
    else:
        source = from_rows(table, name, skip_columns, sampling)
        if not is_plain and source.count > 1 and skip_columns in (None, 0):
            remarks.append("each row is read as a trace (see --layout)")
    source = replace(source, remarks=(*remarks, *source.remarks))
    return source if source.dt else _with_noted_times(source, table.notes, is_wavelet)


def _without_nulls(table: Table) -> tuple[Table, list[str]]:
    """Put NaN for a declared null and for 1e30. The usual nulls of logs might be samples."""
    values, remarks = table.values, []
    stated = (parse_real(match[1]) for match in map(_NULL.search, table.notes) if match)
    for null in dict.fromkeys([UNDEFINED, *filter(None, stated)]):
        if count := (is_null := np.isclose(values, null, rtol=1e-6, atol=0)).sum():
            values = np.where(is_null, np.nan, values)
            remarks.append(f"{null:g} marks undefined samples; all {count} are read as NaN")
    for null in USUAL_NULLS:
        is_null = values == null
        if is_null.sum() > max(2, is_null.size / 500) or (
            is_null.any() and null <= np.nanmin(values)
        ):
            remarks.append(
                f"{null:g} is read as a sample; if it marks gaps, add the line `# NULL = {null:g}`"
            )
    return replace(table, values=values), remarks


def _layout(table: Table, name: str, skip_columns: int | None) -> Layout:
    values = table.values
    rows, columns = values.shape
    if table.columns or columns == 1:
        return "columns"
    if rows == 1:
        return "rows"
    rising = np.diff(values[:, 0])
    if rows > 2 and (rising > 0).all():
        # A few long rows can begin in rising order by chance, but hardly in equal steps.
        is_even = rows >= columns or np.ptp(rising) < 1e-3 * rising.min()
        if columns == 2 or (is_even and rising.min() < LONGEST_STEP):
            return "columns"
    if columns > rows:
        return "rows"
    if columns - (skip_columns or 0) == 1:
        return "columns"
    raise InputError(
        f"{name} has {rows} rows of {columns} numbers and no time column, so its traces may be "
        "either; say which with --layout rows or --layout columns"
    )


def _from_columns(table: Table, name: str, skip_columns: int | None, is_wavelet: bool) -> Source:
    values = table.values
    names = [Label.read(text, place) for place, text in enumerate(table.columns or ())]
    kept = list(range(skip_columns or 0, values.shape[1]))
    if skip_columns is None and len(names) > 1:
        kept = [column for column in kept if not _is_counter(names[column], values)] or kept
    axis = next((column for column in kept if names and _is_time(names[column])), None)
    rising = len(values) > 2 and bool((np.diff(values[:, kept[0]]) > 0).all())
    is_trace = len(kept) == 1 or (names and names[kept[0]].text.lower().startswith("trace"))
    if axis is None and rising and not is_trace and skip_columns is None:
        axis = kept[0]
    kept = [column for column in kept if column != axis]
    if not kept:
        raise InputError(f"{name} has a column of times, but none of samples")
    source = replace(
        in_memory(name, "text, a trace a column", np.ascontiguousarray(values[:, kept].T)),
        names=tuple(names[column].text for column in kept) if names else (),
    )
    if axis is None:
        return source
    label = names[axis] if names else Label.read("", axis)
    return _with_times(source, values[:, axis], label, table.notes, is_wavelet)


def _is_counter(label: Label, values: Doubles) -> bool:
    """Tell a column that numbers the rows. An unnamed index may instead hold their times."""
    counts = values[:, label.place]
    is_rising, is_whole = (np.diff(counts) > 0).all(), ((counts >= 0) & (counts % 1 == 0)).all()
    if label.text.lower() == "index":
        return bool(is_whole or not is_rising or len(counts) <= 2)
    return bool(label.words and label.words <= _COUNTERS and is_rising and is_whole)


def _is_time(label: Label) -> bool:
    name = Label.read(re.split(r"[(\[]", label.text)[0], label.place)
    return bool(name.words & labels.TIME) and not name.unknown and not name.words & _NOT_TIME


def _with_times(
    source: Source, times: Doubles, label: Label, notes: tuple[str, ...], is_wavelet: bool
) -> Source:
    """Take the interval and the start from a column, if it is time and its unit is known."""
    step, name = _even_step(times, source.name), source.name
    # A name may be only a unit, or go on past it, as in `ms` and `Time [ms] local`.
    written = label.unit or (label.text if units.is_unit(label.text) else None)
    # An unknown word may be a unit if it is in brackets, or follows the word for time.
    last = labels.words_of(label.text)[-1:]
    is_origin = label.words & {"since", "after", "from"}
    may_be_unit = label.text.endswith((")", "]")) or (label.words & labels.TIME and not is_origin)
    is_unknown = written is None and may_be_unit and label.unknown.intersection(last)
    if label.words & _NOT_TIME or is_unknown or (written and not units.seconds(written)):
        remark = f"its column {label.text!r} is not time in a known unit"
        if is_wavelet:
            raise InputError(f"{name}: {remark}; name it such as `time_ms` or `time_s`")
        return replace(source, remarks=(f"{remark}, so it is left out",))
    unit = units.seconds(written or _noted_unit(notes, name) or "")
    # A title's interval shows the column's unit, unless the column may count samples.
    is_milliseconds = step and math.isclose(step / 1000, _noted(_INTERVAL, notes) or 0.0)
    if unit is None and is_milliseconds and (step != 1 or times[0] < 0):
        unit = 1e-3
    if unit is None and step and step >= LONGEST_STEP:
        is_count = step == 1 and not label.words & labels.TIME
        if not is_wavelet or (is_count and times[0] >= 0):
            remark = f"its first column steps by {step:g} and names no unit, so it is left out"
            return replace(source, remarks=(remark,))
        if is_count or step > _LONGEST_MILLISECONDS:
            raise InputError(
                f"{name}: its first column steps by {step:g} from {times[0]:g} and names no unit; "
                "give it a header such as `time_ms amplitude`"
            )
        unit, source = 1e-3, replace(source, remarks=("its times name no unit; ms is taken",))
    dt = step and float(f"{step * (unit or 1.0):.15g}")
    return replace(source, dt=dt, start_time=_tidy(float(times[0]) * (unit or 1.0), dt or 1e-3))


def _noted_unit(notes: tuple[str, ...], name: str) -> str | None:
    """Heed ``Times in ms`` but not ``Filter length in ms``: nothing later could catch a mistake."""

    def is_about_times(clause: str) -> bool:
        words = labels.words_of(clause)
        is_named = not (labels.TIME | {"unit", "units"}).isdisjoint(words)
        return is_named or all(word == "in" or units.is_unit(word) for word in words)

    clauses = (clause for note in notes for clause in note.split(";"))
    return labels.noted_unit(filter(is_about_times, clauses), labels.TIME, units.seconds, name)


def _tidy(time: float, dt: float) -> float:
    """Round a time to a nanosecond, or finer if the interval needs that."""
    return round(time, max(9, 3 - math.floor(math.log10(dt)))) + 0.0


def _with_noted_times(source: Source, notes: tuple[str, ...], is_wavelet: bool) -> Source:
    """Take what a title says, as in ``Sample interval: 2 ms``, or say why it cannot be used."""
    dt = _noted(_INTERVAL, notes)
    if dt is not None and dt > 0:
        return replace(source, dt=dt, start_time=_noted(_START, notes) or source.start_time)
    said = next(filter(None, map(_INTERVAL.search, notes)), None)
    if said is None:
        return source
    doubt = f"{said[0].strip()!r} has no unit of time, or is not positive"
    if is_wavelet:
        raise InputError(f"{source.name}: {doubt}; write it as in `Sample interval: 2 ms`")
    return replace(source, remarks=(*source.remarks, f"{doubt}, so it is not used"))


def _noted(pattern: re.Pattern[str], notes: tuple[str, ...]) -> float | None:
    """Return a setting in seconds. With no unit, it must be too small for milliseconds."""
    for match in filter(None, map(pattern.search, notes)):
        value = parse_real(match[2].rstrip(",").replace(",", "."))
        unit = match[1] or ("" if match[2].endswith(",") else match[3])
        if not value:
            continue
        if unit.lower() == "hz" and pattern is _INTERVAL:
            return 1 / value
        if scale := units.seconds(unit):
            return float(f"{value * scale:.15g}")
        if not unit and abs(value) < (LONGEST_STEP if pattern is _INTERVAL else 1):
            return value
    return None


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
        decimals = max(12, 6 - math.floor(math.log10(like.dt)))
        times = np.round(block.starts[0] + like.dt * np.arange(like.samples), decimals) + 0.0
        names, columns, formats = ["time_s", *names], [times, *columns], ["%.12g", *formats]
    if np.ptp(block.starts):
        warnings.warn(f"{path} gives every trace the first one's start time", stacklevel=2)
    separator = {".csv": ",", ".tsv": "\t"}.get(path.suffix.lower(), " ")
    header = separator.join(map(_safe_name, names))
    file.write(f"{'# ' if separator == ' ' else ''}{header}\n".encode())
    np.savetxt(file, np.column_stack(columns), formats, separator)


def _safe_name(name: str) -> str:
    """Return a name as one cell that a spreadsheet will not take for a formula."""
    cell = re.sub(r'[\s,;|"]+', "_", name)
    return f"trace_{cell}" if cell.startswith(("=", "+", "-", "@")) else cell
