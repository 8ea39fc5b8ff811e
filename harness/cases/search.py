"""Steers drawn inputs towards what sampling misses, by what the Fortran compares and runs.

Two kinds of guidance make new draws out of earlier ones.

- *Comparisons.* For each place that has not yet seen less, equal and greater, the nearest case so
  far is moved: an input that was compared is given the value that it was compared with, and else
  Newton's step is taken along each input. That reaches narrow intervals and single values.
- *Branches.* The cases that ran the rarest blocks are varied a little, since a mistake in rare code
  needs more than one visit to show.
"""

import math
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from harness.cases.domains import NO_RULE
from harness.cases.observed import Run
from harness.cases.sampling import Draw, Sampler, as_stored
from harness.fortran.signature import Scalar, Type, element_at, element_of
from harness.runtime.observations import COMPARISON

# How often one place is pursued without coming nearer, and how many inputs are moved each time.
_PATIENCE, _MOST_NUMBERS = 3, 4
_KEPT_FOR_EACH_BLOCK = 4
# Beyond this, a number that a default range does not hold is more likely a limit than a switch.
_LARGEST_UNSTATED = 10**6
_TINY = 1e-30

# A number within a draw: its variable and components, and for a complex one "real" or "imag".
Place = tuple[tuple[str, ...], str]


@dataclass
class _Target:
    """A comparison in the Fortran, the outcomes seen, and the case that came nearest to another."""

    outcomes: set[int]
    gap: float
    draw: Draw
    left: float
    right: float
    is_real: bool
    tries: int = 0


class Search:
    """Remembers what the cases reached, and proposes further draws."""

    def __init__(self, sampler: Sampler) -> None:
        self._sampler, self._rng = sampler, sampler.rng
        self._targets: dict[int, _Target] = {}
        self._visits: Counter[bytes] = Counter()
        self._finds: list[Draw] = []
        self._visitors: dict[int, list[Draw]] = {}

    @property
    def blocks(self) -> set[int]:
        """The blocks that have run."""
        return set(self._visitors)

    def see(self, run: Run) -> bool:
        """Take in a valid case. Tell whether it ran a new block, or compared in a new way."""
        is_new, blocks = False, run.seen.blocks
        self._visits[blocks] += 1
        if self._visits[blocks] <= _KEPT_FOR_EACH_BLOCK:
            for block in np.frombuffer(blocks, "u4").tolist():
                is_new |= block not in self._visitors
                visitors = self._visitors.setdefault(block, [])
                if run.draw and len(visitors) < _KEPT_FOR_EACH_BLOCK:
                    visitors.append(run.draw)
                elif run.draw and self._rng.random() < 0.2:
                    visitors[self._rng.randrange(_KEPT_FOR_EACH_BLOCK)] = run.draw
        if run.draw is None or not run.seen.comparisons:
            return is_new
        for place, is_real, left, right in np.frombuffer(run.seen.comparisons, COMPARISON).tolist():
            target = self._targets.get(place)
            if (target and len(target.outcomes) == 3) or not math.isfinite(
                gap := _distance(left, right)
            ):
                continue
            outcome = (left > right) - (left < right)
            if target is None:
                self._targets[place] = _Target({outcome}, gap, run.draw, left, right, is_real)
                continue
            if outcome not in target.outcomes:
                is_new = True
                self._finds += [run.draw] * bool(run.draw.moved)
            target.outcomes.add(outcome)
            if gap < target.gap:
                target.tries *= gap > target.gap / 2
                target.gap, target.draw, target.left, target.right = gap, run.draw, left, right
        return is_new

    def by_comparisons(self, count: int, run: Callable[[Sequence[Draw]], list[Run]]) -> None:
        """Have about ``count`` draws run that aim at the outcomes which no comparison has had."""
        places = [
            place
            for place, each in self._targets.items()
            if len(each.outcomes) < 3 and each.tries < _PATIENCE
        ]
        # An outcome of less or greater that was never seen is likelier to hide code than a tie.
        self._rng.shuffle(places)
        places.sort(
            key=lambda place: (self._targets[place].tries, self._targets[place].outcomes == {-1, 1})
        )
        direct: list[Draw] = []
        steps: list[tuple[int, _Target, Place, Draw]] = []
        for place in places:
            if len(direct) + 3 * len(steps) >= count:
                break
            target = self._targets[place]
            target.tries += 1
            if substituted := list(self._substitutions(target)):
                direct += substituted
            if not substituted or target.tries > 1:
                start = _Target(**vars(target))
                steps += [(place, start, *each) for each in self._small_steps(target)]
        runs = run([*self._spliced(count // 2), *direct, *(step[3] for step in steps)])
        by_draw = {id(each.draw): each for each in runs}
        run(
            [
                found
                for place, start, number, draw in steps
                if id(draw) in by_draw
                for found in self._newton(place, start, number, by_draw[id(draw)])
            ]
        )

    def by_branches(self, count: int) -> list[Draw]:
        """Return small variations of the cases that ran the rarest blocks."""
        visits: Counter[int] = Counter()
        for blocks, times in self._visits.items():
            for block in np.frombuffer(blocks, "u4").tolist():
                visits[block] += times
        known = [block for block in visits if self._visitors[block]]
        if not known:
            return []
        chosen = self._rng.choices(known, [visits[block] ** -1.5 for block in known], k=count)
        varied = (self.near(self._rng.choice(self._visitors[block])) for block in chosen)
        return [each for each in varied if each]

    def near(self, draw: Draw) -> Draw | None:
        """Return a draw with one variable drawn afresh, or some of its numbers moved."""
        rng, places = self._rng, list(numbers_in(draw, self._sampler))
        if not places or rng.random() < 0.3:
            return self._sampler.changed(
                draw, {}, rng.sample(list(draw.raw), min(len(draw.raw), 1))
            )
        moved: Draw | None = draw
        size = 10 ** rng.uniform(-3, 0)
        for place in rng.sample(places, rng.randint(1, min(len(places), 3))):
            value = number_at(draw, place)
            step = rng.gauss(0, size) * (abs(value) or 1.0)
            moved = moved and (
                with_number(
                    self._sampler,
                    moved,
                    place,
                    value
                    + (math.copysign(max(abs(step), 1), step) if isinstance(value, int) else step),
                )
                or moved
            )
        return None if moved is draw else moved

    def _spliced(self, count: int) -> Iterator[Draw]:
        """Join what made two comparisons come out anew, for a test such as ``A .AND. B``."""
        for _ in range(min(count, len(self._finds) ** 2)):
            one, other = self._rng.choice(self._finds), self._rng.choice(self._finds)
            changes = {name: other.raw[name] for name in other.moved if name in other.raw}
            if one.moved != other.moved and (found := self._sampler.changed(one, changes)):
                yield found

    def _substitutions(self, target: _Target) -> Iterator[Draw]:
        draw, sampler = target.draw, self._sampler
        for old, new in (target.left, target.right), (target.right, target.left):
            # The value itself, and just either side of it: in double precision, and in single.
            hairs = [abs(new) * each or 1e-30 for each in (1e-11, 1e-6)] if target.is_real else [1]
            aims = [new, *(new + side * hair for hair in hairs for side in (-1, 1))]
            for place in numbers_in(draw, sampler):
                value = number_at(draw, place)
                if abs(value) == abs(old) and isinstance(value, float) == bool(target.is_real):
                    sign = 1 if value == old else -1
                    found = (with_number(sampler, draw, place, sign * each) for each in aims)
                    yield from filter(None, found)
            for name, values in draw.raw.items():
                if (
                    isinstance(values, np.ndarray)
                    and values.dtype.kind == ("f" if target.is_real else "i")
                    and (values == old).any()
                ):
                    scalar = element_of(sampler.types[name])
                    assert isinstance(scalar, Scalar), "it holds numbers"
                    allowed = (_allowed(sampler, name, scalar, "", each) for each in aims)
                    arrays = (
                        np.where(values == old, each, values)
                        for each in allowed
                        if each is not None
                    )
                    yield from filter(
                        None, (sampler.changed(draw, {name: each}) for each in arrays)
                    )

    def _small_steps(self, target: _Target) -> Iterator[tuple[Place, Draw]]:
        places = list(numbers_in(target.draw, self._sampler))
        for place in self._rng.sample(places, min(len(places), _MOST_NUMBERS)):
            value = number_at(target.draw, place)
            size = abs(value) or 1.0
            steps = [1 if isinstance(value, int) else size * 10 ** self._rng.uniform(-6, -3)]
            if not isinstance(value, int) and target.tries % 2:
                # Close to the aim, a usual step would cross the kink in ABS(F) < EPS.
                steps.insert(0, min(steps[0], max(0.01 * target.gap, 1e-11 * size)))
            moved = (
                with_number(self._sampler, target.draw, place, value + sign * step)
                for step in steps
                for sign in (1, -1)
            )
            if found := next(filter(None, moved), None):
                yield place, found

    def _newton(self, where: int, start: _Target, place: Place, stepped: Run) -> Iterator[Draw]:
        seen = np.frombuffer(stepped.seen.comparisons, COMPARISON)
        for _, _, left, right in seen[seen["place"] == where].tolist():
            assert stepped.draw is not None, "it was drawn"
            origin = number_at(start.draw, place)
            step = number_at(stepped.draw, place) - origin
            gap, change = start.left - start.right, left - right - (start.left - start.right)
            if not change or not math.isfinite(change):
                continue
            aims = [-gap / change * step * (1 + beyond) for beyond in (0, 1e-6)]
            # A size that is far from its limit is often more nearly linear in its logarithm.
            ratio = [b / a if a else 0 for a, b in ((start.left, start.right), (left, right))]
            if (
                min(ratio) > 0
                and not 0.5 < ratio[0] < 2
                and (slope := math.log(ratio[1]) - math.log(ratio[0]))
            ):
                aims += [-share * math.log(ratio[0]) / slope * step for share in (0.999, 1.05)]
            yield from filter(
                None, (with_number(self._sampler, start.draw, place, origin + aim) for aim in aims)
            )


def _distance(left: float, right: float) -> float:
    """Return how far a comparison is from a tie.

    A side that has underflowed lies close to any tiny limit, but has no slope to follow.
    """
    gap = abs(left - right)
    has_underflowed = min(abs(left), abs(right)) < sys.float_info.min
    return 1.0 if has_underflowed and 0 < gap < _TINY else gap


def numbers_in(draw: Draw, sampler: Sampler) -> Iterator[Place]:
    """Yield the single numbers in a draw, those in derived types included."""

    def within(path: tuple[str, ...], value: Any) -> Iterator[Place]:
        if isinstance(value, dict) and ".".join(path) not in sampler.rules:
            for name, each in value.items():
                yield from within((*path, name), each)
        elif type(value) in (int, float, complex) and isinstance(_type_at(sampler, path), Scalar):
            yield from (
                (path, part) for part in (("real", "imag") if isinstance(value, complex) else ("",))
            )

    for name, value in draw.raw.items():
        yield from within((name,), value)


def number_at(draw: Draw, place: Place) -> Any:
    """Return a number in a draw."""
    found: Any = draw.raw
    for name in place[0]:
        found = found[name]
    return getattr(found, place[1]) if place[1] else found


def with_number(sampler: Sampler, draw: Draw, place: Place, value: float) -> Draw | None:
    """Return a draw with one number changed, or None if the domain does not allow that change."""
    path, part = place
    scalar = _type_at(sampler, path)
    assert isinstance(scalar, Scalar), "it is a number"
    allowed = _allowed(sampler, ".".join(path), scalar, part, value)
    if allowed is None or allowed == number_at(draw, place):
        return None
    if part:
        old = number_at(draw, (path, ""))
        allowed = complex(allowed, old.imag) if part == "real" else complex(old.real, allowed)

    def replaced(holder: dict[str, Any], names: Sequence[str]) -> dict[str, Any]:
        return {**holder, names[0]: replaced(holder[names[0]], names[1:]) if names[1:] else allowed}

    return sampler.changed(draw, {path[0]: replaced(draw.raw, path)[path[0]]})


def _allowed(sampler: Sampler, path: str, scalar: Scalar, part: str, value: float) -> Any:
    """Return a value as a variable would hold it, or None if it lies outside the domain."""
    if not math.isfinite(value) or scalar.base in ("logical", "address"):
        return None
    rule = sampler.rules.get(path, NO_RULE)
    value = (
        as_stored(Scalar("real", scalar.kind), float(value)) if scalar.is_floating else round(value)
    )
    if rule.choices is not None:
        return (
            value
            if not part and any(np.ndim(each) == 0 and each == value for each in rule.choices)
            else None
        )
    low, high = (getattr(each, part) if part else each for each in sampler.span(path, scalar))
    is_switch = not (scalar.is_floating or rule.span or path in sampler.sizes) and low < 0
    return (
        value
        if low <= value <= high
        or (is_switch and abs(value) < min(_LARGEST_UNSTATED, 2 ** (8 * scalar.kind - 1)))
        else None
    )


def _type_at(sampler: Sampler, path: tuple[str, ...]) -> Type:
    return element_at(sampler.types[path[0]], path[1:])
