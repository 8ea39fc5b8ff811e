"""VIBRO1, VIBRO2 and NOFILT: from sweep products to records."""

import functools
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from pyport.arrays import Complexes, Doubles
from pyport.errors import InputError
from pyport.io.tables.vibrolokator import parse_values
from pyport.plotting.curves import Curve
from pyport.programs.handley1978.files import (
    CONSTANTS,
    DOWN,
    IMAGINARY,
    POINTS,
    REAL,
    UP,
    WEIGHTED_IMAGINARY,
    WEIGHTED_REAL,
    Constants,
    parse_constants,
    read_constants,
    read_values,
    require_printable,
    values_text,
)
from pyport.programs.job import Files, Job, Program

_TITLES = {
    REAL: "Real part",
    IMAGINARY: "Imaginary part",
    WEIGHTED_REAL: "Weighted real part",
    WEIGHTED_IMAGINARY: "Weighted imaginary part",
}


def windowed(product: Doubles, constants: Constants) -> Doubles:
    """Apply half a cosine across the sweep's band (HANN)."""
    first, start, last = int(constants.start), constants.start, constants.last
    offsets = np.arange(first, last + 1) - (start + last) / 2
    window = np.cos(constants.pi * offsets / (last - start))
    return np.concatenate([product[:first], product[first:] * window])


def one_sweep_record(up: Doubles, constants: Constants) -> Doubles:
    """Return VIBRO1's record (MIRROR, TRANSF)."""
    return _kept(np.fft.irfft(windowed(up, constants), constants.size), POINTS)


def two_sweep_transform(
    up: Doubles, down: Doubles, constants: Constants, points: int = POINTS
) -> NDArray[np.complex128]:
    """Return the unweighted transform of VIBRO2 and NOFILT (LOADUD, TRANSF)."""
    spectrum = np.zeros(constants.size)
    spectrum[: len(up)] = windowed(up, constants)
    # The listing's slip: 0 Hz lands on bin -1, so the whole down sweep is one bin too far out.
    spectrum[-len(down) :] = windowed(down, constants)[::-1]
    transform = np.fft.fft(spectrum, norm="forward")
    return _kept(transform.real, points) + 1j * _kept(transform.imag, points)


def weighted_parts(transform: Complexes, constants: Constants) -> tuple[Doubles, Doubles]:
    """Weight both parts, taking the filter as continuous. The record is their difference."""
    times = constants.times(len(transform))
    weights = np.exp(1j * constants.alpha * times**2)
    if constants.decay is not None:
        weights *= constants.decay + 2j * constants.alpha * times
    return transform.real * weights.real, transform.imag * weights.imag


def _kept(transform: Doubles, points: int) -> Doubles:
    return np.pad(transform[:points], (0, max(points - len(transform), 0)))


def _read_one(job: Job) -> dict[str, Doubles]:
    constants = read_constants(job)
    up = read_values(job, UP, constants.last + 1)
    return _printable({REAL: one_sweep_record(up, constants)})


def _read_two(job: Job, *, filtered: bool) -> dict[str, Doubles]:
    constants = read_constants(job)
    if not filtered:
        constants = replace(constants, decay=None)
    elif constants.decay is None:
        raise InputError(
            f"{CONSTANTS} has no filter coefficient, its seventh line: "
            "vibro2 follows vib10, and nofilt follows nofl10"
        )
    up, down = (read_values(job, name, constants.last + 1) for name in (UP, DOWN))
    transform = two_sweep_transform(up, down, constants)
    parts = transform.real, transform.imag, *weighted_parts(transform, constants)
    return _printable(dict(zip(_TITLES, parts, strict=True)))


def _printable(records: dict[str, Doubles]) -> dict[str, Doubles]:
    # Only the records themselves tell whether they fit their format.
    require_printable(records, "the products or the filter coefficient are too large")
    return records


def _write(records: dict[str, Doubles]) -> Files:
    return {name: values_text(values) for name, values in records.items()}


def _curves(files: Files) -> list[Curve]:
    constants = parse_constants(files[CONSTANTS], POINTS)
    parts = {name: parse_values(files[name], name) for name in _TITLES if name in files}
    series = {f"{_TITLES[name]} ({name})": values for name, values in parts.items()}
    if WEIGHTED_REAL in parts:
        series["Record (their difference)"] = parts[WEIGHTED_REAL] - parts[WEIGHTED_IMAGINARY]
    unfolded = slice(constants.size // 2 + 1)
    return [
        Curve(title, constants.times()[unfolded], values[unfolded], "Record time (s)")
        for title, values in series.items()
    ]


VIBRO1 = Program(_read_one, _write, takes_deck=False, curves=_curves)
VIBRO2 = Program(functools.partial(_read_two, filtered=True), _write, False, _curves)
NOFILT = Program(functools.partial(_read_two, filtered=False), _write, False, _curves)
