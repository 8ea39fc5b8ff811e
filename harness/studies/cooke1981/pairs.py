"""Every pair of the study, and that of its program."""

from dataclasses import replace

from hypothesis import strategies as st

from harness.pair import FORMATTED, Inputs
from harness.restored import chain, program_pair
from harness.studies.cooke1981 import (
    FORTRAN,
    iteration_pairs,
    library_pairs,
    model_pairs,
    stepwise_pairs,
)
from harness.studies.cooke1981.cases import PROBLEMS, SWITCHES, random_problem
from harness.studies.cooke1981.decks import DECK, example, example_files, input_files
from harness.studies.unstaged import unstaged
from pyport.inversion._listing import Setup, State
from pyport.programs.job import Files


def _run(files: dict[str, str]) -> Inputs:
    return chain(("inver", files.pop(DECK)), files=files)


def _problem(problem: tuple[Setup, State], iterations: int, print_all: bool) -> Inputs:
    return _run(input_files(*problem, "GENERATED", iterations, print_all))


def _counted(files: Files) -> Files:
    """Put the number of rows in place of INITIAL's heading, as the Fortran wants it."""
    rows = files["INITIAL"].splitlines(keepends=True)[1:]
    return {**files, "INITIAL": f"{len(rows)}\n{''.join(rows)}"}


def _fixed_cases() -> dict[str, Inputs]:
    setup, guess = example()
    flat = replace(guess, layers=guess.layers * 0 + [[16000.0], [0.0]])
    return {
        "stand-in example": _run(example_files()),
        "out of iterations": _problem((replace(setup, trip=0.0), guess), 2, True),
        "no contrasts": _problem((replace(setup, solve=frozenset()), flat), 20, False),
        "every unknown": _problem(random_problem(5, frozenset(SWITCHES), 0.003), 12, False),
    }


PAIRS = [
    unstaged(
        program_pair(
            "INVER",
            FORTRAN,
            _fixed_cases,
            st.builds(_problem, PROBLEMS, st.integers(1, 15), st.booleans()),
            FORMATTED,
            share=0.15,
        ),
        _counted,
    ),
    *model_pairs.PAIRS,
    *iteration_pairs.PAIRS,
    *library_pairs.PAIRS,
    *stepwise_pairs.PAIRS,
]
