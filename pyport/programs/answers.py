"""Terminal answers, read as a program's list-directed READ statements would take them."""

import math
import re

from pyport.errors import InputError
from pyport.io.reals import parse_real

_YES_OR_NO = ("Y", "N", "YES", "NO")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+([EeDd][+-]?\d+)?")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


class Answers:
    """Answers in order, one READ for each call.

    ``transcript`` restates what was read in the plainest form, for the Fortran engine.
    """

    def __init__(self, text: str, name: str) -> None:
        self._lines = text.rstrip().split("\n") if text.strip() else []
        # Empty lines at the end can answer a question too.
        self._empty_ending = text[len(text.rstrip()) :].count("\n") - bool(self._lines)
        self._name = name
        self._taken = 0
        self.transcript = ""

    def text(self, what: str) -> str:
        """Read a word, such as a file name."""
        word = self._next(what).strip("\"'")
        self.transcript += word + "\n"
        return word

    def yes(self, what: str) -> bool:
        """Read Y or N, in either case."""
        word = self._next(f"{what} (Y or N)").upper()
        if word not in _YES_OR_NO:
            raise self.refuse(f"{what} (Y or N)")
        self.transcript += word[0] + "\n"
        return word[0] == "Y"

    def yes_or_empty(self, what: str, following: int) -> bool:
        """Read Y or N, or an empty line for no. ``following`` more such questions come next.

        An empty line only spaces the deck if all these questions have their answers below it.
        """
        rest = [line.strip().upper() for line in self._lines[self._taken :]]
        answers = [word in _YES_OR_NO for word in rest if word][: following + 1]
        if not rest and self._empty_ending > 0:
            self._empty_ending -= 1
        elif rest and not rest[0] and sum(answers) <= following:
            self._taken += 1
        else:
            return self.yes(what)
        self.transcript += "N\n"
        return False

    def integer(self, what: str, low: int, high: int) -> int:
        """Read a whole number from ``low`` to ``high``."""
        (value,) = self._numbers(1, what)
        if not (value.is_integer() and low <= value <= high):
            raise self.refuse(f"{what} as a whole number from {low} to {high}")
        self.transcript += f"{int(value)}\n"
        return int(value)

    def real(self, what: str, low: float = -math.inf, high: float = math.inf) -> float:
        """Read a number from ``low`` to ``high``."""
        (value,) = self.reals(1, what)
        if not low <= value <= high:
            bounds = f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
            raise self.refuse(f"{what} {bounds}")
        return value

    def positive(self, what: str) -> float:
        """Read a number above zero."""
        value = self.real(what)
        if value <= 0:
            raise self.refuse(f"{what} above zero")
        return value

    def reals(self, count: int, what: str) -> list[float]:
        """Read the numbers of one READ, from one line or several. Whole ones suit integers too."""
        values = self._numbers(count, what)
        self.transcript += " ".join(repr(value).removesuffix(".0") for value in values) + "\n"
        return values

    def finish(self) -> None:
        """Refuse answers that the program would never ask for."""
        if self._taken < len(self._lines):
            self._next("")
            raise self.refuse("no more answers")

    def refuse(self, expected: str) -> InputError:
        """Return the error for the line that was read last."""
        found = self._lines[self._taken - 1].strip()
        return InputError(f"{self._name}, line {self._taken}: expected {expected}, found {found!r}")

    def _next(self, what: str) -> str:
        while self._taken < len(self._lines):
            self._taken += 1
            if line := self._lines[self._taken - 1].strip():
                return line
        raise InputError(
            f"{self._name}, line {self._taken + 1}: expected {what}, but the answers end"
        )

    def _numbers(self, count: int, what: str) -> list[float]:
        values: list[float] = []
        while len(values) < count:
            wanted = count - len(values)
            parsed = [parse_real(word) for word in self._words(self._next(what), wanted, what)]
            # Words after the last number are a remark, which Fortran skips too.
            numbers = [value for value in parsed[:wanted] if value is not None]
            spare = parsed[wanted] if len(parsed) > wanted else None
            if not numbers or None in parsed[:wanted] or spare is not None:
                raise self.refuse(f"{what} ({'one number' if count == 1 else f'{count} numbers'})")
            values += numbers
        return values

    def _words(self, line: str, wanted: int, what: str) -> list[str]:
        line = line.replace("\N{MINUS SIGN}", "-")
        words = re.split(r"[\s;]+", line)
        commas = [word for word in words[:wanted] if "," in word]
        if len(words) >= wanted and commas and all(map(_DECIMAL_COMMA.fullmatch, commas)):
            if any(map(_THOUSANDS.fullmatch, commas)):
                raise self.refuse(f"{what} without a comma that may mark decimals or thousands")
            return [word.replace(",", ".") for word in words]
        return [word for word in re.split(r"[\s;,]+", line) if word]
