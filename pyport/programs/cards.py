"""Punched-card input and fixed-width output, with Fortran's rules for I and F fields."""

import re
from collections.abc import Iterable

from pyport.errors import InputError
from pyport.io.reals import parse_real

_INTEGER = re.compile(r"[+-]?[0-9]+")


class Card:
    """One line of a deck, read field by field from the left. A blank field is zero."""

    def __init__(self, text: str, place: str) -> None:
        self.text = text
        self._place = place
        self._start = self._stop = 0

    def integer(self, width: int, what: str, low: int, high: int) -> int:
        """Read an ``Iw`` field that must lie from ``low`` to ``high``."""
        field = self._take(width) or "0"
        if not _INTEGER.fullmatch(field) or not low <= int(field) <= high:
            raise self.refuse(f"{what} as a whole number from {low} to {high} (I{width})")
        return int(field)

    def real(self, width: int, decimals: int, what: str) -> float:
        """Read an ``Fw.d`` field. Without a point, its last ``decimals`` digits are decimals."""
        value = parse_real(self._take(width) or "0", decimals)
        if value is None:
            raise self.refuse(f"{what} as one number (F{width}.{decimals})")
        return value

    def positive(self, width: int, decimals: int, what: str) -> float:
        """Read an ``Fw.d`` field that must be above zero."""
        value = self.real(width, decimals, what)
        if value <= 0:
            raise self.refuse(f"{what} above zero (F{width}.{decimals})")
        return value

    def finish(self) -> None:
        """Refuse a number that spills out of the last field, where Fortran would cut it."""
        if self.text[self._stop : self._stop + 1].isdigit():
            self._take(len(self.text) - self._stop)
            raise self.refuse(f"the last field to end at column {self._start}")

    def refuse(self, expected: str) -> InputError:
        """Return the error for the field that was read last."""
        found = self.text[self._start : self._stop].strip(" ")
        return InputError(
            f"{self._place}, columns {self._start + 1}-{self._stop}: "
            f"expected {expected}, found {repr(found) if found else 'blanks'}"
        )

    def _take(self, width: int) -> str:
        self._start, self._stop = self._stop, self._stop + width
        return self.text[self._start : self._stop].strip(" ")


class Deck:
    """Cards in order. Blank lines at the end do not count."""

    def __init__(self, text: str, name: str) -> None:
        self._lines = text.rstrip().split("\n") if text.strip() else []
        self._name = name
        self._taken = 0

    def card(self, what: str, columns: int = 80) -> Card:
        """Take the next card, which should hold ``what`` in its first ``columns`` columns."""
        self._taken += 1
        place = f"{self._name}, card {self._taken}"
        if self._taken > len(self._lines):
            raise InputError(
                f"{place}, columns 1-{columns}: expected {what}, "
                f"but the deck ends after {len(self._lines)} cards"
            )
        return Card(self._lines[self._taken - 1], place)

    def reals(self, count: int, per_card: int, width: int, decimals: int, what: str) -> list[float]:
        """Read ``count`` values from as many cards as they fill."""
        values: list[float] = []
        while len(values) < count:
            fields = min(per_card, count - len(values))
            card = self.card(f"{what} {len(values) + 1} of {count}", fields * width)
            values += [card.real(width, decimals, what) for _ in range(fields)]
        return values

    def finish(self) -> None:
        """Refuse cards that the program would never read."""
        for number, line in enumerate(self._lines[self._taken :], self._taken + 1):
            if line.strip():
                raise InputError(
                    f"{self._name}, card {number}, columns 1-{len(line.rstrip())}: expected the "
                    f"deck to end after card {self._taken}, found {line.strip()!r}"
                )


def fixed(value: float, width: int, decimals: int) -> str:
    """Write an ``Fw.d`` field, which fills with asterisks if the number does not fit."""
    text = f"{value:#{width}.{decimals}f}"
    if len(text) > width and abs(value) < 1:
        text = text.replace("0.", ".", 1)
    return text if len(text) <= width else "*" * width


def fixed_rows(values: Iterable[float], per_row: int, width: int, decimals: int) -> str:
    """Write values under the format ``(nFw.d)``, ending each line."""
    fields = [fixed(value, width, decimals) for value in values]
    rows = (fields[start : start + per_row] for start in range(0, len(fields), per_row))
    return "".join("".join(row) + "\n" for row in rows)
