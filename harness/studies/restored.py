"""The project's own Fortran, which the installation compiled, as the source of a pair."""

import contextlib
import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import legacy_fortran
from legacy_fortran import sources
from pyport.errors import InputError


@dataclass(frozen=True)
class Restored:
    """A module of ``legacy_fortran``, such as ``huang1980``."""

    module: str

    def available(self) -> bool:
        """Tell whether the Fortran was compiled."""
        return legacy_fortran.available()

    def prepare(self) -> Sequence[str]:
        """Return no notes: it is built already."""
        return ()

    @contextlib.contextmanager
    def open(self, timeout: float) -> Iterator[Any]:
        """Yield a stand-in for the f2py module."""
        from harness.runtime.remote import isolated

        with isolated(built_file(legacy_fortran.extension, self.module), timeout) as module:
            yield module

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
