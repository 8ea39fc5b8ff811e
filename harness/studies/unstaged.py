"""Program pairs whose Fortran reads the original files, so that the port's readers are checked.

Otherwise the port restates the input for the Fortran, and a fault in reading reaches both sides.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from harness.engines import run_executable
from harness.pair import Pair
from pyport.programs.job import Files


def unstaged(pair: Pair, plain: Callable[[Files], Files] = dict) -> Pair:
    """Change a pair of one program. ``plain`` rewrites files that the Fortran cannot read."""

    def fortran(_: Any, steps: Sequence[Sequence[str]], files: Files) -> Files:
        ((program, deck),) = steps
        return run_executable(program, deck, plain(files))

    return replace(pair, fortran=fortran)
