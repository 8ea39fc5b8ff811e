"""Runs a routine on inputs, watches it, and turns what it did into cases."""

import dataclasses
import signal
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from harness.cases.blanks import with_blanks
from harness.cases.caches import first_call_caches
from harness.cases.case import FIXED, GENERATED, STARTS, Inputs
from harness.cases.domains import NO_RULE
from harness.cases.open_arrays import OpenArrays
from harness.cases.roles import Roles
from harness.cases.sampling import Draw, Plan, Sampler
from harness.cases.trials import Caller, widened
from harness.fortran.errors import FortranError
from harness.fortran.signature import (
    RESULT,
    Procedure,
)
from harness.runtime.observations import Observation, Trial
from harness.runtime.values import outputs_differ

# A drawn input can send a routine into an endless loop, which must not cost a minute each time.
_DRAWN_SECONDS = 1.0
_EXPLORED, _PROBED = 48, 6


@dataclass(slots=True)
class Run:
    """One call: what the Fortran was given and what it did, and the draw behind it, if any."""

    name: str
    given: Mapping[str, Any]
    seen: Observation
    draw: Draw | None = None
    inputs: Inputs = dataclasses.field(default_factory=dict)


def elements_in(run: Run) -> int:
    """Return roughly how many numbers a run holds."""
    values = (*run.given.values(), *run.seen.values.values())
    return 1 + sum(
        each.size if isinstance(each, np.ndarray) else 50 * isinstance(each, dict | list)
        for each in values
    )


class Observer:
    """Runs cases, and learns the routine's inputs and outputs from them as it goes."""

    def __init__(
        self,
        caller: Caller,
        sampler: Sampler,
        roles: Roles,
        may_be_absent: Iterable[str],
        needed: Iterable[str],
    ) -> None:
        self._needed = set(needed) & sampler.types.keys()
        self.caller, self.sampler, self.roles = caller, sampler, roles
        self._signature = caller.signature
        self._arguments = {each.name: each for each in self._signature.arguments}
        self._absent = {
            name
            for name in may_be_absent
            if name in self._arguments and self._arguments[name].optional
        }
        self._open = OpenArrays(self._signature, sampler.rules)
        self._seconds = _DRAWN_SECONDS
        self._unallocated = False
        self._state: dict[str, Any] = {}
        self._adopt()

    def explore(self) -> None:
        """Find the inputs and outputs that a few drawn cases show, before any case is judged."""
        state, rng = self._signature.state, self.sampler.rng
        start = rng.getstate()
        suspects = [
            name
            for name, each in state.items()
            if each.reached and each.storage != "static" and self.roles.can_vary(each)
        ]
        # A routine that crashes tells nothing, so other starting states are tried until it runs.
        best, share = self._explore_once((), False)
        for extra, unallocated in (suspects, False), ((), True):
            if share < 0.25 and (extra or unallocated):
                found, better = self._explore_once(extra, unallocated)
                if better > 2 * share:
                    best, share, self._unallocated = found, better, unallocated
        self._adopt()
        if best:
            slowest = max(each.seen.seconds for each in best)
            self._seconds = self._seconds and _DRAWN_SECONDS / 4 + 200 * slowest
            self._probe(
                self.drawn([self.sampler.draw() for _ in range(round(len(best) / share))]), suspects
            )
        # How much was explored depends on the machine's speed. The cases must not.
        rng.setstate(start)

    def drawn(self, draws: Sequence[Draw], compares: bool = False) -> list[Run]:
        """Run drawn inputs. If they show new inputs or outputs, they are run again with those."""
        while True:
            varied = set(self._varied)
            if any(each.values.keys() != varied for each in draws):
                draws = [found for each in draws if (found := self.sampler.completed(each))]
            runs = self._run_draws(draws, compares)
            if not self._learn(runs):
                break
        for run in runs:
            if run.seen.is_valid:
                assert run.draw is not None, "it was drawn"
                run.inputs = self._inputs(run, {name: run.given[name] for name in run.draw.values})
        return runs

    def stated(self, cases: Sequence[tuple[str, Inputs]]) -> list[Run]:
        """Run inputs that a user wrote. What they leave out is as in ``f.call``."""
        givens = [self._checked(name, inputs) for name, inputs in cases]
        while True:
            trials = []
            for given in givens:
                state = [
                    name
                    for name in self._signature.state
                    if name in given or name in self.roles.taken
                ]
                known = [
                    name
                    for name, each in self._arguments.items()
                    if not isinstance(each.type, Procedure)
                ]
                before = dict.fromkeys([*known, *state, *self._started])
                trials.append(
                    Trial(with_blanks(given, None, self.sampler), self._outputs, list(before))
                )
            seen = self.caller.observe(trials)
            runs = [
                Run(case[0], trial.given, each)
                for case, trial, each in zip(cases, trials, seen, strict=True)
            ]
            if not self._learn(runs):
                break
        for run, given in zip(runs, givens, strict=True):
            if run.seen.is_valid:
                wanted = {*given, *self.roles.taken, *self._varied} - set(self._fixed)
                values = {
                    name: widened(each) for name, each in run.seen.before.items() if name in wanted
                }
                run.inputs = self._inputs(run, {**given, **values})
        return runs

    def expect(self, names: Iterable[str]) -> None:
        """Count as outputs, from now on, what the port returns although no call has written it."""
        self.roles.written.update(names)
        self._adopt()

    def _checked(self, case: str, inputs: Inputs) -> dict[str, Any]:
        given = {name.lower(): value for name, value in inputs.items()}
        if unknown := sorted(given.keys() - self.sampler.types.keys()):
            raise FortranError(
                f"the case {case!r} gives {unknown[0]}, which is no argument of "
                f"{self._signature.heading()} and none of its state"
            )
        for name, each in self._arguments.items():
            rule = self.sampler.rules.get(name, NO_RULE)
            if name not in given and isinstance(each.type, Procedure) and rule.choices:
                given[name] = rule.choices[0]
        return given

    def _explore_once(self, extra: Sequence[str], unallocated: bool) -> tuple[list[Run], float]:
        """Run a few draws, with ``extra`` state varied. Return the valid ones, and their share."""
        self.sampler.use(self._plan(extra, unallocated))
        runs = self._run_draws([self.sampler.draw() for _ in range(3)], False)
        if all(each.seen.ending and each.seen.ending[0] == -signal.SIGPROF for each in runs):
            self._seconds = 0.0  # It may simply be slow.
            runs = self._run_draws([self.sampler.draw()], False)
        elif (
            sum(each.seen.seconds for each in runs) < 0.3 and max(map(elements_in, runs)) < 100_000
        ):
            runs += self._run_draws([self.sampler.draw() for _ in range(_EXPLORED - 3)], False)
        self._learn(runs)
        valid = [each for each in runs if each.seen.is_valid]
        return valid, len(valid) / len(runs)

    def _plan(self, extra: Iterable[str], unallocated: bool) -> Plan:
        varied = dict.fromkeys([*self.roles.varied(), *extra])
        needed = {
            each for name in (*varied, *self._arguments) for each in self.sampler.needs(name)
        } | self._needed
        # A size is an input, even if the routine never looks at it.
        varied |= dict.fromkeys(
            name for name in self._arguments if name in needed or name in self.sampler.sizes
        )
        fixed = {name: self._value_of(name) for name in needed if name not in varied}
        return Plan(varied, self._absent, unallocated, fixed)

    def _adopt(self) -> None:
        """Draw and ask for what the roles now say."""
        self.sampler.use(self._plan((), self._unallocated))
        self._varied, self._outputs = list(self.sampler.plan.varied), self.roles.outputs()
        self._started = [
            name for name in self._outputs if name not in self._varied and name != RESULT
        ]
        self._fixed = self.roles.fixed()

    def _value_of(self, name: str) -> Any:
        if name not in self._state:
            self._state[name] = self.caller.state(name)
        return self._state[name]

    def _learn(self, runs: Sequence[Run]) -> bool:
        """Take in what some calls read and wrote, and tell whether that changes any role."""
        roles = self.roles
        known, counts = set(roles.read), (len(roles.read), len(roles.written))
        for run in runs:
            if run.seen.is_valid:
                roles.read.update(run.seen.read)
                roles.written.update(run.seen.written)
        if counts == (len(roles.read), len(roles.written)):
            return False
        before = self._varied, self._outputs
        state = self._signature.state
        if any(name in state and state[name].storage == "saved" for name in roles.read - known):
            givens = [run.given for run in runs if run.seen.is_valid][: 4 * _PROBED]
            roles.inert |= first_call_caches(self.caller, roles, givens, self._seconds)
        self._adopt()
        return before != (self._varied, self._outputs)

    def _run_draws(self, draws: Sequence[Draw], compares: bool) -> list[Run]:
        taken = [
            name
            for name in self._arguments
            if name in self.roles.taken
            and name not in self.sampler.plan.varied
            and not isinstance(self._arguments[name].type, Procedure)
        ]
        before = list(dict.fromkeys([*self._started, *taken]))

        def observe(givens: Sequence[Mapping[str, Any]]) -> list[Observation]:
            wanted, measured = self._outputs, self._open.names
            trials = [
                Trial(x, wanted, before, measured, self._seconds, compares=compares) for x in givens
            ]
            return self.caller.observe(trials)

        calls = self._open.fitted(
            [with_blanks(each.values, each, self.sampler) for each in draws], observe
        )
        return [Run(GENERATED, *call, draw) for call, draw in zip(calls, draws, strict=True)]

    def _inputs(self, run: Run, values: Mapping[str, Any]) -> Inputs:
        before = {name: widened(each) for name, each in run.seen.before.items()}
        inputs = {name: value for name, value in before.items() if name in self.roles.taken}
        inputs |= values
        inputs |= {name: self._value_of(name) for name in self._fixed if name not in values}
        absent = [
            name
            for name, each in self._arguments.items()
            if each.optional and run.given.get(name) is None
        ]
        starts = {
            name: inputs[name] if name in inputs else before.get(name)
            for name in self._outputs
            if name not in absent
        }
        for name in absent:
            inputs.pop(name, None)
            run.seen.values.pop(name, None)
        fixed = [
            name
            for name in dict.fromkeys([*inputs, *starts])
            if name in self._signature.state and name not in run.given
        ]
        return inputs | {STARTS: starts, FIXED: fixed}

    def _probe(self, runs: Sequence[Run], suspects: Sequence[str]) -> None:
        """Change what no call was seen to read, and see whether any output follows.

        The observer misses what libgfortran reads, as in MATMUL. The same test shows which unset
        locals are harmless.
        """
        roles, state = self.roles, self._signature.state
        bases = [each for each in runs if each.seen.is_valid][:_PROBED]
        unread = [
            name
            for name in (*self._started, *suspects)
            if name not in self._varied and (name in state or self._arguments[name].intent != "out")
        ]
        unread = [
            name
            for name in dict.fromkeys(unread)
            if name not in state or roles.can_vary(state[name])
        ]
        if bases:
            roles.read.update(self._mattering(unread, bases))
            loose = [
                name
                for name in self._varied
                if name in state and state[name].storage == "static" and name not in roles.taken
            ]
            valid = [each for each in runs if each.seen.is_valid]
            roles.inert.update(set(loose) - set(self._mattering(loose, valid)))
        self._adopt()

    def _mattering(self, names: Sequence[str], bases: Sequence[Run]) -> list[str]:
        """Return those of some variables whose starting values change an output."""
        if not names or not self._follows(names, bases):
            return []
        if len(names) == 1:
            return list(names)
        half = len(names) // 2
        return self._mattering(names[:half], bases) + self._mattering(names[half:], bases)

    def _follows(self, names: Sequence[str], bases: Sequence[Run]) -> bool:
        self.sampler.use(self._plan(names, False))
        outputs = [
            name
            for name in self._outputs
            if name not in self._signature.state or self._signature.state[name].storage != "static"
        ]
        trials = []
        for base in bases:
            assert base.draw is not None, "it was drawn"
            other = self.sampler.changed(base.draw, {}, names)
            changes = {name: other.values[name] for name in names} if other else {}
            for name in changes.keys() & set(self._open.names):
                changes[name] = np.resize(changes[name], np.shape(base.given[name]))
            started = [name for name in outputs if name != RESULT]
            trials += [
                Trial(given, outputs, started, seconds=self._seconds)
                for given in (base.given, {**base.given, **changes})
            ]
        seen = self.caller.observe(trials)
        return any(
            outputs_differ(
                one.before.get(name), one.values[name], two.before.get(name), two.values[name]
            )
            for one, two in zip(seen[::2], seen[1::2], strict=True)
            if one.is_valid and two.is_valid
            for name in outputs
        )
