"""Plants faults in the port, one at a time, and counts those that the pairs catch."""

import dataclasses
import functools
import resource
import tomllib
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.audit.baseline import Baseline
from harness.audit.jobs import map_fresh
from harness.audit.mutants import Mutant, all_mutants, sample
from harness.audit.population import numerical_modules
from harness.audit.reach import Reach, has_kernels, measure_reach
from harness.audit.reloading import Port, reload_with
from harness.audit.report import Finding
from harness.audit.scoring import Outcome, judge
from harness.checking.checks import Tally, call_python, fortran_side
from harness.checking.pair import Pair
from harness.compare.tolerance import Tolerance
from harness.compare.values import compare
from harness.runtime.jobs import Lost, limit_processor_time
from pyport.errors import InputError

REASONS = Path(__file__).with_name("survivors.toml")

UNCHANGED = "no output changes on any input tried"
_ROUNDING = 1e-11
# Enough to compile a kernel and its callers again. With bounds checks, all kernels need that.
SPARE_SECONDS = 20.0
_MEMORY_BYTES = 6 * 2**30


@dataclass(frozen=True)
class Reasons:
    """Why some faults survive, by key: those that change nothing, and those that do."""

    equivalent: Mapping[str, str]
    missed: Mapping[str, str]

    @classmethod
    def read(cls, path: Path = REASONS) -> "Reasons":
        """Read the list, in which one reason may serve several faults."""
        tables = tomllib.loads(path.read_text("utf-8"))
        equivalent, missed = (
            {key: entry["reason"] for entry in tables.get(kind, []) for key in entry["mutants"]}
            for kind in ("equivalent", "missed")
        )
        return cls(equivalent, missed)


def mutation(
    port: Port, baselines: Sequence[Baseline], reasons: Reasons, count: int, seed: int, only: str
) -> Finding:
    """Try a sample of the faults in the ported code that the pairs run."""
    modules = numerical_modules(port.package, port.folder)
    everything = (mutant for module in modules.values() for mutant in all_mutants(module))
    population = [m for m in everything if only in m.key and port.is_ported(m.owner)]
    reach = measure_reach(port, modules, baselines)
    unreached = [mutant for mutant in population if not reach.python[mutant.node]]
    chosen = sample((mutant for mutant in population if reach.python[mutant.node]), count, seed)
    if not chosen:
        raise InputError(f"no fault that the pairs reach has {only!r} in its description")
    outcomes = _kills(port, baselines, reach, chosen)
    caught = {each.mutant for each in outcomes}
    alive = [mutant for mutant in chosen if mutant not in caught]
    claimed = [mutant for mutant in alive if mutant.key in reasons.equivalent]
    trials = map_fresh(functools.partial(_effect, port, baselines, reach), claimed)
    effects = dict(zip(claimed, trials, strict=True))
    outcomes += [_survivor(mutant, effects.get(mutant), reasons) for mutant in alive]
    reached = {
        study: sum(any(baselines[n].study == study for n in reach.python[m.node]) for m in chosen)
        for study in dict.fromkeys(each.study for each in baselines)
    }
    figures = {"seed": seed, "population": len(population), "mutants_by_study": reached}
    return judge(outcomes, len(population), unreached, figures)


def _kills(
    port: Port, baselines: Sequence[Baseline], reach: Reach, mutants: Sequence[Mutant]
) -> list[Outcome]:
    """Try the pairs as they are first, so that the report can say what needed bounds checks."""
    kills: dict[Mutant, Outcome] = {}
    for means in ("plain", "bounds"):
        checked = means == "bounds"
        alive = (mutant for mutant in mutants if mutant not in kills)
        tried = [mutant for mutant in alive if not checked or has_kernels(mutant.module.tree)]
        results = map_fresh(functools.partial(_kill, port, baselines, reach, checked), tried)
        for mutant, kill in zip(tried, results, strict=True):
            if kill:
                how = kill.how if isinstance(kill, Lost) else kill
                kills[mutant] = Outcome(mutant, "killed", how, means=means)
    return list(kills.values())


def _survivor(mutant: Mutant, effect: str | Lost | None, reasons: Reasons) -> Outcome:
    if effect == UNCHANGED:
        return Outcome(mutant, "equivalent", UNCHANGED, reasons.equivalent[mutant.key])
    if effect is not None:
        how = f"it {effect.how} on further inputs" if isinstance(effect, Lost) else effect
        return Outcome(mutant, "survived", how, "it is wrongly listed as equivalent")
    reason = reasons.missed.get(mutant.key, "no reason is on the list")
    return Outcome(mutant, "survived", "no pair fails", reason)


def confine() -> None:
    """Keep a planted fault from taking all the memory or time that there is."""
    warnings.simplefilter("ignore")
    hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
    if hard == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, hard))
    limit_processor_time(SPARE_SECONDS)


def _plant(
    port: Port, baselines: Sequence[Baseline], reach: Reach, mutant: Mutant, checked: bool = False
) -> list[int]:
    """Plant a fault in this job, and return the pairs that run it, the cheapest first."""
    confine()
    reload_with(port, {mutant.module.name: mutant.code()}, checked=checked)
    return sorted(reach.python[mutant.node], key=lambda number: baselines[number].seconds)


def _kill(
    port: Port, baselines: Sequence[Baseline], reach: Reach, checked: bool, mutant: Mutant
) -> str:
    """Say how a pair notices a fault; empty if none does."""
    for number in _plant(port, baselines, reach, mutant, checked):
        baseline = baselines[number]
        limit_processor_time(SPARE_SECONDS * (1 + 4 * checked) + 10 * baseline.seconds)
        tally = Tally(port.pair(baseline.study, baseline.pair.name))
        if number in reach.fortran[mutant.node]:
            # The fault may change what the Fortran is given too, so its outputs are not known.
            with fortran_side(tally.pair) as live:
                agreed = all(tally.judge(case.name, case.inputs, live) for case in baseline.cases)
        else:
            agreed = tally.replay(baseline.cases)
        if not agreed:
            return "raised" if " side raised " in tally.failure.partition("\n")[0] else "differed"
    return ""


def _effect(port: Port, baselines: Sequence[Baseline], reach: Reach, mutant: Mutant) -> str:
    """Say what a survivor does to the port's own outputs, on all the inputs that there are."""
    for number in _plant(port, baselines, reach, mutant):
        baseline = baselines[number]
        if effect := changed_output(baseline, port.pair(baseline.study, baseline.pair.name)):
            return effect
    return UNCHANGED


def changed_output(baseline: Baseline, pair: Pair) -> str:
    """Say on which inputs a pair's port differs from its baseline; empty if on none."""
    limit_processor_time(SPARE_SECONDS + 100 * baseline.seconds)
    for index, (case, before) in enumerate(baseline.everything()):
        after = call_python(pair, case.inputs)
        if after.keys() != before.keys() or any(
            compare(value, after[name], _to_rounding(pair, name)).failure
            for name, value in before.items()
        ):
            inputs = "further inputs" if index >= len(baseline.cases) else "verify's inputs"
            return f"it changes an output of {baseline.label} on {inputs}"
    return ""


def _to_rounding(pair: Pair, output: str) -> Tolerance:
    """Return an output's tolerance without any allowance for a named cause."""
    tolerance = pair.tolerance_for(output)
    assert tolerance is not None, "the baseline agreed, so every output has a tolerance"
    ceiling = 1.0 if tolerance.scale == "digit" else _ROUNDING
    return dataclasses.replace(tolerance, limit=min(tolerance.limit, ceiling), aligned=True)
