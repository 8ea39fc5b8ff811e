"""Pairs of whole programs."""

from dataclasses import replace

from hypothesis import strategies as st

from harness.studies.cooke1981.inputs import DECK, example, example_files, input_files
from harness.studies.cooke1981.pairs.generated import PROBLEMS, SWITCHES, random_problem
from harness.studies.pairing import FORMATTED, Inputs
from harness.studies.programs import chain, on_original_files, program_pair
from pyport.inversion.listing import PHASE, Setup, State
from pyport.programs.job import Files


def _run(files: dict[str, str]) -> Inputs:
    return chain(("inver", files.pop(DECK)), files=files)


def _problem(problem: tuple[Setup, State], iterations: int, print_all: bool) -> Inputs:
    return _run(input_files(*problem, "GENERATED", iterations, print_all))


def _counted(files: Files) -> Files:
    """Put the number of rows in place of INITIAL's heading, and fill them, for the Fortran."""
    rows = files["INITIAL"].splitlines(keepends=True)[1:]
    whole = (" ".join([*row.split(), "0", "0"][:4]) + "\n" for row in rows)
    return {**files, "INITIAL": f"{len(rows)}\n{''.join(whole)}"}


def _terse() -> Inputs:
    """Return a long title that ends in a number, and a guess of two columns."""
    setup, guess = random_problem(1, frozenset(), 0.0)
    files = input_files(setup, guess, "LINE" + "123456789 " * 8 + "5", 1, False)
    rows = (" ".join(row.split()[:2]) + "\n" for row in files["INITIAL"].splitlines())
    return _run(files | {"INITIAL": "".join(rows)})


def _phased(phase: float) -> Inputs:
    setup, guess = random_problem(1, frozenset({"phase"}), 0.0)
    guess.shape[PHASE] = phase
    return _problem((setup, guess), 1, False)


def _fixed_cases() -> dict[str, Inputs]:
    setup, guess = example()
    flat = replace(guess, layers=guess.layers * 0 + [[16000.0], [0.0]])
    return {
        "stand-in example": _run(example_files()),
        "out of iterations": _problem((replace(setup, trip=0.0), guess), 2, True),
        "no contrasts": _problem((replace(setup, solve=frozenset()), flat), 20, False),
        "terse": _terse(),
        **{f"from a phase of {phase}": _phased(phase) for phase in (0, 1, -1)},
        "every unknown": _problem(random_problem(5, frozenset(SWITCHES), 0.003), 12, False),
    }


PAIRS = [
    on_original_files(
        program_pair(
            "INVER",
            published=_fixed_cases,
            strategy=st.builds(_problem, PROBLEMS, st.integers(1, 15), st.booleans()),
            tolerance=FORMATTED,
            share=0.15,
        ),
        _counted,
    ),
]
