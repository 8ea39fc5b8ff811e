"""What each part of the audit found, as text and as JSON."""

import json
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

_ALWAYS = ("mutants", "killed", "equivalent", "fortran_line_coverage")


@dataclass(frozen=True)
class Finding:
    """One part's verdict, a line that sums it up, the lines under that, and its JSON entries.

    ``unseen`` names what the part could not look into. One that could look at nothing at all has
    not passed and has not failed: it is not ``measured``.
    """

    part: str
    passed: bool
    summary: str
    details: Sequence[str] = ()
    figures: Mapping[str, Any] = field(default_factory=dict)
    unseen: Sequence[str] = ()
    measured: bool = True

    @classmethod
    def unmeasured(cls, part: str, why: str, details: Sequence[str] = ()) -> "Finding":
        """Return the finding of a part that had nothing to measure."""
        return cls(part, True, why, details, measured=False)


def say(message: str) -> None:
    """Tell what is about to take a while."""
    print(f"{message} ...", file=sys.stderr, flush=True)


def show(finding: Finding) -> None:
    """Print a finding."""
    verdict = "not measured" if not finding.measured else "ok" if finding.passed else "FAILED"
    print(f"{finding.part.capitalize()} {verdict}: {finding.summary}")
    lines = [*finding.details, *(f"It cannot see into {each}." for each in finding.unseen)]
    print("".join(f"  {line}\n" for line in lines), flush=True)


def summary(findings: Sequence[Finding]) -> str:
    """Return the closing lines: what failed, and what was not measured in whole or in part."""
    kinds = {
        "The audit missed": [each.part for each in findings if not each.passed],
        "Parts not measured": [each.part for each in findings if not each.measured],
        "Parts that could not see everything": [
            each.part for each in findings if each.unseen and each.measured
        ],
    }
    lines = [f"{kind}: {', '.join(parts)}." for kind, parts in kinds.items() if parts]
    return "\n".join(lines) or "Every part that ran passed."


def as_json(studies: Sequence[str], findings: Sequence[Finding]) -> str:
    """Return the report. The headline figures of a part that was not run are null.

    So is the verdict of one that measured nothing.
    """
    report: dict[str, Any] = {
        "studies": studies,
        "passed": all(finding.passed for finding in findings),
        "parts": {each.part: each.passed if each.measured else None for each in findings},
        "unseen": {each.part: each.unseen for each in findings if each.unseen},
        **dict.fromkeys(_ALWAYS),
    }
    for finding in findings:
        report |= finding.figures
    return json.dumps(report, indent=1, allow_nan=False) + "\n"
