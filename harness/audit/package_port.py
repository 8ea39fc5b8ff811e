"""A whole package as the port under audit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from harness.audit.baseline import Baseline
from harness.audit.mutants import Mutant, all_mutants
from harness.audit.mutation import Population
from harness.audit.population import numerical_modules
from harness.audit.reach import measure_reach
from harness.audit.reloading import Package, reload_with
from harness.audit.scoring import Reasons
from harness.audit.unported import unported_nodes
from harness.checking.pair import Pair


@dataclass(frozen=True)
class PackagePort(Package):
    """A package in which each fault is tried only on the pairs that run it."""

    reasons: Reasons = field(default_factory=lambda: Reasons({}, {}))

    def population(self, baselines: Sequence[Baseline]) -> Population:
        """Find the faults in its ported code."""
        modules = numerical_modules(self.package, self.folder)
        mutants = [each for module in modules.values() for each in all_mutants(module)]
        marked = set().union(*map(unported_nodes, modules.values()))
        reach = measure_reach(self, modules, baselines)
        return Population(
            [each for each in mutants if each.node not in marked],
            lambda mutant: reach.python[mutant.node],
            lambda mutant: reach.fortran[mutant.node],
            unported=[each for each in mutants if each.node in marked],
        )

    def unseen(self, baselines: Sequence[Baseline]) -> list[str]:
        """Return nothing: it is all Python."""
        return []

    def planted(self, mutant: Mutant | None, checked: bool) -> Callable[[Baseline], Pair]:
        """Import it afresh with a fault."""
        reload_with(self, {mutant.module.name: mutant.code()} if mutant else {}, checked=checked)
        return lambda baseline: self.pair(baseline.study, baseline.pair.name)
