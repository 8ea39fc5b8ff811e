"""Decoding of text files, in the one place that every reader uses."""

import codecs
import re
from pathlib import Path

from pyport.errors import InputError

# Text is held in memory.
MAX_TEXT_BYTES = 2**28

# All but tabs and line feeds, and the marks that reverse the direction of writing.
_CONTROL = re.compile("[\x01-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes, name: str) -> str:
    """Return the text with plain line feeds, whatever its encoding and line endings."""
    encoding = encoding_of(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"{name} is not valid {encoding} at byte {error.start}") from None
        # Digits and signs are the same in every single-byte code page.
        text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{name} is not a text file: it holds NUL bytes")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def read_text(path: Path) -> str:
    """Read and decode a text file. Control characters become blanks, so any of it can be shown."""
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            # A pipe states no size.
            content = file.read(size or MAX_TEXT_BYTES + 1) if size <= MAX_TEXT_BYTES else b""
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if max(size, len(content)) > MAX_TEXT_BYTES:
        found = f"{size} bytes" if size else "more"
        raise InputError(f"text is limited to {MAX_TEXT_BYTES // 10**6} MB, and {path} has {found}")
    return _CONTROL.sub(" ", decode(content, str(path)))


def encoding_of(content: bytes) -> str:
    """Tell a text's encoding from its start. One that shows no other is taken for UTF-8."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > 0.4 * len(start) and 0 not in start[1 - offset :: 2]:
            return encoding
    return "utf-8"
