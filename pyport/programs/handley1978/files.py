"""The FORnn.DAT files that carry a run from one program to the next."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.tables import vibrolokator
from pyport.programs.answers import Answers
from pyport.programs.cards import fixed_rows
from pyport.programs.job import Job

CONSTANTS, UP, DOWN = vibrolokator.CONSTANTS, "FOR08.DAT", "FOR09.DAT"
REAL, IMAGINARY = "FOR14.DAT", "FOR15.DAT"
WEIGHTED_REAL, WEIGHTED_IMAGINARY = "FOR16.DAT", "FOR17.DAT"

# The length of every record, and the most points of a product that the transforms hold.
POINTS = 1876

_RUN_GENERATOR = "run vib10 or nofl10 first, with the same --out"
_RUN_TRANSFORM = "run vibro2 or nofilt first, with the same --out"
_HINTS = {
    UP: _RUN_GENERATOR,
    DOWN: _RUN_GENERATOR,
    REAL: "run vibro1, vibro2 or nofilt first, with the same --out",
}


@dataclass(frozen=True)
class Constants:
    """FOR07.DAT. A product has points 0 to ``last``, from 0 to ``high`` hertz.

    Its sweep begins at point ``start``. ``alpha`` is ``pi`` times the sweep rate, ``power`` sizes
    the transform, and ``decay`` is the filter's coefficient in 1/s, or None without a filter.
    """

    high: float
    last: int
    power: int
    start: float
    pi: float
    alpha: float
    decay: float | None

    @property
    def size(self) -> int:
        """The length of the transform."""
        return 2 << self.power

    @property
    def record_rate(self) -> float:
        """Samples a second in the record."""
        return vibrolokator.record_rate(self.high, self.last, self.power)

    def times(self, points: int = POINTS) -> Doubles:
        """The record's times in seconds."""
        return np.arange(points) / self.record_rate

    @property
    def frequencies(self) -> Doubles:
        """The sweep's frequency at each point of a product, in hertz."""
        return np.linspace(0.0, self.high, self.last + 1)

    def text(self) -> str:
        """Return the file, with every digit of each number."""
        reals = [self.start, self.pi, self.alpha, self.decay]
        lines = [_listed(self.high), f"{self.last:12d}", f"{self.power:12d}"]
        return "\n".join(lines + [_listed(value) for value in reals if value is not None]) + "\n"


def parse_constants(text: str, most_points: int) -> Constants:
    """Read FOR07.DAT for a program whose arrays hold products of ``most_points``."""
    lines = Answers(text, CONSTANTS)
    high = lines.real("the final frequency", 1e-6, 1e9)
    last = lines.integer("the last point of the product", 2, most_points - 1)
    power = lines.integer("the power of two", (last + 1).bit_length(), 12)
    start = lines.real("the first point of the sweep", 0, last - 1)
    pi = lines.real("pi", 3.14, 3.15)
    alpha = lines.real("alpha", 1e-15, 1e18)
    has_filter = sum(bool(line.strip()) for line in text.splitlines()) > 6
    decay = lines.real("the filter coefficient", 1e-30, 1e12) if has_filter else None
    lines.finish()
    return Constants(high, last, power, start, pi, alpha, decay)


def read_constants(job: Job, most_points: int = POINTS) -> Constants:
    """Read and check a job's FOR07.DAT."""
    constants = parse_constants(job.read(CONSTANTS, _RUN_GENERATOR), most_points)
    job.stage(CONSTANTS, constants.text())
    return constants


def read_values(job: Job, name: str, count: int) -> Doubles:
    """Read a job's product or record, which must have ``count`` values, to seven decimals."""
    values = vibrolokator.parse_values(job.read(name, _HINTS.get(name, _RUN_TRANSFORM)), name)
    if len(values) != count:
        raise InputError(
            f"{name} holds {len(values)} values where {count} are expected: it is cut short, "
            f"or is not from the same run as {CONSTANTS}"
        )
    require_printable({name: values}, "scale it down")
    text = values_text(values)
    job.stage(name, text)
    return vibrolokator.parse_values(text, name)


def require_printable(arrays: Mapping[str, Doubles], advice: str) -> None:
    """Refuse values for which Fortran would print asterisks."""
    for name, values in arrays.items():
        outside = values[(values >= 99999.9999999) | (values <= -9999.9999999)]
        if len(outside):
            raise InputError(f"the F13.7 format of {name} cannot hold {outside[0]:.7g}: {advice}")


def values_text(values: Doubles) -> str:
    """Write a product or a record."""
    return fixed_rows(values.tolist(), 10, 13, 7)


def prompts(questions: Iterable[str]) -> str:
    """Return what the terminal shows."""
    return "".join(f" {question}=\n" for question in questions)


def _listed(value: float) -> str:
    """Write a real to 17 digits, laid out as gfortran's list-directed output."""
    if value == 0 or 0.1 <= value < 1e16:
        return f"{value:#21.17g}     "
    digits, exponent = f"{value:.16E}".split("E")
    return f"{digits:>21}E{int(exponent):+04d}"
