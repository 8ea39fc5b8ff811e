"""The work on one study, in three steps: judge its claims, draw its figures, verify its port."""

import dataclasses
import io
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from harness import Check, check_pair
from harness.reproduction.overlay import overlay
from harness.studies.catalogue import study_claims, study_suite
from harness.studies.claims import Claim
from harness.studies.drawing import drawn
from harness.studies.trials import FIRST_SEED

EXAMPLES = 10
_DPI = 80


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A claim with its verdict, in plain values. ``Claim`` and ``Verdict`` describe them."""

    study: str
    id: str
    title: str
    source: str
    published: Any
    computed: Any
    status: str
    basis: str | None
    holds: bool | None
    test: str
    limits: list[dict[str, Any]]
    passes: bool | None
    rate: dict[str, Any] | None
    control: dict[str, Any] | None
    positive: dict[str, Any] | None
    reading: dict[str, Any] | None
    beside: dict[str, Any] | None
    note: str
    figure: str | None
    illustrates: str | None

    @property
    def outcome(self) -> str:
        """The status, and for a stand-in what became of the conclusion."""
        if self.status == "reproduced" and self.basis == "comparison":
            return "consistent"
        if self.status != "stand-in":
            return self.status
        return "stand-in " + {None: "inconclusive", True: "holds", False: "fails"}[self.holds]


@dataclass(frozen=True)
class Verification:
    """A study's port against its Fortran, and a PNG picture of the two."""

    checks: list[Check]
    picture: bytes


@dataclass(frozen=True)
class StudyReport:
    """All that the pages show of one study. ``images`` holds PNG files by relative path."""

    study: str
    entries: list[Entry]
    images: dict[str, bytes]
    verification: Verification

    @property
    def overlay(self) -> str:
        """The relative path of the verification's picture."""
        return f"figures/{self.study}-fortran-and-python.png"


def judge_claims(study: str, first_seed: int = FIRST_SEED) -> list[Entry]:
    """Compute every verdict."""
    return [
        Entry(
            study=study,
            id=claim.id,
            title=claim.title,
            source=claim.source,
            published=_plain(claim.published),
            figure=_picture_path(study, claim) if claim.figure else None,
            illustrates=claim.illustrates,
            **_plain(dataclasses.asdict(claim.judge(first_seed))),
        )
        for claim in study_claims(study)
    ]


def draw_figures(study: str) -> dict[str, bytes]:
    """Return every figure as a PNG file, by its relative path."""
    return {
        _picture_path(study, claim): _png(drawn(claim.figure))
        for claim in study_claims(study)
        if claim.figure
    }


def verify_port(study: str) -> Verification:
    """Compare every pair with the Fortran, or with its recording if the Fortran is not built."""
    suite = study_suite(study)
    recorded = None if all(pair.source.available() for pair in suite.pairs) else suite.recorded
    checks = [check_pair(pair, examples=EXAMPLES, recorded=recorded) for pair in suite.pairs]
    return Verification(checks, _png(overlay(suite, live=recorded is None)))


def _picture_path(study: str, claim: Claim) -> str:
    return f"figures/{study}-{claim.id}.png"


def _png(figure: Figure) -> bytes:
    # savefig would lay the figure out twice, which is a third of its time.
    figure.set_dpi(_DPI)
    content = io.BytesIO()
    FigureCanvasAgg(figure).print_png(content)  # type: ignore[no-untyped-call]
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
