"""``seisport reproduce``."""

from pathlib import Path
from typing import Annotated

import typer

from harness.commands.earlier_outputs import is_reproduction_file
from harness.commands.options import Force, Studies, chosen_studies


def reproduce(
    studies: Studies = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", file_okay=False, help="Where the report goes.")
    ] = Path("reproduction"),
    force: Force = False,
) -> None:
    """Check the studies' published figures, tables and numbers, and report the findings.

    Writes index.html, a page for each study, their figures and claims.json. A claim that does not
    reproduce is a finding; the status is 1 only if the port disagrees with the Fortran.
    """
    from collections import Counter

    from harness.reproduction.page import report_files
    from harness.reproduction.running import study_reports
    from pyport.io.atomic import write_files
    from pyport.io.writing import check_outputs

    chosen = chosen_studies(studies)
    # The figures' names are known only later, but the pages can be refused before the work.
    pages = ["index.html", "claims.json", *(f"{study}.html" for study in chosen)]
    check_outputs([out / name for name in pages], [], force, is_reproduction_file)
    out.mkdir(parents=True, exist_ok=True)
    reports = study_reports(chosen, lambda line: typer.echo(line, err=True))
    for report in reports:
        counts = sorted(Counter(entry.outcome for entry in report.entries).items())
        print(f"{report.study}: " + ", ".join(f"{n} {name}" for name, n in counts))
    files = {out / name: content for name, content in report_files(reports).items()}
    check_outputs(files, [], force, is_reproduction_file)
    write_files(files)
    print(f"Wrote {out / 'index.html'}")
    checks = [check for each in reports for check in each.verification.checks]
    failed = [check.name for check in checks if not check.passed]
    if failed:
        print(f"FAILED against the Fortran: {'; '.join(failed)}")
    raise typer.Exit(1 if failed else 0)
