"""What is said beside the verdict on a ``source.pair``: its domain, and what went unjudged."""

import signal
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from harness.cases.case import GENERATED
from harness.cases.domains import NO_RULE
from harness.cases.observed import Run
from harness.checking.ports import parameters_of
from harness.checking.routine_cases import Cases, unstated_indices
from harness.checking.verdicts import describe
from harness.fortran.blocks import source_lines
from harness.fortran.errors import FortranError, FortranStopError, FortranTimeoutError
from harness.fortran.signature import Derived, Procedure, Scalar, element_of, listed
from harness.runtime.shared_library import SharedLibrary

if TYPE_CHECKING:
    from harness.checking.faults import Outcome

_OUTSIDE = "the Fortran goes outside an argument"
_MOST_LINES = 6


def kind_of(error: FortranError, run: Run) -> str:
    """Say why the Fortran did not accept a drawn input."""
    seen = run.seen
    if isinstance(error, FortranTimeoutError) or (
        seen.ending and seen.ending[0] == -signal.SIGPROF
    ):
        return "the Fortran takes too long"
    if seen.ending:
        return "the Fortran stops" if isinstance(error, FortranStopError) else "the Fortran crashes"
    return (
        _OUTSIDE
        if seen.outside or seen.refusal.startswith("wrote")
        else "the Fortran cannot be given the input"
    )


def notes(
    cases: Cases, apart: Mapping[str, int], refusals: Mapping[str, "Outcome"], failed: bool
) -> list[str]:
    """Return the notes on a check."""
    roles, state = cases.observer.roles, cases.signature.state
    found = []
    if cases.asked and cases.pair.strategy is None and (wide := _default_domain(cases)):
        found.append(f"with no domain given, {wide}")
    if apart:
        reasons = (
            f"{count} where {reason}"
            + (f" ({refusals[reason].refusal[:150]})" if reason in refusals else "")
            for reason, count in apart.items()
        )
        found.append(f"cases that could not be judged: {'; '.join(reasons)}")
    if cases.made < cases.asked and cases.shortfall:
        found.append(f"only {cases.made} of {cases.asked} cases were made, since {cases.shortfall}")
    if failed:
        return found
    if missed := lines_of(cases, cases.reachable() - cases.search.blocks):
        found.append(f"no case took some branches at {', '.join(missed)}")
    outputs = roles.outputs()
    kept = [
        state[name]
        for name in roles.written
        if name in state
        and state[name].storage == "saved"
        and name not in outputs
        and not cases.pair.ignores(name)
    ]
    if kept:
        found.append(f"it saves {listed(kept)}, which changed no later result and is not compared")
    absent = [
        x.name.upper()
        for x in cases.signature.arguments
        if isinstance(x.type, Procedure) and x.optional and x.name not in cases.pair.rules
    ]
    if absent:
        found.append(f"the OPTIONAL {', '.join(absent)} was never given")
    return found


def hints(cases: Cases, failures: Sequence[str]) -> list[str]:
    """Say what a failing port may have overlooked."""
    roles, state, port = cases.observer.roles, cases.signature.state, cases.pair.python
    found = []
    if not isinstance(port, SharedLibrary) and not parameters_of(port).takes_any:
        untaken = [
            name
            for name in cases.observer.sampler.plan.varied
            if name in roles.read and name not in roles.taken
        ]
        sizes = cases.observer.sampler.sizes
        parts = [name.upper() for name in untaken if name not in state and name not in sizes]
        parts += (
            [listed(state[name] for name in untaken if name in state)]
            if state.keys() & untaken
            else []
        )
        if parts:
            found.append(
                f"{cases.pair.routine} also reads {', '.join(parts)}, which the port does not take."
            )
    if any("leaves it out" in each for each in failures):
        found.append(
            f"The port must return {', '.join(roles.outputs())}, "
            "unless the pair's ignore=[...] names some."
        )
    return found


def never_returned(cases: Cases, returned: Collection[str]) -> str:
    """Fail a port for an output that it never gave, even if the routine only wrote zeros.

    A drawn input that always came out as it went in was only borrowed, and is no output.
    """
    excused = {*returned, *cases.observer.sampler.plan.varied}
    missing = [name for name in cases.observer.roles.outputs() if name not in excused]
    return (
        f"{', '.join(missing)}: {cases.pair.routine} sets it, and the port leaves it out"
        if missing
        else ""
    )


def broken_bound(cases: Cases, refusals: Iterable["Outcome"]) -> str:
    """Fail a domain in which the Fortran overruns an argument, although it states every integer."""
    outside = [each for each in refusals if each.apart == _OUTSIDE]
    if not outside or not cases.pair.rules or unstated_indices(cases):
        return ""
    inputs = describe(GENERATED, outside[0].run.inputs)
    return f"the domain breaks a bound, since {outside[0].refusal}: narrow it\n{inputs}"


def lines_of(cases: Cases, blocks: Iterable[int]) -> tuple[str, ...]:
    """Name the lines of some blocks, with those that lie close together as ``file:first-last``."""
    stretches: list[tuple[str, int, int]] = []
    for file, line in source_lines(cases.observer.caller.build, blocks):
        if stretches and stretches[-1][0] == file and line - stretches[-1][2] <= 4:
            stretches[-1] = file, stretches[-1][1], line
        else:
            stretches.append((file, line, line))
    named = [
        f"{file}:{first}" + (f"-{last}" if last > first else "") for file, first, last in stretches
    ]
    more = [f"{len(named) - _MOST_LINES} more places"] if named[_MOST_LINES:] else []
    return *named[:_MOST_LINES], *more


def _default_domain(cases: Cases) -> str:
    sampler = cases.observer.sampler
    ranges: dict[str, list[str]] = {}
    for name in sampler.plan.varied:
        element = element_of(sampler.types[name])
        if sampler.rules.get(name, NO_RULE).gives_values:
            continue
        if isinstance(element, Scalar) and element.base not in ("logical", "address"):
            low, high = sampler.default_span(name, element)
            ranges.setdefault(f"from {low:g} to {high:g}", []).append(name)
        elif isinstance(element, Derived):
            ranges.setdefault("with components as wide", []).append(name)
    parts = [
        f"{', '.join(names[:8])}{f' and {len(names) - 8} more' * bool(names[8:])} {span}"
        for span, names in ranges.items()
    ]
    return f"it drew {'; '.join(parts)}" if parts else ""
