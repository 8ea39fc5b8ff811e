"""What each part of the audit found, as text and as JSON."""

import json
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

_ALWAYS = ("mutants", "killed", "equivalent", "fortran_line_coverage")


@dataclass(frozen=True)
class Finding:
    """One part's verdict, a line that sums it up, the lines under that, and its JSON entries."""

    part: str
    passed: bool
    summary: str
    details: Sequence[str] = ()
    figures: Mapping[str, Any] = field(default_factory=dict)


def say(message: str) -> None:
    """Tell what is about to take a while."""
    print(f"{message} ...", file=sys.stderr, flush=True)


def show(finding: Finding) -> None:
    """Print a finding."""
    print(f"{finding.part.capitalize()} {'ok' if finding.passed else 'FAILED'}: {finding.summary}")
    print("".join(f"  {line}\n" for line in finding.details), flush=True)


def as_json(studies: Sequence[str], findings: Sequence[Finding]) -> str:
    """Return the report. The headline figures of a part that was not run are null."""
    report: dict[str, Any] = {
        "studies": studies,
        "passed": all(finding.passed for finding in findings),
        "parts": {finding.part: finding.passed for finding in findings},
        **dict.fromkeys(_ALWAYS),
    }
    for finding in findings:
        report |= finding.figures
    return json.dumps(report, indent=1, allow_nan=False) + "\n"
