"""``f.call``: calls a routine as it is written, in the Fortran's process."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from harness.fortran.building import Build
from harness.fortran.describing import obstacle, signatures
from harness.fortran.errors import FortranError
from harness.fortran.signature import (
    RESULT,
    Derived,
    Procedure,
    Scalar,
    Signature,
    Text,
    array_of,
    element_of,
)
from harness.runtime import activity, callbacks
from harness.runtime.activity import Results
from harness.runtime.observations import Observation, Trial
from harness.runtime.sessions import Session
from harness.runtime.values import outputs_differ

_PROBES = 8
_LEFT_OUT = "{} is an input of {}, but was left out and so is zero"
_BASES = {"i": "integer", "f": "real", "c": "complex", "b": "logical"}


def call(session: Session, build: Build, name: str, arguments: Mapping[str, Any]) -> Results:
    """Call a routine, and return all its arguments afterwards."""
    given = {key.lower(): value for key, value in arguments.items()}
    try:
        signature = chosen(build, name, given)
        if signature.result and "result" in given:
            given["result_"] = given.pop("result")
        if unknown := sorted(given.keys() - {each.name for each in signature.arguments}):
            raise ValueError(f"there is no argument {unknown[0].upper()} in {signature.heading()}")
        sent = sendable(build, signature, given)
    except (LookupError, ValueError) as error:
        raise FortranError(f"{name.upper()}: {error}") from None
    # Locals are left out, since no pair could read them.
    state = [each for each in signature.state.values() if each.reached and each.symbol[0]]
    request = "call", session.learn(build.product, signature), sent, [each.name for each in state]
    activity.current().used.add(signature.name)
    _probe_left_out(session, build, signature, sent)
    seen: Observation = session.run(name.upper(), *request, callback=answering(signature, [given]))
    if seen.refusal:
        raise FortranError(f"{name.upper()} {seen.refusal}")
    procedures = {key: given[key] for key in given if given[key] is not sent[key]}
    results = Results(
        signature.title, seen.values | procedures, set(seen.written) & seen.values.keys()
    )
    activity.current().calls.append(results)
    _note_what_is_hidden(signature, given, seen)
    return results


def chosen(build: Build, name: str, given: Mapping[str, Any]) -> Signature:
    """Return the routine that a name means for some arguments, if it can be called."""
    if "-ff2c" in build.recipe.flags:
        raise ValueError("-ff2c changes how routines are called; leave it out")
    best, *others = signatures(build, name)
    if others:
        best, *others = sorted([best, *others], key=lambda each: _misfit(each, given))
    if others and _misfit(best, given) == _misfit(others[0], given):
        raise ValueError(f"it may mean {best.title} or {others[0].title}: name one")
    if reason := obstacle(best):
        raise ValueError(f"it cannot be called, since {reason}")
    return best


def sendable(build: Build | None, signature: Signature, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return a call's values with each procedure as the Fortran's process can take it."""
    sent = dict(given)
    for each in signature.arguments:
        if not isinstance(each.type, Procedure):
            continue
        value = given.get(each.name)
        if callable(value):
            if each.type.refusal:
                raise ValueError(each.type.refusal)
            sent[each.name] = callbacks.PYTHON_FUNCTION
        elif isinstance(value, str):
            target = signatures(build, value)[0] if build else None
            names = target.link_names if target else (f"{value.lower()}_", value)
            sent[each.name] = Signature(
                value, (), address=target.address if target else 0, link_names=names
            )
        elif value is not None or not each.optional:
            raise ValueError(
                f"{each.name.upper()} must be a Python function, or the name of a Fortran routine"
            )
    return sent


def answering(signature: Signature, calls: Sequence[Mapping[str, Any]]) -> Callable[..., Any]:
    """Return what answers the callbacks of some calls, given the values of each."""

    def answer(number: int, name: str, arrays: Any) -> Any:
        argument = next(each for each in signature.arguments if each.name == name)
        return callbacks.answer(calls[number][name], argument, arrays)

    return answer


def _misfit(signature: Signature, given: Mapping[str, Any]) -> tuple[int, ...]:
    """Score one routine of a generic name, by the arguments' names, ranks and types."""
    types = {each.name: each.type for each in signature.arguments}
    ranks = bases = kinds = 0
    for name in given.keys() & types.keys():
        value, element, array = (
            np.asarray(given[name]),
            element_of(types[name]),
            array_of(types[name]),
        )
        ranks += value.ndim != (len(array.bounds) if array else 0)
        if isinstance(element, Scalar):
            bases += element.base != _BASES.get(value.dtype.kind)
            kinds += value.dtype != element.code
        elif isinstance(element, Derived):
            first = value.flat[0] if value.size else {}
            parts = {each.name for each in element.components}
            bases += not (isinstance(first, Mapping) and parts >= first.keys())
        else:
            bases += isinstance(element, Text) != (value.dtype.kind == "U")
    needed = sum(each.intent == "in" and not each.optional for each in signature.arguments)
    return len(given.keys() - types.keys()), ranks, bases, kinds, needed


def _probe_left_out(
    session: Session, build: Build, signature: Signature, given: Mapping[str, Any]
) -> None:
    """Note an argument that was left out as an output, but whose value on entry matters."""
    kept = activity.current()
    suspects = [
        each.name
        for each in signature.arguments
        if given.get(each.name) is None
        and each.settable
        and not (each.optional or each.intent == "out")
        if isinstance(element_of(each.type), Scalar)
    ]
    calls_back = any(isinstance(each.type, Procedure) for each in signature.arguments)
    if (
        kept.probes is None
        or kept.probes[signature.name] >= _PROBES
        or not suspects
        or calls_back
        or signature.uses_files
    ):
        return
    kept.probes[signature.name] += 1
    names = [each.name for each in signature.arguments]
    outputs = [*names, *[RESULT] * bool(signature.result)]

    def observe(values: Mapping[str, Any]) -> Observation:
        request = (
            "observe",
            session.learn(build.product, signature),
            [Trial(values, outputs, names, seconds=0.2)],
        )
        seen: Observation = session.run(signature.title, *request, False, False)[0]
        return seen

    if not (plain := observe(given)).is_valid:
        kept.probes[signature.name] = _PROBES
        return
    for name in (each for each in suspects if plain.before[each] is not None):
        other = observe({**given, name: np.ones_like(plain.before[name])})
        ends = (
            (plain.before.get(x), plain.values[x], other.before.get(x), other.values[x])
            for x in outputs
        )
        if other.is_valid and any(outputs_differ(*each) for each in ends):
            kept.note(_LEFT_OUT.format(name.upper(), signature.title))


def _note_what_is_hidden(signature: Signature, given: Mapping[str, Any], seen: Observation) -> None:
    """Keep track of the arguments and the state that a pair written by hand may overlook."""
    kept, title = activity.current(), signature.title
    sizes = {name for each in signature.arguments for name in each.size_names}
    for each in signature.arguments:
        is_given = given.get(each.name) is not None
        if each.optional:
            known = kept.optional.setdefault(title, {})
            known[each.name] = known.get(each.name, False) or is_given
        elif not (is_given or each.settable or each.name in sizes):
            kept.note(_LEFT_OUT.format(each.name.upper(), title))
    for name in signature.state.keys() & seen.written:
        kept.changed.setdefault(signature.state[name], title)
    zeros = {signature.state[name] for name in seen.read if name not in seen.written}
    kept.unset[title] = kept.unset.get(title, zeros) & zeros
