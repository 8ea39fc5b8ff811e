"""``seisport audit``."""

from enum import StrEnum
from typing import Annotated

import typer

from harness.commands.earlier_outputs import is_audit_report
from harness.commands.options import (
    Force,
    JsonFile,
    PairFiles,
    Studies,
    build_fortran,
    check_reports,
    chosen_studies,
    chosen_suites,
)
from pyport.errors import InputError


class Part(StrEnum):
    """The parts of the audit."""

    COMPLETENESS = "completeness"
    COVERAGE = "coverage"
    MEMORY = "memory"
    BOUNDS = "bounds"
    PRECISION = "precision"
    MUTATION = "mutation"


_QUICK = (Part.COMPLETENESS, Part.COVERAGE, Part.MEMORY)


def audit(
    studies: Studies = None,
    pairs: PairFiles = None,
    quick: Annotated[
        bool, typer.Option("--quick", help="Only completeness, coverage and memory safety.")
    ] = False,
    part: Annotated[
        list[Part] | None, typer.Option(help="Only this part. May be repeated.")
    ] = None,
    mutants: Annotated[int, typer.Option(min=1, metavar="N", help="Faults to plant.")] = 400,
    seed: Annotated[int, typer.Option(min=0, help="Seed of the sample of faults.")] = 0,
    only: Annotated[
        str, typer.Option(metavar="TEXT", help="Only the faults whose descriptions hold this.")
    ] = "",
    json_file: JsonFile = None,
    force: Force = False,
) -> None:
    """Measure what verify would catch: planted faults, coverage, memory safety and precision."""
    from harness.audit import report
    from harness.audit.running import Subject, run_audit
    from pyport.io.atomic import write_files

    if quick and part:
        raise InputError("give --quick or --part, not both")
    parts = [each.value for each in (_QUICK if quick else part or Part)]
    if only and Part.MUTATION not in parts:
        raise InputError("--only chooses among planted faults, so it needs the mutation part")
    if pairs:
        from harness.audit.user_port import UserPort

        if studies:
            raise InputError("give studies or --pairs, not both")
        if Part.COMPLETENESS in (part or []):
            raise InputError("--part completeness is for the studies")
        # A user's kernels are checked only on request, since most ports have none.
        parts = [each for each in parts if part or each not in (Part.COMPLETENESS, Part.BOUNDS)]
        subject = Subject(chosen_suites(None, pairs), UserPort())
    else:
        from harness.studies.audit import studies_subject

        subject = studies_subject(chosen_studies(studies))
    check_reports({json_file: is_audit_report}, list(subject.suites), force)
    build_fortran(list(subject.suites), "the audit")
    findings = []
    for finding in run_audit(subject, parts, mutants, seed, only):
        report.show(finding)
        findings.append(finding)
    print(report.summary(findings))
    if json_file:
        write_files({json_file: report.as_json([each.name for each in subject.suites], findings)})
    raise typer.Exit(0 if all(each.passed for each in findings) else 1)
