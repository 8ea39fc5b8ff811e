"""``seisport reproduce``."""

from pathlib import Path
from typing import Annotated

import typer

from harness.commands.options import Studies, chosen_studies


def reproduce(
    studies: Studies = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", file_okay=False, help="Where the report goes.")
    ] = Path("reproduction"),
) -> None:
    """Recompute every published figure, table and number, each with a verdict.

    Writes index.html, its figures and claims.json. A claim that does not reproduce is a finding;
    the status is 1 only if the port disagrees with the Fortran.
    """
    from collections import Counter

    from harness.core.workers import Lost, in_workers
    from harness.reproduction.evaluate import evaluate
    from harness.reproduction.page import claims_json, page
    from pyport.io.atomic import write_files

    chosen = chosen_studies(studies)
    out.mkdir(parents=True, exist_ok=True)
    reports = []
    for study, report in zip(chosen, in_workers(evaluate, chosen), strict=True):
        if isinstance(report, Lost):
            raise RuntimeError(f"the work on {study} {report}")
        counts = sorted(Counter(entry.outcome for entry in report.entries).items())
        print(f"{study}: " + ", ".join(f"{n} {name}" for name, n in counts))
        reports.append(report)
    files: dict[Path, str | bytes] = {out / "index.html": page(reports)}
    files[out / "claims.json"] = claims_json(reports)
    files |= {out / name: image for each in reports for name, image in each.images.items()}
    write_files(files)
    print(f"Wrote {out / 'index.html'}")
    failed = [check.name for each in reports for check in each.checks if not check.passed]
    if failed:
        print(f"FAILED against the Fortran: {'; '.join(failed)}")
    raise typer.Exit(1 if failed else 0)
