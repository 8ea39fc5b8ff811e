"""A user's own files, and how they are to be built."""

import copy
import dataclasses
import hashlib
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

from harness.fortran import toolchain
from harness.fortran.building import Build, build
from harness.fortran.dialects import FIXED_SUFFIXES, FREE_SUFFIXES
from harness.fortran.recipe import DOUBLE, Recipe
from harness.fortran.toolchain import BuildError

PathLike = str | os.PathLike[str]


class GivenSource:
    """What the routines and the programs of a user have in common."""

    _signatures: Sequence[Path] = ()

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
        suffixes = FIXED_SUFFIXES + FREE_SUFFIXES
        for file in files:
            if Path(file).suffix.lower() not in suffixes and Path(file).suffix != ".c":
                raise ValueError(
                    f"files must end in one of {', '.join(suffixes)} or .c, unlike {file}"
                )
        paths = tuple(dict.fromkeys(Path(file).resolve() for file in files))
        self._recipe = Recipe(paths, tuple(flags), DOUBLE if double else ())
        if not self._recipe.fortran_files:
            raise ValueError("files must name at least one Fortran source")
        self._data = [Path(each).absolute() for each in data]

    def available(self) -> bool:
        """Tell whether gfortran is installed."""
        return toolchain.available()

    def provenance(self, routine: str) -> tuple[str, tuple[str, ...]]:
        """Return ``"given"``: the routine is taken as it is."""
        return "given", ()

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


Given = TypeVar("Given", bound=GivenSource)


def built(source: GivenSource) -> Build:
    """Return the build of a source."""
    for path in source._data:
        if not path.exists():
            raise BuildError(f"the data file {path} does not exist")
    return build(source._recipe)


def recipe_of(source: GivenSource) -> Recipe:
    """Return how a source is built."""
    return source._recipe


def data_of(source: GivenSource) -> Sequence[Path]:
    """Return the files and folders that a source's code opens."""
    return source._data


def inputs_of(source: object) -> list[Path]:
    """Return the files and folders that a user gave for a source."""
    if not isinstance(source, GivenSource):
        return []
    return [*source._recipe.files, *source._signatures, *source._data]


def varied(source: Given, **changes: Any) -> Given:
    """Return a source like this one, with other fields in its ``Recipe``."""
    other = copy.copy(source)
    other._recipe = dataclasses.replace(source._recipe, **changes)
    return other
