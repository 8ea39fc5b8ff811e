"""The terminal and the folder, as the three programs see them."""

import re
from collections.abc import Callable

from pyport.arrays import Doubles, Floats
from pyport.errors import InputError
from pyport.programs.hato1986.files import LARGEST_WRITTEN, curves, restate, series_text
from pyport.programs.hato1986.routines import Attenuation
from pyport.programs.job import TERMINAL, Files, Job, Program

_SHORTEST_INTERVAL, _LONGEST_INTERVAL = 1e-6, 10.0
_LARGEST_CONSTANT = 1e6
# The programs read names with A12.
_NAME = re.compile(r"\w[\w.$ -]{0,11}", re.ASCII)


class Dialogue:
    """Puts questions, checks the answers, and keeps what is printed and written."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self.answers = job.answers()
        self.files = {TERMINAL: ""}

    def say(self, line: str) -> str:
        """Print a line, and return it as the subject of an error message."""
        self.files[TERMINAL] += f" {line}\n"
        return f"an answer to '{line}'"

    def yes(self, question: str) -> bool:
        """Ask for Y or N."""
        self.say(f"{question}? (Y/N)")
        return self.answers.yes(f"an answer to '{question}?'")

    def integer(self, question: str, low: int, high: int) -> int:
        """Ask for a whole number."""
        return self.answers.integer(self.say(question), low, high)

    def real(self, question: str, low: float = 0.0, high: float = _LARGEST_CONSTANT) -> float:
        """Ask for a number."""
        return self.answers.real(self.say(question), low, high)

    def reals(self, question: str, count: int) -> list[float]:
        """Ask for several numbers at once."""
        return self.answers.reals(count, self.say(question))

    def whole(self, value: float, what: str, low: int, high: int) -> int:
        """Check one of several numbers as a count."""
        if not (value.is_integer() and low <= value <= high):
            raise self.answers.refuse(f"{what} as a whole number from {low} to {high}")
        return int(value)

    def interval(self, value: float | None = None) -> float:
        """Ask for the sample interval, or check one of several numbers as such."""
        dt = self.reals("Sample interval in seconds", 1)[0] if value is None else value
        if not _SHORTEST_INTERVAL <= dt <= _LONGEST_INTERVAL:
            raise self.answers.refuse(
                f"a sample interval from {_SHORTEST_INTERVAL:g} to {_LONGEST_INTERVAL:g} seconds"
            )
        return dt

    def zero_phase(self) -> bool:
        """Ask whether a wavelet is zero phase."""
        return self.integer("Type of wavelet (0 for zero phase)", -9999, 9999) == 0

    def attenuation(self, most_points: int) -> Attenuation:
        """Ask for the attenuation filter."""
        return Attenuation(
            self.integer("Points in the attenuation filter", 1, most_points),
            self.real("Attenuation constant"),
            self.real("Velocity", 1.0 / _LARGEST_CONSTANT),
            self.real("Reference time in seconds (0 for time-variant)"),
        )

    def name(self, question: str) -> str:
        """Ask for a file name."""
        name = self.answers.text(self.say(question))
        if not _NAME.fullmatch(name) or name.endswith(" ") or name.lower() == TERMINAL:
            raise self.answers.refuse(
                f"a file name of at most 12 letters, digits and dots, other than {TERMINAL}"
            )
        return name

    def read(self, name: str, samples: int, column: int = 2, first: int = 1) -> Doubles:
        """Read samples from a file of this run, or else of the folder."""
        if name in self.files:
            _, table = restate(self.files[name], name, column)
        else:
            hint = "run hoprep, hoafil and hodcon in that order, with one --out"
            text, table = restate(self._job.read(name, hint), name, column)
            self._job.stage(name, text)
        # The listing skips two numbers for each sample, even where a line holds only one.
        skipped = (first - 1) * 2 // table.shape[1]
        if len(table) < skipped + samples:
            raise InputError(
                f"{name} has {len(table)} rows, but the answers need {skipped + samples}"
            )
        return table[skipped : skipped + samples, column - 1].copy()

    def write(self, name: str, samples: Floats, dt: float) -> None:
        """Write a series."""
        if name in self._job.staged:
            raise InputError(f"{name} is an input and would be written over: rename one of them")
        if (peak := abs(samples).max()) > LARGEST_WRITTEN:
            raise InputError(f"{name} cannot hold {peak:g} in F15.7: scale the input down")
        self.files[name] = series_text(samples, dt)


def program(converse: Callable[[Dialogue], None]) -> Program[Files]:
    """Make a program of a dialogue.

    A step may read what an earlier one wrote, and only solving the normal equations shows
    that they are singular. So to check the input is to do the work, and ``read`` does both.
    """

    def read(job: Job) -> Files:
        dialogue = Dialogue(job)
        try:
            converse(dialogue)
        except InputError:
            raise
        except ValueError as error:
            raise dialogue.answers.refuse(f"answers that can be used ({error})") from None
        dialogue.answers.finish()
        return dialogue.files

    return Program(read, dict, curves=curves)
