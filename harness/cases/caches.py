"""Tells a first-call cache from state that matters.

Old routines often work out some constants on their first call, and save them with a flag. A port
has no need of either. Such locals end the same after every call, and a call that starts from them
gives what a first call gives.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from harness.cases.roles import Roles
from harness.cases.trials import Caller, settable
from harness.runtime.observations import Trial
from harness.runtime.values import same


def first_call_caches(
    caller: Caller, roles: Roles, givens: Sequence[Mapping[str, Any]], seconds: float
) -> set[str]:
    """Return the saved locals that are mere caches, judging by some valid calls."""
    state = caller.signature.state
    local = {
        name
        for name in roles.written
        if name in state and not state[name].symbol[0] and state[name].storage != "module"
    }
    kept = sorted(
        local - {*roles.taken, *roles.stated, *(name for given in givens for name in given)}
    )
    outputs = [name for name in roles.outputs() if name not in kept]
    if len(givens) < 2 or not kept:
        return set()
    firsts = caller.observe([Trial(given, [*outputs, *kept], seconds=seconds) for given in givens])
    if not all(each.is_valid for each in firsts):
        return set()
    # Each call is made again, starting from what another one left behind.
    left = [
        {name: settable(each.values[name]) for name in kept} for each in (*firsts[1:], firsts[0])
    ]
    trials = [
        Trial({**given, **after}, [*outputs, *kept], seconds=seconds)
        for given, after in zip(givens, left, strict=True)
    ]
    agains = caller.observe(trials)
    for first, again in zip(firsts, agains, strict=True):
        if not (again.is_valid and all(same(first.values[x], again.values[x]) for x in outputs)):
            return set()
    return {
        name
        for name in kept
        if state[name].storage == "saved"
        and all(same(each.values[name], firsts[0].values[name]) for each in (*firsts, *agains))
    }
