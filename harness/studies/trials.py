"""Our tests of what a study says in words.

A test is a set of limits on named measures. The same limits are applied to a control, in which
the effect is absent, so that a test which cannot fail gives no verdict.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, ParamSpec

import numpy as np

from harness.studies.claims import Claim, Drawing, Rate, Rerun, Status, Verdict

Values = Mapping[str, float]
Given = ParamSpec("Given")

FEWEST_TRIALS = 20
# A conclusion holds if this share of its trials pass, and fails if this share do not.
DECISIVE = 0.9
_MARGINAL = "The rate is marginal: one trial more or fewer would change the verdict."

_RELATIONS = {
    "under": operator.lt,
    "at most": operator.le,
    "at least": operator.ge,
    "over": operator.gt,
}


@dataclass(frozen=True)
class Limit:
    """What one measure must be for a trial to pass."""

    measure: str
    relation: Literal["under", "at most", "at least", "over"]
    threshold: float

    def __str__(self) -> str:
        return f"{self.measure} {self.relation} {self.threshold:g}"

    def met(self, values: Values) -> bool:
        """Tell whether the measure is within the limit. One that is not a number never is."""
        return bool(_RELATIONS[self.relation](values[self.measure], self.threshold))


@dataclass(frozen=True)
class Variant(Generic[Given]):
    """Another case for a claim's test: what it is, and how to measure it."""

    case: str
    measure: Callable[Given, Values]


def decided(passed: int, trials: int) -> bool | None:
    """Return True if nearly all trials passed, False if nearly all failed, and otherwise None."""
    if passed >= DECISIVE * trials:
        return True
    return False if trials - passed >= DECISIVE * trials else None


def marginal(passed: int, trials: int) -> bool:
    """Tell whether one more pass, or one fewer, would change what is decided."""
    return decided(passed - 1, trials) != decided(passed + 1, trials)


def on_stand_ins(
    id: str,
    title: str,
    *,
    source: str,
    published: Any,
    method: str,
    measure: Callable[[int], Values],
    limits: Sequence[Limit],
    control: Variant[[int]],
    beside: Variant[[int]] | None = None,
    trials: int = FEWEST_TRIALS,
    note: str = "",
    figure: Drawing | None = None,
) -> Claim:
    """Declare a conclusion whose data were not published.

    ``measure`` is given the seeds from 0 to ``trials`` - 1, each of which makes one stand-in.
    """
    if trials < FEWEST_TRIALS:
        raise ValueError(f"{id} has {trials} trials, and a rate needs {FEWEST_TRIALS}")

    def run(variant: Variant[[int]]) -> Rerun:
        results = [variant.measure(seed) for seed in range(trials)]
        passed = sum(_passes(limits, each) for each in results)
        spreads = {name: _spread([each[name] for each in results]) for name in results[0]}
        return Rerun(variant.case, passed, trials, spreads)

    def judge(_: Any) -> Verdict:
        found, absent = run(Variant("", measure)), run(control)
        can_fail = decided(absent.passed, trials) is False
        return Verdict(
            status="stand-in",
            computed=found.computed,
            note=f"{_MARGINAL} {note}".strip() if marginal(found.passed, trials) else note,
            basis="stand-in",
            test=_described(method, limits),
            rate=Rate(found.passed, trials),
            holds=decided(found.passed, trials) if can_fail else None,
            control=absent,
            beside=run(beside) if beside else None,
        )

    return Claim(id=id, title=title, source=source, published=published, judge=judge, figure=figure)


def on_printed_inputs(
    id: str,
    title: str,
    *,
    source: str,
    published: str,
    method: str,
    measure: Callable[[], Values],
    limits: Sequence[Limit],
    control: Variant[[]],
    beside: Variant[[]] | None = None,
    note: str = "",
    figure: Drawing | None = None,
) -> Claim:
    """Declare a statement in words about a result that the printed inputs give."""

    def run(variant: Variant[[]]) -> Rerun:
        values = variant.measure()
        return Rerun(variant.case, int(_passes(limits, values)), 1, dict(values))

    def judge(_: Any) -> Verdict:
        found, absent = run(Variant("", measure)), run(control)
        status: Status = "reproduced" if found.passed else "differs"
        return Verdict(
            status="unavailable" if absent.passed else status,
            computed=found.computed,
            note=note,
            basis="prose",
            test=_described(method, limits),
            control=absent,
            beside=run(beside) if beside else None,
        )

    return Claim(id=id, title=title, source=source, published=published, judge=judge, figure=figure)


def _passes(limits: Sequence[Limit], values: Values) -> bool:
    return all(limit.met(values) for limit in limits)


def _spread(values: Sequence[float]) -> dict[str, float]:
    least, median, greatest = np.quantile(np.asarray(values, float), [0.0, 0.5, 1.0]).tolist()
    return {"median": median, "least": least, "greatest": greatest}


def _described(method: str, limits: Sequence[Limit]) -> str:
    return f"{method} To pass: {'; '.join(map(str, limits))}."
