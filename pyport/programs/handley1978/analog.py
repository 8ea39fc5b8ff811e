"""ANALOG: the record from the bench model's readings at stepped frequencies."""

from dataclasses import dataclass

import numpy as np

from pyport.arrays import Complexes
from pyport.errors import InputError
from pyport.io.tables.vibrolokator import parse_rows
from pyport.programs.handley1978.files import prompts
from pyport.programs.handley1978.plots import draw_upward, normalised
from pyport.programs.job import TERMINAL, Files, Job, Program
from pyport.programs.plotter import PLOT_FILE, Plotter

READINGS, LISTING = "DATA.DAT", "FOR02.DAT"

_QUESTIONS = ("FREQUENCY INCREMENT", "INITIAL FREQUENCY", "FINAL FREQUENCY", "POWER OF 2")
_HEADING = f"{'TIME':>11}{'REAL':>18}{'IMAGINARY':>19}{'REAL':>22}{'IMAGINARY':>24}"
_NOISE_FLOOR = 1e-9


@dataclass(frozen=True)
class Bench:
    """Readings ``step`` hertz apart that follow ``zeros`` empty bins of ``2**power``."""

    readings: Complexes
    step: int
    zeros: int
    power: int
    label: str


def read(job: Job) -> Bench:
    """Read four answers and DATA.DAT."""
    answers = job.answers()
    step = answers.integer("the frequency increment in Hz", 1, 10**6)
    first = answers.integer("the initial frequency in Hz", 0, 10**9)
    final = answers.integer("the final frequency in Hz, above the initial,", first + step, 10**9)
    zeros, count = first // step, (final - first) // step + 1
    if zeros + count > 512:
        raise answers.refuse(f"a final frequency below {512 * step} Hz, where the arrays end")
    smallest = (zeros + count - 1).bit_length() + 1
    power = answers.integer("a power of two that holds the band and fits the arrays", smallest, 10)
    answers.finish()

    text = job.read(READINGS, "it holds the readings, one for each frequency")
    readings = _parse_readings(text, first, step, count)
    title = text.partition("\n")[0].rstrip() if text.startswith("#") else ""
    label = "".join(letter if " " <= letter <= "~" else "?" for letter in title[:80]).rstrip()
    rows = [f"{value.real!r} {value.imag!r}" for value in readings.tolist()]
    job.stage(READINGS, "\n".join([label] * bool(label) + rows) + "\n")
    return Bench(readings, step, zeros, power, label)


def transform(readings: Complexes, zeros: int, power: int) -> Complexes:
    """Return the conjugate of the inverse transform of the symmetric spectrum (STEPFT)."""
    half = np.pad(readings, (zeros, 2 ** (power - 1) + 1 - zeros - len(readings)))
    return np.fft.ifft(np.concatenate([half, half[-2:0:-1].conj()])).conj()


def compute(bench: Bench) -> Files:
    """Return FOR02.DAT and PLOT."""
    record = transform(bench.readings, bench.zeros, bench.power)
    parts = np.column_stack([record.real, record.imag]).astype(np.float64)
    parts[np.abs(parts) <= _NOISE_FLOOR * np.abs(record).max()] = 0.0
    interval = 1 / (len(record) * bench.step)
    lines = [_HEADING, bench.label]
    for row, values in enumerate(parts.reshape(-1, 4).tolist()):
        fields = [_exponential(value) for value in values]
        lines.append("{:15.5f}{:>20}{:>20}{:>30}{:>20}".format(2 * row * interval, *fields))

    plotter = Plotter()
    plotter.line([7.0, 0.0], 1.0)
    plotter.text(0.0, 0.7, 0.1, bench.label)
    draw_upward(plotter, (3.0, 1.0), normalised(parts[:, 0])[: len(record) // 2 + 1], 9.0)
    listing = "\n".join(lines) + "\n"
    return {LISTING: listing, PLOT_FILE: plotter.finish(), TERMINAL: prompts(_QUESTIONS)}


def _parse_readings(text: str, first: int, step: int, count: int) -> Complexes:
    """Return ``count + 1`` readings: the listing takes one past the band, which may be left out."""
    table = parse_rows(text, READINGS).values
    frequencies = first + step * np.arange(max(len(table), count))
    if table.shape[1] > 1 and np.array_equal(table[:, 0], frequencies):
        table = table[:, 1:]
    values = table[~np.isnan(table)]
    width = min(table.shape[1], 2)
    if table.shape[1] % width or len(values) not in (width * count, width * (count + 1)):
        raise InputError(
            f"{READINGS} must hold {count} readings from {first} Hz, as one real column or as "
            f"pairs of real and imaginary parts, but has {len(values)} numbers in "
            f"{table.shape[1]} columns"
        )
    peak = np.abs(values).max()
    if not 1e-30 <= peak <= 1e30:
        raise InputError(f"the largest reading in {READINGS} must be 1e-30 to 1e30, not {peak:g}")
    readings = values.view(np.complex128) if width == 2 else values + 0j
    return np.pad(readings, (0, count + 1 - len(readings)))


def _exponential(value: float) -> str:
    """Write five digits as Fortran's E format does, after "0."."""
    digits, exponent = f"{abs(value):.4E}".split("E")
    return f"{'-' * (value < 0)}0.{digits.replace('.', '')}E{int(exponent) + bool(value):+03d}"


ANALOG = Program(read, compute)
