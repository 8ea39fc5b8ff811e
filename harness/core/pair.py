"""The declaration of a Fortran call and the Python call that must agree with it."""

import fnmatch
import math
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, Protocol

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Inputs = Mapping[str, Any]
Outputs = Mapping[str, Any]
# Fixed inputs, each named for what it shows.
Cases = dict[str, Inputs]
# The only output of a case that a side refuses, in a pair that declares ``stop_matches``.
REFUSED = "(refused)"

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
        ``"peak"`` divides errors by the Fortran's largest value (in a text, of each column).
        ``"relative"`` divides each by its own element, and ``"absolute"`` by nothing.
        ``"digit"``, for texts, counts units of the last printed digit.
    floor
        For an output that can cancel to nothing. Under ``peak`` it is the smallest peak to divide
        by. Under ``relative`` an element may differ by ``limit * abs(fortran) + floor``.
    aligned
        For texts: also demand the same columns and decimal places, as fixed formats do.
    equal_nan
        A NaN or an infinity agrees with the same in the same place.
    rounded_integers
        Under ``digit``: whole numbers are rounded values, which may move like the others.
    ignore
        For texts: regular expressions for what to leave out of each line, such as a date.
        If one has a group named ``ignored``, only that is left out.
    """

    limit: float
    reason: str
    scale: Literal["peak", "relative", "absolute", "digit"] = "peak"
    floor: float = 0.0
    aligned: bool = False
    equal_nan: bool = False
    rounded_integers: bool = False
    ignore: Sequence[str] = ()

    def __post_init__(self) -> None:
        if not (math.isfinite(self.limit) and self.limit >= 0):
            raise ValueError(f"limit must be finite and not negative, not {self.limit}")
        if not self.reason.strip():
            raise ValueError("reason must say why the outputs may differ")
        if self.scale not in _SCALES:
            raise ValueError(f"scale must be one of {', '.join(_SCALES)}, not {self.scale!r}")
        if not (math.isfinite(self.floor) and self.floor >= 0):
            raise ValueError(f"floor must be finite and not negative, not {self.floor}")
        object.__setattr__(self, "ignore", _names(self.ignore))
        for pattern in self.ignore:
            try:
                re.compile(pattern)
            except re.error as error:
                raise ValueError(f"{pattern!r} must be a regular expression: {error}") from None


def _names(ignore: Sequence[str]) -> tuple[str, ...]:
    if isinstance(ignore, str):
        raise ValueError(f"ignore must be a list, such as [{ignore!r}]")
    return tuple(ignore)


EXACT = Tolerance(0.0, "the same operations, or whole numbers")
PRINTED = Tolerance(1.0, "rounding can move the last printed digit", "digit")
FORMATTED = Tolerance(1.0, PRINTED.reason, "digit", aligned=True)


def rounding(limit: float = 1e-13, floor: float = 0.0) -> Tolerance:
    """Return the tolerance for the same mathematics in another order of operations."""
    return Tolerance(limit, "rounding", floor=floor)


class Source(Protocol):
    """Where a pair's Fortran comes from."""

    def available(self) -> bool:
        """Tell whether it can be run on this machine."""

    def prepare(self) -> Sequence[str]:
        """Build it if need be, and return what its user should know of the build."""

    def open(self, timeout: float) -> AbstractContextManager[Any]:
        """Give the ``f`` that a pair's Fortran side calls."""

    def fingerprint(self, routine: str) -> str | None:
        """Return a digest of the source text behind a routine, if that is at hand."""

    def provenance(self, routine: str) -> tuple[str, tuple[str, ...]]:
        """Return a routine's provenance, and the reconstructed routines that it relies on."""


@dataclass(frozen=True)
class Pair:
    """A Fortran call, its Python counterpart, and the inputs on which they must agree.

    Inputs are keyword arguments: arrays, numbers, strings, None, and lists and dicts of these.
    Each side returns an array, a number or a text, or a dict of them by output name.

    Attributes
    ----------
    name
        Begins with the Fortran routine or program.
    source
        The Fortran to run.
    fortran
        Called as ``fortran(f, **inputs)``, where ``f`` stands for the source: see
        ``FortranFiles`` and ``FortranProgram``.
    python
        Called as ``python(**inputs)``, with arrays that it may not modify.
    tolerance
        One for all outputs, or one for each name. Names may be patterns such as ``"*"``;
        the first match counts.
    published
        Fixed inputs by case name, or a function that returns them.
    strategy
        A Hypothesis strategy for further inputs.
    share
        The fraction of the requested examples to generate, for a slow pair.
    timeout
        Seconds after which a call of the Fortran or of the port counts as endless. The port is
        not charged for imports, for Numba's compiling or for waiting for a core.
    ignore
        Arguments and files that the Fortran changes but that are not results, such as work
        arrays. Names may be patterns. Any other change that the pair does not read fails it.
    stop_matches
        The exception, or a tuple of them, by which the port refuses what the Fortran refuses
        with a ``STOP``. A case then agrees if both refuse it.
    """

    name: str
    source: Source
    fortran: Callable[..., Any]
    python: Callable[..., Any]
    tolerance: Tolerance | Mapping[str, Tolerance]
    published: Mapping[str, Inputs] | Callable[[], Mapping[str, Inputs]] = field(
        default_factory=dict
    )
    strategy: "SearchStrategy[Inputs] | None" = None
    share: float = 1.0
    timeout: float = 60.0
    ignore: Sequence[str] = ()
    stop_matches: type[Exception] | tuple[type[Exception], ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "ignore", _names(self.ignore))
        given = self.tolerance
        for each in given.values() if isinstance(given, Mapping) else [given]:
            if not isinstance(each, Tolerance):
                raise ValueError(f'tolerance must be as Tolerance(1e-6, "rounding"), not {each!r}')

    @property
    def routine(self) -> str:
        """The first word of the name."""
        return self.name.split()[0].rstrip(",:").upper()

    def published_cases(self) -> Mapping[str, Inputs]:
        """Return the fixed inputs by case name."""
        return self.published() if callable(self.published) else self.published

    def ignores(self, output: str) -> bool:
        """Tell whether an argument or file is left out of the comparison."""
        return any(fnmatch.fnmatchcase(output.lower(), each.lower()) for each in self.ignore)

    def tolerance_for(self, output: str) -> Tolerance | None:
        """Return the tolerance that applies to an output."""
        if output == REFUSED:
            return EXACT
        if isinstance(self.tolerance, Tolerance):
            return self.tolerance
        matches = (key for key in self.tolerance if fnmatch.fnmatchcase(output, key))
        return next((self.tolerance[key] for key in matches), None)
