"""The project's own Fortran as the source of a pair, and pairs of whole programs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import legacy_fortran
from harness.core.pair import PRINTED, Inputs, Pair, Tolerance
from harness.studies.engines import Engine, run_chain, run_executable
from legacy_fortran import sources
from pyport.errors import InputError
from pyport.programs.job import Files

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
        try:
            return legacy_fortran.extension(self.module)
        except legacy_fortran.NotBuiltError as error:
            raise InputError(str(error)) from None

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
        name,
        source,
        fortran=side("fortran"),
        python=side("python"),
        tolerance=tolerance,
        published=published,
        strategy=strategy,
        share=share,
    )


def chain(*steps: Sequence[str], files: Mapping[str, str] | None = None) -> Inputs:
    """Return a program pair's inputs: (program, deck) steps, and the files there at the start."""
    return {"steps": [list(step) for step in steps], "files": dict(files or {})}


def on_original_files(pair: Pair, plain: Callable[[Files], Files] = dict) -> Pair:
    """Give a lone program's Fortran the files as they are, so that the port's readers are checked.

    Otherwise it gets the port's copies, and a fault in reading reaches both sides. ``plain``
    rewrites files that the Fortran cannot read.
    """

    def fortran(_: Any, steps: Sequence[Sequence[str]], files: Files) -> Files:
        ((program, deck),) = steps
        return run_executable(program, deck, plain(files))

    return replace(pair, fortran=fortran)
