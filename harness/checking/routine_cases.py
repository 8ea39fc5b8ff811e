"""The cases of ``source.pair``: published, drawn and searched for, each run on the Fortran."""

import contextlib
import math
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from harness.cases import domains, rounding
from harness.cases.case import GENERATED, Inputs, Outputs
from harness.cases.observed import Observer, Run, elements_in
from harness.cases.roles import Roles
from harness.cases.sampling import Draw, Sampler
from harness.cases.search import Search
from harness.cases.trials import widened
from harness.checking.ports import parameters_of
from harness.checking.routine_calls import caller_of
from harness.checking.routine_pair import RoutinePair, on_watched_build, signature_of
from harness.compare import compare
from harness.compare.structures import general_name
from harness.fortran.blocks import reachable_blocks
from harness.fortran.files import built
from harness.fortran.signature import (
    RESULT,
    Derived,
    Procedure,
    Scalar,
    Signature,
    element_at,
    element_of,
)
from harness.runtime import shared_library
from harness.runtime.shared_library import SharedLibrary
from pyport.errors import InputError

# Unless a count is asked for, a routine gets more cases the more branches it has, within a time.
_LEAST_CASES, _CASES_FOR_EACH_BLOCK, _MOST_CASES, _SECONDS = 2000, 20, 12_000, 30.0
GUIDANCE = ("comparisons", "branches")
_SAMPLED_SHARE = 0.55
_BATCH, _BATCH_ELEMENTS = 250, 4_000_000
_MOST_INVALID = 10
# What a port may differ by before rounding is measured, in units of the last bit.
_LAST_BITS = 8.0


@dataclass
class Cases:
    """Makes a pair's cases in batches, and keeps count of them.

    Attributes
    ----------
    asked, made
        How many drawn cases are wanted, and how many the Fortran has accepted.
    shortfall
        Why they were fewer, if they were.
    novel
        The identities of the latest batch's runs that reached something new.
    """

    pair: RoutinePair
    observer: Observer
    search: Search
    seed: int
    asked: int = 0
    made: int = 0
    shortfall: str = ""
    novel: set[int] = field(default_factory=set)
    _precisions: dict[str, tuple[float, float]] = field(default_factory=dict)

    @property
    def signature(self) -> Signature:
        """The routine's signature."""
        return self.observer.caller.signature

    def reachable(self) -> frozenset[int]:
        """Return the blocks that the routine could run."""
        return reachable_blocks(self.observer.caller.build, self.pair.called)

    def run(
        self,
        examples: int | None,
        take: Callable[[list[Run]], bool],
        first: Sequence[Draw] = (),
        guidance: Sequence[str] = GUIDANCE,
        seconds: float = math.inf,
    ) -> None:
        """Give each batch of runs to ``take``, until there are enough or it returns False.

        ``first`` are draws to try before any others.
        """
        seconds = min(seconds, _SECONDS) if examples is None else seconds
        pair, observer = self.pair, self.observer
        usual = min(max(_LEAST_CASES, _CASES_FOR_EACH_BLOCK * len(self.reachable())), _MOST_CASES)
        self.asked = round((usual if examples is None else examples) * pair.share)
        stated = list(pair.published_cases().items())
        if pair.strategy is not None:
            self.asked = round((_BATCH if examples is None else examples) * pair.share)
            stated += _from_strategy(pair, self.asked, self.seed)
        elif self.asked:
            observer.explore()
        runs = observer.stated(stated)
        self.made = sum(each.name == GENERATED and each.seen.is_valid for each in runs)
        if not take(self._seen(runs)) or pair.strategy is not None or not self.asked:
            self.shortfall = "its strategy gave no more that the Fortran accepts"
            return
        with contextlib.suppress(_EnoughError):
            self._draw(take, first, guidance, time.monotonic() + seconds)

    def allowances(self, expected: Outputs, reach: Mapping[str, Any]) -> dict[str, Any]:
        """Return what each real output may differ by, given how far rounding moved it."""
        allowed = {}
        for name, value in expected.items():
            if rounding.is_floating(value):
                bit, tiny = self._precisions.get(name) or self.precision(name)
                size = (
                    abs(value)
                    if type(value) is float and value - value == 0
                    else np.abs(np.nan_to_num(widened(value), posinf=0, neginf=0))
                )
                allowed[name] = _LAST_BITS * (bit * size + tiny) + rounding.MARGIN * reach.get(
                    name, 0.0
                )
        return allowed

    def precision(self, output: str) -> tuple[float, float]:
        """Return the last bit of an output's type, and its smallest normal number."""
        root, *path = general_name(output).split(".")
        result = self.signature.result
        type_ = result.type if result and root == RESULT else self.observer.sampler.types[root]
        element = element_at(type_, path)
        # A port has no more than doubles to answer wider reals with.
        limits = np.finfo("f" if isinstance(element, Scalar) and element.kind == 4 else "d")
        found = self._precisions[output] = float(limits.eps), float(limits.tiny)
        return found

    def spreads(self, runs: Sequence[Run], count: int) -> list[rounding.Spread]:
        """Measure rounding on some runs."""
        found = []
        step = max(_BATCH_ELEMENTS // (count * max(map(elements_in, runs), default=1)), 1)
        for start in range(0, len(runs), step):
            found += rounding.spreads(
                self.observer.caller, self.observer.sampler.types, runs[start : start + step], count
            )
        return found

    def _draw(
        self,
        take: Callable[[list[Run]], bool],
        first: Sequence[Draw],
        guidance: Sequence[str],
        deadline: float,
    ) -> None:
        sampler, size, tried, started = self.observer.sampler, 8, 0, time.monotonic()

        def run(draws: Sequence[Draw]) -> list[Run]:
            nonlocal size, tried
            everything: list[Run] = []
            waiting = list(draws)
            while waiting and self.made < self.asked:
                affordable = (
                    (deadline - time.monotonic())
                    * (tried + 1)
                    / (time.monotonic() - started + 1e-9)
                )
                count = int(
                    max(min(size, self.asked - self.made, affordable if tried else size), 1)
                )
                runs, waiting = (
                    self.observer.drawn(waiting[:count], bool(guidance)),
                    waiting[count:],
                )
                tried += len(runs) or 1
                self.made += sum(each.seen.is_valid for each in runs)
                largest = max(map(elements_in, runs), default=1)
                size = max(min(4 * size, _BATCH, _BATCH_ELEMENTS // largest), 1)
                everything += runs
                if not take(self._seen(runs)):
                    raise _EnoughError
                if time.monotonic() > deadline:
                    self.shortfall = f"they took over {_SECONDS:g} s (give --examples for more)"
                    raise _EnoughError
                if tried > _MOST_INVALID * self.made + 300 or tried > _MOST_INVALID * self.asked:
                    self.shortfall = (
                        "the Fortran accepts too few of the drawn inputs (narrow the domain)"
                    )
                    raise _EnoughError
            return everything

        run(first)
        has_inputs = bool(sampler.plan.varied)
        self.asked = self.asked if has_inputs else 1
        while self.made < self.asked:
            if self.made >= _SAMPLED_SHARE * self.asked:
                if "comparisons" in guidance:
                    self.search.by_comparisons(min(size, self.asked // 16 + 1), run)
                if "branches" in guidance and run(
                    self.search.by_branches(min(size, self.asked // 16 + 1))
                ):
                    continue
            sampled = max(round(_SAMPLED_SHARE * self.asked) - self.made, self.asked // 16, 1)
            run([sampler.draw() for _ in range(min(size, sampled))])

    def _seen(self, runs: list[Run]) -> list[Run]:
        self.novel = {id(each) for each in runs if each.seen.is_valid and self.search.see(each)}
        return runs


class _EnoughError(Exception):
    """No more cases are to be made."""


def prepare(pair: RoutinePair) -> Sequence[str]:
    """Build a pair's Fortran, and refuse a port or a domain that does not fit the routine."""
    watched = on_watched_build(pair)
    notes = built(watched.given_source).notes
    signature = signature_of(watched)
    _taken(pair, signature, domains.fitted(pair.rules, pair.where, signature))
    return notes


@contextlib.contextmanager
def opened(pair: RoutinePair, seed: int) -> Iterator[Cases]:
    """Yield what makes a pair's cases, on the watched build and after its set-up."""
    with caller_of(on_watched_build(pair)) as (caller, prepared):
        signature = caller.signature
        rules = domains.fitted(pair.rules, pair.where, signature)
        taken, defaults = _taken(pair, signature, rules)
        sampler = Sampler(signature, rules, pair.where, seed)
        stated = {name.partition(".")[0] for name, rule in rules.items() if rule.gives_values}
        # What a function in the domain needs must have a value, but state may keep its own.
        needed = [
            *(name for rule in rules.values() for name in rule.needs()),
            *(domains.parameters(pair.where) if pair.where else ()),
        ]
        roles = Roles(
            signature, pair.ignore, taken, stated | (set(needed) - signature.state.keys()), prepared
        )
        roles.read.update(signature.state.keys() & needed)
        observer = Observer(caller, sampler, roles, defaults, needed)
        yield Cases(pair, observer, Search(sampler), seed)


def unstated_indices(cases: Cases) -> bool:
    """Tell whether some drawn whole number, which the domain does not limit, might be an index."""
    sampler = cases.observer.sampler

    def may_index(path: str, type_: Any, within: tuple[Any, ...]) -> bool:
        element = element_of(type_)
        if (path in sampler.rules and sampler.rules[path].gives_values) or element in within:
            return False
        if isinstance(element, Derived):
            return any(
                may_index(f"{path}.{x.name}", x.type, (*within, element))
                for x in element.components
            )
        return isinstance(element, Scalar) and element.base == "integer"

    return any(may_index(name, sampler.types[name], ()) for name in sampler.plan.varied)


def exceeds_tolerance(pair: RoutinePair, name: str, value: Any, reach: Any) -> bool:
    """Tell whether rounding alone moves an output past the tolerance given for it."""
    tolerance = pair.stated_tolerance(general_name(name), True)
    with np.errstate(all="ignore"):
        return bool(tolerance and compare(value, widened(value) + reach, tolerance).failure)


def _taken(
    pair: RoutinePair, signature: Signature, rules: Mapping[str, domains.Rule]
) -> tuple[set[str], set[str]]:
    """Return the Fortran names that the port takes, and those of them that it has defaults for."""
    for each in signature.arguments:
        drawn = pair.share and pair.strategy is None
        if (
            isinstance(each.type, Procedure)
            and drawn
            and not each.optional
            and each.name not in rules
        ):
            raise InputError(
                f"{signature.title} calls {each.name.upper()}: "
                f'give a function for it, as in domain={{"{each.name}": function}}'
            )
    arguments = {each.name for each in signature.arguments}
    if isinstance(pair.python, SharedLibrary):
        optional = {each.name for each in signature.arguments if each.optional}
        state = shared_library.bound(pair.python, signature).state
        return set(state), optional
    takes = parameters_of(pair.python)
    known = {domains.python_name(name): name for name in (*signature.state, *arguments)}
    if unknown := [
        name for name in takes.names if name not in known and name not in takes.defaults
    ]:
        raise InputError(
            f"the port takes {unknown[0]}, "
            f"which is no argument of {signature.heading()} and none of its state"
        )
    # A parameter with a default is the port's own, unless the routine has a use for that name.
    own = {
        name
        for name in takes.defaults
        if known.get(name) in signature.state and not signature.state[known[name]].reached
    }
    return {known[name] for name in takes.names if name in known and name not in own}, {
        known[name] for name in takes.defaults if name in known
    }


def _from_strategy(pair: RoutinePair, count: int, seed: int) -> list[tuple[str, Inputs]]:
    from harness.cases.generation import search

    drawn: list[tuple[str, Inputs]] = []

    def keep(inputs: Inputs) -> bool:
        drawn.append((GENERATED, inputs))
        return True

    if count and pair.strategy is not None:
        search(pair.strategy, keep, count, seed)
    return drawn
