"""Where the trace headers keep each trace's inline and crossline."""

import re
from dataclasses import replace

from pyport.errors import InputError
from pyport.io.segy_su.headers import SEGY_SWAP, SU_SWAP, TRACE_BYTES, FileHeader


def with_line_bytes(header: FileHeader, inline: str | None, crossline: str | None) -> FileHeader:
    """Return a header that looks for the numbers in other bytes, given as ``9`` or ``17-18``."""
    given = zip(("--inline-byte", "--crossline-byte"), (inline, crossline), strict=True)
    places = [
        usual if text is None else _places(header, option, text)
        for (option, text), usual in zip(given, header.line_bytes, strict=True)
    ]
    return replace(header, line_bytes=(places[0], places[1]))


def _places(header: FileHeader, option: str, text: str) -> tuple[int, ...]:
    """Return where a number's bytes are in a header in memory, the most significant first."""
    match = re.fullmatch(r"([0-9]+)(?:-([0-9]+))?", text.strip())
    first, last = (int(match[1]), int(match[2] or int(match[1]) + 3)) if match else (0, 0)
    if first < 1 or last > TRACE_BYTES or last - first not in (1, 3):
        raise InputError(
            f"{option} needs the first of four bytes, such as 9, or a pair, such as 17-18, within "
            f"1 to {TRACE_BYTES}; not {text!r}"
        )
    places = range(first - 1, last)
    if "little" not in (header.su_endian, header.segy_endian):
        return tuple(places)
    # Reading has reversed each standard field, and this number need not lie in just one of them.
    swap = SU_SWAP if header.su_endian else SEGY_SWAP
    return tuple(int(swap[place]) for place in reversed(places))


def no_lines(name: str, header: FileHeader) -> InputError:
    """Return the error for a file without the numbers, with what its text header says of them."""
    said = [card for card in header.cards if re.search(r"(?i)(in|cross|x)[ -]?line.*byte", card)]
    said = said or [card for card in header.cards if re.search(r"(?i)byte.*in[ -]?line", card)]
    hint = f", and its text header says {' '.join(' '.join(said[:2]).split())!r}" if said else ""
    inline, crossline = (f"{min(each) + 1}-{max(each) + 1}" for each in header.line_bytes)
    return InputError(
        f"{name} has no inline or crossline numbers in header bytes {inline} and {crossline}{hint}"
        "; name their bytes with --inline-byte and --crossline-byte, or choose a trace by number"
    )
