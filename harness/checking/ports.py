"""Calls the port of ``source.pair``, and completes what it returns."""

import copy
import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from harness.cases.case import FIXED, STARTS, Inputs, Outputs
from harness.cases.domains import python_name
from harness.cases.trials import settable
from harness.checking.routine_pair import RoutinePair
from harness.compare.structures import flattened, general_name
from harness.fortran.files import data_of
from harness.fortran.signature import RESULT
from harness.runtime import shared_library
from harness.runtime.memory import LOWER_BOUNDS
from harness.runtime.shared_library import SharedLibrary
from harness.runtime.values import same
from pyport.errors import InputError


@dataclass(frozen=True)
class LeftOut:
    """Stands for an output that the port did not return. It then keeps its value on entry."""

    start: Any


@dataclass(frozen=True)
class Parameters:
    """What a port takes: names, those of them that have defaults, and whether any others too."""

    names: tuple[str, ...] = ()
    defaults: frozenset[str] = frozenset()
    takes_any: bool = False


class PortError(Exception):
    """A port returned what cannot stand for the routine's outputs."""


@functools.cache
def parameters_of(port: Callable[..., Any]) -> Parameters:
    """Return what a port takes, by Python's names."""
    try:
        declared = list(inspect.signature(port).parameters.values())
    except (TypeError, ValueError):
        declared = None
    if (
        declared is None
        or isinstance(port, np.ufunc)
        or any(x.kind == x.POSITIONAL_ONLY for x in declared)
    ):
        name = getattr(port, "__name__", "port")
        raise InputError(f"the port takes no arguments by name: wrap it, as in lambda x: {name}(x)")
    named = [
        each for each in declared if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
    ]
    return Parameters(
        tuple(each.name for each in named),
        frozenset(each.name for each in named if each.default is not each.empty),
        any(each.kind == each.VAR_KEYWORD for each in declared),
    )


def port_arguments(pair: RoutinePair, inputs: Inputs) -> dict[str, Any]:
    """Return copies of the inputs that a port in Python takes."""
    takes = parameters_of(pair.python)
    named = (
        (python_name(name), value) for name, value in inputs.items() if name not in (STARTS, FIXED)
    )
    return {
        name: copy.deepcopy(value) if isinstance(value, np.ndarray | dict | list) else value
        for name, value in named
        if takes.takes_any or name in takes.names
    }


def ask_port(pair: RoutinePair, inputs: Inputs) -> dict[str, Any]:
    """Return what the port gives, by the Fortran's names."""
    starts = inputs.get(STARTS, {})
    if isinstance(pair.python, SharedLibrary):
        given = {name: settable(value) for name, value in {**starts, **inputs}.items()}
        signature, data = pair.watched_signature, data_of(pair.given_source)
        return shared_library.answer(pair.python, signature, given, pair.timeout, data)
    with np.errstate(all="ignore"):
        returned = pair.python(**port_arguments(pair, inputs))
    if returned is None:
        return {}
    if isinstance(returned, Mapping):
        spelt = {
            python_name(name): name
            for name in (*inputs, *starts)
            if not name.isalnum() or python_name(name) != name
        }
        named = {str(spelt.get(key, key)).lower(): value for key, value in returned.items()}
        is_structure = RESULT in starts and not named.keys() & starts.keys() and RESULT not in named
        return {RESULT: dict(returned)} if is_structure and len(starts) == 1 else named
    if isinstance(returned, tuple) or not (RESULT in starts or len(starts) == 1):
        raise PortError(f"the port must return a dict of {', '.join(starts) or 'nothing'}")
    return {RESULT if RESULT in starts else next(iter(starts)): returned}


def completed(pair: RoutinePair, inputs: Inputs, returned: Mapping[str, Any]) -> Outputs:
    """Return a port's outputs, flat, with those that it left out as ``LeftOut``."""
    starts = inputs.get(STARTS, {})
    for name in (returned.keys() - starts.keys()) & inputs.keys():
        if not (pair.ignores(name) or _is_kept(inputs[name], returned[name])):
            raise PortError(f"{name}: the port changes it, and the Fortran does not")
    outputs = {
        name: _over(start, returned[name]) if name in returned else _left_out(start)
        for name, start in starts.items()
    }
    return without_ignored(pair, outputs)


def call_port(pair: RoutinePair, inputs: Inputs) -> Outputs:
    """Return the port's outputs for a case."""
    return completed(pair, inputs, ask_port(pair, inputs))


def without_ignored(pair: RoutinePair, outputs: Outputs) -> dict[str, Any]:
    """Return outputs flat, without the components that a pair ignores."""
    flat = flattened(outputs)
    if flat.keys() == outputs.keys():
        return flat

    def is_wanted(path: str) -> bool:
        parts = general_name(path).split(".")
        within = (".".join(parts[:count]) for count in range(2, len(parts) + 1))
        return not (path.endswith(LOWER_BOUNDS.format("")) or any(map(pair.ignores, within)))

    return {path: value for path, value in flat.items() if is_wanted(path)}


def _over(start: Any, value: Any) -> Any:
    """Lay what a port returned over a variable's value on entry."""
    if isinstance(start, Mapping) and isinstance(value, Mapping):
        given = {key.lower(): each for key, each in value.items()}
        return {
            key: _over(start.get(key), given[key]) if key in given else _left_out(start[key])
            for key in {**start, **given}
        }
    if isinstance(start, list) and isinstance(value, list) and len(start) == len(value):
        return list(map(_over, start, value))
    return value


def _left_out(start: Any) -> Any:
    if isinstance(start, Mapping):
        return {key: _left_out(each) for key, each in start.items()}
    return (
        [_left_out(each) for each in start] if isinstance(start, list) and start else LeftOut(start)
    )


def _is_kept(given: Any, returned: Any) -> bool:
    if isinstance(given, Mapping) and isinstance(returned, Mapping):
        return all(_is_kept(given[key], returned[key]) for key in given.keys() & returned.keys())
    if isinstance(given, list) and isinstance(returned, list) and len(given) == len(returned):
        return all(map(_is_kept, given, returned))
    return same(given, returned)
