"""SEG-Y and SU headers. In memory they are always big-endian.

Byte positions count from 1, as in the SEG-Y standard.
"""

import codecs
import re
import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.segy_su.samples import Bytes, Endian

TEXT_BYTES, FILE_BYTES, TRACE_BYTES = 3200, 3600, 240

# Fields of a trace header: first byte and type.
Field = tuple[int, str]
IN_LINE, IN_FILE, IDENTITY, OFFSET = (1, ">i4"), (5, ">i4"), (29, ">i2"), (37, ">i4")
DELAY, SAMPLES, INTERVAL = (109, ">i2"), (115, ">u2"), (117, ">u2")
CORRELATED, WEIGHT = (125, ">i2"), (169, ">i2")
INLINE, CROSSLINE, TIME_SCALAR = (189, ">i4"), (193, ">i4"), (215, ">i2")
# The indices of the inline's bytes and of the crossline's, each from the most significant.
LineBytes = tuple[tuple[int, ...], tuple[int, ...]]
USUAL_LINE_BYTES: LineBytes = (tuple(range(188, 192)), tuple(range(192, 196)))
LIVE, DEAD = 1, 2
YES = 2

_SCALED_TIMES = [(byte, ">i2") for byte in range(95, 115, 2)]
# Milliseconds in one count, for each time scalar that the standard allows.
_TIME_UNITS = {0: 1.0, -10: 0.1, -100: 0.01, -1000: 1e-3, -10000: 1e-4, 10: 10.0, 100: 100.0}
_TIME_UNITS |= {1000: 1e3, 10000: 1e4}


def _reversal(*runs: tuple[int, int]) -> NDArray[np.intp]:
    """Return the permutation that reverses each field, given runs of (count, width)."""
    widths = [width for count, width in runs for _ in range(count)]
    ends = np.cumsum(widths)
    return np.concatenate([end - 1 - np.arange(w) for end, w in zip(ends, widths, strict=True)])


_COMMON = ((7, 4), (4, 2), (8, 4), (2, 2), (4, 4), (46, 2))
SEGY_SWAP = _reversal(*_COMMON, (5, 4), (2, 2), (1, 4), (8, 2), (1, 4), (2, 2), (8, 1))
SU_SWAP = _reversal(*_COMMON, (7, 4), (16, 2))
BINARY_SWAP = _reversal(
    (3, 4), (24, 2), (3, 4), (2, 8), (3, 4), (202, 1), (4, 2), (1, 2), (2, 8), (1, 4), (68, 1)
)


@dataclass(frozen=True)
class FileHeader:
    """What a file says once. SU has only a byte order and a number of traces.

    ``text`` has a character for each byte. ``scaled_times`` is whether bytes 215-216 of the trace
    headers are SEG-Y's time scalar.
    """

    text: str = ""
    binary: bytes = bytes(FILE_BYTES - TEXT_BYTES)
    extended: bytes = b""
    su_endian: Endian | None = None
    su_traces: int | None = None
    scaled_times: bool = True
    segy_endian: Endian | None = None
    line_bytes: LineBytes = USUAL_LINE_BYTES

    @property
    def cards(self) -> list[str]:
        """The lines of the text header, with blanks for what cannot be printed."""
        cards = [self.text[start : start + 80] for start in range(0, len(self.text), 80)]
        if is_utf8(self.text):
            # A card is 80 bytes, and a character may straddle two.
            decoder = codecs.getincrementaldecoder("utf-8")()
            cards = [decoder.decode(card.encode("latin-1")) for card in cards]
        return ["".join(c if c.isprintable() else " " for c in card).rstrip() for card in cards]


def get(headers: Bytes, field: Field) -> NDArray[Any]:
    """Return a view of one field of (traces, 240) headers."""
    byte, kind = field
    return headers[:, byte - 1 : byte - 1 + np.dtype(kind).itemsize].view(kind)[:, 0]


def put(headers: Bytes, field: Field, values: ArrayLike) -> None:
    """Set one field of (traces, 240) headers."""
    get(headers, field)[:] = values


def new_headers(first: int, count: int) -> Bytes:
    """Return the headers of live traces, numbered from ``first + 1``."""
    headers = np.zeros((count, TRACE_BYTES), np.uint8)
    for field in (IN_LINE, IN_FILE):
        put(headers, field, first + 1 + np.arange(count))
    put(headers, IDENTITY, LIVE)
    return headers


def line_numbers(
    headers: Bytes | None, places: LineBytes = USUAL_LINE_BYTES
) -> NDArray[np.int64] | None:
    """Return each trace's inline and crossline as (traces, 2), or None if none is stated."""
    if headers is None:
        return None
    columns = [headers.take(each, axis=1).view(f">i{len(each)}") for each in places]
    numbers = np.hstack(columns).astype(np.int64)
    # Such large numbers are the bits of SU's d2 and f2, which share these bytes.
    return numbers if 0 < np.abs(numbers).max() < 8e8 else None


def start_times(headers: Bytes, scaled: bool) -> Doubles:
    """Return each trace's first time in seconds. ``scaled`` is false if there is no time scalar."""
    times: Doubles = get(headers, DELAY) / 1000
    if scaled and get(headers, TIME_SCALAR).any():
        return np.round(times * _time_units(headers, scaled), 9)
    return times


def false_scalars(headers: Bytes) -> NDArray[np.bool_]:
    """Tell which traces hold something other than a power of ten as their time scalar."""
    return ~np.isin(get(headers, TIME_SCALAR), [-1, 1, *_TIME_UNITS])


def needs_scalar(start: float) -> bool:
    """Tell whether a start time is more than a delay in whole milliseconds can state."""
    return _scalar_for(1000 * start, scaled=True) != 0


def set_start_times(headers: Bytes, starts: Doubles, was_scaled: bool, scaled: bool) -> None:
    """Make the headers state ``starts`` to any reader, changing no byte of those that do."""
    scalars = get(headers, TIME_SCALAR)
    if not scalars.any() and np.array_equal(get(headers, DELAY) / 1000, starts):
        return
    units = _time_units(headers, was_scaled)
    if scaled:
        # Other readers would apply whatever these bytes hold.
        ignored = false_scalars(headers) if was_scaled else True
        scalars[ignored & ((starts != 0) | (get(headers, DELAY) != 0))] = 0
    stale = np.abs(start_times(headers, scaled) - starts) > 1e-9
    if not scaled:
        stale |= units != 1
    for start in np.unique(starts[stale]):
        rows = stale & (starts == start)
        scalar = _scalar_for(1000 * start, scaled)
        for field in _SCALED_TIMES:
            counts = get(headers, field)[rows] * units[rows] / _TIME_UNITS[scalar]
            get(headers, field)[rows] = np.clip(np.rint(counts), -32768, 32767)
        get(headers, DELAY)[rows] = round(1000 * start / _TIME_UNITS[scalar])
        get(headers, TIME_SCALAR)[rows] = scalar


def _time_units(headers: Bytes, scaled: bool) -> Doubles:
    units = np.ones(len(headers))
    # Older files keep other things in these bytes, so only a legal scalar counts.
    if scaled and (scalars := get(headers, TIME_SCALAR)).any():
        for scalar, unit in _TIME_UNITS.items():
            units[scalars == scalar] = unit
    return units


def _scalar_for(milliseconds: float, scaled: bool) -> int:
    for scalar, unit in _TIME_UNITS.items() if scaled else [(0, 1.0)]:
        counts = milliseconds / unit
        if abs(counts - round(counts)) * unit < 1e-6 and -32768 <= round(counts) <= 32767:
            return scalar
    room = "SEG-Y holds about five digits" if scaled else "SU holds whole milliseconds to 32.767 s"
    raise InputError(
        f"cannot store the start time of {milliseconds / 1000:.9g} s: {room}; "
        "choose another format, or another time with --start-time"
    )


def decode_text(raw: bytes) -> str:
    """Decode a text header as EBCDIC or ASCII, whichever gives more plain characters."""
    readings = (raw.decode("cp037"), raw.decode("latin-1"))
    return max(readings, key=lambda text: len(re.findall(r"[A-Za-z0-9 ]", text)))


def is_utf8(text: str) -> bool:
    """Tell whether a decoded text header's characters are the bytes of UTF-8 beyond ASCII."""
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(text.encode("latin-1")).isascii()
    except UnicodeError:
        return False


def encode_text(text: str) -> bytes:
    """Encode a text header as EBCDIC, unless it is UTF-8, which only its own bytes keep."""
    return text.encode("latin-1" if is_utf8(text) else "cp037")


def with_note(text: str, note: str) -> str | None:
    """Write a note where the text header is blank, or return None if it has no room."""
    text = text or "".join(f"C{number:2d}".ljust(80) for number in range(1, 41))
    cards = [text[start : start + 80] for start in range(0, TEXT_BYTES, 80)]
    lines = textwrap.wrap(note.encode("ascii", "replace").decode(), 76)
    blank = [n for n, card in enumerate(cards) if re.fullmatch(r"(C ?\d{0,2})?[\s\0]*", card)]
    last_used = max(set(range(38)) - set(blank), default=-1)
    below = [number for number in blank if number > last_used]
    free = below if len(below) >= len(lines) else blank
    if len(free) < len(lines):
        return _in_margins(cards, note)
    for number, line in zip(free, lines, strict=False):
        cards[number] = f"C{number + 1:2d} {line}".ljust(80)
    return "".join(cards)


def _in_margins(cards: list[str], note: str) -> str | None:
    """Write a note to the right of the text on consecutive cards, as low down as it fits."""
    lines = textwrap.wrap(note.encode("ascii", "replace").decode(), 36)
    for first in range(len(cards) - len(lines), -1, -1):
        if not any(card[41:].strip(" \0\r\n") for card in cards[first : first + len(lines)]):
            for number, line in enumerate(lines, first):
                cards[number] = f"{cards[number][:41]} * {line}".ljust(80)
            return "".join(cards)
    return None
