"""The declaration of a Fortran call and the Python call that must agree with it."""

import fnmatch
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Protocol

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Inputs = Mapping[str, Any]
Outputs = Mapping[str, Any]
# Fixed inputs, each named for what it shows.
Cases = dict[str, Inputs]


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
        ``"absolute"`` does not. ``"digit"``, for texts, counts units of the last printed digit.
    floor
        The smallest peak to divide by, for an output that can cancel to nothing.
    aligned
        For texts: also demand the same columns and decimal places, as fixed formats do.
    """

    limit: float
    reason: str
    scale: Literal["peak", "absolute", "digit"] = "peak"
    floor: float = 0.0
    aligned: bool = False

    def __post_init__(self) -> None:
        if not (math.isfinite(self.limit) and self.limit >= 0):
            raise ValueError(f"limit must be finite and not negative, not {self.limit}")
        if not self.reason.strip():
            raise ValueError("reason must say why the outputs may differ")
        if self.scale not in ("peak", "absolute", "digit"):
            raise ValueError(f"scale must be 'peak', 'absolute' or 'digit', not {self.scale!r}")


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

    def extension(self) -> Path:
        """Return the path of its f2py module, building it if need be."""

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
        Called as ``fortran(module, **inputs)``. The f2py module runs in another process,
        so outputs must be returned, not changed in place.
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
        Seconds after which a Fortran call counts as endless.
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

    @property
    def routine(self) -> str:
        """The first word of the name."""
        return self.name.split()[0].rstrip(",:").upper()

    def published_cases(self) -> Mapping[str, Inputs]:
        """Return the fixed inputs by case name."""
        return self.published() if callable(self.published) else self.published

    def tolerance_for(self, output: str) -> Tolerance | None:
        """Return the tolerance that applies to an output."""
        if isinstance(self.tolerance, Tolerance):
            return self.tolerance
        matches = (key for key in self.tolerance if fnmatch.fnmatchcase(output, key))
        return next((self.tolerance[key] for key in matches), None)
