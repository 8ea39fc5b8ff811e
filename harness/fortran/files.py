"""A user's own Fortran files as the source of a pair."""

import abc
import contextlib
import copy
import dataclasses
import hashlib
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from harness.fortran import toolchain, wrapping
from harness.fortran.building import DOUBLE, Build, Recipe, build
from harness.fortran.dialects import FIXED_SUFFIXES, FREE_SUFFIXES
from harness.fortran.toolchain import BuildError
from harness.runtime.isolation import Session
from harness.runtime.library import Library

PathLike = str | os.PathLike[str]


class GivenSource(abc.ABC):
    """What the routines and the programs of a user have in common."""

    def __init__(
        self,
        files: Sequence[PathLike],
        double: bool,
        flags: Sequence[str],
        data: Sequence[PathLike],
    ) -> None:
        if isinstance(flags, str):
            raise ValueError(f"flags must be a list of options, such as {flags.split()}")
        if isinstance(data, str | os.PathLike):
            raise ValueError(f"data must be a list of files, such as [{str(data)!r}]")
        if not files:
            raise ValueError("files must name at least one Fortran source")
        suffixes = FIXED_SUFFIXES + FREE_SUFFIXES
        for file in files:
            if Path(file).suffix.lower() not in suffixes:
                raise ValueError(f"files must end in one of {', '.join(suffixes)}, unlike {file}")
        paths = tuple(dict.fromkeys(Path(file).resolve() for file in files))
        self._recipe = Recipe(paths, tuple(flags), DOUBLE if double else ())
        self._data = [Path(each).absolute() for each in data]

    def available(self) -> bool:
        """Tell whether gfortran is installed."""
        return toolchain.available()

    def provenance(self, routine: str) -> tuple[str, tuple[str, ...]]:
        """Return ``"given"``: the routine is taken as it is."""
        return "given", ()

    @abc.abstractmethod
    def open(self, timeout: float = 60.0) -> contextlib.AbstractContextManager[Any]:
        """Give the ``f`` that a pair gets."""

    def prepare(self) -> Sequence[str]:
        """Compile it, unless these contents were before, and return what was found on the way."""
        return built(self).notes

    def fingerprint(self, routine: str) -> str | None:
        """Return a digest of the source text and data, or None if they are not all here."""
        try:
            texts = sorted(self._recipe.text(file) for file in self._recipe.files)
            files = (each for path in self._data for each in (path, *sorted(path.rglob("*"))))
            data = [file.read_bytes() for file in files if not file.is_dir()]
        except (BuildError, OSError):
            return None
        defined = [flag for flag in self._recipe.flags if flag.startswith("-D")]
        content = texts, data, defined, bool(self._recipe.widening)
        return hashlib.sha256(repr(content).encode()).hexdigest()


def built(source: GivenSource) -> Build:
    """Return the build of a source."""
    for path in source._data:
        if not path.exists():
            raise BuildError(f"the data file {path} does not exist")
    return build(source._recipe)


def recipe_of(source: GivenSource) -> Recipe:
    """Return how a source is built."""
    return source._recipe


def inputs_of(source: object) -> list[Path]:
    """Return the files and folders that a user gave for a source. A study's source has none."""
    if not isinstance(source, GivenSource):
        return []
    signatures = source._signatures if isinstance(source, FortranFiles) else []
    return [*source._recipe.files, *signatures, *source._data]


def varied(source: GivenSource, **changes: Any) -> GivenSource:
    """Return a source like this one, with other fields in its ``Recipe``."""
    other = copy.copy(source)
    other._recipe = dataclasses.replace(source._recipe, **changes)
    return other


class FortranFiles(GivenSource):
    """Your own routines, which gfortran compiles as they are when they are first needed.

    A pair's Fortran side calls them with ``f.call("NAME", **arguments)``, or as f2py would have
    them, with ``f.name(...)``. Builds are kept by content under ``$XDG_CACHE_HOME/seisport`` or
    ``~/.cache/seisport``.

    Parameters
    ----------
    files
        Fixed- or free-form sources in any order. A ``.pyf`` signature file among them decides
        what ``f.name(...)`` offers.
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

    def prepare(self) -> Sequence[str]:
        """Compile it, unless these contents were before, and return what was found on the way."""
        if self._signatures:
            self.extension()
        return super().prepare()

    def extension(self) -> Path:
        """Return the path of the f2py module, compiling it unless these contents were before."""
        if self._signatures:
            return wrapping.wrap_signatures(built(self), self._signatures)
        return wrapping.wrap_declarations(built(self))

    @contextlib.contextmanager
    def open(self, timeout: float = 60.0) -> Iterator[Any]:
        """Yield the ``f`` that a pair gets, for use outside a pair."""
        made, signatures = built(self), self.extension() if self._signatures else None
        traps = any(flag.startswith("-ffpe-trap") for flag in self._recipe.instruments)
        with Session(timeout, data=self._data, traps=traps) as session:
            yield Library(session, made, signatures)
