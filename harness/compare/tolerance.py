"""How far an output may differ."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

_SCALES = ("peak", "relative", "absolute", "digit")


@dataclass(frozen=True)
class Tolerance:
    """How far an output may differ, and why.

    Attributes
    ----------
    limit
        The largest error allowed. 0 demands equality.
    reason
        The cause of the difference, shown in reports.
    scale
        ``"peak"`` divides errors by the Fortran's largest value (in a text, of each quantity).
        ``"relative"`` divides each by its own element, and ``"absolute"`` by nothing.
        ``"digit"``, for texts, counts units of the last printed digit.
    floor
        For an output that can cancel to nothing. Under ``peak`` it is the smallest peak to divide
        by. Under ``relative`` an element may differ by ``limit * abs(fortran) + floor``.
        Under ``digit`` and ``absolute`` a difference of up to ``floor`` counts as none.
    aligned
        For texts: also demand the same lines, columns and decimal places, as fixed formats do.
    equal_nan
        A NaN or an infinity agrees with the same in the same place.
    rounded_integers
        Under ``digit``: whole numbers are rounded values, which may move like the others.
    ignore
        For texts: regular expressions for what to leave out of each line, such as a date.
        If one has a group named ``ignored``, only that is left out.
    widths
        For texts: the widths of fields that may touch, as ``[8, 7]`` for ``F8.3,F7.2``. The last
        serves the rest of a line. Lines that they do not fit are read without them.
    """

    limit: float
    reason: str
    scale: Literal["peak", "relative", "absolute", "digit"] = "peak"
    floor: float = 0.0
    aligned: bool = False
    equal_nan: bool = False
    rounded_integers: bool = False
    ignore: Sequence[str] = ()
    widths: Sequence[int] = ()

    def __post_init__(self) -> None:
        if not (math.isfinite(self.limit) and self.limit >= 0):
            raise ValueError(f"limit must be finite and not negative, not {self.limit}")
        if not self.reason.strip():
            raise ValueError("reason must say why the outputs may differ")
        if self.scale not in _SCALES:
            raise ValueError(f"scale must be one of {', '.join(_SCALES)}, not {self.scale!r}")
        if not (math.isfinite(self.floor) and self.floor >= 0):
            raise ValueError(f"floor must be finite and not negative, not {self.floor}")
        if not isinstance(self.widths, Sequence) or not all(
            isinstance(width, int) and width > 0 for width in self.widths
        ):
            raise ValueError(f"widths must be a list of positive integers, not {self.widths!r}")
        object.__setattr__(self, "widths", tuple(self.widths))
        object.__setattr__(self, "ignore", as_names(self.ignore))
        for pattern in self.ignore:
            try:
                re.compile(pattern)
            except re.error as error:
                raise ValueError(f"{pattern!r} must be a regular expression: {error}") from None


def as_names(ignore: Sequence[str]) -> tuple[str, ...]:
    """Return a list of names or patterns, refusing a lone text, which would be its letters."""
    if isinstance(ignore, str):
        raise ValueError(f"ignore must be a list, such as [{ignore!r}]")
    return tuple(ignore)


EXACT = Tolerance(0.0, "the same operations, or whole numbers")


def rounding(limit: float = 1e-13, floor: float = 0.0) -> Tolerance:
    """Return the tolerance for the same mathematics in another order of operations."""
    return Tolerance(limit, "rounding", floor=floor)
