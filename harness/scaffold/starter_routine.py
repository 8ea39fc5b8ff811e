"""The text of a first pair for one routine, from what some drawn calls of it were seen to do."""

import json
import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from harness.cases.domains import python_name, types_in
from harness.checking import routine_cases
from harness.checking.routine_pair import RoutinePair
from harness.checking.sources import FortranFiles
from harness.fortran.signature import (
    RESULT,
    Argument,
    Derived,
    Procedure,
    Signature,
    Variable,
    declaration,
    element_of,
    parts_of,
    spelling,
)
from harness.scaffold.wrapping import WIDTH, wrapped
from pyport.errors import InputError

_WATCHED_CASES = 400
_WORK_ARRAY = re.compile(r"[irdcz]?(work|wk|wrk)\d*")
_ROUTINE = '''"""{heading}"""

from pathlib import Path

from harness import FortranFiles

{source}


{port}
    """Return {returned}.
{lists}
    """
    raise NotImplementedError("write the port of {title}")
{callbacks}

# Inputs are drawn widely. To narrow them, add a domain, as in domain={{"x": (0.0, 1.0)}}.
{pairs}
'''


def routine_pair_file(source: FortranFiles, name: str, spelt_source: str) -> tuple[str, list[str]]:
    """Return the text of a pairs file, and the notes on the build and on what was seen."""
    signature = _pair(source, name, {}).watched_signature
    procedures = [
        each
        for each in signature.arguments
        if isinstance(each.type, Procedure) and not each.optional
    ]
    pair = _pair(source, name, {each.name: _stand_in(signature, each) for each in procedures})
    notes = list(routine_cases.prepare(pair))
    inputs, outputs, is_observed = _roles(pair)
    if not is_observed:
        notes.append(
            f"no drawn input was valid for {signature.title}, so the port's lists come from its "
            "text alone: give the pair a domain, a set-up or published cases"
        )
    work = [each for each in outputs if _WORK_ARRAY.fullmatch(each) and each not in inputs]
    outputs = [each for each in outputs if each not in work]
    optional = {each.name for each in signature.arguments if each.optional}
    parameters = [python_name(each) for each in inputs if each not in optional]
    parameters += [f"{python_name(each)}=None" for each in inputs if each in optional]
    options = [f"ignore={json.dumps(work)}"] * bool(work)
    if procedures:
        options.append(
            "domain={" + ", ".join(f'"{x.name}": {_callback_name(x)}' for x in procedures) + "}"
        )
    returned = (
        "its result" if outputs == [RESULT] else f"a dict of {', '.join(outputs) or 'nothing'}"
    )
    text = _ROUTINE.format(
        heading=textwrap.fill(signature.heading(), WIDTH - 6, subsequent_indent="    "),
        source=spelt_source,
        port=wrapped("def port(", parameters, "):"),
        returned=returned if len(returned) < WIDTH - 20 else "a dict of the results below",
        lists="\n".join(_lists(signature, inputs, outputs)),
        title=signature.title,
        callbacks="".join(map(_callback, procedures)),
        pairs=wrapped("PAIRS = [SOURCE.pair(", [json.dumps(name.upper()), "port", *options], ")]"),
    )
    return text, notes


def _pair(source: FortranFiles, name: str, domain: dict[str, Any]) -> RoutinePair:
    pair = source.pair(name, lambda: None, domain=domain, timeout=10)
    assert isinstance(pair, RoutinePair), "source.pair makes no other kind"
    return pair


def _stand_in(signature: Signature, argument: Argument) -> Callable[..., Any]:
    assert isinstance(argument.type, Procedure), "only a procedure needs one"
    if argument.type.refusal:
        raise InputError(f"{signature.title} cannot be paired: {argument.type.refusal}")
    return (lambda *_: 1) if argument.type.result else (lambda *_: None)


def _roles(pair: RoutinePair) -> tuple[list[str], list[str], bool]:
    """Return a routine's inputs and outputs, and whether any call of it could be watched."""
    with routine_cases.opened(pair, 0) as cases:
        cases.run(_WATCHED_CASES, lambda runs: True, seconds=5)
    roles, signature = cases.observer.roles, cases.signature
    if not cases.made:
        mentioned: list[Argument | Variable] = [*signature.arguments]
        mentioned += [each for each in signature.state.values() if each.reached and each.symbol[0]]
        roles.written.update(each.name for each in mentioned if each.settable)
        roles.read.update(each.name for each in mentioned)
        return roles.varied(), roles.outputs(), False
    varied = cases.observer.sampler.plan.varied
    arguments = [each.name for each in signature.arguments if each.name in varied]
    return (
        [*arguments, *(name for name in varied if name in signature.state)],
        roles.outputs(),
        True,
    )


def _lists(signature: Signature, inputs: Sequence[str], outputs: Sequence[str]) -> Iterator[str]:
    """Yield the docstring's lines on each input, output and derived type."""
    types = types_in(signature) | ({RESULT: signature.result.type} if signature.result else {})
    for heading, names in ("Takes", inputs), ("Returns", outputs):
        yield from ("", f"    {heading}") if names else ()
        spelt = {
            name: declaration(name, types[name]).lower() if name in types else name
            for name in names
        }
        for name in names:
            home = f", {signature.state[name].home}" if name in signature.state else ""
            kind = spelling(types[name]) if name in types else "the number of its alternate return"
            yield f"        {spelt[name]:{max(map(len, spelt.values()))}}  {kind}{home}"
    within = (
        part for name in (*inputs, *outputs) if name in types for part in parts_of(types[name])
    )
    for derived in dict.fromkeys(
        each for each in map(element_of, within) if isinstance(each, Derived)
    ):
        parts = ", ".join(declaration(each.name, each.type).lower() for each in derived.components)
        line = f"{spelling(derived)} is a dict of {parts}"
        yield "\n" + textwrap.fill(line, WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8)


def _callback_name(argument: Argument) -> str:
    return "port_" if argument.name == "port" else python_name(argument.name)


def _callback(argument: Argument) -> str:
    procedure, title = argument.type, argument.name.upper()
    assert isinstance(procedure, Procedure), "only a procedure is called back"
    passed = procedure.calls[0] if procedure.calls else ()
    names = [python_name(each.name or f"value{n}") for n, each in enumerate(passed, 1)]
    names = [f"{name}{n}" if names.count(name) > 1 else name for n, name in enumerate(names, 1)]
    task = "Return its value" if procedure.result else "Set its outputs in place, as in y[:] = 0"
    return (
        f"\n\ndef {_callback_name(argument)}({', '.join(names)}):\n"
        f'    """Both sides call this as {title}. {task}."""\n'
        f'    raise NotImplementedError("write {title}")\n'
    )
