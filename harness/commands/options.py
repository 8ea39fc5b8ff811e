"""Arguments that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harness.studies import STUDIES
from pyport.errors import InputError

if TYPE_CHECKING:
    from harness.checking.suites import Suite

Studies = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[STUDY]...", help=f"Any of {', '.join(STUDIES)}. Default: all.", show_default=False
    ),
]
PairFiles = Annotated[
    list[Path] | None,
    typer.Option(
        "--pairs",
        metavar="FILE.py",
        help="Your own pairs, in place of the default studies. May be repeated.",
    ),
]
JsonFile = Annotated[
    Path | None,
    typer.Option("--json", metavar="FILE", dir_okay=False, help="Also write the results as JSON."),
]


def chosen_studies(names: list[str] | None) -> list[str]:
    """Return the named studies, or all."""
    for name in names or []:
        if name not in STUDIES:
            raise InputError(f"there is no study {name!r}; choose from {', '.join(STUDIES)}")
    return list(dict.fromkeys(names or STUDIES))


def chosen_suites(names: list[str] | None, files: list[Path] | None = None) -> "list[Suite]":
    """Return the pairs of the named studies and files, or of all studies."""
    from harness.checking.suites import file_suite
    from harness.studies.catalogue import study_suite

    studies = chosen_studies(names) if names or not files else []
    return [*map(study_suite, studies), *map(file_suite, dict.fromkeys(files or []))]


def build_fortran(suites: "list[Suite]", purpose: str) -> None:
    """Build what the pairs call, so that a compiler's complaint comes once and first."""
    notes: dict[str, None] = {}
    for suite in suites:
        for pair in suite.pairs:
            if not pair.source.available():
                again = "" if suite.is_file else ", then seisport again"
                raise InputError(f"{purpose} needs the Fortran: install gfortran{again}")
            notes |= dict.fromkeys(f"{suite.name}: {note}" for note in pair.source.prepare())
    for note in notes:
        print(note)
