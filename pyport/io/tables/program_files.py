"""The original programs' output files that are not plain tables."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from pyport.errors import InputError
from pyport.io.source import Source, in_memory
from pyport.io.tables import vibrolokator
from pyport.io.text import read_text

_REAL = r"\s*(-?\d*\.\d+)"
# Five cards: a title, two axes, nine switches led by the number of traces, and the gains.
_SECTION = re.compile(
    rf"(?P<title>.*)\n(?:(?:{_REAL}){{3}} +\d+ *\n){{2}} *(?P<traces>\d+)(?: +\d+){{8}} *\n.*\n"
)
_TRACE_CARD = re.compile(rf" *(\d+){_REAL}{_REAL}{_REAL}{_REAL} *")
# THYSS can declare up to a card more than it writes.
_PER_CARD = 8
_SERIES_ROW, _SERIES_FIELD = 10, 13
_PRODUCTS = ("FOR08.DAT", "FOR09.DAT")
_RECORDS = ("FOR14.DAT", "FOR15.DAT", "FOR16.DAT", "FOR17.DAT")


def read_program_file(text: str, path: Path) -> Source | None:
    """Read a section of THYSS or MCGIL, or a Vibrolokator series; None for anything else."""
    name = str(path)
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if match := _SECTION.match("".join(f"{line}\n" for _, line in lines[:5])):
        return _section(lines[5:], name, match["title"].strip(), int(match["traces"]))
    is_record = path.name.upper() in _RECORDS
    if is_record or path.name.upper() in _PRODUCTS or _is_series([line for _, line in lines]):
        return _series(text, path, is_record)
    return None


def _series(text: str, path: Path, is_record: bool) -> Source:
    """Read a product or a record. The FOR07.DAT of the same run gives a record's interval."""
    values = vibrolokator.parse_values(text, str(path))
    source = in_memory(str(path), "Vibrolokator series", values[None])
    beside = path.with_name(vibrolokator.CONSTANTS)
    if not (is_record and beside.is_file()):
        return source
    try:
        rate = vibrolokator.parse_record_rate(read_text(beside))
    except InputError as error:
        return replace(source, remarks=(f"its interval is unknown: {error}",))
    return replace(source, dt=1 / rate)


def _is_series(lines: list[str]) -> bool:
    """Tell the layout ``10F13.7`` by its decimal points."""
    field = rf"[ \d-]{{5}}\.\d{{7}}|\*{{{_SERIES_FIELD}}}"
    full, last = (rf"(?:{field}){{{count}}} *" for count in (_SERIES_ROW, f"1,{_SERIES_ROW}"))
    if len(lines) < 2 or not all(re.fullmatch(full, line) for line in lines[:-1]):
        return False
    return re.fullmatch(last, lines[-1]) is not None


def _fields(line: tuple[int, str], name: str) -> list[float]:
    """Split numbers that may fill their fields and so touch."""
    number, text = line
    pattern = r"-?\d*\.\d{3}"
    if rest := re.sub(pattern, "", text).strip():
        cause = "; asterisks mark a number too large for its field" if "*" in rest else ""
        raise InputError(
            f"{name}, line {number}: expected numbers with 3 decimals, found {rest[:40]!r}{cause}"
        )
    return [float(field) for field in re.findall(pattern, text)]


def _section(lines: list[tuple[int, str]], name: str, title: str, count: int) -> Source:
    traces: list[list[float]] = []
    cards: list[re.Match[str]] = []
    for number, line in lines:
        if card := _TRACE_CARD.fullmatch(line):
            cards.append(card)
            traces.append([])
        elif not traces:
            raise InputError(f"{name}, line {number}: expected the card that starts a trace")
        else:
            traces[-1] += _fields((number, line), name)
    if len(traces) != count or not count:
        raise InputError(f"{name}: expected {count} traces, as card 4 states, found {len(traces)}")
    for number, (card, trace) in enumerate(zip(cards, traces, strict=True), 1):
        if not 0 <= int(card[1]) - len(trace) <= _PER_CARD or len(trace) != len(traces[0]):
            raise InputError(
                f"{name}, trace {number}: expected {card[1]} samples, found {len(trace)}"
            )
    stated, found = int(cards[0][1]), len(traces[0])
    return replace(
        in_memory(name, f"record section ({title})", np.array(traces)),
        dt=float(cards[0][4]) or None,
        start_time=float(cards[0][3]),
        remarks=(f"it states {stated} samples a trace but holds {found}",) * (stated != found),
    )
