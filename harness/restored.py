"""The project's own Fortran as the source of a pair, and pairs of whole programs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import legacy_fortran
from harness.engines import Engine, run_chain
from harness.pair import PRINTED, Inputs, Pair, Tolerance
from legacy_fortran import sources

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@dataclass(frozen=True)
class Restored:
    """A module of ``legacy_fortran``, such as ``huang1980``."""

    module: str

    def available(self) -> bool:
        """Tell whether the Fortran was compiled."""
        return legacy_fortran.available()

    def extension(self) -> Path:
        """Return the path of the f2py module."""
        return legacy_fortran.extension(self.module)

    def provenance(self, routine: str) -> tuple[str, tuple[str, ...]]:
        """Return what the routine's file declares, and the reconstructed numerics it calls."""
        own, *called = sources.reached(self.module, routine)
        doubtful = (each for each in called if each.wrapped and each.provenance == "reconstructed")
        return own.provenance, tuple(sorted(each.name for each in doubtful))


def program_pair(
    name: str,
    source: Restored,
    published: Mapping[str, Inputs] | Callable[[], Mapping[str, Inputs]],
    strategy: "SearchStrategy[Inputs] | None" = None,
    tolerance: Tolerance | Mapping[str, Tolerance] = PRINTED,
    share: float = 0.1,
) -> Pair:
    """Declare that both engines write the same files. Inputs come from ``chain``.

    Outputs are named by file. In a chain of several they are named ``program/FILE``.
    """

    def side(engine: Engine) -> Callable[..., Mapping[str, str]]:
        return lambda *_, steps, files: run_chain(steps, files, engine)

    return Pair(
        name, source, side("fortran"), side("python"), tolerance, published, strategy, share
    )


def chain(*steps: Sequence[str], files: Mapping[str, str] | None = None) -> Inputs:
    """Return a program pair's inputs: (program, deck) steps, and the files there at the start."""
    return {"steps": [list(step) for step in steps], "files": dict(files or {})}
