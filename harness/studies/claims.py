"""What a study published, and the verdicts that can be reached on it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Status = Literal["reproduced", "erratum", "stand-in", "differs", "redrawn", "unavailable"]
Drawing = Callable[[], "Figure"]

STATUSES: dict[Status, str] = {
    "reproduced": "Computed from published inputs, and within the published rounding.",
    "erratum": "The publication is wrong, and we show why.",
    "stand-in": "The inputs were never published, so the conclusion is tested on substitutes.",
    "differs": "We get something else and cannot explain it.",
    "redrawn": "A figure made from published inputs, with no numbers to compare.",
    "unavailable": "Lost field data, or a drawing.",
}


@dataclass(frozen=True)
class Verdict:
    """The outcome of one claim. Build it with the functions below, which compute the status.

    ``computed`` is a number, a text, or a list or dict of them. ``holds`` says whether a
    conclusion tested on stand-in data came out as published.
    """

    status: Status
    computed: Any
    note: str = ""
    holds: bool | None = None


@dataclass(frozen=True)
class Claim:
    """One figure, table or stated result.

    Attributes
    ----------
    id
        Unique in its study, such as ``figure-2.1``, ``table-7`` or ``berlage-energy``.
    title
        What it is about, in our words.
    published
        The published numbers (a number, list or dict), or the conclusion in our words.
    judge
        Computes the verdict. It is given ``published``.
    figure
        Draws our version. Stand-in data is labelled as such inside the figure.
    """

    id: str
    title: str
    published: Any
    judge: Callable[[Any], Verdict]
    figure: Drawing | None = None


def matches(published: ArrayLike, computed: ArrayLike, unit: ArrayLike) -> bool:
    """Tell whether values round to the published ones, whose last digit is worth ``unit``."""
    first, second = np.asarray(published, float), np.asarray(computed, float)
    close = np.abs(first - second) <= 0.5 * np.asarray(unit, float) * (1 + 1e-9)
    return first.shape == second.shape and first.size > 0 and bool(close.all())


def measured(computed: Any, agrees: bool, note: str = "", *, explained: bool = False) -> Verdict:
    """Judge a result from published inputs.

    ``explained`` is a computed test that the slip described in ``note`` accounts for a mismatch.
    """
    return Verdict(
        "reproduced" if agrees else "erratum" if explained else "differs", computed, note
    )


def stand_in(computed: Any, holds: bool, note: str) -> Verdict:
    """Report a conclusion tested on substitutes. ``note`` names them and states the test."""
    return Verdict("stand-in", computed, note, bool(holds))


def redrawn(id: str, title: str, figure: Drawing, note: str = "") -> Claim:
    """Declare a figure that is made from published inputs."""
    return Claim(id, title, None, lambda _: Verdict("redrawn", None, note), figure)


def unavailable(id: str, title: str, reason: str, published: Any = None) -> Claim:
    """Declare something that cannot be made again."""
    return Claim(id, title, published, lambda _: Verdict("unavailable", None, reason))
