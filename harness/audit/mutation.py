"""Plants faults in the port, one at a time, and counts those that the pairs catch."""

import dataclasses
import functools
import itertools
import resource
import warnings
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Protocol

from harness.audit.baseline import Baseline
from harness.audit.jobs import map_fresh
from harness.audit.mutants import Mutant, sample
from harness.audit.reach import has_kernels
from harness.audit.report import Finding
from harness.audit.scoring import UNCHANGED, Outcome, Reasons, judge, judge_without_reasons
from harness.cases.case import ALLOWED, Outputs
from harness.checking.judging import judge_outputs
from harness.checking.pair import Pair
from harness.checking.ports import LeftOut
from harness.checking.routine_pair import RoutinePair
from harness.checking.sides import call_python, fortran_side
from harness.checking.tally import Tally
from harness.compare import compare
from harness.compare.structures import general_name
from harness.compare.tolerance import EXACT, Tolerance
from harness.runtime.jobs import Lost, limit_processor_time
from pyport.errors import InputError

_ROUNDING = 1e-11
# Enough to compile a kernel and its callers again. With bounds checks, all kernels need that.
_SPARE_SECONDS = 20.0
_MEMORY_BYTES = 6 * 2**30


@dataclass(frozen=True)
class Population:
    """The faults that could be planted.

    ``python`` and ``fortran`` give the numbers of the pairs that run a fault on that side.
    ``unported`` are the faults left out because the Fortran has no counterpart of their code.
    """

    mutants: Sequence[Mutant]
    python: Callable[[Mutant], Collection[int]]
    fortran: Callable[[Mutant], Collection[int]] = lambda _: ()
    unported: Sequence[Mutant] = ()


class Port(Protocol):
    """The Python code under audit."""

    @property
    def reasons(self) -> Reasons | None:
        """Why some faults survive, if anyone has said."""

    def population(self, baselines: Sequence[Baseline]) -> Population:
        """Find its faults."""

    def unseen(self, baselines: Sequence[Baseline]) -> list[str]:
        """Name its parts that are not Python."""

    def planted(self, mutant: Mutant | None, checked: bool) -> Callable[[Baseline], Pair]:
        """Import it afresh with a fault, and return what makes each pair from that.

        With ``checked``, Numba's kernels get bounds checks. This is for a forked job only.
        """


def mutation(
    port: Port, baselines: Sequence[Baseline], count: int, seed: int, only: str
) -> Finding:
    """Try a sample of the faults in the ported code that the pairs run."""
    population, reasons = port.population(baselines), port.reasons
    unseen = [f"{each}, where no fault can be planted" for each in port.unseen(baselines)]
    mutants = [each for each in population.mutants if only in each.key]
    chosen = sample(filter(population.python, mutants), count, seed)
    if not chosen and only:
        raise InputError(f"no fault that the pairs reach has {only!r} in its description")
    if not chosen:
        return dataclasses.replace(
            Finding.unmeasured("mutation", "the ports have no arithmetic in Python"), unseen=unseen
        )
    trials = _Trials(port, baselines, population)
    if reasons is None and map_fresh(trials.effect, [None]) != [UNCHANGED]:
        return Finding(
            "mutation", False, "the port changes when it is imported again, even with no fault"
        )
    outcomes = trials.kills(chosen)
    caught = {each.mutant for each in outcomes}
    alive = [mutant for mutant in chosen if mutant not in caught]
    doubted = [mutant for mutant in alive if reasons is None or mutant.key in reasons.equivalent]
    effects = dict(zip(doubted, map_fresh(trials.effect, doubted), strict=True))
    outcomes += [_survivor(mutant, effects.get(mutant), reasons) for mutant in alive]
    figures = {"seed": seed, "population": len(mutants)}
    if reasons is None:
        return dataclasses.replace(judge_without_reasons(outcomes, figures), unseen=unseen)
    by_study = {
        study: sum(any(baselines[n].study == study for n in population.python(m)) for m in chosen)
        for study in dict.fromkeys(each.study for each in baselines)
    }
    unreached = [mutant for mutant in mutants if not population.python(mutant)]
    unported = [mutant for mutant in population.unported if only in mutant.key]
    extra = {**figures, "mutants_by_study": by_study}
    return judge(outcomes, len(mutants), unreached, unported, extra)


def kernel_bounds(port: Port, baselines: Sequence[Baseline]) -> Finding:
    """Demand that no Numba kernel steps outside an array, and that the port still agrees."""

    def faults_in(study: str) -> list[str]:
        pair_of, faults = port.planted(None, True), []
        for baseline in (each for each in baselines if each.study == study):
            tally = Tally(pair_of(baseline))
            if not tally.replay(itertools.chain(baseline.cases, baseline.further)):
                faults.append(f"{baseline.label}: {tally.failure.splitlines()[0]}")
        return faults

    studies = list(dict.fromkeys(each.study for each in baselines))
    faults = [
        fault
        for study, found in zip(studies, map_fresh(faults_in, studies), strict=True)
        for fault in (found if isinstance(found, list) else [f"{study} {found}"])
    ]
    summary = f"{len(faults)} of {len(baselines)} pairs fail with bounds checks in the kernels"
    return Finding("bounds", not faults, summary, faults, {"bounds_faults": faults})


@dataclass(frozen=True)
class _Trials:
    """What is done to each fault, in a job of its own."""

    port: Port
    baselines: Sequence[Baseline]
    population: Population

    def kills(self, mutants: Sequence[Mutant]) -> list[Outcome]:
        """Try the pairs as they are first, so that the report can say what needed bounds checks."""
        kills: dict[Mutant, Outcome] = {}
        for means in ("plain", "bounds"):
            checked = means == "bounds"
            alive = (mutant for mutant in mutants if mutant not in kills)
            tried = [mutant for mutant in alive if not checked or has_kernels(mutant.module.tree)]
            results = map_fresh(functools.partial(self._kill, checked), tried)
            for mutant, kill in zip(tried, results, strict=True):
                if kill:
                    how = kill.how if isinstance(kill, Lost) else kill
                    kills[mutant] = Outcome(mutant, "killed", how, means=means)
        return list(kills.values())

    def effect(self, mutant: Mutant | None) -> str:
        """Say what a survivor does to the port's own outputs, on all the inputs that there are."""
        pair_of, numbers = self._plant(mutant, False)
        for baseline in (self.baselines[number] for number in numbers):
            limit_processor_time(_SPARE_SECONDS + 100 * baseline.seconds)
            pair = pair_of(baseline)
            for index, (case, before) in enumerate(baseline.everything()):
                if _differ(pair, before, call_python(pair, case.inputs), case.outputs):
                    inputs = "further inputs" if index >= len(baseline.cases) else "verify's inputs"
                    return f"it changes an output of {baseline.label} on {inputs}"
        return UNCHANGED

    def _plant(
        self, mutant: Mutant | None, checked: bool
    ) -> tuple[Callable[[Baseline], Pair], list[int]]:
        """Plant a fault in this job. Return the pairs that run it too, the cheapest first."""
        warnings.simplefilter("ignore")
        # A fault must not take all the memory or time that there is.
        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        if hard == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, hard))
        limit_processor_time(_SPARE_SECONDS)
        numbers = self.population.python(mutant) if mutant else range(len(self.baselines))
        return self.port.planted(mutant, checked), sorted(
            numbers, key=lambda n: self.baselines[n].seconds
        )

    def _kill(self, checked: bool, mutant: Mutant) -> str:
        """Say how a pair notices a fault; empty if none does."""
        pair_of, numbers = self._plant(mutant, checked)
        for number in numbers:
            baseline = self.baselines[number]
            limit_processor_time(_SPARE_SECONDS * (1 + 4 * checked) + 10 * baseline.seconds)
            tally = Tally(pair_of(baseline))
            if number in self.population.fortran(mutant):
                # The fault may change what the Fortran is given too, so its outputs are not known.
                with fortran_side(tally.pair) as live:
                    agreed = all(
                        tally.judge(case.name, case.inputs, live) for case in baseline.cases
                    )
            else:
                agreed = tally.replay(baseline.cases)
            if not agreed:
                return (
                    "raised" if " side raised " in tally.failure.partition("\n")[0] else "differed"
                )
        return ""


def _survivor(mutant: Mutant, effect: str | Lost | None, reasons: Reasons | None) -> Outcome:
    how = f"it {effect.how} on further inputs" if isinstance(effect, Lost) else effect
    if reasons is None:
        return Outcome(mutant, "survived", how or "")
    if how == UNCHANGED:
        return Outcome(mutant, "equivalent", UNCHANGED, reasons.equivalent[mutant.key])
    if how is not None:
        return Outcome(mutant, "survived", how, "it is wrongly listed as equivalent")
    return Outcome(
        mutant,
        "survived",
        "no pair fails",
        reasons.missed.get(mutant.key, "no reason is on the list"),
    )


def _differ(pair: Pair, before: Outputs, after: Outputs, fortran: Outputs) -> bool:
    """Tell whether a port's outputs have moved by more than rounding."""
    if isinstance(pair, RoutinePair):
        given = {name: x.start if isinstance(x, LeftOut) else x for name, x in before.items()}
        judged = judge_outputs(
            dataclasses.replace(pair, tolerance={}), given, after, fortran[ALLOWED]
        )
        return any(each.failure for each in judged)
    return after.keys() != before.keys() or any(
        compare(value, after[name], _to_rounding(pair, name)).failure
        for name, value in before.items()
    )


def _to_rounding(pair: Pair, output: str) -> Tolerance:
    """Return an output's tolerance without any allowance for a named cause."""
    tolerance = pair.tolerance_for(general_name(output)) or EXACT
    ceiling = 1.0 if tolerance.scale == "digit" else _ROUNDING
    return dataclasses.replace(tolerance, limit=min(tolerance.limit, ceiling), aligned=True)
