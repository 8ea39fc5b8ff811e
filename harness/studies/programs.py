"""Pairs of the project's own whole programs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from harness import Pair, Tolerance
from harness.studies.engines import Engine, RestoredProgram, run_chain, run_executable
from harness.studies.pairing import PRINTED, Inputs
from pyport.programs.job import Files

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


def program_pair(
    name: str,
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
        RestoredProgram(name.split()[0].rstrip(",:").lower()),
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
