"""The declaration of a Fortran call and the Python call that must agree with it."""

import fnmatch
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Protocol

from harness.cases.case import REFUSED, Inputs, is_ignored
from harness.compare.tolerance import EXACT, Tolerance, as_names

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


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
        object.__setattr__(self, "ignore", as_names(self.ignore))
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
        return is_ignored(output, self.ignore)

    def tolerance_for(self, output: str) -> Tolerance | None:
        """Return the tolerance that applies to an output."""
        if output == REFUSED:
            return EXACT
        if isinstance(self.tolerance, Tolerance):
            return self.tolerance
        matches = (key for key in self.tolerance if fnmatch.fnmatchcase(output, key))
        return next((self.tolerance[key] for key in matches), None)
