"""The project's own Fortran, which the installation compiled, as the source of a pair."""

import contextlib
import functools
import hashlib
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import legacy_fortran
from harness.fortran.files import GivenSource, built
from harness.fortran.recipe import DOUBLE, Recipe
from legacy_fortran import sources
from pyport.errors import InputError

# While the audit runs a pair on another build: the recipe whose options every program then takes.
OTHER_BUILD: ContextVar[Recipe | None] = ContextVar("other_build", default=None)


def usual_recipe(files: Sequence[Path], is_program: bool = False) -> Recipe:
    """Return the recipe that builds some files as meson does."""
    return Recipe(tuple(files), (*sources.FLAGS, "-fautomatic"), DOUBLE, is_program=is_program)


@contextlib.contextmanager
def building_as(recipe: Recipe | None) -> Iterator[None]:
    """Have the restored programs built with a recipe's options meanwhile."""
    token = OTHER_BUILD.set(recipe)
    try:
        yield
    finally:
        OTHER_BUILD.reset(token)


class Restored(GivenSource):
    """A module of ``legacy_fortran``, such as ``huang1980``.

    Pairs run the f2py module that meson built. The audit varies its recipe, and it is then built
    like any user's files.
    """

    def __init__(self, module: str) -> None:
        self.module, self._data = module, []

    @functools.cached_property
    def _recipe(self) -> Recipe:  # type: ignore[override]
        return usual_recipe(sources.target(self.module).linked)

    def available(self) -> bool:
        """Tell whether the Fortran was compiled."""
        return legacy_fortran.available()

    def prepare(self) -> Sequence[str]:
        """Return no notes: it is built already."""
        return ()

    @contextlib.contextmanager
    def open(self, timeout: float) -> Iterator[Any]:
        """Yield a stand-in for the f2py module."""
        from harness.runtime.library import Library, session_for
        from harness.runtime.remote import isolated

        if self._recipe == usual_recipe(self._recipe.files):
            with isolated(built_file(legacy_fortran.extension, self.module), timeout) as module:
                yield module
            return
        build = built(self)
        with building_as(self._recipe), session_for(build, timeout, ()) as session:
            yield Library(session, build)

    def fingerprint(self, routine: str) -> str:
        """Return a digest of the statements of a routine and of all that it calls."""
        files = sorted(each.path for each in sources.reached(self.module, routine))
        lines = (line for file in files for line in file.read_text().splitlines())
        code = [line for line in lines if line.startswith((" ", "Cf2py"))]
        return hashlib.sha256("\n".join(code).encode()).hexdigest()

    def provenance(self, routine: str) -> tuple[str, tuple[str, ...]]:
        """Return what the routine's file declares, and the reconstructed numerics it calls."""
        own, *called = sources.reached(self.module, routine)
        doubtful = (each for each in called if each.wrapped and each.provenance == "reconstructed")
        return own.provenance, tuple(sorted(each.name for each in doubtful))


def built_file(find: Callable[[str], Path], name: str) -> Path:
    """Return a product of the installation's build, or refuse if there was none."""
    try:
        return find(name)
    except legacy_fortran.NotBuiltError as error:
        raise InputError(str(error)) from None
