"""``-`` as IN or OUT: SU traces on standard input and output."""

import contextlib
import io
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from pyport.errors import InputError

PIPE = Path("-")


def standard_input() -> BinaryIO:
    """Return the bytes that are piped in."""
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("- stands for SU traces on standard input, but none are piped in")
    return sys.stdin.buffer


@contextlib.contextmanager
def standard_output(target: Path | None) -> Iterator[BinaryIO | None]:
    """Yield standard output if the traces go there, and then print to standard error instead."""
    if target != PIPE:
        yield None
        return
    if sys.stdout is None or sys.stdout.isatty():
        raise InputError("- as OUT writes SU traces to standard output; pipe them on, or to a file")
    try:
        # Python's own stream may be unbuffered, and would then write only a part when interrupted.
        stream: BinaryIO = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    except io.UnsupportedOperation:
        stream = sys.stdout.buffer
    try:
        with contextlib.redirect_stdout(sys.stderr):
            yield stream
    finally:
        if stream is not sys.stdout.buffer:
            # Only a command that has failed leaves anything unsent.
            with contextlib.suppress(OSError):
                stream.close()
