"""A user's own routines as the source of pairs."""

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from harness.cases.case import Inputs
from harness.cases.domains import read_domain
from harness.checking.pair import Pair
from harness.checking.routine_pair import RoutinePair
from harness.compare.tolerance import Tolerance
from harness.fortran import f2py, wrapping
from harness.fortran.files import GivenSource, PathLike, built
from harness.runtime.library import Library, session_for

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


class FortranFiles(GivenSource):
    """Your own routines, which gfortran compiles as they are when they are first needed.

    ``pair`` checks one of them against its port. A ``Pair`` written by hand calls them with
    ``f.call("NAME", **arguments)``, or as f2py would have them, with ``f.name(...)``. Builds are
    kept by content under ``$XDG_CACHE_HOME/seisport`` or ``~/.cache/seisport``.

    Parameters
    ----------
    files
        Fixed- or free-form sources in any order, and any C that they call. A ``.pyf`` signature
        file among them decides what ``f.name(...)`` offers.
    double
        Promote default ``REAL`` and ``COMPLEX`` to double precision, so that a float64 port can
        be held to a tight tolerance. It is refused where it would change the code's meaning.
    flags
        Further gfortran options, such as ``["-fcheck=all"]`` or ``["-llapack"]``.
    data
        Files and folders that the routines open. They are copied into the working folder.
    """

    def __init__(
        self,
        *files: PathLike,
        double: bool = False,
        flags: Sequence[str] = (),
        data: Sequence[PathLike] = (),
    ) -> None:
        self._signatures = [Path(file).resolve() for file in files if Path(file).suffix == ".pyf"]
        super().__init__(
            [file for file in files if Path(file).suffix != ".pyf"], double, flags, data
        )

    def pair(
        self,
        routine: str,
        port: Callable[..., Any],
        tolerance: Tolerance | Mapping[str, Tolerance] | None = None,
        published: Mapping[str, Inputs] | Callable[[], Mapping[str, Inputs]] | None = None,
        ignore: Sequence[str] = (),
        *,
        domain: Mapping[str, Any] | None = None,
        where: Callable[..., Any] | None = None,
        setup: str | Callable[[Any], object] | None = None,
        strategy: "SearchStrategy[Inputs] | None" = None,
        name: str = "",
        share: float = 1.0,
        timeout: float = 60.0,
        stop_matches: type[Exception] | tuple[type[Exception], ...] = (),
    ) -> Pair:
        """Declare that a port does what a routine does.

        Parameters
        ----------
        routine
            ``"NAME"``, ``"MODULE.NAME"`` or ``"TYPE%NAME"``.
        port
            Takes the arguments and state that it needs by their lower-case names, and returns a
            dict of all that the routine changes. A function's value is ``"result"``, or stands
            alone. A derived type is a dict by component. Or a ``SharedLibrary``.
        tolerance
            As for ``Pair``. Without one, each case is allowed what rounding in the Fortran can
            explain. Whole numbers, truth values and texts must be equal.
        published
            Fixed inputs by case name. They may set state too.
        ignore
            Arguments, components and state that the routine changes but that are not results.
        domain
            By name: a tuple for a range, a list of choices, one fixed value, an ``ArrayOf``, or a
            function of other inputs, such as ``lambda n: n + 1``. The rest are drawn widely.
        where
            A function of inputs that says whether they are valid, such as ``lambda a, b: a < b``.
        setup
            A routine without arguments, or a function of ``f``, that runs once before the cases.
            The state that it changes is not varied.
        strategy
            A Hypothesis strategy to use in place of ``domain``.
        name
            The check's name, if not the routine's.
        share, timeout, stop_matches
            As for ``Pair``. With ``share=0`` only the published cases are run.
        """
        if not callable(port):
            raise ValueError(f"port must be a function or a SharedLibrary, not {port!r}")
        if strategy is not None and (domain or where):
            raise ValueError("give a domain or a strategy, not both")
        if not (setup is None or isinstance(setup, str) or callable(setup)):
            raise ValueError('setup must name a routine, or be as lambda f: f.call("INIT", n=9)')
        return RoutinePair(
            name=name or routine.upper(),
            source=self,
            fortran=lambda f, **inputs: f.call(routine, **inputs),
            python=port,
            tolerance={} if tolerance is None else tolerance,
            published=published or {},
            strategy=strategy,
            share=share,
            timeout=timeout,
            ignore=ignore,
            stop_matches=stop_matches,
            called=routine,
            rules=read_domain({} if domain is None else domain),
            where=where,
            setup=setup,
        )

    def prepare(self) -> Sequence[str]:
        """Compile it, unless these contents were before, and return what was found on the way."""
        if self._signatures:
            self.extension()
        return super().prepare()

    def extension(self) -> Path:
        """Return the path of the f2py module, compiling it unless these contents were before."""
        if self._signatures:
            return f2py.wrap_signatures(built(self), self._signatures)
        return wrapping.wrap_declarations(built(self))

    @contextlib.contextmanager
    def open(self, timeout: float = 60.0) -> Iterator[Any]:
        """Yield the ``f`` that a pair gets, for use outside a pair."""
        made, signatures = built(self), self.extension() if self._signatures else None
        with session_for(made, timeout, self._data) as session:
            yield Library(session, made, signatures)
