"""The terminal dialogue of both programs, and the files that it names."""

import re
from dataclasses import dataclass

import numpy as np

from pyport.arrays import Doubles
from pyport.errors import InputError
from pyport.io.reals import parse_real
from pyport.io.tables.parser import parse_table
from pyport.programs.job import Job
from pyport.programs.li1987.series import moved
from pyport.programs.vax import listed

TITLE_WIDTH = 50
# The Fortran gets each file under this name and a number, since it holds only 12 characters.
INPUT_PREFIX = "~INPUT"

# Within these sizes a sum of squares neither overflows nor vanishes.
_SMALLEST_PEAK, _LARGEST_PEAK = 1e-100, 1e100
_LARGEST_CHOICE = 10**9


@dataclass(frozen=True)
class Gather:
    """Traces as rows. Only a file of several has titles."""

    traces: Doubles
    titles: list[str]


class Dialogue:
    """Takes the answers in order, and keeps in ``said`` what the program asks."""

    def __init__(self, job: Job, file_prompt: str) -> None:
        self._job, self._file_prompt = job, file_prompt
        self._files = 0
        self.answers = job.answers()
        self.said = ""

    def say(self, *lines: str) -> None:
        """Write lines on the terminal."""
        self.said += "".join(listed(line) for line in lines)

    def yes(self, question: str, following: int = 0) -> bool:
        """Ask for Y or N, with ``following`` more such questions next. An empty answer is no."""
        self.say(f"{question} (Y/N)")
        return self.answers.yes_or_empty(f"an answer to {question!r}", following)

    def choose(self, jobs: int, option: str = "") -> tuple[int, bool]:
        """Ask until a job is chosen. Also tell whether the word ``option`` follows its number."""
        self.say("Please enter your choice:")
        expected = f"a job from 1 to {jobs}"
        while True:
            number, word, *_ = [*re.split(r"[\s,;]+", self._word(expected).upper()), ""]
            choice, chosen = parse_real(number), bool(option) and word == option
            if choice is None or not choice.is_integer() or abs(choice) > _LARGEST_CHOICE:
                raise self.answers.refuse(expected)
            self.answers.transcript += f"{int(choice)} {option * chosen}\n"
            if 1 <= choice <= jobs:
                return int(choice), chosen
            self.say("Your choice is wrong.", "Please enter your choice again:")

    def series(self, what: str, samples: int, live: slice | None = None) -> Doubles:
        """Read a file of times and values, or of values alone, cut or padded to ``samples``.

        The samples in ``live`` must not all be zero.
        """
        self.say(self._file_prompt)
        name, text = self._file(what)
        table = parse_table(text, name).values
        series = moved(table[:, min(1, table.shape[1] - 1)], 0, samples)
        _require_range(series, name)
        if live is not None and not series[live].any():
            first, end, _ = live.indices(samples)
            raise InputError(f"{name}: {what} is zero in all of samples {first + 1} to {end}")
        self._stage("".join(f"{n} {value!r}\n" for n, value in enumerate(series.tolist())))
        return series

    def gather(self, samples: int) -> Gather:
        """Ask how many traces there are, and read them."""
        self.say("How many traces?")
        count = self.answers.integer("the number of traces", 1, 10**6)
        if count == 1:
            return Gather(self.series("the trace", samples)[None], [])
        self.say("Enter filename of seismic data:")
        name, text = self._file("the traces")
        gather = parse_gather(text, name, count, samples)
        _require_range(gather.traces, name)
        self._stage(gather_text(gather))
        return gather

    def _word(self, what: str) -> str:
        """Read a line that the caller will restate for the Fortran."""
        before = self.answers.transcript
        word = self.answers.text(what)
        self.answers.transcript = before
        return word

    def _file(self, what: str) -> tuple[str, str]:
        name = self._word(f"the name of the file with {what}")
        staged = self._job.staged.copy()
        text = self._job.read(name)
        # Under its own name it could be taken for an output.
        self._job.staged = staged
        return name, text

    def _stage(self, text: str) -> None:
        self._files += 1
        self._job.stage(f"{INPUT_PREFIX}{self._files}", text)
        self.answers.transcript += f"{INPUT_PREFIX}{self._files}\n"


def parse_gather(text: str, name: str, count: int, samples: int) -> Gather:
    """Read ``count`` traces, each ``samples`` numbers on any number of lines and then a title."""
    lines = enumerate(text.removesuffix("\n").split("\n"), 1)
    traces, titles = [], []
    for trace in range(1, count + 1):
        values: list[float] = []
        for number, line in lines:
            place = f"{name}, line {number}"
            values += _numbers(line, place, f"sample {len(values) + 1} of trace {trace}", samples)
            if len(values) > samples:
                raise InputError(f"{place}: trace {trace} has more than {samples} samples")
            if len(values) == samples:
                break
        else:
            raise InputError(
                f"{name} ends after {len(values)} of the {samples} samples of trace {trace}; "
                f"{count} traces were asked for"
            )
        if (title := next(lines, None)) is None:
            raise InputError(f"{name} ends without the title line that follows trace {trace}")
        traces.append(values)
        titles.append(title[1][:TITLE_WIDTH].encode("latin-1", "replace").decode("latin-1"))
    return Gather(np.array(traces), titles)


def gather_text(gather: Gather) -> str:
    """Return each trace on one line, followed by its title."""
    pairs = zip(gather.traces.tolist(), gather.titles, strict=True)
    return "".join(f"{listed(*trace)}{title:{TITLE_WIDTH}}\n" for trace, title in pairs)


def _numbers(line: str, place: str, what: str, most: int) -> list[float]:
    values: list[float] = []
    for word in re.findall(r"[^\s,;]+", line):
        # The VAX wrote a run of equal values as count*value.
        repeat = re.fullmatch(r"([1-9]\d{0,8})\*(.+)", word)
        value = parse_real(repeat[2] if repeat else word)
        if value is None:
            raise InputError(f"{place}: expected numbers from {what} on, found {word[:40]!r}")
        values += [value] * (min(int(repeat[1]), most + 1) if repeat else 1)
    return values


def _require_range(series: Doubles, name: str) -> None:
    for peak in np.abs(series).max(axis=-1, keepdims=True).flat:
        if peak and not _SMALLEST_PEAK <= peak <= _LARGEST_PEAK:
            raise InputError(
                f"{name}: the largest value must be from {_SMALLEST_PEAK:g} to "
                f"{_LARGEST_PEAK:g} in size, not {peak:g}"
            )
