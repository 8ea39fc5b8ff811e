"""Our tests of what a study says in words.

A test is a function that measures one case, and returns its values by the limits that they must
meet. Two kinds of control keep it fair. One lacks the effect and must fail, or a pass would show
nothing. The other has the effect and must pass, or a failure might be the test's own.
"""

import functools
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from harness.studies.claims import Claim, Limit, Rate, Rerun, Status, Verdict
from harness.studies.drawing import Drawing

# Numbers by their limits, or by name if they are only shown.
Values = Mapping[Any, Any]

# The tests were written with seeds below 1,000 in view, and are judged on others.
FIRST_SEED = 10_000
# Trials are added in these steps, until the rate's interval lies on one side of each bound.
TRIALS = (20, 40, 80, 160)
SEEDS = range(FIRST_SEED, FIRST_SEED + TRIALS[0])
# A conclusion holds if more than this share of stand-ins pass, and fails if as many do not.
MOST = 0.75

# The origin of a limit that only tells the larger of two things from the smaller.
STATED = "the study states this order, and no amount"

_RELATIONS = {
    "under": operator.lt,
    "at most": operator.le,
    "at least": operator.ge,
    "over": operator.gt,
}


class Variant:
    """Another ``case`` for a test: the arguments of its measure that are changed."""

    def __init__(self, case: str, /, **changes: Any) -> None:
        self.case, self.changes = case, changes


def interval(passed: int, trials: int) -> tuple[float, float]:
    """Return Wilson's 95% interval for the share that pass."""
    z = 1.96
    middle, spread = passed + z**2 / 2, z * math.sqrt(passed * (1 - passed / trials) + z**2 / 4)
    return max((middle - spread) / (trials + z**2), 0), min((middle + spread) / (trials + z**2), 1)


def decided(rate: Rate) -> bool | None:
    """Return True if most trials pass, False if most fail, and otherwise None."""
    if rate.low > MOST:
        return True
    return False if rate.high < 1 - MOST else None


def _tested(
    id: str,
    title: str,
    source: str,
    published: Any,
    method: str,
    measure: Callable[..., Values],
    control: Variant,
    note: str = "",
    *,
    positive: Variant | None = None,
    guess: str = "",
    reading: Variant | None = None,
    beside: Variant | None = None,
    figure: Drawing | None = None,
    stand_ins: bool,
) -> Claim:
    """Declare a statement in words. On stand-ins, ``measure`` is given the seed of one.

    Parameters
    ----------
    control, positive
        A case that must fail the test, and one that must pass before the claim can fail.
    guess, reading
        A choice of ours that the result rests on, and the test with another choice. Such a claim
        is judged only if it holds both ways.
    beside
        A case that is shown, and changes no verdict.
    """
    if bool(guess) != bool(reading):
        raise ValueError(f"{id} must give a guess and the other reading of it, or neither")

    def judge(first_seed: int) -> Verdict:
        def run(variant: Variant, counts: Sequence[int] = TRIALS[:1]) -> tuple[Rerun, list[Limit]]:
            changed = functools.partial(measure, **variant.changes)
            results = _trials(changed, first_seed, counts) if stand_ins else [changed()]
            limits = [key for key in results[0] if isinstance(key, Limit)]
            return _summary(variant.case, results), limits

        absent = run(control)[0]
        # A result that is in doubt anyway is not worth more trials.
        doubtful = guess or absent.passed >= absent.trials / 2
        found, limits = run(Variant(""), TRIALS[:1] if doubtful else TRIALS)
        present, shown = (run(each)[0] if each else None for each in (positive, beside))
        # If the claim holds by our reading, the other decides it, and needs enough trials to do so.
        other = run(reading, TRIALS if decided(found) else TRIALS[:1])[0] if reading else None
        doubt = _doubt(found, absent, present, other, guess)
        status: Status = "stand-in" if stand_ins else "reproduced" if found.passed else "differs"
        terms = (f"{each.measure} {each.relation} {each.threshold:.3g}" for each in limits)
        return Verdict(
            status="unavailable" if doubt else status,
            computed=found.computed,
            note=f"{doubt} {note}".strip(),
            basis="stand-in" if stand_ins else "prose",
            test=f"{method} To pass: {'; '.join(terms)}.",
            limits=limits,
            passes=None if stand_ins else bool(found.passed),
            rate=Rate(found.passed, found.trials, found.low, found.high) if stand_ins else None,
            holds=decided(found) if stand_ins and not doubt else None,
            control=absent,
            positive=present,
            reading=other,
            beside=shown,
        )

    return Claim(id, title, source, published, judge, figure)


on_stand_ins = functools.partial(_tested, stand_ins=True)
on_printed_inputs = functools.partial(_tested, stand_ins=False)


def _doubt(
    found: Rerun, absent: Rerun, present: Rerun | None, other: Rerun | None, guess: str
) -> str:
    """Return why these results give no verdict, or nothing if they give one."""
    if other and not (decided(found) and decided(other)):
        return f"Not judged, since the result rests on a choice of ours: {guess}."
    if absent.passed >= absent.trials / 2:
        return "Not judged, since the test also passes where the effect is absent."
    if decided(found) is False and not (present and decided(present)):
        return "Not judged, since we have no case that shows that this test can be passed."
    return ""


def _trials(measure: Callable[[int], Values], first: int, counts: Sequence[int]) -> list[Values]:
    results: list[Values] = []
    for count in counts:
        results += map(measure, range(first + len(results), first + count))
        low, high = interval(sum(map(_passes, results)), count)
        if not any(low <= bound <= high for bound in (1 - MOST, MOST)):
            break
    return results


def _passes(values: Values) -> bool:
    """Tell whether every limit is met. A value that is not a number meets none."""
    limits = [key for key in values if isinstance(key, Limit)]
    if not limits:
        raise ValueError(f"a test needs a limit, and has only {', '.join(values)}")
    return all(_RELATIONS[each.relation](values[each], each.threshold) for each in limits)


def _summary(case: str, results: Sequence[Values]) -> Rerun:
    passed, trials = sum(map(_passes, results)), len(results)
    computed = {
        key.measure if isinstance(key, Limit) else key: _spread([each[key] for each in results])
        for key in results[0]
    }
    # Printed inputs are the whole population, so their one result is certain.
    low, high = interval(passed, trials) if trials > 1 else (passed, passed)
    return Rerun(passed, trials, low, high, case, computed)


def _spread(values: Sequence[float]) -> float | dict[str, float]:
    if len(values) == 1:
        return values[0]
    least, median, greatest = np.quantile(np.asarray(values, float), [0.0, 0.5, 1.0]).tolist()
    return {"median": median, "least": least, "greatest": greatest}
