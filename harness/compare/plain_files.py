"""Files of no particular format, read in chunks: texts, and bytes that are only equal or not."""

import codecs
import io
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from harness.compare.lines import PIECE, Text
from harness.compare.scales import Difference
from pyport.io.text import encoding_of

_CHUNK_BYTES = 2**20
# All but the control characters that no printer or terminal was ever sent.
_TEXT_BYTES = b"\0\a\b\t\n\v\f\r\x1a\x1b" + bytes(range(32, 256))


def open_text(path: Path) -> Text | None:
    """Return a file as a text, or None if it is not one."""
    encoding = _text_encoding(path)
    if encoding is None:
        return None

    def chunks() -> Iterator[str]:
        # A byte that the code page lacks is spelt out, so that it still differs from any other.
        with io.TextIOWrapper(path.open("rb"), encoding, "backslashreplace") as file:
            while chunk := file.read(PIECE):
                # MS-DOS ended a file with this character.
                yield chunk.replace("\x1a", "")

    return chunks


def _text_encoding(path: Path) -> str | None:
    """Go through the whole file, since a binary one may begin like a text."""
    encoding = encoding_of(next(_chunks(path), b""))
    decoder = codecs.getincrementaldecoder(encoding)()
    is_valid, has_controls, nuls, has_lines = True, False, False, False
    for chunk in _chunks(path):
        text = ""
        try:
            text = decoder.decode(chunk) if is_valid else ""
        except UnicodeError:
            is_valid = False
        if not encoding.startswith("utf-8"):
            if not is_valid or "\0" in text:
                return None
            continue
        has_controls = has_controls or bool(chunk.translate(None, _TEXT_BYTES))
        nuls, has_lines = nuls or b"\0" in chunk, has_lines or b"\n" in chunk
        # Fortran prints a CHARACTER that was never set as NULs, so a text may hold a few.
        if chunk.count(0) > len(chunk) / 4 or nuls + has_controls + (not is_valid) > 1:
            return None
    if nuls and not has_lines:
        return None
    # Digits and signs are the same in every single-byte code page.
    return encoding if is_valid else "cp1252"


def _chunks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK_BYTES):
            yield chunk


def compare_bytes(first: Path, second: Path) -> Difference:
    """Compare two files byte by byte."""
    done = 0
    for ours, theirs in zip(_chunks(first), _chunks(second), strict=False):
        length = min(len(ours), len(theirs))
        if ours[:length] != theirs[:length]:
            unequal = np.frombuffer(ours, np.uint8, length) != np.frombuffer(
                theirs, np.uint8, length
            )
            return Difference(
                math.inf, f"the bytes differ, first at offset {done + unequal.argmax()}"
            )
        done += length
    sizes = first.stat().st_size, second.stat().st_size
    if sizes[0] != sizes[1]:
        return Difference(math.inf, f"the bytes differ in number: A {sizes[0]}, B {sizes[1]}")
    return Difference(0.0)
