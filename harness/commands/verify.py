"""``seisport verify``."""

import contextlib
import shlex
import sys
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harness.commands.earlier_outputs import is_junit_report, is_reproduction_file, is_verify_report
from harness.commands.options import (
    Force,
    JsonFile,
    PairFiles,
    Studies,
    build_fortran,
    check_reports,
    chosen_suites,
)
from harness.studies.former_names import RENAMED, WHY_WITHDRAWN, WITHDRAWN
from pyport.errors import InputError

if TYPE_CHECKING:
    from harness.checking.suites import Suite
    from harness.checking.verdicts import Check


class Oracle(StrEnum):
    """Where the Fortran's outputs come from."""

    AUTO = "auto"
    LIVE = "live"
    RECORDED = "recorded"


def verify(
    studies: Studies = None,
    pairs: PairFiles = None,
    seed: Annotated[int, typer.Option(min=0, help="Seed of the generated inputs.")] = 0,
    examples: Annotated[
        int | None,
        typer.Option(
            min=0,
            help="Generated inputs for each routine. Default: 30, or thousands for source.pair.",
        ),
    ] = None,
    only: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only the pairs whose names start so.")
    ] = None,
    oracle: Annotated[
        Oracle, typer.Option(help="Run the Fortran or use its recordings; auto runs it if built.")
    ] = Oracle.AUTO,
    json_file: JsonFile = None,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", dir_okay=False, help="Also write JUnit XML.")
    ] = None,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE.png", dir_okay=False, help="Draw the errors over the domains."),
    ] = None,
    force: Force = False,
) -> None:
    """Check the port against the Fortran, on published and generated inputs."""
    from rich.console import Console

    from harness.checking import report
    from harness.checking.checks import DEFAULT_EXAMPLES, failed_check, run_check
    from harness.checking.outcomes import IN_A_BATCH
    from harness.runtime.jobs import Lost, in_workers
    from pyport.io.atomic import write_files

    suites = chosen_suites(studies, pairs)
    if junit and junit == json_file:
        raise InputError(f"--json and --junit both name {junit}; give each its own file")
    check_reports(
        {json_file: is_verify_report, junit: is_junit_report, plot: is_reproduction_file},
        suites,
        force,
    )
    suites = narrowed(suites, only)
    live = _is_live(suites, oracle)
    if plot:
        from harness.checking.plots import check_drawable

        check_drawable([pair for suite in suites for pair in suite.pairs], live, plot)
    console = Console(highlight=False, markup=False)
    if not console.is_terminal:
        console.width = 110
    if not live:
        console.print(report.RECORDED_WARNING + "\n", style="bold yellow")
    kind = "live" if live else "recorded"
    count = DEFAULT_EXAMPLES if examples is None else examples
    jobs = [
        partial(
            run_check, pair, seed, count, None if live else suite.recorded, suite.failures(pair)
        )
        for suite in suites
        for pair in suite.pairs
    ]

    def with_its_input(job: "partial[Check]", found: "Check | Lost") -> "Check | Lost":
        """Run again a port that crashed among many cases, slowly enough to tell on which."""
        if isinstance(found, Lost) and found.during == IN_A_BATCH:
            (again,) = in_workers(lambda each: each(careful=True), [job])
            return again if isinstance(again, Lost) else found
        return found

    results, unfinished = [], []
    with contextlib.closing(in_workers(lambda job: job(), jobs)) as running:
        finished = map(with_its_input, jobs, running)
        for suite in suites:
            with console.status(f"Checking {suite.name}"):
                answers = list(zip(suite.pairs, finished, strict=False))
            checks = [
                failed_check(pair, kind, found) if isinstance(found, Lost) else found
                for pair, found in answers
            ]
            # What is lost outside a call of the port says nothing about the port.
            unfinished += [
                f"the check of {pair.name} {found}"
                for pair, found in answers
                if isinstance(found, Lost) and not found.during
            ]
            report.print_table(console, suite.name, checks)
            results += [(suite.name, check) for check in checks]

    failed = [(study, check) for study, check in results if not check.passed]
    selectors = {suite.name: suite.arguments for suite in suites}
    for study, check in failed:
        options = ["--only", check.name, "--seed", str(seed)]
        options += [] if examples is None else ["--examples", str(examples)]
        repeat = shlex.join(["seisport", "verify", *selectors[study], *options, "--oracle", kind])
        print(f"FAILED {check.name}: {check.failure}\nrepeat with: {repeat}\n")
    if len(suites) > 1:
        report.print_summary(console, results)
    console.print(
        f"{len(results) - len(failed)} of {len(results)} checks agree with the "
        f"{'live' if live else 'RECORDED (not run)'} Fortran, "
        f"on {sum(check.cases for _, check in results)} cases.",
        style="bold red" if failed else "bold green" if live else "bold yellow",
    )
    files = {json_file: report.as_json(results, kind, seed, int(count))} if json_file else {}
    write_files(files | ({junit: report.as_junit(results, kind)} if junit else {}))
    if plot:
        from harness.checking.plots import draw_errors

        draw_errors([check for _, check in results], plot)
    if unfinished:
        raise InputError(f"there is no verdict, since {unfinished[0]}")
    raise typer.Exit(1 if failed else 0)


def narrowed(suites: "list[Suite]", only: str | None) -> "list[Suite]":
    """Keep the pairs whose names start so, or did in an earlier release."""
    import dataclasses

    def is_wanted(name: str) -> bool:
        return name.upper().startswith((only or "").upper())

    kept, withdrawn = [], list[str]()
    for suite in suites:
        names = {pair.name for pair in suite.pairs if is_wanted(pair.name)}
        for old, new in RENAMED.get(suite.name, {}).items():
            if is_wanted(old) and new not in names:
                print(f"seisport: note: {old!r} is now checked by {new!r}", file=sys.stderr)
                names.add(new)
        withdrawn += filter(is_wanted, WITHDRAWN.get(suite.name, ()))
        if pairs := [pair for pair in suite.pairs if pair.name in names]:
            kept.append(dataclasses.replace(suite, pairs=pairs))
    if withdrawn and not kept:
        routine = withdrawn[0].partition(",")[0]
        raise InputError(
            f"the check {withdrawn[0]!r} was withdrawn in release 1.1.0: {WHY_WITHDRAWN}. "
            f"--only {routine} checks the routine itself"
        )
    if not kept:
        raise InputError(f"no pair has a name that starts with {only!r}")
    return kept


def _is_live(suites: "list[Suite]", oracle: Oracle) -> bool:
    from harness.cases import recordings

    built = all(pair.source.available() for suite in suites for pair in suite.pairs)
    if oracle == Oracle.LIVE or (oracle == Oracle.AUTO and built):
        build_fortran(suites, "--oracle live")
        return True
    # A damaged recording is bad input, which must not pass for a failure of the port.
    paths = (recordings.recording_path(s.recorded, pair.name) for s in suites for pair in s.pairs)
    for path in filter(Path.is_file, paths):
        recordings.load(path)
    return False
