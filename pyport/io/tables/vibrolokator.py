"""The products and records that Handley's programs write, and the interval of a record."""

import math
import re

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.reals import parse_real
from pyport.io.tables.parser import Table, parse_table

CONSTANTS = "FOR07.DAT"
# Where a full F13.7 field touches the one before.
_TOUCHING = re.compile(r"(?<=\.\d{7})(?=-\d{4}\.|\d{5}\.)")


def parse_rows(text: str, name: str) -> Table:
    """Read a table whose last row may be short. NaN fills the rest of that row."""
    table = parse_table(_TOUCHING.sub(" ", text), name, words={"": math.nan})
    filled = ~np.isnan(table.values)
    holes = np.flatnonzero(~filled.ravel()[: filled.sum()])
    if len(holes):
        row, column = divmod(int(holes[0]), filled.shape[1])
        raise InputError(
            f"{name}: row {row + 1} of the numbers has no value in column {column + 1}"
        )
    return table


def parse_values(text: str, name: str) -> Doubles:
    """Read a product or a record, row by row."""
    values = parse_rows(text, name).values
    return values[~np.isnan(values)]


def record_rate(high: float, last: int, power: int) -> float:
    """Return the samples a second in a record, from the first three numbers of FOR07.DAT."""
    return high / last * (2 << power)


def parse_record_rate(text: str) -> float:
    """Read FOR07.DAT for ``record_rate`` alone."""
    match [parse_real(word) for word in text.replace(",", " ").split()[:3]]:
        case [float(high), float(last), float(power)] if high > 0 and power in range(2, 13):
            if last in range(2, 2 ** int(power)):
                return record_rate(high, int(last), int(power))
    raise InputError(
        f"{CONSTANTS} must begin with the final frequency, the product's last point and a power "
        "of two that holds it"
    )
