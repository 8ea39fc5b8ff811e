"""Judges one study's claims, draws its figures and verifies its port."""

import io
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from harness.core.checking import Check, check_pair
from harness.reproduction.overlay import overlay
from harness.studies.catalogue import study_claims, study_suite
from harness.studies.claims import Claim, Verdict

EXAMPLES = 10
_DPI = 80


@dataclass(frozen=True)
class Entry:
    """A claim with its verdict, in plain values."""

    study: str
    id: str
    title: str
    published: Any
    computed: Any
    status: str
    holds: bool | None
    note: str
    figure: str | None

    @property
    def outcome(self) -> str:
        """The status, and for a stand-in whether the conclusion holds."""
        return self.status + {None: "", True: " holds", False: " fails"}[self.holds]


@dataclass(frozen=True)
class StudyReport:
    """All that the page shows of one study. ``images`` holds PNG files by relative path."""

    study: str
    entries: list[Entry]
    checks: list[Check]
    overlay: str
    images: dict[str, bytes]


def judge(study: str, claim: Claim) -> Entry:
    """Compute a claim's verdict."""
    verdict: Verdict = claim.judge(claim.published)
    return Entry(
        study=study,
        id=claim.id,
        title=claim.title,
        published=_plain(claim.published),
        computed=_plain(verdict.computed),
        status=verdict.status,
        holds=verdict.holds,
        note=verdict.note,
        figure=f"figures/{study}-{claim.id}.png" if claim.figure else None,
    )


def evaluate(study: str) -> StudyReport:
    """Do all the work for one study."""
    entries, images = [], {}
    for claim in study_claims(study):
        entry = judge(study, claim)
        entries.append(entry)
        if claim.figure and entry.figure:
            images[entry.figure] = _png(claim.figure())
    suite = study_suite(study)
    recorded = None if all(pair.source.available() for pair in suite.pairs) else suite.recorded
    checks = [check_pair(pair, examples=EXAMPLES, recorded=recorded) for pair in suite.pairs]
    name = f"figures/{study}-fortran-and-python.png"
    images[name] = _png(overlay(suite, live=recorded is None))
    return StudyReport(study, entries, checks, name, images)


def _png(figure: Figure) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=_DPI)
    return content.getvalue()


def _plain(value: Any) -> Any:
    """Return what JSON can hold; a number that is not finite becomes None."""
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
