"""The inputs on which a port must agree with its routine, as its pair states them."""

import difflib
import inspect
import keyword
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from harness.fortran.bounds import evaluate, extents
from harness.fortran.signature import (
    Array,
    Derived,
    Procedure,
    Scalar,
    Signature,
    Text,
    Type,
    array_of,
    declaration,
    element_of,
)
from harness.runtime.values import to_fortran
from pyport.errors import InputError

# The name under which a function in a domain can ask for a seeded NumPy generator.
GENERATOR = "rng"


@dataclass(frozen=True)
class ArrayOf:
    """In a pair's ``domain``: an array whose declaration does not give its shape.

    Attributes
    ----------
    values
        The range or the choices of its elements. Without them they are drawn widely.
    shape
        Its length, or a tuple of lengths. Each is a number, the name of an argument, or a
        function of arguments.

    Examples
    --------
    >>> domain = {"n": (1, 50), "x": ArrayOf((0.0, 1.0), "n"), "w": ArrayOf(shape=lambda n: 2 * n)}
    """

    values: Any = None
    shape: Any = None


@dataclass(frozen=True)
class Rule:
    """What a domain says of one variable: a range, choices, or a function of the others."""

    span: tuple[Any, Any] | None = None
    choices: Sequence[Any] | None = None
    compute: Callable[..., Any] | None = None
    shape: tuple[Any, ...] | None = None

    @property
    def gives_values(self) -> bool:
        """Whether it says more than a shape."""
        return not (self.span is None and self.choices is None and self.compute is None)

    def needs(self) -> list[str]:
        """Return the variables that must be drawn before this one."""
        functions = [self.compute, *(self.shape or ())]
        named = [each.lower() for each in self.shape or () if isinstance(each, str)]
        return named + [name for each in functions if callable(each) for name in parameters(each)]


NO_RULE = Rule()


def python_name(name: str) -> str:
    """Return a Fortran name as a Python function can take it."""
    plain = name.replace("$", "_")
    return f"{plain}_" if keyword.iskeyword(plain) else plain


def parameters(function: Callable[..., Any]) -> list[str]:
    """Return the Fortran names that a function of arguments needs."""
    needed = inspect.signature(function).parameters.values()
    names = (
        each.name
        for each in needed
        if (each.default is each.empty and each.kind < each.VAR_POSITIONAL)
        or each.kind == each.KEYWORD_ONLY
    )
    return [
        name[:-1] if keyword.iskeyword(name[:-1]) and name[-1] == "_" else name for name in names
    ]


def read_domain(domain: Mapping[str, Any]) -> dict[str, Rule]:
    """Return a domain's rules by lower-case name, refusing one that nothing could satisfy."""
    if not isinstance(domain, Mapping):
        raise ValueError(f'domain must be a dict, such as {{"x": (0.0, 1.0)}}, not {domain!r}')
    return {name.lower().replace("%", "."): _rule(name, given) for name, given in domain.items()}


def types_in(signature: Signature) -> dict[str, Type]:
    """Return the type of every argument and piece of state."""
    state = {name: each.type for name, each in signature.state.items()}
    return state | {each.name: each.type for each in signature.arguments}


def fitted(
    rules: Mapping[str, Rule], where: Callable[..., Any] | None, signature: Signature
) -> dict[str, Rule]:
    """Check rules against a routine's declarations, and return them as they apply to it."""
    types, found = types_in(signature), dict(rules)
    try:
        for name, rule in rules.items():
            type_ = _type_at(name, types, signature)
            if isinstance(type_, Procedure) and rule.compute:
                rule = found[name] = Rule(choices=[rule.compute])
            if rule.compute and "." in name:
                raise ValueError(
                    f"give the function for all of {name.partition('.')[0]}, not for {name}"
                )
            for needed in set(rule.needs()) - {GENERATOR}:
                _type_at(needed, types, signature)
            _check_values(name, rule, type_)
        for needed in parameters(where) if where else ():
            _type_at(needed, types, signature)
        _check_sizes(found, signature)
    except ValueError as error:
        raise InputError(f"the domain of {signature.title}: {error}") from None
    return found


def _rule(name: str, given: Any) -> Rule:
    if isinstance(given, ArrayOf):
        inner = NO_RULE if given.values is None else _rule(name, given.values)
        axes = given.shape if isinstance(given.shape, tuple | list) else (given.shape,)
        return Rule(
            inner.span, inner.choices, inner.compute, None if given.shape is None else tuple(axes)
        )
    if isinstance(given, tuple):
        return Rule(span=_span(name, given))
    if isinstance(given, list | range):
        if not given:
            raise ValueError(f"the domain of {name} is empty: its list holds no choice")
        return Rule(choices=given)
    return Rule(compute=given) if callable(given) else Rule(choices=[given])


def _span(name: str, given: tuple[Any, ...]) -> tuple[Any, Any]:
    if len(given) != 2 or not all(
        isinstance(each, int | float | complex | np.number) for each in given
    ):
        raise ValueError(
            f"the domain of {name} must be a range (low, high) or a list of choices, not {given!r}"
        )
    low, high = (each.item() if isinstance(each, np.number) else each for each in given)
    if any(math.isnan(part) for each in (low, high) for part in (each.real, each.imag)):
        raise ValueError(f"the domain of {name} has a limit that is not a number")
    if low.real > high.real or low.imag > high.imag:
        raise ValueError(f"the domain of {name} is empty: {low} lies above {high}")
    return low, high


def _type_at(name: str, types: Mapping[str, Type], signature: Signature) -> Type:
    root, *path = name.split(".")
    if root not in types:
        reached = [each.name for each in signature.state.values() if each.reached]
        close = difflib.get_close_matches(root, reached, 3)
        hint = f" (its state has {', '.join(close)})" if close else ""
        raise ValueError(f"{root} is no argument of {signature.heading()}{hint}")
    type_ = types[root]
    for part in path:
        derived = element_of(type_)
        components = (
            {each.name: each.type for each in derived.components}
            if isinstance(derived, Derived)
            else {}
        )
        if part not in components:
            raise ValueError(
                f"{name} names no component; there are {', '.join(components) or 'none'}"
            )
        type_ = components[part]
    return type_


def _check_values(name: str, rule: Rule, type_: Type) -> None:
    element, array = element_of(type_), array_of(type_)
    if rule.shape and (array is None or len(rule.shape) != len(array.bounds)):
        raise ValueError(f"{declaration(name, type_)} cannot have {len(rule.shape)} axes")
    if rule.span:
        if not isinstance(element, Scalar) or element.base in ("logical", "address"):
            raise ValueError(f"{name} is no number, so it needs a list of choices and not a range")
        for limit in rule.span:
            if not (element.is_floating and np.isinf(limit)):
                to_fortran(element, limit, name)
    if isinstance(element, Scalar | Text):
        length = evaluate(element.length, {}) if isinstance(element, Text) else None
        choices = rule.choices or ()
        for choice in (*choices[:1], *choices[-1:]) if isinstance(choices, range) else choices:
            if choice is not None:
                to_fortran(element, choice, name, length)
    for shape in _shapes_in(rule) if array and array.storage == "explicit" else ():
        declared = extents(array.bounds, {}) if array else []
        if len(shape) == len(declared) and any(
            isinstance(given, int) and size not in (None, given)
            for size, given in zip(declared, shape, strict=True)
        ):
            raise ValueError(f"{declaration(name, type_)} cannot have the shape {shape}")


def _shapes_in(rule: Rule) -> Iterator[tuple[Any, ...]]:
    if rule.shape:
        yield rule.shape
    yield from (each.shape for each in rule.choices or () if isinstance(each, np.ndarray))


def _check_sizes(rules: Mapping[str, Rule], signature: Signature) -> None:
    for argument in signature.arguments:
        for low, high in argument.type.bounds if isinstance(argument.type, Array) else ():
            rule = rules.get(high, NO_RULE) if isinstance(high, str) else NO_RULE
            values = [each for each in rule.span or rule.choices or () if each is not None]
            if isinstance(low, int) and values and min(values) < low - 1:
                spelt = declaration(argument.name, argument.type)
                raise ValueError(f"{high} = {min(values)} would give {spelt} a negative size")
