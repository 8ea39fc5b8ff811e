"""One known table in random dialects, names and units: the same numbers or a refusal."""

import random
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from pyport import InputError, Well
from pyport.io.tables.models import read_model
from pyport.io.wavelets import read_wavelet
from pyport.io.wells.checkshots import Choices, read_checkshots
from pyport.io.wells.las import WellFile

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TRIALS = 400
FOOT = 0.3048
LENGTHS = {"m": 1, "metres": 1, "M": 1, "ft": FOOT, "feet": FOOT, "FT": FOOT, "km": 1000}
TIMES = {"s": 1, "sec": 1, "seconds": 1, "ms": 1e-3, "msec": 1e-3, "MS": 1e-3}
SPEEDS = {"m/s": 1, "ft/s": FOOT, "km/s": 1000, "m/sec": 1}
TITLES = ["Well T-1", "Exported 2021-03-04 12:30:00", "KB 30 ft", "Survey 4 of 12", "", "-----"]


class Column(NamedTuple):
    """``cells`` are in the first of ``units``, which is the default, if it is not text."""

    names: list[str]
    cells: list
    units: dict | None = None


def written(rng, needed, unneeded, *, defaults_only=False):
    """Return a table's text, and whether it states all that a reader needs.

    If it does not, a unit is left out or misspelt, or a name is missing or foreign. With
    ``defaults_only`` no other unit than the default goes unsaid, since nothing could reveal it.
    """
    columns = needed + rng.sample(unneeded, rng.randint(0, len(unneeded)))
    rng.shuffle(columns)
    separator = rng.choice([" ", "   ", "\t", ",", ", ", ";", " | "])
    is_blank = not separator.strip(" ")
    mark = rng.choice(".,") if separator in ("\t", ";", "   ") else "."
    style = rng.choice(
        ["{} ({})", "{} [{}]", "{}({})", "{} {}", "{}_{}", "{} in {}", "row", "(row)"]
    )
    digits, quoting = rng.choice([".6f", ".9g", ".8e"]), rng.choice(["none", "text", "all"])
    case = rng.choice([str, str.lower, str.upper])
    flaw = rng.choice([None] * 4 + ["no unit", "odd unit", "no name", "odd name"])
    flawed = rng.choice([column for column in needed if column.units])

    def quoted(cell, is_text):
        return f'"{cell}"' if quoting == "all" or (quoting == "text" and is_text) else cell

    table = []
    for column in columns:
        name, unit = case(rng.choice(column.names)), rng.choice(list(column.units or [""]))
        if defaults_only and column is flawed and flaw == "no unit":
            unit = next(iter(column.units))
        cells = [
            quoted(cell, True) if isinstance(cell, str) else
            quoted(f"{cell / (column.units or {'': 1})[unit]:{digits}}".replace(".", mark), False)
            for cell in column.cells
        ]  # fmt: skip
        if column is flawed:
            unit = {"no unit": "", "odd unit": "cubits"}.get(flaw, unit)
            name = {"no name": "", "odd name": "Gemessene Spalte"}.get(flaw, name)
        if "row" in style:
            unit = (f"({unit})" if style == "(row)" else unit) if unit else "-" * is_blank
            table.append([quoted(name, True), unit, *cells])
        else:
            table.append([quoted(style.format(name, unit) if unit else name, True), *cells])
    if separator == "   ":
        table = [[cell.ljust(max(map(len, cells))) for cell in cells] for cells in table]
    ending = separator * (not is_blank and rng.random() < 0.2)
    lines = [separator.join(row) + ending for row in zip(*table, strict=True)]
    lines[0] = rng.choice(["", "", "# "]) + lines[0]
    lines.insert(rng.randint(2, len(lines)), rng.choice(["", "# checked"]))
    titles = [rng.choice(["", "# "]) + title for title in rng.sample(TITLES, rng.randint(0, 2))]
    return "\n".join([*titles, *lines]), flaw is None


def check(make, read, expected, tolerance):
    """Return the share of flawed tables that were refused."""
    refusals = []
    for seed in range(TRIALS):
        rng = random.Random(seed)
        text, is_sound = make(rng)
        encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
        Path("table.txt").write_text(text, encoding, newline=rng.choice(["\n", "\r\n", "\r"]))
        try:
            found = read(Path("table.txt"))
        except InputError as error:
            found = error
        if not is_sound:
            refusals.append(isinstance(found, InputError))
        if is_sound or not refusals[-1]:
            place = f"seed {seed}:\n{text}\n{found}"
            assert np.shape(found) == np.shape(expected), place
            assert np.allclose(found, expected, rtol=tolerance, atol=tolerance), place
    return np.mean(refusals)


def test_checkshots():
    depth = np.array([0, 500, 1000, 1250.5, 1500])
    time = np.array([0, 0.5, 1, 1.167, 4 / 3])
    well = Well([100, 999.9, 1000.1, 1500], [2000, 2000, 3000, 3000], [2200] * 4)
    two_way = Column(["TWT", "Two-way time", "Two Way Time", "time", "TWT picked"], time, TIMES)
    one_way = Column(["OWT", "One-way time", "one way time", "Vertical OWT"], time / 2, TIMES)
    measured = Column(["MD", "depth", "Measured Depth", "DEPT"], depth, LENGTHS)
    unneeded = [
        Column(["TVDSS", "TVD MSL"], depth - 25, LENGTHS),
        Column(["Well", "Well name"], ["15/9-F-11"] * 5),
        Column(["Interval velocity", "Vint"], [1800, 2000, 2000, 3000, 3000], SPEEDS),
        Column(["Level", "Shot no"], [1, 2, 3, 4, 5]),
        Column(["Date"], ["2021-03-04"] * 5),
    ]

    def make(rng):
        return written(rng, [measured, rng.choice([one_way, two_way])], unneeded)

    def read(path):
        log = WellFile(well, "DEPT", 1.0, 25.0, "DT", "RHOB")
        return read_checkshots(path, log, Choices()).levels

    assert 0 < check(make, read, np.column_stack([depth, time]), 1e-3) < 1


def test_layers():
    velocity, density = np.array([1500, 2000, 3125.5]), [1.03, 2.1, 2.4]
    extents = [
        Column(["thickness", "Layer thickness", "h"], [75, 400, 100], LENGTHS),
        Column(["depth", "Top depth", "Depth to top"], [0, 75, 475], LENGTHS),
        Column(["Base depth", "Depth to base"], [75, 475, 575], LENGTHS),
    ]
    rocks = [
        Column(["velocity", "Vp", "P velocity", "P-wave velocity"], velocity, SPEEDS),
        Column(["density", "rho", "Bulk density", "RHOB"], density, {"g/cc": 1, "g/cm3": 1}),
    ]
    unneeded = [
        Column(["name", "Lithology"], ["Water", "Upper shale", "Gas sand"]),
        Column(["Vs", "S velocity", "Shear velocity"], [0, 900, 1700], SPEEDS),
        Column(["Q", "Porosity"], [100, 50, 80]),
    ]

    def read(path):
        model = read_model(path)
        return [model.tops, model.impedances]

    def make(rng):
        return written(rng, [rng.choice(extents), *rocks], unneeded, defaults_only=True)

    assert 0 < check(make, read, [[0, 0.1, 0.5], velocity * density], 1e-4) < 1


def test_wavelets():
    values = [0.05, -0.25, 0.5, 1, -0.625, 0.125, 0.01]
    needed = [
        Column(["time", "t", "Two-way time", "TWT"], 0.002 * np.arange(-3, 4), TIMES),
        Column(["amplitude", "Ch 1", "wavelet"], values),
    ]

    def read(path):
        samples, origin = read_wavelet(path, 0.002)
        return [*samples, origin]

    assert 0 < check(lambda rng: written(rng, needed, []), read, [*values, 3], 1e-6) < 1
