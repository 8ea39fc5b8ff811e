"""Arguments that several commands share."""

import sys
from collections.abc import Callable, Mapping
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
Force = Annotated[
    bool,
    typer.Option("--force", help="Replace files that are not earlier outputs. Never an input."),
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


def suite_inputs(suites: "list[Suite]") -> list[Path]:
    """Return each pairs file, the modules that it imported from its folder, and its sources."""
    from harness.fortran.files import inputs_of

    files = [Path(suite.name) for suite in suites if suite.is_file]
    folders = {file.resolve().parent for file in files}
    imported = (getattr(module, "__file__", None) for module in list(sys.modules.values()))
    ports = [Path(file) for file in imported if isinstance(file, str)]
    sources = [path for suite in suites for pair in suite.pairs for path in inputs_of(pair.source)]
    return [*files, *(port for port in ports if port.parent in folders), *sources]


def check_reports(
    reports: Mapping[Path | None, Callable[[Path], bool]], suites: "list[Suite]", force: bool
) -> None:
    """Refuse, before the work, a report that would destroy a file. Each comes with its test."""
    from pyport.io.writing import check_outputs

    if paths := [path for path in reports if path]:
        check_outputs(paths, suite_inputs(suites), force, lambda path: reports[path](path))


def build_fortran(suites: "list[Suite]", purpose: str) -> None:
    """Build what the pairs call, so that a compiler's complaint comes once and first."""
    from harness.checking.checks import prepare

    notes: dict[str, None] = {}
    for suite in suites:
        for pair in suite.pairs:
            if not pair.source.available():
                again = "" if suite.is_file else ", then seisport again"
                raise InputError(f"{purpose} needs the Fortran: install gfortran{again}")
            notes |= dict.fromkeys(f"{suite.name}: {note}" for note in prepare(pair))
    for note in notes:
        print(note)
