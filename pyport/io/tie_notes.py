"""What a tie learned, kept beside the samples of its wavelet and its log.

Each note is a name and some numbers, as in ``Tie window: 2.46 2.98``; a long one repeats its name
on further lines. They end a text file as comments, and fill the text header of SEG-Y. CSV, SU and
NumPy files have no place for them that other programs would pass over.
"""

import re
import textwrap
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import ArrayLike

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.reading import open_traces
from pyport.io.source import in_memory
from pyport.io.text import read_text
from pyport.io.writing import output_format, trace_writer

_NOTE = re.compile(r"(?m)^(?:#|C[ \d]\d) *Tie (\w+):(.*)$")
_CARD, _CARDS = 80, 40


def holds_notes(path: Path) -> bool:
    """Tell whether a file of this name can keep notes."""
    kind = output_format(path)
    return kind == "segy" or (kind == "text" and path.suffix.lower() not in (".csv", ".tsv"))


def write_noted(
    file: BinaryIO,
    path: Path,
    values: Doubles,
    axis: tuple[float, float],
    history: str,
    notes: Mapping[str, ArrayLike],
    digits: int = 10,
) -> None:
    """Write one trace, whose ``axis`` is its interval and start, with the notes if they fit."""
    lines = [
        line
        for name, numbers in notes.items()
        for line in textwrap.wrap(
            " ".join(f"{number:.{digits}g}" for number in np.atleast_1d(numbers)),
            _CARD - len("C40 "),
            initial_indent=f"Tie {name}: ",
            subsequent_indent=f"Tie {name}: ",
            break_on_hyphens=False,
        )
    ]
    like = replace(
        in_memory(str(path), "", np.asarray(values)[None]), dt=axis[0], start_time=axis[1]
    )
    if output_format(path) == "segy":
        cards = enumerate([*lines, *[""] * (_CARDS - len(lines))], 1)
        text = "".join(f"C{number:2} {line}".ljust(_CARD) for number, line in cards)
        like = replace(like, header=replace(like.header, text=text))
    with trace_writer(file, path, like, history) as write:
        write(like.read(0, 1))
    if output_format(path) == "text" and holds_notes(path):
        file.write("".join(f"# {line}\n" for line in lines).encode())


def read_notes(path: Path) -> dict[str, Doubles]:
    """Return the notes of a file of one trace by name; none if ``tie`` did not write it."""
    if not path.is_file():
        return {}
    source = open_traces(path)
    if source.format.startswith("text"):
        text = read_text(path)
    else:
        text = "\n".join(re.findall(f".{{1,{_CARD}}}", source.header.text))
    words: dict[str, list[str]] = {}
    for name, numbers in _NOTE.findall(text) if source.count == 1 else ():
        words.setdefault(name, []).extend(numbers.split())
    try:
        return {name: np.array(numbers, np.float64) for name, numbers in words.items()}
    except ValueError as error:
        raise damaged(path, error) from None


def damaged(path: Path, cause: object) -> InputError:
    """Return the error for notes that cannot be used."""
    return InputError(
        f"{path}: the lines that begin with 'Tie' are damaged ({cause}); run `tie` again, or "
        "delete them"
    )
