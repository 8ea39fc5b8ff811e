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
    from pyport.io.atomic import write_files

    if quick and part:
        raise InputError("give --quick or --part, not both")
    parts = [each.value for each in (_QUICK if quick else part or Part)]
    if only and Part.MUTATION not in parts:
        raise InputError("--only chooses among planted faults, so it needs the mutation part")
    if pairs:
        from harness.audit.own_pairs import PARTS, audit_pairs

        if studies:
            raise InputError("give studies or --pairs, not both")
        if other := [each for each in part or [] if each not in PARTS]:
            raise InputError(
                f"--part {other[0]} is for the studies; --pairs has {', '.join(PARTS)}"
            )
        suites = chosen_suites(None, pairs)
        check_reports({json_file: is_audit_report}, suites, force)
        build_fortran(suites, "the audit")
        chosen, found = (
            [each.name for each in suites],
            audit_pairs(suites, parts, mutants, seed, only),
        )
    else:
        from harness.audit.running import run_audit

        chosen = chosen_studies(studies)
        check_reports({json_file: is_audit_report}, [], force)
        found = run_audit(chosen, parts, mutants, seed, only)
    findings = []
    for finding in found:
        report.show(finding)
        findings.append(finding)
    missed = [finding.part for finding in findings if not finding.passed]
    print(f"The audit missed: {', '.join(missed)}." if missed else "Every part that ran passed.")
    if json_file:
        write_files({json_file: report.as_json(chosen, findings)})
    raise typer.Exit(1 if missed else 0)
