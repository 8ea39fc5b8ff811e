"""Arguments that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harness.studies import STUDIES
from pyport.errors import InputError

if TYPE_CHECKING:
    from harness.suites import Suite

Studies = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[STUDY]...", help=f"Any of {', '.join(STUDIES)}. Default: all.", show_default=False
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


def chosen_suites(names: list[str] | None) -> "list[Suite]":
    """Return the pairs of the named studies."""
    from harness.suites import study_suite

    return [study_suite(study) for study in chosen_studies(names)]
