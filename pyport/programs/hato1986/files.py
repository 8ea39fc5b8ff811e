"""The .FIL files: a time and a sample on each line, in the columns that the programs read."""

from collections.abc import Sequence

import numpy as np

from pyport.arrays import Doubles, Floats
from pyport.errors import InputError
from pyport.io.tables.parser import parse_table
from pyport.plotting.curves import Curve
from pyport.programs.job import TERMINAL, Files

# The range of a VAX real, with room to square a sample.
_SMALLEST, _LARGEST = 1e-18, 1e18
# What F15.7 can show with a sign and a blank before it.
LARGEST_WRITTEN = 99_999.0


def series_text(samples: Floats, dt: float) -> str:
    """Write a series under the format ``(1X,2F15.7)``."""
    return "".join(f" {i * dt:15.7f}{value:15.7f}\n" for i, value in enumerate(samples.tolist()))


def restate(text: str, name: str, columns: int) -> tuple[str, Doubles]:
    """Return a table's first two columns in fields of 15, and the values that those hold."""
    values = parse_table(text, name, min_columns=columns).values[:, :2]
    if (peak := np.abs(values).max()) > _LARGEST:
        raise InputError(f"{name} holds {peak:g}; scale its values to at most {_LARGEST:g}")
    fields = [[_field(value) for value in row] for row in values.tolist()]
    return "".join(f" {''.join(row)}\n" for row in fields), np.array(fields, dtype=np.float64)


def curves(files: Files) -> Sequence[Curve]:
    """Plot every series that a program read or wrote."""
    tables = {
        name: np.array([line.split() for line in text.splitlines()], dtype=np.float64)
        for name, text in files.items()
        if name != TERMINAL
    }
    if not tables:
        raise InputError("the answers make no file, so there is nothing to plot")
    return [
        Curve(name, *table.T[:2])
        if table.shape[1] == 2
        else Curve(name, np.arange(1, len(table) + 1), table[:, 0], "Sample")
        for name, table in tables.items()
    ]


def _field(value: float) -> str:
    fixed = f"{value:15.7f}"
    if abs(value) < _SMALLEST or (abs(value) <= LARGEST_WRITTEN and float(fixed) == value):
        return fixed
    return f"{value:15.7E}"
