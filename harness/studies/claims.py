"""What a study published, and the verdicts that can be reached on it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Status = Literal["reproduced", "erratum", "stand-in", "differs", "redrawn", "unavailable"]
Basis = Literal["decks", "arithmetic", "prose", "comparison", "stand-in"]
Drawing = Callable[[], "Figure"]


@dataclass(frozen=True)
class Rate:
    """How many of a test's trials passed."""

    passed: int
    trials: int


@dataclass(frozen=True)
class Rerun:
    """A claim's test, run on another ``case``."""

    case: str
    passed: int
    trials: int
    computed: Any


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """The outcome of one claim.

    Attributes
    ----------
    computed
        Our result: a number, a text, or a list or dict of them.
    basis
        The kind of evidence.
    test
        How we tested a statement in words, with the limits that it had to meet.
    rate, holds
        For a conclusion tested on stand-ins. ``holds`` is None if the test is inconclusive.
    control
        The same test where the effect is absent. It must fail.
    beside
        The same test with another method, which is shown but not judged.
    """

    status: Status
    computed: Any = None
    note: str = ""
    basis: Basis | None = None
    test: str = ""
    rate: Rate | None = None
    holds: bool | None = None
    control: Rerun | None = None
    beside: Rerun | None = None


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One figure, table or stated result.

    Attributes
    ----------
    id
        Unique in its study, such as ``figure-2.1``, ``table-7`` or ``berlage-energy``.
    title
        What it is about, in our words.
    source
        Where it is printed.
    published
        The printed numbers, or the printed statement in our words. Nothing that we derived.
    judge
        Computes the verdict. It is given ``published``.
    figure
        Draws our version. Stand-in data is labelled as such inside the figure.
    illustrates
        For a figure or table with no verdict of its own, the id of the claim that it belongs to.
    """

    id: str
    title: str
    source: str
    published: Any = None
    judge: Callable[[Any], Verdict]
    figure: Drawing | None = None
    illustrates: str | None = None


def matches(published: ArrayLike, computed: ArrayLike, unit: ArrayLike) -> bool:
    """Tell whether values round to the published ones, whose last digit is worth ``unit``."""
    first, second = np.asarray(published, float), np.asarray(computed, float)
    close = np.abs(first - second) <= 0.5 * np.asarray(unit, float) * (1 + 1e-9)
    return first.shape == second.shape and first.size > 0 and bool(close.all())


def measured(
    computed: Any, agrees: bool, basis: Basis, note: str = "", *, contradicted: bool = False
) -> Verdict:
    """Judge a result from published inputs.

    ``contradicted`` is a computed test that the publication contradicts itself or mathematics.
    Without it, a mismatch only differs.
    """
    status: Status = "reproduced" if agrees else "erratum" if contradicted else "differs"
    return Verdict(status=status, computed=computed, note=note, basis=basis)


def redrawn(
    id: str,
    title: str,
    figure: Drawing,
    note: str = "",
    *,
    of: str | None = None,
    basis: Basis = "decks",
) -> Claim:
    """Declare a figure that has no verdict of its own. ``of`` is the claim that it illustrates."""
    return Claim(
        id=id,
        title=title,
        source=_named_by(id),
        judge=lambda _: Verdict(status="redrawn", note=note, basis=basis),
        figure=figure,
        illustrates=of,
    )


def stand_in_figure(
    id: str, title: str, figure: Drawing, of: str | None = None, note: str = ""
) -> Claim:
    """Declare a figure that is drawn from stand-in data."""
    return redrawn(id, title, figure, note, of=of, basis="stand-in")


def unavailable(
    id: str,
    title: str,
    reason: str,
    *,
    source: str = "",
    published: Any = None,
    ours: Callable[[], Any] = lambda: None,
    figure: Drawing | None = None,
    of: str | None = None,
) -> Claim:
    """Declare something that cannot be judged. ``ours`` is shown for comparison only."""
    return Claim(
        id=id,
        title=title,
        source=source or _named_by(id),
        published=published,
        judge=lambda _: Verdict(status="unavailable", computed=ours(), note=reason),
        figure=figure,
        illustrates=of,
    )


def _named_by(id: str) -> str:
    kind, _, number = id.partition("-")
    if kind not in ("figure", "table"):
        raise ValueError(f"claim {id} needs a source, as it is not a figure or a table")
    return f"{kind.capitalize()} {number}"
