"""What a study published, and the verdicts that need no test of our own devising."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from harness.studies.drawing import Drawing, labelled

Status = Literal["reproduced", "erratum", "stand-in", "differs", "redrawn", "unavailable"]
Basis = Literal["decks", "arithmetic", "prose", "comparison", "stand-in"]


@dataclass(frozen=True)
class Rate:
    """How many trials passed, and the 95% interval of the share that would."""

    passed: int
    trials: int
    low: float
    high: float


@dataclass(frozen=True)
class Rerun(Rate):
    """A claim's test, run on one ``case``."""

    case: str
    computed: dict[str, Any]


@dataclass(frozen=True)
class Limit:
    """What a measure must be for a trial to pass, and where that threshold comes from."""

    measure: str
    relation: Literal["under", "at most", "at least", "over"]
    threshold: float
    origin: str


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """The outcome of one claim. docs/studies/README.md describes the fields, as keys."""

    status: Status
    computed: Any = None
    note: str = ""
    basis: Basis | None = None
    test: str = ""
    limits: Sequence[Limit] = ()
    passes: bool | None = None
    rate: Rate | None = None
    holds: bool | None = None
    control: Rerun | None = None
    positive: Rerun | None = None
    reading: Rerun | None = None
    beside: Rerun | None = None


@dataclass(frozen=True)
class Claim:
    """One figure, table or stated result.

    Attributes
    ----------
    id
        Unique in its study, such as ``figure-2.1``, ``table-7`` or ``berlage-energy``.
    published
        The printed numbers, or the printed statement in our words. Nothing that we derived.
    judge
        Computes the verdict. It is given the seed of the first stand-in, if it should need any.
    illustrates
        For a figure or table with no verdict of its own, the id of the claim that it belongs to.
    """

    id: str
    title: str
    source: str
    published: Any
    judge: Callable[[int], Verdict]
    figure: Drawing | None = None
    illustrates: str | None = None


def matches(published: ArrayLike, computed: ArrayLike, unit: ArrayLike) -> bool:
    """Tell whether values round to the published ones, whose last digit is worth ``unit``."""
    first, second = np.asarray(published, float), np.asarray(computed, float)
    close = np.abs(first - second) <= 0.5 * np.asarray(unit, float) * (1 + 1e-9)
    return first.shape == second.shape and first.size > 0 and bool(close.all())


def numbers(
    id: str,
    title: str,
    source: str,
    published: Mapping[str, float],
    compute: Callable[[], ArrayLike],
    unit: ArrayLike,
    note: str = "",
    *,
    basis: Basis = "arithmetic",
    slip: Callable[[Any], ArrayLike] | None = None,
) -> Claim:
    """Declare labelled numbers, each of whose last digit is worth ``unit``.

    ``slip`` turns our values into the printed ones, by the mistake that the note names. It is the
    positive control of an erratum: a mismatch that nothing explains is not judged.
    """

    def judge(_: int) -> Verdict:
        printed, ours = [*published.values()], np.asarray(compute(), float)
        explained = slip is not None and matches(printed, slip(ours), unit)
        status = _status(matches(printed, ours, unit), explained)
        computed = dict(zip(published, ours.tolist(), strict=True))
        return Verdict(status=status, computed=computed, note=note, basis=basis)

    return Claim(id, title, source, published, judge)


def equation(
    id: str,
    title: str,
    source: str,
    published: str,
    error: Callable[..., float],
    note: str,
    *,
    mended: Mapping[str, Any] | None = None,
    tolerance: float = 1e-9,
    basis: Basis = "arithmetic",
) -> Claim:
    """Declare a formula, given its largest ``error`` as printed. The default allows rounding.

    ``mended`` holds the arguments that correct it, which are the positive control of an erratum.
    """

    def judge(_: int) -> Verdict:
        errors = {"largest error as printed": error()}
        if mended:
            errors["as corrected"] = error(**mended)
        small = [value <= tolerance for value in errors.values()]
        return Verdict(status=_status(small[0], small[-1]), computed=errors, note=note, basis=basis)

    return Claim(id, title, source, published, judge)


def said_twice(id: str, title: str, source: str, published: Mapping[str, Any], note: str) -> Claim:
    """Declare one thing that is printed in several places, as we typed each from the scan."""
    status: Status = "reproduced" if len(set(published.values())) == 1 else "erratum"
    verdict = Verdict(status=status, note=note, basis="comparison")
    return Claim(id, title, source, published, lambda _: verdict)


def redrawn(
    number: float | str,
    title: str,
    figure: Drawing,
    of: str | None = None,
    note: str = "",
    basis: Basis = "decks",
) -> Claim:
    """Declare a figure that has no verdict of its own. ``of`` is the claim that it illustrates."""
    verdict = Verdict(status="redrawn", note=note, basis=basis)
    return Claim(f"figure-{number}", title, f"Figure {number}", None, lambda _: verdict, figure, of)


def stand_in_figure(
    number: float | str, title: str, figure: Drawing, of: str | None = None, note: str = ""
) -> Claim:
    """Declare a figure that is drawn from stand-in data, and label it so."""
    return redrawn(number, title, labelled(figure), of, note, "stand-in")


def unavailable(
    id: str,
    title: str,
    reason: str,
    source: str = "",
    published: Any = None,
    *,
    ours: Callable[[], Any] = lambda: None,
    figure: Drawing | None = None,
    of: str | None = None,
) -> Claim:
    """Declare something that cannot be judged. ``ours`` is shown for comparison only."""
    kind, _, number = id.partition("-")
    if not source and kind not in ("figure", "table"):
        raise ValueError(f"claim {id} needs a source, as it is not a figure or a table")

    def judge(_: int) -> Verdict:
        return Verdict(status="unavailable", computed=ours(), note=reason)

    return Claim(id, title, source or f"{kind.capitalize()} {number}", published, judge, figure, of)


def not_redrawn(reason: str, titles: Mapping[Any, str]) -> list[Claim]:
    """Declare figures, by number, that we cannot draw."""
    return [unavailable(f"figure-{number}", title, reason) for number, title in titles.items()]


def _status(agrees: bool, explained: bool) -> Status:
    if agrees:
        return "reproduced"
    return "erratum" if explained else "unavailable"
